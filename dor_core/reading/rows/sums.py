"""What the figures say about a row: whether it adds up its neighbours, or could be a total at all."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from dor_core.reading.rows.verdicts import Verdicts
from dor_core.reading.vocabulary.cells import step_of

Matrix = NDArray[np.float64]

_MOST_CELLS = 2_000_000
_PROBED_COLUMNS = 8
_ODDS = 1000
"""About one table in this many may have a row that passes for a subtotal by chance."""
_ODDS_OF_A_DOUBT = 50
_MOST_LEVELS = 5
_ROUNDING = 2
"""By how many steps a sum of rounded figures may miss their rounded total."""


def could_be_total(whole: Matrix, parts: Matrix, levels: int = 1, misfits: float = 0.1) -> bool:
    """Whether each figure, but for a share of `misfits`, is among those of the parts or as large as their sum.

    Parts of several `levels`, such as regions and their provinces, count everything that many times.
    """
    low, high = np.fmin.reduce(parts), np.fmax.reduce(parts)
    summed = np.abs(whole) >= 0.9 * np.abs(np.nansum(parts, axis=0)) / levels
    beyond = np.where(whole < 0, whole < low, whole > high)
    is_misfit = ((whole < low) | (whole > high)) & ~(beyond & summed)
    return bool(is_misfit.sum() <= misfits * len(whole))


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


def average_row(values: Matrix, lacks_code: Sequence[bool]) -> Verdicts:
    """A first or last row that is the mean of the others, to its last digit."""
    if len(values) < 5 or values.size > _MOST_CELLS:
        return Verdicts()
    for row in (len(values) - 1, 0):
        others = np.delete(values, row, axis=0)
        given = ~np.isnan(values[row]) & ((~np.isnan(others)).sum(axis=0) > 3)
        own, others = values[row, given], others[:, given]
        step, spread = step_of(values[:, given]), np.nanstd(others, axis=0)
        agree = np.abs(own - np.nanmean(others, axis=0)) <= 0.51 * step
        if not agree.size or agree.mean() < 0.8:
            continue
        # An ordinary row falls within one step of the mean once in about 2.5 standard deviations' worth of steps.
        odds = np.log(np.maximum(2.5 * spread[agree] / step[agree], 1)).sum()
        odds += math.log(_ODDS_OF_A_DOUBT) * bool(lacks_code and lacks_code[row] and sum(lacks_code) < 4)
        if odds >= math.log(2 * _ODDS):
            return Verdicts({row: "the average of the other rows"})
        if odds >= math.log(2 * _ODDS_OF_A_DOUBT):
            return Verdicts(doubtful={row: "its figures are the average of the other rows"})
    return Verdicts()


def subtotals(values: Matrix, shortest: int) -> Verdicts:
    """The rows that are the sum of at least `shortest` rows just above or just below them.

    A higher total shows only once the lower ones among its parts are gone.
    """
    found, rows = Verdicts(), np.arange(len(values))
    counts = _counts(values) if shortest < len(values) and values.size <= _MOST_CELLS else np.empty((0, 0), np.int64)
    for _ in range(_MOST_LEVELS if counts.size else 0):
        down, up = (_odds_of_sums(counts[order], values[order], shortest) for order in (rows, rows[::-1]))
        odds = np.maximum(down, up[::-1])
        is_sum = odds >= math.log(_ODDS)
        if not is_sum.any():
            likely = rows[odds >= math.log(_ODDS_OF_A_DOUBT)].tolist()
            found.doubtful = dict.fromkeys(likely, "its figures are the sum of the rows next to it")
            break
        found.aside |= dict.fromkeys(rows[is_sum].tolist(), "the sum of the rows next to it")
        rows = rows[~is_sum]
    return found


def _counts(values: Matrix) -> NDArray[np.int64]:
    """The distinct columns that could be added up, each in its own smallest step: round figures prove little."""
    known = np.nan_to_num(values)
    known = known[:, (known >= 0).all(axis=0) & known.any(axis=0)]
    step = np.maximum(step_of(known), known.max(axis=0, initial=0) / 1e12)
    whole = np.rint(known / step).astype(np.int64)
    whole = whole[:, whole.any(axis=0)]
    distinct = {column.tobytes(): column for column in (whole // np.gcd.reduce(whole)).T}
    return np.array(list(distinct.values())).T


def _odds_of_sums(counts: NDArray[np.int64], values: Matrix, shortest: int) -> Matrix:
    """For each row, the logarithm of the odds against chance that it adds up the rows above it."""
    odds = np.zeros(len(counts))
    before = np.cumsum(counts, axis=0) - counts
    typical = np.maximum(np.median(counts, axis=0), 1)
    probed = np.argsort(-typical)[:_PROBED_COLUMNS]
    tries = math.log(2 * len(counts) * len(probed))
    if np.log(typical).sum() < tries + math.log(_ODDS_OF_A_DOUBT):
        return odds
    rows = np.arange(len(counts))
    # A few columns may be anything, such as ranks. Among many, most must look like those of a total.
    is_wide = values.shape[1] >= 20
    for column in probed:
        running, start = before[:, column], before[:, column] - counts[:, column]
        first = np.minimum(np.searchsorted(running, start + _ROUNDING, side="right") - 1, rows)
        is_run = (first >= 0) & (rows - first >= shortest) & (np.abs(running[first] - start) <= _ROUNDING)
        for row in np.flatnonzero(is_run & (counts[:, column] > 10 * _ROUNDING)):
            if is_wide and not could_be_total(values[row], values[first[row] : row], _MOST_LEVELS):
                continue
            miss = np.abs(before[row] - before[first[row]] - counts[row])
            # A figure that only repeats another, with gaps between, is no sum.
            agree = (miss <= _ROUNDING) & (counts[row] > counts[first[row] : row].max(axis=0))
            # A running sum hits a given figure about once in as many tries as its steps are long.
            steps = np.minimum(counts[row] / (row - first[row]), typical) / (1 + 4 * miss)
            digits = np.log(np.maximum(steps[agree], 1))
            # Among many columns, a few agree by chance.
            chance = math.log(math.comb(len(agree), int(np.count_nonzero(digits))))
            odds[row] = max(odds[row], digits.sum() - chance - tries)
    return odds
