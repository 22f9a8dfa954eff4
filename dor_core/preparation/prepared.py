"""The steps from the table as given to the scores, in order: divide, fill, then the indicator's scale."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from dor_core.arrays import Floats
from dor_core.errors import DorError, suggest
from dor_core.lazy import lazy
from dor_core.notices import Notice
from dor_core.preparation.cautions import cautions
from dor_core.preparation.history import History
from dor_core.preparation.scales import Scale, without_noise
from dor_core.preparation.series import fill_series, first_to_last
from dor_core.study import Criterion, Study
from dor_core.study.criteria import Fill
from dor_core.wording import counted, listed

_NO_PERIOD = ""


class GapsError(DorError):
    """Some values are missing, and the study does not say what to do about them."""


@dataclass(frozen=True, eq=False)
class Prepared:
    """Units by indicators, in the order of the tree. Higher is better throughout `values`.

    With years, the tables hold the units that are ranked in `period`, and the scales serve all years.
    """

    study: Study
    raw: pd.DataFrame
    """In real units, after any denominator and with gaps filled."""
    filled: pd.DataFrame
    """True where `raw` holds a stand-in for a missing value."""
    values: pd.DataFrame
    scales: dict[str, Scale]
    period: str | None = None
    history: History | None = None
    _other_periods: dict[str, "Prepared"] = field(default_factory=dict, init=False, repr=False)

    @lazy
    def notices(self) -> tuple[Notice, ...]:
        found = tuple(cautions(self.study, self.raw, self.filled, self.values, self.scales))
        return (*found, *self.history.notices(self.period, self.scales)) if self.history and self.period else found

    @property
    def all_values(self) -> pd.DataFrame:
        """The scores of every unit in every year: what a value model has to span."""
        return self.history.values if self.history else self.values

    @property
    def basis(self) -> pd.DataFrame:
        """The rows in real units on which the scales are set, by unit. With years, a unit has many."""
        if self.history is None:
            return self.raw
        if self.study.base_period:
            return _rows_in(self.history.raw, self.study.base_period)
        return self.history.raw.droplevel("period")

    def in_period(self, period: str | None) -> "Prepared":
        """The units that have a score in that year, on the same scales. None stands for this table's own."""
        if period is None or period == self.period:
            return self
        self.study.data.check_period(period)
        if period not in self._other_periods:
            history = self.history
            assert history is not None
            history.check(period)
            raw, filled, values = (_rows_in(table, period) for table in (history.raw, history.filled, history.values))
            self._other_periods[period] = Prepared(self.study, raw, filled, values, self.scales, period, history)
        return self._other_periods[period]

    def normalize(self, indicator: str, raw: Floats) -> Floats:
        """Put any values in real units on this study's scale, which stays fixed."""
        if indicator not in self.scales:
            raise DorError(f"'{indicator}' is not an indicator in the tree. {suggest(indicator, self.scales)}")
        return self.scales[indicator](np.asarray(raw, dtype=float))


def prepare(study: Study) -> Prepared:
    """Replay the study's preparation. Raises `GapsError` if a value is missing and nothing fills it.

    That holds for the data's own year. In its other years, a unit with such a gap has no score.
    """
    prepared = draft(study)
    gaps = prepared.raw.isna()
    if gaps.any(axis=None) and prepared.period == study.data.period:
        raise GapsError(_describe_gaps(study, gaps))
    if prepared.history and prepared.period:
        prepared.history.check(prepared.period)
    return prepared


def draft(study: Study) -> Prepared:
    """As `prepare`, but a gap that nothing fills stays NaN, so that unfinished work can be shown."""
    given, along_series = _unit_years(study)
    leaves, gaps = study.criteria.leaves, given.isna().to_numpy()
    whole = _with_stand_ins(along_series, study).to_numpy()
    real = [without_noise(column, missing) for column, missing in zip(whole.T, gaps.T, strict=True)]
    in_basis = given.index.isin([study.base_period], level="period") if study.base_period else slice(None)
    scales = {
        leaf.name: _fit_scale(study, leaf, column[in_basis], column) for leaf, column in zip(leaves, real, strict=True)
    }
    scores = [scale(column) for scale, column in zip(scales.values(), real, strict=True)]
    raw, filled, values = (
        pd.DataFrame(np.transpose(columns), given.index, given.columns)
        for columns in (real, gaps.T & ~np.isnan(real), scores)
    )
    tables = raw, filled, values

    period = study.period_in_view
    history = _history(study, *tables) if period else None
    if history and period in history.periods and period != study.data.period:
        tables = history.raw, history.filled, history.values
    raw, filled, values = (_rows_in(table, period) for table in tables)
    return Prepared(study, raw, filled, values, scales, period, history)


def measured(study: Study) -> pd.DataFrame:
    """The indicators in real units, after any denominator. NaN where either is missing, or it is not above zero."""
    return _rows_in(_unit_years(study)[0], study.period_in_view)


