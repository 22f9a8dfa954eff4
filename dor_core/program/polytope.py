"""A set of value functions, as linear conditions."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from dor_core.arrays import Flags, Floats, Integers
from dor_core.solver import LinearProgram


@dataclass(frozen=True)
class Polytope:
    """The x with walls·x ≥ 0, equalities·x = 0, strict·x > 0 and x[signed] free, whose weights sum to 1.

    The weights are the first `weight_count` entries. No other condition has a constant term, so the set can as well be
    cut where one node's weights sum to 1, which keeps a pillar's comparisons sharp however light the pillar is.
    """

    walls: Floats
    equalities: Floats
    strict: Floats
    signed: Flags
    weight_count: int

    @property
    def size(self) -> int:
        return len(self.signed)

    @property
    def total(self) -> Floats:
        """The row that sums the weights."""
        return self.padded(np.ones(self.weight_count))

    def padded(self, rows: Floats | Flags) -> Floats:
        """Rows over the weights, as rows over all of x."""
        return np.concatenate([rows, np.zeros((*rows.shape[:-1], self.size - rows.shape[-1]))], axis=-1)

    def with_walls(self, rows: Floats) -> Self:
        return replace(self, walls=np.vstack([self.walls, rows]))

    def interchangeable(self) -> Integers:
        """A label for each weight, shared by those that no condition tells apart."""
        conditions = np.vstack([self.total, self.walls, self.equalities])[:, : self.weight_count]
        return np.unique(conditions.round(13) + 0.0, axis=1, return_inverse=True)[1].ravel()

    def reduced(self) -> Self:
        """The same weights and strict rows with fewer other variables, which halves the time of a re-solve."""
        is_helper = np.arange(self.size) >= self.weight_count
        # A zero budget holds every deviation at zero.
        pinning = self.walls[(self.walls <= 0).all(axis=1) & ~self.walls[:, self.signed].any(axis=1)]
        kept = ~(is_helper & pinning.any(axis=0))
        rows = np.vstack([self.equalities, self.walls, self.strict]) * kept
        equalities, walls, strict = np.split(rows, np.cumsum([len(self.equalities), len(self.walls)]))
        # Each level equals a reference unit's value, less its deviation.
        for column in np.flatnonzero(self.signed):
            pivot = equalities[np.abs(equalities[:, column]).argmax()].copy()
            rows -= np.outer(rows[:, column], pivot / pivot[column])
            kept[column] = False
        rows[np.abs(rows) < 1e-14] = 0
        equalities, walls = (part[part.any(axis=1)][:, kept] for part in (equalities, walls))
        return replace(self, walls=walls, equalities=equalities, strict=strict[:, kept], signed=self.signed[kept])

    def closure(self, summing: Flags | None = None) -> LinearProgram:
        """The set with its boundary, cut where the `summing` weights (by default all) add up to 1."""
        program = LinearProgram(np.where(self.signed, -np.inf, 0))
        program.add_rows(self.total if summing is None else summing, 1, 1)
        program.add_rows(self.equalities, 0, 0)
        program.add_rows(self.walls)
        return program

    def with_margin(self, summing: Flags | None = None) -> LinearProgram:
        """As `closure`, with one more variable that every strict row must reach: x is in the set if it is positive."""
        program = self.closure(summing)
        program.add_columns([0], 1)
        program.add_rows(np.column_stack([self.strict, -np.ones(len(self.strict))]))
        return program

    def member(self) -> Floats | None:
        """A point of the set itself, not of its boundary; None if it has none."""
        solution = self.with_margin().with_room()
        return None if solution is None else solution[:-1]

    def admits(self, rows: Floats | Flags, low: Floats | float, high: Floats | float) -> bool:
        """Whether some point of the set keeps every row over the weights within its bounds."""
        program = self.with_margin()
        program.add_rows(rows, low, high)
        return program.with_room() is not None

    def contains(self, weights: Floats) -> bool:
        program = self.with_margin()
        for column, weight in enumerate(weights.tolist()):
            program.bound_column(column, weight, weight)
        return program.with_room() is not None

    def can_do_without(self, weights: Flags) -> bool:
        """Whether some point of the set has all these weights at zero."""
        return self.admits(weights, 0, 0)
