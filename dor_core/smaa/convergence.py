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
    steps = len(draws)
    centred = (draws - draws.mean(axis=(0, 1))).astype(np.float32)
    variance = np.einsum("scv,scv->v", centred, centred)
    time, counting = np.ones(draws.shape[2]), np.arange(draws.shape[2])
    for lag in range(1, steps):
        correlation = np.einsum("scv,scv->v", centred[lag:], centred[:-lag]) / variance
        time[counting] += 2 * np.maximum(correlation, 0)
        if not (going := correlation > 0.02).all():
            counting, centred, variance = counting[going], centred[:, :, going], variance[going]
        if not counting.size:
            break
    return time


def split_r_hat(draws: Floats) -> Floats:
    """Gelman and Rubin's statistic on half-chains: 1 when they all agree."""
    half = len(draws) // 2
    halves = np.concatenate([draws[:half], draws[half : 2 * half]], axis=1)
    within = halves.var(axis=0, ddof=1).mean(axis=0)
    return np.sqrt((half - 1) / half + halves.mean(axis=0).var(axis=0, ddof=1) / np.maximum(within, 1e-300))
