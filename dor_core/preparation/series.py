"""An indicator over the years, as units by periods, and the gaps in a unit's series."""

from collections.abc import Sequence

import numpy as np

from dor_core.arrays import Flags, Floats
from dor_core.study.data import SeriesFill

SERIES_FILLS: dict[SeriesFill, str] = {
    "interpolate": "a straight line between the years on either side, or else the last known value",
    "carry_forward": "the last known value",
}


def times(periods: Sequence[str]) -> Floats:
    """Where each period lies on a time line. Periods other than plain years are taken as evenly spaced."""
    if all(period.isdecimal() for period in periods):
        years = np.array([float(period) for period in periods])
        if (np.diff(years) > 0).all():
            return years
    return np.arange(len(periods), dtype=float)


def first_to_last(known: Flags) -> Flags:
    """For each unit, the periods from its first known one to its last."""
    begun = np.logical_or.accumulate(known, axis=1)
    not_ended = np.logical_or.accumulate(known[:, ::-1], axis=1)[:, ::-1]
    return begun & not_ended


def fill_series(values: Floats, periods: Sequence[str], method: SeriesFill) -> Floats:
    """Nothing is filled before a unit's first value: that would invent a past."""
    known, places = ~np.isnan(values), np.arange(len(periods))
    last = np.maximum.accumulate(np.where(known, places, 0), axis=1)
    carried = np.take_along_axis(values, last, axis=1)
    if method == "carry_forward":
        return carried
    following = np.minimum.accumulate(np.where(known, places, places[-1])[:, ::-1], axis=1)[:, ::-1]
    coming, at = np.take_along_axis(values, following, axis=1), times(periods)
    between = ~known & ~np.isnan(coming)
    way = (at - at[last]) / np.where(between, at[following] - at[last], 1)
    return np.where(between, carried + way * (coming - carried), carried)
