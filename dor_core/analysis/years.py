"""One node over the years: the same draws and proofs, on more rows."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dor_core import progress, ties
from dor_core.analysis.engine import Engine
from dor_core.analysis.mirrors import with_mirrors_level
from dor_core.arrays import Flags, Floats, Integers
from dor_core.errors import DorError
from dor_core.lazy import lazy
from dor_core.preparation.prepared import draft
from dor_core.robust import prover
from dor_core.smaa import indices
from dor_core.study import Study
from dor_core.wording import listed

PROVED = {
    prover.NEVER_WORSE: "better",
    prover.NEVER_BETTER: "worse",
    prover.ALWAYS_EQUAL: "same",
    prover.DEPENDS: "depends",
}
_OVER_TIME = ("value", "value_from", "value_to", "rank", "rank_from", "rank_to", "rank_in_period", "filled")
_KEPT_CHANGES = 16
_CELLS = 10_000_000


def in_view(study: Study, period: str) -> Study:
    """The study with this year in view. The data's own year is not pinned, so that next year's file moves it on."""
    return study.replace(period=None if period == study.data.period else period)


def scored_periods(study: Study) -> tuple[str, ...]:
    """The years that have scores. If the study cannot be prepared, all of them, since a page will say why."""
    try:
        history = draft(study).history
    except DorError:
        history = None
    return history.periods if history else study.data.periods or ()


@dataclass(frozen=True)
class Change:
    """From one year to a later one, for the units that have a score in both. They are ranked among themselves."""

    node: str
    since: str
    until: str
    table: pd.DataFrame
    """By unit, largest gain first. The barycenter's score `before` and `after`, the `change` and its likely range
    (`change_from`, `change_to`), `share_better`, `share_worse`, what is `proved`, `rank_before`, `rank_after`,
    `share_rank_better`, `share_rank_worse`, `share_overtaken` (the rank fell, but not the score), and whether a
    `filled` value is behind either score."""
    spread: tuple[float, float]
    """The standard deviation of the scores in each of the two years, as a mean over the draws."""
    share_narrower: float
    share_wider: float
    entered: tuple[str, ...]
    left: tuple[str, ...]


class NodeYears:
    """Ranks over time are taken against the same units in every year, so that a newcomer pushes nobody down."""

    def __init__(self, engine: Engine, name: str) -> None:
        history = engine.problem.prepared.history
        if history is None:
            raise DorError("This study has no years. Read a file that has several, with the period 'all'.")
        self.name, self.periods = name, history.periods
        self._engine, self._problem, self._history = engine, engine.problem, history
        self._changes: dict[tuple[str, str], Change] = {}
        self._trends: dict[str, pd.DataFrame] = {}

    @lazy
    def peers(self) -> pd.Index:
        """The units that have a score in every year. If under two have, it is empty, and each year ranks its own."""
        years = self._history.values.groupby(level="unit", sort=False).size()
        steady = years.index[years == len(self.periods)]
        return steady if len(steady) >= 2 else steady[:0]

    @lazy
    def table(self) -> pd.DataFrame:
        """By period and unit: the barycenter's `value` and its `rank` against the peers, their likely ranges
        (`value_from`, `value_to`, `rank_from`, `rank_to`), the `rank_in_period` among all that year's units, and
        whether a value behind it was `filled` in."""
        return self._with_ranges(self.averages)

    @lazy
    def averages(self) -> pd.DataFrame:
        """`table` without the ranges, which take far longer."""
        return pd.concat({period: self._averages_in(period) for period in self.periods}, names=["period", "unit"])

    def of(self, unit: str) -> pd.DataFrame:
        """One unit's rows of `table`, by period, without the work for all the others."""
        if (found := self._trends.get(unit)) is None:
            if (rows := self.averages[self.averages.index.isin([unit], level="unit")]).empty:
                raise DorError(f"There is no score in any year for '{unit}'. Choose another, or fill the gaps.")
            found = self._trends[unit] = self._with_ranges(rows).droplevel("unit")
        return found

    def span_of(self, unit: str | None = None) -> tuple[str, str] | None:
        """From the first year with scores, or with the unit's, to the one in view. If that is the first, to the last.

        None if there is only one.
        """
        rows = self._history.values.index
        own = list(self.periods if unit is None else rows[rows.isin([unit], level="unit")].unique("period"))
        in_view = self._problem.prepared.period or ""
        return (own[0], in_view if in_view in own[1:] else own[-1]) if len(own) > 1 else None

    def change(self, since: str | None = None, until: str | None = None) -> Change:
        """By default from the first year to the year in view."""
        since, until = since or self.periods[0], until or self._problem.prepared.period or ""
        for period in (since, until):
            self._history.check(period)
        if self.periods.index(since) >= self.periods.index(until):
            raise DorError(f"A change needs an earlier year and a later one, and {since} is not before {until}.")
        if (found := self._changes.get((since, until))) is None:
            if len(self._changes) >= _KEPT_CHANGES:
                self._changes.clear()
            found = self._changes[since, until] = self._change(since, until)
        return found

    def proved(self, since: str, until: str) -> pd.Series:
        """By unit: better (never worse, and not always equal), worse, same or depends. It needs no draws."""
        units = self._in_both(since, until)
        before, after = (self._problem.features(self.name, list(units), period) for period in (since, until))
        proofs, states = self._engine.proofs.on(self.name, np.vstack([after, before])), []
        for row in range(len(units)):
            progress.report("Proving who improved", row / len(units))
            states.append(PROVED[proofs.relation(row, len(units) + row)])
        return pd.Series(states, units)

    def contributions(self, change: Change, units: list[str] | None = None) -> pd.DataFrame:
        """Units by the node's indicators: the part of the barycenter's change that each made. A row adds up to it."""
        problem, units = self._problem, list(change.table.index) if units is None else units
        draws = self._engine.draws
        before, after = (draws.scores(year)[self._rows(units, year)] for year in (change.since, change.until))
        parts = [
            problem.gap_by_indicator(self.name, *pair) @ draws.barycenter for pair in zip(after, before, strict=True)
        ]
        return pd.DataFrame(parts, units, problem.indicators).loc[:, problem.members(self.name)]

    def _averages_in(self, period: str) -> pd.DataFrame:
        draws = self._engine.draws
        features = draws.features(self.name, period)
        in_period = self._ranks_of(features, ties.scale_of(features))
        table = {
            "value": features @ draws.barycenter * self._problem.unit,
            "rank": indices.rank_against(in_period[None], self._is_peer(period))[0].astype(int),
            "rank_in_period": in_period.astype(int),
            "filled": self._filled(period).to_numpy(),
        }
        return pd.DataFrame(table, self._units(period))

    def _with_ranges(self, averages: pd.DataFrame) -> pd.DataFrame:
        ranges, periods = {}, averages.index.unique("period")
        for done, period in enumerate(periods):
            progress.report("Scoring each year", done / len(periods))
            ranges[period] = self._ranges_in(period, averages.loc[period].index)
        return averages.join(pd.concat(ranges, names=["period", "unit"]))[list(_OVER_TIME)]

    def _ranges_in(self, period: str, units: pd.Index) -> pd.DataFrame:
        values, rows, is_peer = self._values(period), self._rows(units, period), self._is_peer(period)
        own, scale = values[:, rows], ties.scale_of(self._engine.draws.features(self.name, period))
        if len(rows) == 1:
            ranks = 1 + ((values > own + ties.TIE * scale) & is_peer).sum(axis=1, keepdims=True)
        else:
            ranks = indices.rank_against(ties.rank(values, scale), is_peer)[:, rows]
        value_from, value_to = indices.likely_range(own * self._problem.unit)
        rank_from, rank_to = indices.rank_range(ranks)
        table = {"value_from": value_from, "value_to": value_to, "rank_from": rank_from, "rank_to": rank_to}
        return pd.DataFrame(table, units)

    def _is_peer(self, period: str) -> Flags:
        units = self._units(period)
        return units.isin(self.peers) if len(self.peers) else np.ones(len(units), dtype=bool)

    def _change(self, since: str, until: str) -> Change:
        earlier, later, unit = self._units(since), self._units(until), self._problem.unit
        draws, units = self._engine.draws, self._in_both(since, until)
        features = np.array([draws.features(self.name, year)[self._rows(units, year)] for year in (since, until)])
        scale, means = ties.scale_of(features), features @ draws.barycenter
        before, after = (self._values(year)[:, self._rows(units, year)] for year in (since, until))
        gains, tie = after - before, ties.TIE * scale
        places_gained: Integers = ties.rank(before, scale) - ties.rank(after, scale)
        change_from, change_to = indices.likely_range(gains)
        rank_before, rank_after = (self._ranks_of(rows, scale).astype(int) for rows in features)
        mean_gain = means[1] - means[0]
        table = {
            "before": means[0] * unit,
            "after": means[1] * unit,
            "change": np.where(np.abs(mean_gain) > tie, mean_gain, 0.0) * unit,
            "change_from": change_from * unit,
            "change_to": change_to * unit,
            "share_better": (gains > tie).mean(axis=0),
            "share_worse": (gains < -tie).mean(axis=0),
            "proved": self.proved(since, until),
            "rank_before": rank_before,
            "rank_after": rank_after,
            "share_rank_better": (places_gained > 0).mean(axis=0),
            "share_rank_worse": (places_gained < 0).mean(axis=0),
            "share_overtaken": ((gains >= -tie) & (places_gained < 0)).mean(axis=0),
            "filled": self._filled(since)[units] | self._filled(until)[units],
        }
        spreads = before.std(axis=1), after.std(axis=1)
        return Change(
            self.name,
            since,
            until,
            pd.DataFrame(table, units).sort_values("change", ascending=False, kind="stable"),
            spread=(float(spreads[0].mean() * unit), float(spreads[1].mean() * unit)),
            share_narrower=float((spreads[1] < spreads[0] - tie).mean()),
            share_wider=float((spreads[1] > spreads[0] + tie).mean()),
            entered=tuple(later.difference(earlier, sort=False)),
            left=tuple(earlier.difference(later, sort=False)),
        )

    def _ranks_of(self, features: Floats, scale: float) -> Integers:
        """By the barycenter, with ties as in the year's own ranking."""
        draws = self._engine.draws
        return ties.rank(with_mirrors_level(features @ draws.barycenter, features, draws), scale)

    def _in_both(self, since: str, until: str) -> pd.Index:
        later = self._units(until)
        if not len(units := later[later.isin(self._units(since))]):
            raise DorError(f"No {self._problem.study.noun[0]} has a score in both {since} and {until}. Choose others.")
        return units

    def _rows(self, units: Iterable[str], period: str) -> Integers:
        known = self._units(period)
        if absent := [unit for unit in units if unit not in known]:
            raise DorError(f"There is no score in {period} for {listed(absent)}. Choose another unit or year.")
        return known.get_indexer(units)

    def _values(self, period: str) -> Floats:
        """Draws by units. A table too large to hold takes every second draw, or third: the same ones in each year."""
        draws = self._engine.draws
        step = math.ceil(len(draws.weights) * len(self._problem.study.data.alternatives) / _CELLS)
        blocks = draws.blocks(self.name, period=period)
        return np.concatenate([values[-some.start % step :: step].copy() for some, values in blocks])

    def _units(self, period: str) -> pd.Index:
        return self._problem.prepared.in_period(period).values.index

    def _filled(self, period: str) -> pd.Series:
        return self._problem.prepared.in_period(period).filled.loc[:, self._problem.members(self.name)].any(axis=1)
