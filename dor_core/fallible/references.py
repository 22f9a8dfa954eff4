"""The values that the judgements speak of, measured in spreads, so that a pillar's own weight cancels."""

from dataclasses import dataclass

import numpy as np

from dor_core.arrays import Floats
from dor_core.fallible.shapes import Shape
from dor_core.fallible.splits import Pullback, summing
from dor_core.program.problem import Problem

Field = tuple[str, str | None]
"""A node, and the year whose figures were judged."""

_FLOOR = 0.1
"""In spreads. It keeps a ratio to a value near zero finite."""
_SINGLE_PRECISION_FROM = 20_000


@dataclass(frozen=True)
class Reference:
    """A unit's value in a field, or its log. With no unit, the mean value of all."""

    field: Field
    unit: str | None
    is_log: bool = False


class References:
    def __init__(self, problem: Problem, shape: Shape, references: list[Reference]) -> None:
        fields = list(dict.fromkeys(reference.field for reference in references))
        rows, spreads = np.empty((len(references), 0)), []
        self._field = np.array([fields.index(reference.field) for reference in references])
        for place, (node, period) in enumerate(fields):
            everyone = shape.features(problem.features(node, period=period))
            rows = rows if place else np.empty((len(references), everyone.shape[1]))
            here = np.flatnonzero(self._field == place)
            named = [at for at in here if references[at].unit is not None]
            rows[here] = everyone.mean(axis=0)
            rows[named] = shape.features(problem.features(node, [str(references[at].unit) for at in named], period))
            spreads.append(_square_root(everyone))
        self._count, self._logs = len(references), np.flatnonzero([reference.is_log for reference in references])
        matrix = np.vstack([rows, *spreads])
        self._matrix = matrix.astype(np.float32) if matrix.size > _SINGLE_PRECISION_FROM else matrix
        sizes = [len(spread) for spread in spreads]
        self._sum_squares, self._square_of = summing(sizes), np.repeat(np.arange(len(fields)), sizes)
        self._sum_fields = 1.0 * (self._field == np.arange(len(fields))[:, None])
        # Where all units are equal there is no spread, and nothing to learn.
        self._least = np.array([1e-40 if spread.any() else 1.0 for spread in spreads])[:, None]
        self.cost = matrix.size

    def __call__(self, coefficients: Floats) -> tuple[Floats, Pullback]:
        product = (self._matrix @ coefficients.astype(self._matrix.dtype, copy=False)).astype(float, copy=False)
        raw, deviations = product[: self._count], product[self._count :]
        variance = self._sum_squares @ (deviations * deviations) + self._least
        per_spread = (1 / np.sqrt(variance))[self._field]
        plain = values = raw * per_spread
        if self._logs.size:
            values, raised = plain.copy(), np.maximum(plain[self._logs], 0) + _FLOOR
            values[self._logs] = np.log(raised)

        def pullback(by_value: Floats) -> Floats:
            if self._logs.size:
                by_value[self._logs] *= (plain[self._logs] > 0) / raised
            by_variance = self._sum_fields @ (by_value * plain) / variance
            by_product = [by_value * per_spread, -by_variance[self._square_of] * deviations]
            return self._matrix.T @ np.concatenate(by_product, dtype=self._matrix.dtype)

        return values, pullback


def _square_root(features: Floats) -> Floats:
    """Few rows whose products with any coefficients have squares that sum to the variance of the units' values."""
    used = np.ptp(features, axis=0) > 1e-12 * np.abs(features).max(axis=0)
    centred = (features - features.mean(axis=0)) * used / np.sqrt(len(features))
    if not 0 < used.sum() < len(features):
        return centred if used.any() else centred[:1]
    rows = np.zeros((used.sum(), len(used)))
    rows[:, used] = np.linalg.qr(centred[:, used], mode="r")
    return rows
