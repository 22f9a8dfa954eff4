"""The drawn tables. Only the cells in doubt are kept, as scores on the study's own scales, which stay fixed."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from dor_core import limits, progress
from dor_core.arrays import Flags, Floats, Integers
from dor_core.doubt.conditional import TASK, draw_missing
from dor_core.doubt.errors import standard_errors
from dor_core.doubt.margins import Margin
from dor_core.doubt.walks import Walk
from dor_core.lazy import lazy
from dor_core.notices import Notice
from dor_core.preparation import Prepared
from dor_core.preparation.prepared import measured_series
from dor_core.preparation.series import times
from dor_core.study import Criterion

_MOST_TABLES, _ENOUGH_TABLES, _FEWEST_TABLES = 5_000, 400, 40
_CHEAP_VALUES, _KEPT_VALUES = 2_000_000, 20_000_000
_MOST_CELLS = 1_000_000


@dataclass(frozen=True, eq=False)
class Cells:
    """One indicator's doubted cells in one year. `rows` are places among that year's units."""

    column: int
    rows: Integers
    best: Floats
    """The best estimate of each."""
    offsets: Floats
    """Tables by cells: how far each drawn score lies from `best`."""
    real: Floats
    """`best` in real units."""

    def of_row(self, row: int) -> "Cells":
        """That unit's cell, if it has one, as if the table had only its row."""
        own = self.rows == row
        return Cells(self.column, np.zeros(own.sum(), dtype=int), self.best[own], self.offsets[:, own], self.real[own])

    def drawn(self, draws: Integers) -> Floats:
        """Draws by cells. Where the draws outnumber the tables, these are used in turn."""
        return self.best + self.offsets[draws % len(self.offsets)]


def has_doubt(prepared: Prepared) -> bool:
    """Whether any value is filled, in any year, or has a stated error."""
    filled = (prepared.history or prepared).filled
    return bool(filled.to_numpy().any()) or any(leaf.error for leaf in prepared.study.criteria.leaves)


_known: "WeakKeyDictionary[Prepared, Doubt]" = WeakKeyDictionary()


def doubt_about(prepared: Prepared) -> "Doubt | None":
    """None where there is nothing to doubt. All who share the prepared values, as a panel does, share the tables."""
    if prepared not in _known and has_doubt(prepared):
        _known.setdefault(prepared, Doubt(prepared))
    return _known.get(prepared)


