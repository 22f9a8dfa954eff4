"""One unit's indicators moved in real units, while the value functions and the normalisation stay fixed."""

import math
from collections.abc import Iterable, Iterator, Mapping

import numpy as np
import pandas as pd

from dor_core import progress
from dor_core.analysis import Analysis
from dor_core.analysis.classes import NodeClasses
from dor_core.arrays import Floats, Integers
from dor_core.errors import DorError, suggest
from dor_core.lazy import lazy
from dor_core.smaa import classing
from dor_core.ties import TIE, scale_of

CONFIDENCE = 0.9
_KEPT_CELLS = 5_000_000
_FARTHEST = 1_000
"""The search gives up this many observed ranges away."""
_POINTS, _ROUNDS = 17, 8
_LEAST_STEP = 0.001


def rank_within_reach(ranking: pd.DataFrame, unit: str) -> int:
    """A target to start from: a tenth of the table above where the unit is."""
    return max(1, int(ranking["rank"][unit]) - max(1, len(ranking) // 10))


def class_within_reach(classes: NodeClasses, unit: str) -> str:
    """A target to start from: a unit that may slip out of its class holds it, and any other aims for the next."""
    place = classes.place_of(classes.assigned()[unit])
    may_slip = classes.acceptability().loc[unit].iloc[: place + 1].sum() < CONFIDENCE
    has_room_above = place > 0 and (not classes.definition.sizes or any(classes.sizes()[:place]))
    if may_slip or not has_room_above:
        return classes.names[place]
    return classes.names[place - 1]


class Mover:
    """What one unit's rank on one node would be with other values. No other unit's score moves."""

    def __init__(self, analysis: Analysis, unit: str, node: str | None = None) -> None:
        results = (analysis.overall if node is None else analysis[node]).among([unit])
        self.analysis, self.unit, self.node = analysis, unit, results.name
        self._problem, self._weights = analysis.problem, analysis.draws.weights
        self._row = self._problem.units.get_loc(unit)
        self._members = self._problem.members(self.node)
        self._scores = analysis.draws.scores()[[self._row]]
        self._features = self._features_of(self._scores)[0]
        self._tie = TIE * scale_of(self._problem.features(self.node))
        self._own = analysis.draws.of_unit(self.node, self._row)

    @lazy
    def indicators(self) -> pd.DataFrame:
        """The node's indicators: the unit's value `now`, whether it was `filled` in, the `lowest` and `highest`.

        With `data_doubt`, a filled value is its best estimate.
        """
        names, prepared = self._problem.indicators[self._members], self.analysis.prepared
        raw = prepared.raw[names]
        now, filled = raw.loc[self.unit].copy(), prepared.filled.loc[self.unit, names]
        now[list(self.drawn)] = list(self.drawn.values())
        return pd.DataFrame({"now": now, "filled": filled, "lowest": raw.min(), "highest": raw.max()})

    @lazy
    def drawn(self) -> dict[str, float]:
        """The best estimate of each missing value that the draws guess. A value that is set for it counts as known."""
        doubt, filled = self.analysis.draws.doubt, self.analysis.prepared.filled.loc[self.unit].to_numpy()
        return {
            self._problem.indicators[cells.column]: float(cells.of_row(self._row).real[0])
            for cells in (doubt.cells() if doubt else ())
            if filled[cells.column] and self._members[cells.column]
        }

    def ranks(self, values: Mapping[str, float] | None = None) -> Integers:
        """The unit's rank under each draw, with these indicators at these values."""
        own = self._own_with(values or {})
        ahead = [(others > own[draws, None] + self._tie).sum(axis=1) for draws, others in self._rivals()]
        return 1 + np.concatenate(ahead)

    def class_chances(self, values: Mapping[str, float]) -> pd.Series:
        """The share of the draws that put the unit in each class, with these indicators at these values."""
        classes = self.classes
        if classes.definition.sizes:
            places = classing.by_sizes(self.ranks(values), classes.sizes())
        else:
            places = classing.by_cutoffs(self._own_with(values)[:, None], classes.thresholds, self._tie)[:, 0]
        return classes.chances_of(places)

    def _own_with(self, values: Mapping[str, float]) -> Floats:
        point = self._scores.copy()
        for name, value in values.items():
            point[0, self._column(name)] = self._normalized(name, value)
        change = self._features_of(point)[0] - self._features
        moved = np.flatnonzero(change)
        return self._own_knowing(values) + self._weights[:, moved] @ change[moved]

    def _own_knowing(self, names: Iterable[str]) -> Floats:
        """The unit's value under each draw, where these indicators are no longer guessed."""
        known = [self._column(name) for name in names if name in self.drawn]
        return self.analysis.draws.of_unit(self.node, self._row, known) if known else self._own

    def outside(self, values: Mapping[str, float]) -> list[str]:
        """The indicators whose new value leaves the range that was observed."""
        known = self.indicators
        return [name for name, value in values.items() if not known.lowest[name] <= value <= known.highest[name]]

    def is_capped(self, name: str, value: float) -> bool:
        """Whether the scale or the curves end before this value, so that going further changes nothing."""
        points = np.repeat(self._scores, 2, axis=0)
        further = 2 * value - self.indicators.now[name]
        points[:, self._column(name)] = self.analysis.prepared.normalize(name, np.array([value, further]))
        return bool(np.array_equal(*self._features_of(points)))

    def what_it_takes(self, rank: int, confidence: float = CONFIDENCE) -> pd.DataFrame:
        """For each indicator alone, the nearest value at which `confidence` of the draws give `rank` or better.

        Columns: `now`, `needed` and `change` (NaN where no value does it), the `effort` (the change as a share of the
        observed range), whether `needed` is `outside` that range, the `limit` that was tried, and the `share` of the
        draws on target at `needed`, or else at the limit. The least effort comes first.
        """
        count = len(self._problem.units)
        if not 1 <= rank <= count or rank != int(rank):
            raise DorError(f"There is no rank {rank}. Choose a whole number from 1 to {count:,}.")
        return self._to_reach(self._value_to_match(int(rank)), confidence)

    def what_it_takes_for_class(self, name: str, confidence: float = CONFIDENCE) -> pd.DataFrame:
        """As `what_it_takes`, for that class or a better one. The thresholds stay where they are."""
        classes = self.classes
        place = classes.place_of(name)
        if place == len(classes.names) - 1:
            return self.what_it_takes(len(self._problem.units), confidence)
        if classes.definition.sizes:
            if not (rank := sum(classes.sizes()[: place + 1])):
                raise DorError(f"The other classes leave no place in '{name}'. Make them smaller.")
            return self.what_it_takes(rank, confidence)
        return self._to_reach(classes.thresholds[:, place], confidence)

    @property
    def classes(self) -> NodeClasses:
        if (classes := self.analysis[self.node].classes) is None:
            raise DorError(f"There are no classes on '{self.node}'. Set some first.")
        return classes

    def _to_reach(self, target: Floats, confidence: float) -> pd.DataFrame:
        """`target` is the value to reach under each draw."""
        if not 0 < confidence <= 1:
            raise DorError(f"A confidence of {confidence:g} is not a share. Give one above 0 and at most 1.")
        known, rows = self.indicators, []
        for done, name in enumerate(known.index):
            progress.report("Trying each indicator", done / len(known))
            rows.append(self._nearest(name, target - self._tie, confidence))
        table = pd.DataFrame(rows, known.index, ["needed", "limit", "share"]).assign(now=known.now)
        table["change"] = table.needed - table.now
        table["effort"] = (table.change.abs() / (known.highest - known.lowest)).mask(table.change == 0, 0.0)
        table["outside"] = (table.needed < known.lowest) | (table.needed > known.highest)
        table = table.sort_values(["effort", "share"], ascending=[True, False], kind="stable")
        return table[["now", "needed", "change", "effort", "outside", "limit", "share"]]

    def _nearest(self, name: str, target: Floats, confidence: float) -> tuple[float, float, float]:
        """Every model rises with every indicator, so the share on target does too, and a bracket can be narrowed."""
        column, now, limit = self._column(name), float(self.indicators.now[name]), self._limit(name)
        touched = np.flatnonzero(self._problem.model.importance[column])
        weights, shortfall = self._weights[:, touched], target - self._own_knowing([name])

        def shares(raw: Floats) -> Floats:
            points = np.repeat(self._scores, len(raw), axis=0)
            points[:, column] = self.analysis.prepared.normalize(name, raw)
            gains = (self._features_of(points) - self._features)[:, touched] @ weights.T
            return np.asarray((gains >= shortfall).mean(axis=1))

        if (share := float((target <= self._own).mean())) >= confidence:
            return now, limit, share
        if (shortfall <= 0).mean() >= confidence and now != limit:
            # It is enough that the missing value is known to be no worse than its estimate. No change means "already".
            step = min(_LEAST_STEP * (self.indicators.highest[name] - self.indicators.lowest[name]), abs(limit - now))
            needed = now + math.copysign(step, limit - now)
            return needed, limit, float(shares(np.array([needed]))[0])
        tried = np.r_[now, now + (limit - now) * 0.5 ** np.arange(40, 0, -1), limit]
        for _ in range(_ROUNDS):
            reached = shares(tried)
            if not (reached >= confidence).any():
                return math.nan, limit, float(np.nanmax(reached))
            first = max(1, int(np.argmax(reached >= confidence)))
            needed, share = float(tried[first]), float(reached[first])
            tried = np.linspace(tried[first - 1], needed, _POINTS)
        return needed, limit, share

    def _limit(self, name: str) -> float:
        """An indicator that is never negative stops at 0, and a percentage that never passes 100 stops there. One
        that is best at a target stops at the target.
        """
        leaf, (now, _, lowest, highest) = self.analysis.study.criteria.find(name), self.indicators.loc[name]
        reach = _FARTHEST * (highest - lowest)
        if leaf.best:
            return float(np.clip(now, *leaf.best))
        if leaf.better == "lower":
            return float(max(now - reach, 0) if lowest >= 0 else now - reach)
        is_percentage = "%" in (leaf.unit or "") and lowest >= 0 and highest <= 100
        return float(min(now + reach, 100) if is_percentage else now + reach)

    def _value_to_match(self, rank: int) -> Floats:
        """Under each draw, the value of the rival that holds `rank` when the unit is left out."""
        if rank == len(self._problem.units):
            return np.full(len(self._weights), -np.inf)
        return np.concatenate([np.partition(others, -rank, axis=1)[:, -rank] for _, others in self._rivals()])

    def _rivals(self) -> Iterable[tuple[slice, Floats]]:
        """The other units' values, a block of draws at a time."""
        is_small = len(self._weights) * len(self._problem.units) <= _KEPT_CELLS
        return self._kept_rivals if is_small else self._rival_blocks()

    @lazy
    def _kept_rivals(self) -> list[tuple[slice, Floats]]:
        return list(self._rival_blocks())

    def _rival_blocks(self) -> Iterator[tuple[slice, Floats]]:
        for draws, values in self.analysis.draws.blocks(self.node):
            yield draws, np.delete(values, self._row, axis=1)

    def _features_of(self, points: Floats) -> Floats:
        return self._problem.model.features(points, self._members) / self._problem.unit

    def _column(self, name: str) -> int:
        if name not in self.indicators.index:
            raise DorError(f"'{name}' is not an indicator under '{self.node}'. {suggest(name, self.indicators.index)}")
        return int(self._problem.indicators.get_loc(name))

    def _normalized(self, name: str, value: float) -> float:
        with np.errstate(all="ignore"):
            normalized = float(self.analysis.prepared.normalize(name, np.array([value], dtype=float))[0])
        if not (math.isfinite(value) and math.isfinite(normalized)):
            title = self.analysis.study.criteria.find(name).title
            raise DorError(f"{title} cannot be {value:g} on this study's scale. Choose a value nearer to the data.")
        return normalized
