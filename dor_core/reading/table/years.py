"""Keeping every period of a file beside the one that the table holds."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from dor_core import limits
from dor_core.errors import DorError
from dor_core.reading.notes import Note
from dor_core.reading.options import ALL, LATEST, ReadOptions
from dor_core.reading.table.pivot import TIMELESS, InPeriod, Observations, in_period
from dor_core.wording import counted


@dataclass
class Years:
    """`found` has a column for each indicator in each period, so that its matrix and its repeats cover them all."""

    found: Observations
    periods: list[str]
    own: str
    dated: NDArray[np.bool_]
    """For each indicator, whether the file gives its periods."""

    def cube(self, duplicates: str | None) -> NDArray[np.float64]:
        """Units by indicators by periods."""
        return self.found.matrix(duplicates).reshape(self.found.shape[0], len(self.dated), len(self.periods))


def choose_years(everything: Observations, options: ReadOptions, forecasts: list[str]) -> tuple[InPeriod, Years | None]:
    """The period on which the rows are judged, and all periods if the options ask for them and the file has some."""
    wants_all = (options.period or "").casefold() == ALL
    one = in_period(everything, None if wants_all else options.period, forecasts)
    if not (wants_all or options.keep_periods):
        return one, None
    offered = [period for period, share in everything.coverage().items() if share]
    periods = [period for period in offered if one.period and period.isdigit() == one.period.isdigit()]
    if one.period in (None, LATEST) or len(periods) < 2:
        alone = [Note("There is no series of periods to keep.")] * wants_all
        return one._replace(notes=one.notes + alone), None

    observed = [period for period in periods if period not in forecasts] or periods
    own = observed[-1] if wants_all else str(one.period)
    try:
        _check_size(everything, periods)
    except DorError as error:
        if wants_all:
            raise
        return one._replace(notes=[*one.notes, Note(f"Only {own} is kept. {error}")]), None
    notes = [Note(f"{counted(len(periods), 'period')} are kept, from {periods[0]} to {periods[-1]}. {own} is in view.")]
    if others := len(offered) - len(periods):
        notes.append(Note(f"Left out for being of another length, such as quarters: {counted(others, 'period')}."))
    return one._replace(notes=notes), _spread(everything, periods, own)


def _check_size(everything: Observations, periods: list[str]) -> None:
    (units, indicators), remedy = everything.shape, "To see trends, keep fewer years in the file."
    limits.check(len(periods), limits.PERIODS, "periods", remedy)
    limits.check(units * len(periods), limits.UNIT_YEARS, "unit-years", remedy)
    limits.check(units * len(periods) * indicators, limits.CELLS, "cells over all years", remedy)


def _spread(everything: Observations, periods: list[str], own: str) -> Years:
    """A value without a period counts in each of them."""
    units, indicators = everything.shape
    is_timeless = everything.period == TIMELESS
    entries = [np.flatnonzero(is_timeless | (everything.period == everything.periods.index(p))) for p in periods]
    entry = np.concatenate(entries)
    place = np.repeat(np.arange(len(periods)), [len(part) for part in entries])
    found = replace(
        everything,
        value=everything.value[entry],
        slot=everything.slot[entry] * len(periods) + place,
        period=place,
        row=everything.row[entry],
        periods=periods,
        shape=(units, indicators * len(periods)),
    )
    dated = np.isin(np.arange(indicators), everything.slot[~is_timeless] % indicators)
    return Years(found, periods, own, dated)


def with_gaps_as_none(values: NDArray[np.float64]) -> list[float | None]:
    return [None if math.isnan(value) else value for value in values.tolist()]
