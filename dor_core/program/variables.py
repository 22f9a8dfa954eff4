"""A linopy model whose variables have names, so that a condition reads like its formula.

An expression is a matrix with a column for each variable, and a row for each thing that it says. linopy's own operators
align labels at about 10 ms each, which a moved card cannot afford, so each kind of condition reaches it in one piece.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from dor_core.arrays import Floats, Integers
from dor_core.program.polytope import Polytope

Sense = Literal[">=", "="]


@dataclass(frozen=True)
class Variables:
    """`labels` are their places among the model's `total`. `coefficients @ variables` is an expression."""

    labels: Integers
    total: int

    __array_ufunc__ = None  # Makes an array leave the product to us.

    def __rmatmul__(self, coefficients: Floats) -> Floats:
        rows = np.zeros((*coefficients.shape[:-1], self.total))
        rows[..., self.labels] = coefficients
        return rows

    @property
    def each(self) -> Floats:
        """A row for each variable, alone."""
        return np.eye(len(self.labels)) @ self


class Model:
    """`counts` names the variables and says how many there are of each. Only those `signed` may be negative."""

    def __init__(self, counts: Mapping[Hashable, int], signed: Collection[Hashable]) -> None:
        # linopy takes half a second to import, which commands that solve nothing should not pay.
        import linopy

        sizes, self._model = list(counts.values()), linopy.Model()
        lower = np.repeat([-np.inf if name in signed else 0 for name in counts], sizes)
        labels = self._model.add_variables(lower, coords=[pd.RangeIndex(len(lower), name="at")]).labels.values
        parts = np.split(labels, np.cumsum(sizes)[:-1])
        self._variables = {name: Variables(part, len(labels)) for name, part in zip(counts, parts, strict=True)}
        self._conditions: dict[tuple[str, Sense, float], list[Floats]] = defaultdict(list)
        self.nothing = np.zeros(len(labels))
        """The expression with no terms."""

    def __getitem__(self, name: Hashable) -> Variables:
        return self._variables[name]

    def require(self, kind: str, expression: Floats, sense: Sense, bound: float = 0) -> None:
        self._conditions[kind, sense, bound].append(expression)

    def polytope(self, weights: Variables, strict: list[Floats]) -> Polytope:
        """The `weights` come first, and sum to 1 by the only condition with a bound other than zero."""
        for (kind, sense, bound), expressions in self._conditions.items():
            self._state(kind, np.vstack(expressions), sense, bound)
        matrices = self._model.matrices
        assert matrices.A is not None
        rows, homogeneous, is_equality = matrices.A.toarray(), matrices.b == 0, matrices.sense == "="
        walls, equalities = rows[homogeneous & ~is_equality], rows[homogeneous & is_equality]
        return Polytope(walls, equalities, np.vstack(strict), matrices.lb < 0, len(weights.labels))

    def _state(self, kind: str, rows: Floats, sense: Sense, bound: float) -> None:
        from linopy import CSRConstraint
        from linopy.csr import Grid
        from scipy.sparse import csr_array

        if rows.any():
            grid, bounds = Grid.from_coords([pd.RangeIndex(len(rows), name=f"{kind}_at")]), np.full(len(rows), bound)
            condition = CSRConstraint(csr_array(rows), np.arange(len(rows)), 1.0 * bounds, sense, grid, self._model)
            self._model.add_constraints(condition, name=f"{kind} {sense}", freeze=True)