def measured_series(study: Study, leaf: Criterion) -> Floats:
    """As `measured`, for one indicator: units by periods."""
    values = study.data.over_time(leaf.name)
    if leaf.denominator:
        below = study.data.over_time(leaf.denominator)
        with np.errstate(all="ignore"):
            values = values / below * (leaf.per or 1)
        values[~((below > 0) & np.isfinite(values))] = np.nan
    return values


def _unit_years(study: Study) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows of (period, unit) that the data covers: as measured, and with the gaps in each series filled."""
    data, leaves = study.data, study.criteria.leaves
    periods = data.periods or (_NO_PERIOD,)
    given = {leaf.name: measured_series(study, leaf) for leaf in leaves}
    dated = [
        ~np.isnan(data.over_time(leaf.name) if leaf.denominator else given[leaf.name])
        for leaf in leaves
        if leaf.name in (data.series or {})
    ]
    covered = np.any(dated, axis=0) if dated else np.ones((len(data.alternatives), len(periods)), dtype=bool)
    filled = given
    if study.series_fill:
        covered = first_to_last(covered)
        filled = {name: fill_series(values, periods, study.series_fill) for name, values in given.items()}
    when, who = np.nonzero(covered.T)
    rows = pd.MultiIndex([pd.Index(periods), pd.Index(data.alternatives)], [when, who], names=["period", "unit"])

    def table(series: dict[str, Floats]) -> pd.DataFrame:
        return pd.DataFrame(np.transpose([values[who, when] for values in series.values()]), rows, list(series))

    return table(given), table(filled)


def _rows_in(table: pd.DataFrame, period: str | None) -> pd.DataFrame:
    return table[table.index.isin([period or _NO_PERIOD], level="period")].droplevel("period").rename_axis(None)


def _with_stand_ins(table: pd.DataFrame, study: Study) -> pd.DataFrame:
    """Each indicator's gaps filled by its own rule, or else the study's."""
    gappy, by_rule = set(table.columns[np.isnan(table.to_numpy()).any(axis=0)]), defaultdict(list)
    for leaf in study.criteria.leaves:
        if leaf.name in gappy and (fill := leaf.fill or study.fill):
            by_rule[fill].append(leaf.name)
    whole = table.to_numpy(copy=True)
    for fill, names in by_rule.items():
        whole[:, table.columns.get_indexer(pd.Index(names))] = _fill(table[names], fill, study)
    return pd.DataFrame(whole, table.index, table.columns)


def _fill(table: pd.DataFrame, fill: Fill, study: Study) -> Floats:
    """A stand-in comes from the other units in the same year."""
    values = table.to_numpy()
    if fill.group:
        labels = pd.Series(study.data.groups[fill.group], study.data.alternatives)
        keys = [table.index.get_level_values("period"), table.index.get_level_values("unit").map(labels)]
        values = np.where(np.isnan(values), table.groupby(keys).transform("mean"), values)
    overall = table.groupby(level="period").transform("median" if fill.method == "median" else "mean")
    return np.where(np.isnan(values), overall, values)


def _fit_scale(study: Study, leaf: Criterion, basis: Floats, raw: Floats) -> Scale:
    if np.isnan(basis).all() and not np.isnan(raw).all() and not leaf.goalposts:
        raise DorError(
            f"'{leaf.title}' has no value in the base year {study.base_period}, so its scale cannot be set there. "
            "Choose another base year, or give it goalposts."
        )
    return Scale.fit(leaf, study.normalization, basis)


def _history(study: Study, raw: pd.DataFrame, filled: pd.DataFrame, values: pd.DataFrame) -> History:
    complete = raw.notna().all(axis=1)
    scored = complete & (complete.groupby(level="period").transform("sum") >= 2)
    periods = tuple(raw.index[scored].unique("period"))
    return History(study, raw[scored], filled[scored], values[scored], raw[~scored].isna(), periods)


def _describe_gaps(study: Study, gaps: pd.DataFrame) -> str:
    first, *others = (leaf for leaf in study.criteria.leaves if gaps[leaf.name].any())
    lacking = gaps[first.name]
    if first.name in (study.data.series or {}):
        who = f"any {study.noun[0]}" if lacking.all() else listed(gaps.index[lacking])
        return (
            f"'{first.title}' has no value in {study.period_in_view} for {who}. Carry earlier values forward (the "
            "study's 'series_fill'), fill the gaps with that year's mean or median ('fill'), look at another year, or "
            f"leave those {study.noun[1]} or indicators out."
        )
    if lacking.all():
        return f"'{first.title}' has no value for any {study.noun[0]}, so nothing can fill it. Drop that indicator."
    divided = f" once it is divided by '{first.denominator}'" if first.denominator else ""
    more = f", and there are gaps in {counted(len(others), 'more indicator')}" if others else ""
    return (
        f"'{first.title}' has no value for {listed(gaps.index[lacking])}{divided}{more}. Fill the gaps with the mean "
        f"or the median (the study's 'fill'), or leave those {study.noun[1]} or indicators out."
    )
