"""The 2-additive Choquet integral.

Write each pair's Möbius coefficient as m_ij = plus_ij - minus_ij, and own_i = m_i - Σ_j minus_ij. The capacity is
monotone and normalised exactly when own, plus and minus can be taken non-negative and summing to 1. That is the compact
form: n² weights in place of n·2^(n-1) rows. `plus` then weighs min(x_i, x_j), and `minus` weighs max(x_i, x_j).
"""

from typing import Literal

import numpy as np
import pandas as pd

from dor_core import limits
from dor_core.arrays import Flags, Floats
from dor_core.models.base import ModelChoice, SignedPairs, ValueModel, check_features


class Choquet(ModelChoice):
    kind: Literal["choquet"] = "choquet"

    title = "Interacting indicators (Choquet integral)"
    summary = "Two indicators may reinforce each other, or partly stand in for each other."

    def build(self, values: pd.DataFrame) -> ValueModel:
        remedy = "Analyse one branch, or use an additive model."
        count = values.shape[1]
        limits.check(count, limits.CHOQUET_INDICATORS, "indicators for the Choquet integral", remedy)
        check_features(values, count**2, remedy)
        return _TwoAdditive(tuple(values.columns))


class _TwoAdditive(ValueModel):
    signed_pairs: SignedPairs

    def __init__(self, indicators: tuple[str, ...]) -> None:
        count = len(indicators)
        self._first, self._second = np.triu_indices(count, 1)
        pairs = [f"{indicators[i]} & {indicators[j]}" for i, j in zip(self._first, self._second, strict=True)]
        names = dict.fromkeys(indicators)
        for name in pairs:
            # An indicator may itself be called "a & b".
            while name in names:
                name += " (pair)"
            names[name] = None
        self.parameter_names = tuple(names)
        ends = np.eye(count)[self._first] + np.eye(count)[self._second]
        plus = count + np.arange(len(pairs))
        self.signed_pairs = SignedPairs(plus, plus + len(pairs), ends)
        # Shapley values: a pair's weight goes half to each of its ends.
        self.importance = np.hstack([np.eye(count), ends.T / 2, ends.T / 2])

    def features(self, values: Floats, members: Flags) -> Floats:
        own = values * members
        first, second = own[:, self._first], own[:, self._second]
        plus = np.minimum(first, second) * (members[self._first] & members[self._second])
        return np.hstack([own, plus, first + second - plus])

    def active(self, members: Flags) -> Flags:
        first, second = members[self._first], members[self._second]
        return np.concatenate([members, first & second, first | second])

    def parameters(self, weights: Floats) -> Floats:
        pairs = self.signed_pairs
        own, minus = weights[..., : pairs.ends.shape[1]], weights[..., pairs.minus]
        return np.concatenate([own + minus @ pairs.ends, weights[..., pairs.plus] - minus], axis=-1)
