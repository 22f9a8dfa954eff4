"""From real units to scores: winsorising, a target or the logarithm, the direction and the normalisation."""

from dataclasses import dataclass

import numpy as np

from dor_core.arrays import Flags, Floats
from dor_core.study import Study
from dor_core.study.criteria import Criterion, Normalization

NORMALIZATIONS: dict[Normalization, tuple[str, str]] = {
    "six_sigma": ("Distance from the average (six sigma)", "The average scores 0.5, and far out scores 0 or 1."),
    "min_max": ("Worst to best (min-max)", "The worst value scores 0 and the best 1. One extreme squeezes the rest."),
    "goalposts": ("Fixed ends (goalposts)", "You say which values score 0 and 1, so scores compare over the years."),
    "percentile_rank": ("Place in the order (percentile rank)", "Only the order counts. The size of a lead is lost."),
    "none": ("As they are (no normalisation)", "For indicators that share one scale already, such as marks out of 10."),
}
"""Each method's name and what it does, in plain words."""

# A division or a filled-in mean can leave equal values apart in their last digits, which must not be stretched to 0-1.
_ROUNDING = 1e-13


def method_of(leaf: Criterion, default: Normalization) -> Normalization:
    return "goalposts" if leaf.goalposts else leaf.normalization or default


def has_curves(study: Study) -> bool:
    """The additive models run each curve from the worst value to the best, wherever the scale has its ends."""
    return study.model.kind in ("piecewise_linear", "general_additive")


def is_constant(values: Floats) -> bool:
    return not len(values) or bool(values.max() / 2 - values.min() / 2 <= _ROUNDING * np.abs(values).max())


def without_noise(values: Floats, computed: Flags) -> Floats:
    """Values that differ only in their last digits, such as 0.7 / 1 and 2.1 / 3, made exactly equal.

    A `computed` value is a mean of others, so its error goes with the largest of them and not with its own size.
    """
    known = np.flatnonzero(~np.isnan(values))
    order = known[np.argsort(values[known], kind="stable")]
    ordered, sizes = values[order], np.abs(values[order])
    sizes[computed[order]] = sizes.max(initial=0) / 100
    steps = ordered[1:] / 2 - ordered[:-1] / 2
    joined = steps <= _ROUNDING / 2 * np.maximum(np.maximum(sizes[1:], sizes[:-1]), np.abs(ordered[1:]))
    if not (joined & (steps > 0)).any():
        return values
    starts = np.flatnonzero(np.r_[True, ~joined])
    ends, clean = np.r_[starts[1:], len(ordered)], values.copy()
    for run in np.unique(np.cumsum(~joined)[joined & (steps > 0)]):
        alike = slice(starts[run], ends[run])
        # The one with the fewest digits is the one that was meant.
        clean[order[alike]] = min(np.unique(ordered[alike]).tolist(), key=lambda value: len(repr(value)))
    return clean


def winsorizing_bounds(values: Floats, lowest: int, highest: int) -> tuple[float, float]:
    """The values that the `lowest` and the `highest` few are pulled in to. An untouched end is infinite."""
    ordered, last = np.sort(values), len(values) - 1
    floor = ordered[min(lowest, last)] if lowest else -np.inf
    return floor, max(ordered[max(last - highest, 0)], floor) if highest else np.inf


@dataclass(frozen=True)
class Band:
    """Where an indicator is best. A distance counts in steps of `below` on one side and `above` on the other."""

    low: float
    high: float
    below: float = 1.0
    above: float = 1.0

    @classmethod
    def of(cls, leaf: Criterion) -> "Band | None":
        if leaf.best is None:
            return None
        low, high = leaf.best
        return cls(low, high, low - leaf.goalposts[0], leaf.goalposts[1] - high) if leaf.goalposts else cls(low, high)

    def distance(self, values: Floats) -> Floats:
        beyond = np.maximum((self.low - values) / self.below, (values - self.high) / self.above)
        # 0.3 − 0.2 and 0.2 − 0.1 differ in their last digits, and must tie.
        size = max(abs(self.low), abs(self.high)) / min(self.below, self.above)
        if size and abs(digits := 12 - int(np.log10(size))) < 200:
            beyond = np.round(beyond, digits)
        return np.asarray(np.maximum(beyond, 0))


