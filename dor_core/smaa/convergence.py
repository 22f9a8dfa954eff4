"""How much a set of chains is worth."""

from dataclasses import dataclass

import numpy as np

from dor_core.arrays import Floats, Integers


@dataclass(frozen=True)
class Convergence:
    """`effective_samples` and `r_hat` are those of the worst variable."""

    samples: int
    effective_samples: float
    r_hat: float
    dimension: int

    @property
    def monte_carlo_error(self) -> float:
        """The largest standard error that a share can have."""
        return 0.5 / self.effective_samples**0.5 if self.dimension else 0.0

    @property
    def is_usable(self) -> bool:
        return self.r_hat <= 1.2 and self.effective_samples >= min(100, self.samples / 2)


@dataclass(frozen=True)
class Sample:
    """What a sampler returns: draws by weights, and their worth."""

    weights: Floats
    convergence: Convergence
    known_mean: Floats | None = None
    """The mean weights, where the source knows them better than these draws do."""
    alike: Integers | None = None
    """A label for each weight. Those that share one are interchangeable, so their true means are equal."""

    @property
    def barycenter(self) -> Floats:
        return self.evened(self.weights.mean(axis=0)) if self.known_mean is None else self.known_mean

    def evened(self, row: Floats) -> Floats:
        """A row over the weights, with each entry replaced by the mean of those that are interchangeable with it."""
        if self.alike is None:
            return row
        return (np.bincount(self.alike, row) / np.bincount(self.alike))[self.alike]


def autocorrelation_time(draws: Floats) -> Floats:
    """Steps per independent draw for each variable, from draws shaped (steps, chains, variables).

    Deviations are taken from the mean of all chains, so chains that disagree count as correlated at every lag.
    """
    steps, chains, count = draws.shape
    centred = _centred(draws).reshape(steps, chains * count)

    def products(lag: int) -> Floats:
        return np.einsum("sx,sx->x", centred[lag:], centred[: steps - lag]).reshape(chains, count).sum(axis=0)

    time, counting, variance = np.ones(count), np.ones(count, dtype=bool), products(0)
    for lag in range(1, steps):
        correlation = products(lag) / variance
        time += 2 * np.maximum(correlation, 0) * counting
        counting &= correlation > 0.02
        if not counting.any():
            break
    return time


def split_r_hat(draws: Floats) -> Floats:
    """Gelman and Rubin's statistic on half-chains: 1 when they all agree."""
    half = len(draws) // 2
    halves = _centred(draws)[: 2 * half].reshape(2, half, *draws.shape[1:])
    means = halves.mean(axis=1, keepdims=True)
    halves -= means
    within = np.einsum("hscv,hscv->cv", halves, halves).mean(axis=0, dtype=float) / (2 * (half - 1))
    return np.sqrt((half - 1) / half + means.var(axis=(0, 1, 2), ddof=1) / np.maximum(within, 1e-300))


def _centred(draws: Floats) -> Floats:
    """In single precision, which is enough for deviations and twice as fast."""
    return (draws - draws.mean(axis=0).mean(axis=0)).astype(np.float32, copy=False)
