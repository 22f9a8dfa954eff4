"""One column's values as normal scores and back, so that skew and outliers do not bend the correlations."""

import numpy as np

from dor_core.arrays import Floats

_FAR = 12.0
"""A score that no draw reaches."""


class Margin:
    """The column's own distribution, with straight tails: a missing value may well be the highest or the lowest."""

    def __init__(self, column: Floats) -> None:
        from scipy.special import ndtri  # The first page must not pay for this import.

        known = np.sort(column[~np.isnan(column)])
        scores = ndtri(np.arange(1, len(known) + 1) / (len(known) + 1))
        self._distinct, first, times = np.unique(known, return_index=True, return_counts=True)
        self._distinct_scores = np.add.reduceat(scores, first) / times
        tail = min(max(2, len(known) // 10), len(known) - 1)
        span = scores[tail] - scores[0] or 1.0
        below, above = (known[tail] - known[0]) / span, (known[-1] - known[-1 - tail]) / span
        self._scores = np.r_[scores[0] - _FAR, scores, scores[-1] + _FAR]
        self._values = np.r_[known[0] - _FAR * below, known, known[-1] + _FAR * above]

    def to_scores(self, values: Floats) -> Floats:
        return np.where(np.isnan(values), np.nan, np.interp(values, self._distinct, self._distinct_scores))

    def to_values(self, scores: Floats) -> Floats:
        return np.interp(scores, self._scores, self._values)
