"""The density to draw from: what is thought before any judgement, times how well it explains them."""

from typing import NamedTuple

import numpy as np

from dor_core.arrays import Floats
from dor_core.fallible.evidence import Evidence
from dor_core.fallible.importance import ImportancePrior
from dor_core.fallible.references import References
from dor_core.fallible.shapes import shape_of
from dor_core.program.problem import Problem

LEAST_SLIP = 0.03
"""Nobody is exact, and so no number of agreeing cards leaves a single function."""
TYPICAL_SLIP, SLIP_LOG_SPREAD = 0.27, 0.8
"""The median and the log standard deviation of the rest of the slip, before any judgement."""
_THRESHOLD_SPREAD = 1.5


class Density(NamedTuple):
    prior: Floats
    likelihood: Floats
    gradient: Floats
    """Of the prior plus the tempered likelihood. Both are logs."""


class Posterior:
    """Coordinates: the importances', the shape's, the slip's, and one for each threshold between classes."""

    def __init__(self, problem: Problem) -> None:
        study, model = problem.study, problem.model
        conditions = (c for entry in study.binding for stated in problem.stated(entry) for c in stated.claim.conditions)
        weighed = problem.indicators[model.importance.any(axis=1)]
        self._importance = ImportancePrior(study.criteria, list(weighed), (each.shares for each in conditions))
        self._shape, evidence = shape_of(problem), Evidence(problem)
        self._slip = self._importance.size + self._shape.size
        self._thresholds = evidence.thresholds
        self.size = self._slip + 1 + evidence.thresholds
        self.dimension = self._importance.dimension + self._shape.dimension
        """How many ways the value function itself can vary."""
        self.walls = np.pad(self._importance.walls, [(0, 0), (0, self.size - self._importance.size)])
        self.offsets = self._importance.offsets
        self._typical = self._shape.typical(self._importance.typical)[:, None]
        self._terms, self.cost = [], 8 * self.size
        if evidence.references:
            self._references = References(problem, self._shape, evidence.references)
            self._terms = evidence.terms(self._references(self._typical)[0][:, 0])
            self.cost += self._references.cost // 40 + 10 * len(evidence.references)

    @property
    def has_evidence(self) -> bool:
        return bool(self._terms)

    def known_mean(self) -> Floats | None:
        """The mean weights, where they need no draws."""
        is_known = not self._terms and not len(self.walls) and self._shape.has_linear_weights
        return self._shape.weights(self._typical)[:, 0] if is_known else None

    def start(self, count: int, random: np.random.Generator) -> Floats:
        """Draws from the prior. They are exact unless there are walls."""
        rest = random.normal(size=(1 + self._thresholds, count))
        return np.vstack([self._importance.draw(count, random), self._shape.draw(count, random), rest])

    def weights(self, at: Floats) -> Floats:
        """Draws by the model's weights."""
        importance = self._importance(at[: self._importance.size])[0]
        return self._shape.weights(self._shape(importance, at[self._importance.size : self._slip])[0]).T

    def slip(self, at: Floats) -> Floats:
        return LEAST_SLIP + TYPICAL_SLIP * np.exp(SLIP_LOG_SPREAD * at[self._slip])

    def watched(self, at: Floats) -> Floats:
        """What convergence is judged on: the importances, the reference values and the slip."""
        importance = self._importance(at[: self._importance.size])[0]
        if not self._terms:
            return importance
        coefficients = self._shape(importance, at[self._importance.size : self._slip])[0]
        return np.vstack([importance, self._references(coefficients)[0], at[self._slip]])

    def __call__(self, at: Floats, power: float = 1.0) -> Density:
        """With the likelihood raised to `power`."""
        importance, prior, to_importance = self._importance(at[: self._importance.size])
        coefficients, shape_prior, to_shape = self._shape(importance, at[self._importance.size : self._slip])
        normal = at[self._slip :]
        prior = prior + shape_prior - (normal * normal).sum(axis=0) / 2
        by_normal, by_coefficient, likelihood = -normal, np.zeros_like(coefficients), np.zeros(at.shape[1])
        if self._terms:
            values, to_coefficients = self._references(coefficients)
            count, slip = len(values), self.slip(at)
            values = np.vstack([values, _THRESHOLD_SPREAD * normal[1:]]) if self._thresholds else values
            parts = zip(*(term(values, slip) for term in self._terms), strict=True)
            likelihood, by_value, by_slip = (sum(rest, first) for first, *rest in parts)
            by_value *= power
            by_normal[0] += power * SLIP_LOG_SPREAD * by_slip * (slip - LEAST_SLIP)
            by_normal[1:] += _THRESHOLD_SPREAD * by_value[count:]
            by_coefficient = to_coefficients(by_value[:count])
        by_importance, by_shape = to_shape(by_coefficient)
        return Density(prior, likelihood, np.concatenate([to_importance(by_importance), by_shape, by_normal]))
