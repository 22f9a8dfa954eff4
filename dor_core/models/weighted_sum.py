"""One weight for each indicator."""

from typing import Literal

import numpy as np
import pandas as pd

from dor_core.arrays import Flags, Floats
from dor_core.models.base import ModelChoice, ValueModel


class WeightedSum(ModelChoice):
    kind: Literal["weighted_sum"] = "weighted_sum"

    title = "Weighted sum"
    summary = "Each indicator has one weight, and a gain counts the same wherever it starts from."

    def build(self, values: pd.DataFrame) -> ValueModel:
        return _Linear(tuple(values.columns))


class _Linear(ValueModel):
    def __init__(self, indicators: tuple[str, ...]) -> None:
        self.parameter_names = indicators
        self.importance = np.eye(len(indicators))

    def features(self, values: Floats, members: Flags) -> Floats:
        return values * members

    def curve(self, weights: Floats, indicator: int, values: Floats) -> Floats:
        return weights[:, [indicator]] * values