def merit(leaf: Criterion, values: Floats) -> Floats:
    """Values in real units, turned so that higher is better."""
    if band := Band.of(leaf):
        return -band.distance(values)
    return -values if leaf.better == "lower" else values


@dataclass(frozen=True)
class Scale:
    """Fitted once to an indicator's values. A better value never gets a lower score, and NaN stays NaN."""

    method: Normalization
    lower_is_better: bool
    bounds: tuple[float, float]
    log_zero: float | None
    """The logarithm is of the distance above this value. None for no logarithm."""
    observed: Floats
    """What the scale is fitted to: the treated values, or the treated goalposts."""
    winsorized_to: tuple[float, float]
    """`bounds` before any goalposts narrow them."""
    band: Band | None = None
    """With one, what is scored is the distance from it."""

    @classmethod
    def fit(cls, leaf: Criterion, default: Normalization, values: Floats) -> "Scale":
        known = values[~np.isnan(values)]
        if not len(known):
            known = np.zeros(1)
        bounds = winsorized_to = winsorizing_bounds(known, *leaf.winsorize or (0, 0))
        known = np.clip(known, *bounds)
        if leaf.goalposts:
            known = np.array(leaf.goalposts)
            low, high = np.clip(bounds, *known)
            bounds = low, high
        if band := Band.of(leaf):
            distances = np.array([0.0, 1.0]) if leaf.goalposts else band.distance(known)
            return cls(method_of(leaf, default), True, bounds, None, distances, winsorized_to, band)
        log_zero = None
        if leaf.log and not is_constant(known):
            # Zero and below have no logarithm, so the values are first lifted to start at 1% of their range.
            log_zero = 0.0 if known.min() > 0 else known.min() - (known.max() / 100 - known.min() / 100)
            known = np.log(known - log_zero)
        return cls(method_of(leaf, default), leaf.better == "lower", bounds, log_zero, known, winsorized_to)

    def treat(self, values: Floats) -> Floats:
        """Winsorised, and logged or measured from the band, but not yet turned or normalised."""
        values = np.clip(values, *self.bounds)
        if self.band:
            return self.band.distance(values)
        if self.log_zero is None:
            return values
        # A what-if value may lie where there is no logarithm. It counts as a thousandth of the lowest one observed.
        return np.log(np.maximum(values - self.log_zero, np.exp(self.observed.min()) / 1000))

    def __call__(self, values: Floats) -> Floats:
        values, observed = self.treat(values), self.observed
        if self.method == "none":
            # Mirrored within its own range rather than negated, so that it keeps its size and zero stays below it.
            return observed.max() - (values - observed.min()) if self.lower_is_better else values
        if is_constant(observed):
            return np.where(np.isnan(values), np.nan, 0.5)
        # Dividing by a power of two is exact, and keeps the squares of huge or tiny values within range.
        size = np.ldexp(-1.0 if self.lower_is_better else 1.0, np.frexp(np.abs(observed).max())[1] - 1)
        values, observed = values / size, observed / size
        if self.method == "six_sigma":
            return np.clip(0.5 + (values - observed.mean()) / observed.std() / 6, 0, 1)
        if self.method == "percentile_rank":
            distinct, times = np.unique(observed, return_counts=True)
            return np.interp(values, distinct, (times.cumsum() - (times + 1) / 2) / (len(observed) - 1))
        shares = (values - observed.min()) / np.ptp(observed)
        return np.clip(shares, 0, 1) if self.method == "goalposts" else shares
