"""A rising curve for each indicator. The weights are the rises between one breakpoint and the next."""

from typing import Annotated, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from dor_core import limits
from dor_core.arrays import Flags, Floats
from dor_core.errors import DorError
from dor_core.models.base import ModelChoice, ValueModel, check_features


class PiecewiseLinear(ModelChoice):
    kind: Literal["piecewise_linear"] = "piecewise_linear"
    segments: Annotated[int, Field(strict=True, ge=1, le=limits.SEGMENTS)] = 3

    title = "Bending curves (piecewise linear)"
    summary = "A gain may count more at one end of an indicator than at the other."

    def build(self, values: pd.DataFrame) -> ValueModel:
        ends = zip(values.min(), values.max(), strict=True)
        return _Additive(values, [np.unique(np.linspace(worst, best, self.segments + 1)) for worst, best in ends])


class GeneralAdditive(ModelChoice):
    kind: Literal["general_additive"] = "general_additive"

    title = "Free curves (general additive)"
    summary = "Each indicator may have any rising curve. It assumes the least, so the least is certain."

    def build(self, values: pd.DataFrame) -> ValueModel:
        return _Additive(values, [np.unique(column) for column in values.to_numpy().T])


class _Additive(ValueModel):
    def __init__(self, values: pd.DataFrame, breakpoints: list[Floats]) -> None:
        self._owner = np.repeat(np.arange(len(breakpoints)), [len(points) - 1 for points in breakpoints])
        if not self._owner.size:
            raise DorError("Every indicator has the same value for all units, so nothing tells them apart. Add one.")
        remedy = "Use the piecewise linear model with few segments, or the weighted sum."
        limits.check(self._owner.size, limits.PARAMETERS, "parameters in this model", remedy)
        check_features(values, self._owner.size, remedy)
        self._start = np.concatenate([points[:-1] for points in breakpoints])
        self._width = np.concatenate([np.diff(points) for points in breakpoints])
        self.parameter_names = tuple(
            f"{name} #{segment}"
            for name, points in zip(values.columns, breakpoints, strict=True)
            for segment in range(1, len(points))
        )
        self.importance = (self._owner == np.arange(len(breakpoints))[:, None]).astype(float)

    def features(self, values: Floats, members: Flags) -> Floats:
        return np.clip((values[:, self._owner] - self._start) / self._width, 0, 1) * members[self._owner]

    def curve(self, weights: Floats, indicator: int, values: Floats) -> Floats:
        own = self._owner == indicator
        if not own.any():
            return np.zeros((len(weights), values.shape[1]))
        start, width, rises = self._start[own], self._width[own], weights[:, own]
        segment = np.maximum(np.searchsorted(start, values, side="right") - 1, 0)
        to_go = 1 - np.clip((values - start[segment]) / width[segment], 0, 1)
        draw = np.arange(len(weights))[:, None]
        return rises.cumsum(axis=1)[draw, segment] - rises[draw, segment] * to_go
