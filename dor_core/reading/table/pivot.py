"""From one entry for each number in the file to a matrix of units by indicators, for one period."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dor_core.errors import DorError
from dor_core.reading.columns.indicators import Series
from dor_core.reading.grid import check_cells
from dor_core.reading.layout.frame import Column, Index, combine, distinct, first_rows
from dor_core.reading.notes import Note
from dor_core.reading.options import LATEST
from dor_core.reading.vocabulary.periods import choose_period, in_order, period_of

TIMELESS = -1
_ENOUGH_FIGURES = 4


@dataclass
class Observations:
    """Aligned arrays. `slot` is the place in the flattened matrix, and `period` the place in `periods`."""

    value: NDArray[np.float64]
    slot: Index
    period: Index
    row: Index
    periods: list[str]
    shape: tuple[int, int]

    def only(self, keep: NDArray[np.bool_]) -> "Observations":
        return Observations(
            self.value[keep], self.slot[keep], self.period[keep], self.row[keep], self.periods, self.shape
        )

    def coverage(self) -> dict[str, float]:
        dated = self.period != TIMELESS
        units, indicators = np.divmod(self.slot[dated], self.shape[1])
        counts = np.bincount(self.period[dated], minlength=len(self.periods))
        cells = max(distinct(units) * distinct(indicators), int(counts.max(initial=1)))
        return {period: int(number) / cells for period, number in zip(self.periods, counts, strict=True)}

    def matrix(self, which: str | None) -> NDArray[np.float64]:
        """Of several values for one cell it holds the first, the last, or for 'missing' none unless they agree."""
        matrix = np.full(self.shape[0] * self.shape[1], np.nan)
        step = -1 if which == "last" else 1
        firsts = first_rows(self.slot[::step])
        matrix[self.slot[::step][firsts]] = self.value[::step][firsts]
        if which == "missing":
            matrix[self.slot[matrix[self.slot] != self.value]] = np.nan
        return matrix.reshape(self.shape)

    def before(self, period: str | None) -> NDArray[np.float64]:
        """The units' figures in the last few periods before this one: with few indicators, a sum shows only in them."""
        end = self.periods.index(period) if period in self.periods and self.shape[1] < _ENOUGH_FIGURES else 0
        places = range(max(end - _ENOUGH_FIGURES // self.shape[1], 0), end)
        return np.hstack([np.empty((self.shape[0], 0)), *(self.only(self.period == p).matrix(None) for p in places)])


def observe(
    values: NDArray[np.float64], rows: Index, unit: Index, series: Series, dates: Column | None
) -> Observations:
    """`values` and `series` cover `rows` of the frame; `unit` and `dates` cover all its rows."""
    shape = int(unit.max()) + 1, len(series.indicators)
    check_cells(shape[0] * shape[1], "The table of units by indicators")
    row, column = np.nonzero(~np.isnan(values))
    if not len(row):
        raise DorError("The chosen rows have no values. Choose another sheet or breakdown.")
    labels = [period_of(text) or text or None for text in dates.texts] if dates else series.periods
    periods = in_order({label for label in labels if label})
    places = {period: place for place, period in enumerate(periods)}
    of_label = np.array([places[label] if label else TIMELESS for label in labels])
    period = of_label[dates.index[rows][row] if dates else column]
    slot = unit[rows][row] * shape[1] + series.of_row[row] * series.stems + series.of_column[column]
    return Observations(values[row, column], slot, period, rows[row], periods, shape)


class InPeriod(NamedTuple):
    found: Observations
    period: str | None
    notes: list[Note]


def in_period(found: Observations, wanted: str | None, forecasts: Collection[str] = ()) -> InPeriod:
    dated = found.period != TIMELESS
    if not dated.any():
        if wanted not in (None, LATEST):
            raise DorError(f"The table has no periods, so it has no '{wanted}'. Leave out --period.")
        return InPeriod(found, wanted, [])
    coverage = found.coverage()
    offered = [period for period, share in coverage.items() if share]
    # A table with one year for each value, whichever it is, is meant to be read whole.
    if wanted is None and len(offered) > 1 and distinct(found.slot) == len(found.slot) and max(coverage.values()) < 1:
        wanted = LATEST
    period = choose_period(coverage, wanted, forecasts)
    if period == LATEST:
        if set(offered) - set(forecasts):
            found = found.only(~np.isin(found.period, [found.periods.index(period) for period in forecasts]))
        newest = np.full(found.shape[0] * found.shape[1], TIMELESS)
        np.maximum.at(newest, found.slot, found.period)
        found = found.only(found.period == newest[found.slot])
        used = [found.periods[place] for place in np.unique(found.period) if place != TIMELESS]
        span = f"from {used[0]} to {used[-1]}" if len(used) > 1 else f"all from {used[0]}"
        return InPeriod(found, period, [Note(f"Each value is the unit's latest, {span}.")])
    why = ", the latest that is well covered" if wanted is None and len(offered) > 1 else ""
    span = f" The table runs from {offered[0]} to {offered[-1]}." if len(offered) > 1 else ""
    chosen = found.only(~dated | (found.period == found.periods.index(period)))
    return InPeriod(chosen, period, [Note(f"The values are for {period}{why}.{span}")])


def repeats(found: Observations) -> tuple[list[int], list[tuple[int, int]]]:
    """The units whose rows repeat a value, and for each unit whose rows disagree a pair of such observations."""
    if distinct(found.slot) == len(found.slot):
        return [], []
    key = combine(found.slot)
    first = first_rows(key)[key]
    unit = found.slot // found.shape[1]
    differs = np.flatnonzero(found.value != found.value[first])
    clashes = differs[first_rows(unit[differs])]
    merged = np.setdiff1d(unit[first != np.arange(len(first))], unit[clashes])
    return merged.tolist(), list(zip(first[clashes].tolist(), clashes.tolist(), strict=True))
