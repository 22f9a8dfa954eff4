"""What the figures say about a row: whether it adds up its neighbours, or could be a total at all."""

import math

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]

_MOST_CELLS = 2_000_000
_PROBED_COLUMNS = 8
_ODDS = 1000
"""About one table in this many may have a row that passes for a subtotal by chance."""


def could_be_total(whole: Matrix, parts: Matrix, levels: int = 1) -> bool:
    """Whether nearly each figure is among those of the parts, as an average is, or is as large as a sum.

    Parts of several `levels`, such as regions and their provinces, count everything that many times.
    """
    low, high = np.fmin.reduce(parts), np.fmax.reduce(parts)
    summed = np.abs(whole) >= 0.9 * np.abs(np.nansum(parts, axis=0)) / levels
    beyond = np.where(whole < 0, whole < low, whole > high)
    misfits = ((whole < low) | (whole > high)) & ~(beyond & summed)
    return bool(misfits.sum() <= 0.1 * len(whole))


def grand_total(values: Matrix) -> int | None:
    """A first or last row that is the sum of the others, in a way that chance does not explain."""
    if len(values) < 5:
        return None
    for row in (len(values) - 1, 0):
        others = np.nansum(values, axis=0) - values[row]
        summed = np.isclose(values[row], others, rtol=1e-4, atol=0) & ((values > 0).sum(axis=0) >= 5)
        if summed.sum() >= 2 or (values[row, summed] >= 1000).any():
            return row
    return None


def subtotals(values: Matrix, shortest: int) -> list[int]:
    """The rows that are exactly the sum of at least `shortest` rows just above or just below them."""
    if len(values) <= shortest or values.size > _MOST_CELLS:
        return []
    counts = _counts(values)
    if not counts.size:
        return []
    last = len(values) - 1
    return sorted({*_sums_of_above(counts, shortest), *(last - row for row in _sums_of_above(counts[::-1], shortest))})


def _counts(values: Matrix) -> NDArray[np.int64]:
    """The distinct columns that could be added up, each in its own smallest step: round figures prove little."""
    scaled = np.nan_to_num(values)
    scaled = scaled[:, ((scaled >= 0) & (scaled < 1e11)).all(axis=0)] * 100
    whole = np.rint(scaled[:, (np.abs(scaled - np.rint(scaled)) < 1e-3).all(axis=0)]).astype(np.int64)
    whole = whole[:, whole.any(axis=0)]
    distinct = {column.tobytes(): column for column in (whole // np.gcd.reduce(whole)).T}
    return np.array(list(distinct.values())).T


def _sums_of_above(counts: NDArray[np.int64], shortest: int) -> list[int]:
    before = np.cumsum(counts, axis=0) - counts
    typical = np.maximum(np.median(counts, axis=0), 1)
    probed = np.argsort(-typical)[:_PROBED_COLUMNS]
    needed = np.log(_ODDS * 2 * len(counts) * len(probed))
    if np.log(typical).sum() < needed:
        return []
    found = []
    for column in probed:
        start = before[:, column] - counts[:, column]
        first = np.minimum(np.searchsorted(before[:, column], start, side="right") - 1, np.arange(len(counts)))
        length = np.arange(len(counts)) - first
        for row in np.flatnonzero((first >= 0) & (before[first, column] == start) & (length >= shortest)):
            agree = (before[row] - before[first[row]] == counts[row]) & (counts[row] > 0)
            # A running sum hits a given figure about once in as many tries as its steps are long.
            digits = np.log(np.maximum(np.minimum(counts[row] / length[row], typical), 1))
            if digits[agree].sum() < needed:
                continue
            # A figure that only repeats another, with gaps between, is no sum.
            agree &= counts[row] > counts[first[row] : row].max(axis=0)
            # Among many columns, a few agree by chance.
            if digits[agree].sum() - math.log(math.comb(len(agree), int(agree.sum()))) >= needed:
                found.append(int(row))
    return found
