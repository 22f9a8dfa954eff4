"""How well the reference values explain each kind of evidence.

Values are in spreads: standard deviations of all units' values on their node. The judge sees each with an error whose
standard deviation is the slip. A term returns its log-likelihood, and the gradients by value and by slip.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.linalg import block_diag, eigh

from dor_core.arrays import Floats
from dor_core.fallible.splits import lean, summing

SHARPNESS = np.pi / np.sqrt(6)
"""Over the slip, this is the logistic slope between two units whose errors have that standard deviation."""
LEVEL_WITHIN = 0.15
"""Units that look closer than this many spreads are called level."""


class Term(Protocol):
    def __call__(self, values: Floats, slip: Floats) -> tuple[Floats, Floats, Floats]: ...


@dataclass(frozen=True)
class CountedGaps:
    """The gaps of one deck that have a size, as rows over the reference values."""

    rows: Floats
    steps: Floats
    """The middle of each gap's range."""
    blur: Floats
    """The standard deviation, in spreads, that each range leaves open."""


class Counts:
    """Only the proportions of a deck's gaps count, so its card value is integrated out.

    What remains is the density of the direction of a normal vector. Each deck is first turned to the axes along which
    both the judge's errors and the ranges' blur are independent.
    """

    def __init__(self, decks: Sequence[CountedGaps]) -> None:
        blurs, axes = zip(*(eigh(np.diag(deck.blur**2), deck.rows @ deck.rows.T) for deck in decks), strict=True)
        self._rows = lean(np.vstack([turn.T @ deck.rows for turn, deck in zip(axes, decks, strict=True)]))
        self._back = self._rows.T
        self._said = np.concatenate([turn.T @ deck.steps for turn, deck in zip(axes, decks, strict=True)])[:, None]
        self._blur = np.concatenate(blurs)[:, None]
        sizes = [len(deck.steps) for deck in decks]
        self._sum, self._deck = summing(sizes), np.repeat(np.arange(len(sizes)), sizes)
        self._gaps = np.array(sizes, dtype=float)[:, None]

    def __call__(self, values: Floats, slip: Floats) -> tuple[Floats, Floats, Floats]:
        precision, true, gaps = 1 / (slip * slip + self._blur), self._rows @ values, self._gaps
        said_by_precision, true_by_precision = self._said * precision, true * precision
        length = np.sqrt(self._sum @ (said_by_precision * self._said))
        along = self._sum @ (said_by_precision * true) / length
        # Laplace's approximation to the integral of r^(gaps-1)·exp(r·along - r²/2), around its peak in log r.
        peak = (along + np.sqrt(along * along + 4 * gaps)) / 2
        bend = peak * peak + gaps
        integral = gaps * np.log(peak / length) + peak * (along - peak / 2) - np.log(bend) / 2
        by_along = peak - peak * (peak / bend) ** 2
        likelihood = integral.sum(axis=0) + (np.log(precision) - true * true_by_precision).sum(axis=0) / 2

        expected = (by_along / length)[self._deck] * said_by_precision
        shortened = ((gaps + by_along * along) / (length * length))[self._deck] * said_by_precision**2
        by_variance = shortened + true_by_precision * (true_by_precision - 2 * expected) - precision
        return likelihood, self._back @ (expected - true_by_precision), slip * by_variance.sum(axis=0)


@dataclass(frozen=True)
class Leads:
    """Rows over the reference values, each said to exceed its `least`, in spreads."""

    rows: Floats
    least: Floats


class Orders:
    """Chains of gaps without a size: the chance of the whole order, after Plackett and Luce.

    Their errors are skewed one way, so each order is as likely to have been laid from the bottom as from the top.
    """

    def __init__(self, orders: Sequence[Leads]) -> None:
        sizes = [len(order.rows) + 1 for order in orders]
        # Heights whose steps down are the leads, around a mean of zero.
        heights = block_diag(*((np.eye(size) - 1 / size) @ -np.tri(size, size - 1, -1) for size in sizes))
        heights = np.vstack([heights, -heights])
        self._rows = lean(heights @ np.vstack([order.rows for order in orders]))
        self._least = (heights @ np.concatenate([order.least for order in orders]))[:, None]
        still_in_hand = block_diag(*(np.tri(size).T for size in sizes), *(np.tri(size) for size in sizes))
        self._rest, self._earlier, self._back = lean(still_in_hand), lean(still_in_hand.T), self._rows.T
        self._sum, self._order = summing(sizes * 2), np.repeat(np.arange(2 * len(sizes)), sizes * 2)

    def __call__(self, values: Floats, slip: Floats) -> tuple[Floats, Floats, Floats]:
        slope = SHARPNESS / slip
        heights = np.clip((self._rows @ values - self._least) * slope, -300, 300)
        strength = np.exp(heights)
        rest = self._rest @ strength
        from_top, from_bottom = np.split(self._sum @ (heights - np.log(rest)), 2)
        either = np.logaddexp(from_top, from_bottom)
        chances = np.exp(np.vstack([from_top - either, from_bottom - either]))
        by_height = (1 - strength * (self._earlier @ (1 / rest))) * chances[self._order]
        return either.sum(axis=0), self._back @ by_height * slope, -(by_height * heights).sum(axis=0) / slip


class Comparisons:
    """Single statements, each with errors of its own. `level` rows are said to be about zero (Rao and Kupper)."""

    def __init__(self, leads: Leads, level: Floats) -> None:
        rows = np.vstack([leads.rows, level, -level])
        self._rows, self._levels = lean(rows), len(level)
        self._least = np.r_[leads.least, np.full(2 * len(level), -LEVEL_WITHIN)][:, None]
        self._back = self._rows.T

    def __call__(self, values: Floats, slip: Floats) -> tuple[Floats, Floats, Floats]:
        slope = SHARPNESS / slip
        leads = (self._rows @ values - self._least) * slope
        small = np.exp(-np.abs(leads))
        by_lead = np.where(leads > 0, small, 1) / (1 + small)
        window = 2 * LEVEL_WITHIN * slope
        likelihood = (np.minimum(leads, 0) - np.log1p(small)).sum(axis=0) + self._levels * np.log(-np.expm1(-window))
        by_log_slope = (by_lead * leads).sum(axis=0) + self._levels * window / np.expm1(window)
        return likelihood, self._back @ by_lead * slope, -by_log_slope / slip
