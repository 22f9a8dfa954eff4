"""The gaps in one indicator's series, drawn as a random walk that is tied to each unit's known years."""

import numpy as np
import pandas as pd

from dor_core.arrays import Flags, Floats, Integers

_SKEWED = 1.0
_MOST_LAGS = 40


class Walk:
    """A unit moves as all do, and strays from that as far as units were seen to stray over as many years.

    `series` is units by periods, with NaN for gaps, and `times` places the periods.
    """

    def __init__(self, series: Floats, times: Floats) -> None:
        known = series[~np.isnan(series)]
        self._is_logged = len(times) > 1 and known.min() > 0 and pd.Series(known / known.max()).skew() > _SKEWED
        levels, self._times = self._to_level(series), times
        self._trend = _common_trend(levels)
        self._own = levels - self._trend
        self._lags, self._rates = _straying(self._own, times)

    def estimate(self, when: Integers) -> Floats:
        """Each unit's value in its own period of `when`. NaN for a unit that has none in any."""
        centre = _joined(self._own, self._times)[np.arange(len(when)), when]
        return self._to_value(centre + self._trend[when])

    def draw(self, wanted: Flags, anchors: Floats, when: Integers, random: np.random.Generator) -> Floats:
        """Draws by the `wanted` cells, period after period. The first row holds the best estimates.

        `anchors` is draws by those units that have no value at all: a value for each in its period of `when`.
        """
        own, lacking = self._own.copy(), np.asarray(np.isnan(self._own).all(axis=1))
        own[lacking, when[lacking]] = 0
        periods, units = np.nonzero(wanted.T)
        levels = _joined(own, self._times)[units, periods] + self._trend[periods]
        levels = levels + self._noise(~np.isnan(own), wanted, len(anchors), random)
        starts = self._to_level(anchors) - self._trend[when[lacking]]
        is_anchored, anchor_of = lacking[units], lacking.cumsum() - 1
        levels[:, is_anchored] += starts[:, anchor_of[units[is_anchored]]]
        return self._to_value(levels)

    def _noise(self, known: Flags, wanted: Flags, count: int, random: np.random.Generator) -> Floats:
        """A Brownian bridge between two known years, and a free walk away from the first or the last."""
        noise = np.zeros((count, int(wanted.sum())))
        if not self._rates.any():
            return noise
        place = (wanted.T.cumsum() - 1).reshape(wanted.T.shape).T
        before, after = _neighbours(np.where(known, self._times, np.nan))
        gaps, leading = wanted & ~known, np.isnan(before)
        forwards = range(len(self._times))
        for order, cells, origin in ((forwards, gaps & ~leading, before), (forwards[::-1], gaps & leading, after)):
            last_time, last_place = np.full(len(known), np.nan), np.zeros(len(known), dtype=int)
            for period in order:
                who, now = np.flatnonzero(cells[:, period]), self._times[period]
                distance = np.abs(now - origin[who, period])
                step = np.fmin(np.abs(now - last_time[who]), distance)
                left = np.where(leading[who, period], np.nan, after[who, period] - now)
                kept = np.nan_to_num(left / (left + step), nan=1.0)
                carried = noise[:, last_place[who]] * (step < distance) * kept
                noise[:, place[who, period]] = carried + np.sqrt(step * kept) * random.standard_normal(carried.shape)
                last_time[who], last_place[who] = now, place[who, period]
        nearest = np.fmin(self._times - before, after - self._times).T[wanted.T]
        noise[0] = 0
        return noise * np.sqrt(np.interp(nearest, self._lags, self._rates))

    def _to_level(self, values: Floats) -> Floats:
        return np.log(np.maximum(values, np.finfo(float).tiny)) if self._is_logged else values

    def _to_value(self, levels: Floats) -> Floats:
        return np.exp(levels) if self._is_logged else levels


def _neighbours(series: Floats) -> tuple[Floats, Floats]:
    table = pd.DataFrame(series.T)
    return table.ffill().to_numpy().T, table.bfill().to_numpy().T


def _joined(series: Floats, times: Floats) -> Floats:
    """Straight between known values, and level beyond them."""
    earlier, later = _neighbours(series)
    before, after = _neighbours(np.where(np.isnan(series), np.nan, times))
    way = (times - before) / np.where(after > before, after - before, 1)
    between = earlier + way * (later - earlier)
    return np.where(np.isnan(between), np.fmax(earlier, later), between)


def _common_trend(levels: Floats) -> Floats:
    """The median step from each period to the next, added up. It takes three units to show one."""
    steps = pd.DataFrame(np.diff(levels, axis=1))
    return np.r_[0, steps.median().where(steps.count() >= 3, 0).cumsum()]


def _straying(own: Floats, times: Floats) -> tuple[Floats, Floats]:
    """Distances in time, and for each the mean squared move for each unit of time."""
    lags, rates = list[float](), list[float]()
    for lag in range(1, len(times)):
        moves = own[:, lag:] - own[:, :-lag]
        if (seen := ~np.isnan(moves)).any() and len(lags) < _MOST_LAGS:
            spans = np.broadcast_to(times[lag:] - times[:-lag], moves.shape)[seen]
            lags.append(spans.mean())
            rates.append((moves[seen] ** 2 / spans).mean())
    if not lags:
        # No unit was measured twice, so all that is known is how far units lie apart.
        return np.ones(1), np.array([np.nanvar(own) / np.ptp(times) if len(times) > 1 else 0.0])
    order = np.argsort(lags)
    return np.array(lags)[order], np.array(rates)[order]
