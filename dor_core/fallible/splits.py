"""Dirichlet splits of a whole, in coordinates that are close to standard normal."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from scipy import sparse, special

from dor_core.arrays import Floats

Pullback = Callable[[Floats], Any]


def summing(sizes: Sequence[int]) -> Any:
    """The matrix that adds up consecutive groups of rows."""
    return lean(1.0 * (np.repeat(np.arange(len(sizes)), sizes) == np.arange(len(sizes))[:, None]))


def lean(matrix: Floats) -> Any:
    """Whichever of the dense and the sparse form multiplies faster."""
    is_mostly_empty = matrix.size > 1_000 and np.count_nonzero(matrix) * 16 < matrix.size
    return sparse.csr_array(matrix) if is_mostly_empty else matrix


class Splits:
    """A part is a gamma variable over the sum of its group's. The log of that variable is a cubic in its coordinate.

    The density is exact whatever the cubic, which is only chosen to make it easy to move in.
    """

    def __init__(self, sizes: Sequence[int], concentrations: Sequence[float]) -> None:
        self.size = sum(sizes)
        self._sum, self._group = summing(sizes), np.repeat(np.arange(len(sizes)), sizes)
        self._alpha = np.repeat(np.array(concentrations, dtype=float), sizes)[:, None]
        self._cubic = np.array([_cubic(alpha) for alpha in self._alpha[:, 0]]).reshape(-1, 4).T[:, :, None]
        self.mean = 1 / np.repeat(np.array(sizes, dtype=float), sizes)

    def draw(self, count: int, random: np.random.Generator) -> Floats:
        logs, grid = np.log(random.gamma(self._alpha, size=(self.size, count)) + 1e-300), np.linspace(-9, 9, 4_001)
        for alpha in np.unique(self._alpha):
            rows = self._alpha[:, 0] == alpha
            logs[rows] = np.interp(logs[rows], np.polyval(_cubic(alpha), grid), grid)
        return logs

    def __call__(self, at: Floats) -> tuple[Floats, Floats, Pullback]:
        """The shares and the log density. The pullback takes a gradient by log share, and adds the density's own."""
        third, second, first, constant = self._cubic
        inner = third * at + second
        log_gamma = (inner * at + first) * at + constant
        half_bend = inner + 2 * third * at
        slope = (half_bend + second) * at + first
        gamma = np.exp(log_gamma)
        shares = gamma / (self._sum @ gamma)[self._group]

        def pullback(by_log_share: Floats) -> Floats:
            by_log_gamma = by_log_share - shares * (self._sum @ by_log_share)[self._group] + self._alpha - gamma
            return by_log_gamma * slope + 2 * half_bend / slope

        return shares, (self._alpha * log_gamma - gamma + np.log(slope)).sum(axis=0), pullback


@cache
def _cubic(alpha: float) -> Floats:
    normal = np.linspace(-3.5, 3.5, 29)
    return np.polyfit(normal, np.log(special.gammaincinv(alpha, special.ndtr(normal))), 3)