class Doubt:
    """The same seed gives the same tables, whatever the judgements and the year in view. First use draws them."""

    def __init__(self, prepared: Prepared) -> None:
        study = self._study = prepared.study
        self._scales, self._in_view = prepared.scales, prepared.period
        self._periods: tuple[str | None, ...] = study.data.periods or (None,)
        history, units = prepared.history, pd.Index(study.data.alternatives)
        self._scored = np.zeros((len(units), len(self._periods)), dtype=bool)
        if history is None:
            self._scored[:] = True
        else:
            when, who = (history.values.index.get_level_values(level) for level in ("period", "unit"))
            self._scored[units.get_indexer(who), pd.Index(self._periods).get_indexer(when)] = True
        leaves = study.criteria.leaves
        self._measured = [measured_series(study, leaf) for leaf in leaves]
        stated = [standard_errors(study, *pair) for pair in zip(leaves, self._measured, strict=True)]
        self._errors = [errors * self._scored for errors, _ in stated]
        cells = sum(int((self._gaps(column) | (self._errors[column] > 0)).sum()) for column in range(len(leaves)))
        remedy = "Turn the doubt about the data off, or leave out what has the most gaps."
        limits.check(cells, _MOST_CELLS, "filled values and values with an error to draw", remedy)
        self.count = min(_tables_for(cells), study.samples)
        self.notices = (*(notice for _, notices in stated for notice in notices), *_few_tables(cells))

    def cells(self, period: str | None = None) -> list[Cells]:
        """Those of one year, by default the one in view."""
        return self._by_period.get(period or self._in_view, [])

    def best(self, given: Floats, period: str | None = None) -> Floats:
        """That year's `given` scores, with the best estimate in place of each filled one."""
        table = given.copy()
        for cells in self.cells(period):
            table[cells.rows, cells.column] = cells.best
        return table

    def tables(self, given: Floats, draws: Integers, period: str | None = None) -> Floats:
        """Draws by units by indicators."""
        tables = np.repeat(given[None], len(draws), axis=0)
        for cells in self.cells(period):
            tables[:, cells.rows, cells.column] = cells.drawn(draws)
        return tables

    def _gaps(self, column: int) -> Flags:
        return np.isnan(self._measured[column]) & self._scored

    @lazy
    def _by_period(self) -> dict[str | None, list[Cells]]:
        # A stream of its own, so that the tables are independent of the weights that the same seed gives.
        random = np.random.default_rng([self._study.seed, 1])
        row_of, found = self._scored.cumsum(axis=0) - 1, defaultdict(list)
        leaves = self._study.criteria.leaves
        for column, (leaf, filled) in enumerate(zip(leaves, self._draw_gaps(random), strict=True)):
            progress.report(TASK, 0.5 + column / len(leaves) / 2)
            gaps, erring = self._gaps(column), self._errors[column] > 0
            if not (gaps | erring).any():
                continue
            raw = np.hstack([filled, self._draw_errors(column, random)])
            raw = np.clip(raw, *_natural_bounds(leaf, self._measured[column]))
            scores = self._scales[leaf.name](raw)
            periods, units = np.hstack([np.nonzero(gaps.T), np.nonzero(erring.T)])
            for period in np.unique(periods).tolist():
                own = periods == period
                best, rows = scores[0, own], row_of[units[own], period]
                offsets = (scores[1:, own] - best).astype(np.float32)
                found[self._periods[period]].append(Cells(column, rows, best, offsets, raw[0, own]))
        return dict(found)

    def _draw_gaps(self, random: np.random.Generator) -> Iterator[Floats]:
        """For each indicator, the best estimates and then the draws of its gaps, in real units.

        A unit's own other years say most. Only where it has none do its other indicators speak, in its latest year.
        """
        count, places = self.count + 1, times(self._study.data.periods or ("0",))
        latest = self._scored.shape[1] - 1 - self._scored[:, ::-1].argmax(axis=1)
        if not any(self._gaps(column).any() for column in range(len(self._measured))):
            yield from (np.empty((count, 0)) for _ in self._measured)
            return
        walks = [Walk(series, places) for series in self._measured] if len(places) > 1 else []
        table = np.transpose([walk.estimate(latest) for walk in walks] or [one[:, 0] for one in self._measured])
        margins = [Margin(column) for column in table.T]
        scores = np.transpose([margin.to_scores(column) for margin, column in zip(margins, table.T, strict=True)])
        owners = np.nonzero(np.isnan(table))[1]
        drawn = draw_missing(scores, count, random) if len(owners) else np.empty((count, 0))
        for column, margin in enumerate(margins):
            values = margin.to_values(drawn[:, owners == column])
            yield walks[column].draw(self._gaps(column), values, latest, random) if walks else values

    def _draw_errors(self, column: int, random: np.random.Generator) -> Floats:
        errors, name = self._errors[column], self._study.criteria.leaves[column].name
        periods, units = np.nonzero(errors.T)
        # A figure that stands in every year is one measurement, and errs once.
        is_dated = name in (self._study.data.series or {})
        measurements, which = np.unique(np.arange(len(units)) if is_dated else units, return_inverse=True)
        noise = random.standard_normal((self.count + 1, len(measurements)))
        noise[0] = 0
        return self._measured[column][units, periods] + noise[:, which] * errors[units, periods]


def _natural_bounds(leaf: Criterion, measured: Floats) -> tuple[float, float]:
    """What is never negative stays so, and a percentage that never passes 100 stops there."""
    if (lowest := np.nanmin(measured)) < 0:
        return -np.inf, np.inf
    floor = float(lowest) / 2 if leaf.log else 0.0  # Near zero, a logarithm would run off the scale.
    return floor, 100.0 if "%" in (leaf.unit or "") and np.nanmax(measured) <= 100 else np.inf


def _tables_for(cells: int) -> int:
    cheap, affordable = _CHEAP_VALUES // max(cells, 1), _KEPT_VALUES // max(cells, 1)
    return min(max(cheap, min(_ENOUGH_TABLES, affordable), _FEWEST_TABLES), _MOST_TABLES)


def _few_tables(cells: int) -> list[Notice]:
    count = _tables_for(cells)
    message = f"With {cells:,} values in doubt there is room for only {count} drawn tables, so the ranges are rough."
    return [Notice("few_tables", message)] if count < _ENOUGH_TABLES else []
