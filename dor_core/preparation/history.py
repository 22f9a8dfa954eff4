"""A study's figures over all its years, in rows of (period, unit)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import pandas as pd

from dor_core.errors import DorError
from dor_core.notices import Notice
from dor_core.preparation.scales import Scale
from dor_core.study import Study
from dor_core.wording import counted, listed

_MUCH_FILLED = 0.25


@dataclass(frozen=True, eq=False)
class History:
    """`raw`, `filled` and `values` are as in `Prepared`, for every unit-year that has a score, oldest first."""

    study: Study
    raw: pd.DataFrame
    filled: pd.DataFrame
    values: pd.DataFrame
    gaps: pd.DataFrame
    """For the unit-years that are in the data but have no score: which indicators each one lacks."""
    periods: tuple[str, ...]
    """Those in which at least two units have a score."""

    def check(self, period: str) -> None:
        if period in self.periods:
            return
        self.study.data.check_period(period)
        lacking = self._never_known([period])
        why = f"there is no value for {lacking}" if lacking else f"under two {self.study.noun[1]} have every figure"
        raise DorError(f"There are no scores for {period}: {why}. Choose another year, or fill the gaps.")

    def notices(self, in_view: str, scales: dict[str, Scale]) -> Iterator[Notice]:
        """What the reader of the year in view should know."""
        study = self.study
        if in_view in self.periods:
            ranked = set(self.values.loc[in_view].index)
            if absent := [unit for unit in study.data.alternatives if unit not in ranked]:
                message = f"Not ranked in {in_view}, for lack of figures: {listed(absent)}."
                yield Notice("not_ranked_in_period", message, is_remark=True)
        if beyond := self._beyond_base(scales):
            yield Notice(
                "beyond_base_period",
                f"Some values of {listed(beyond, 4)} lie beyond the ends of the scale of {study.base_period}, where a "
                "further change does not show. Use min-max or wider goalposts, or set the scale on all years.",
            )

    def caveats(self) -> list[str]:
        """What the reader of a trend should know about the figures behind it."""
        study, lines = self.study, []
        unscored = [period for period in study.data.periods or () if period not in self.periods]
        if unscored:
            lacking = self._never_known(unscored)
            why = f", for lack of {lacking}. Drop what starts late or ends early to see them" if lacking else ""
            lines.append(f"There are no scores for {_spans(unscored, study.data.periods or ())}{why}.")
        if timeless := [leaf.title for leaf in study.criteria.leaves if leaf.name not in (study.data.series or {})]:
            lines.append(f"The data has no years for {listed(timeless, 4)}, so the same figures stand in every year.")
        if len(lacking_units := self.gaps.drop(unscored, level="period", errors="ignore")):
            units = lacking_units.index.unique("unit")
            lines.append(f"A gap leaves {counted(len(lacking_units), 'year')} without a score, for {listed(units, 4)}.")
        if count := int(self.filled.sum(axis=None)):
            lines.append(f"Over all years, {counted(count, 'value is', 'values are')} filled in, and marked as such.")
        shares = self.filled.mean(axis=1).groupby(level="period", sort=False).mean()
        if thin := [f"{period} ({share:.0%})" for period, share in shares.items() if share > _MUCH_FILLED]:
            lines.append(f"Much is filled in for {listed(thin, 4)}, so the scores say little of what changed then.")
        return lines

    def blocking(self) -> dict[str, list[str]]:
        """For each year without scores, the indicators that no unit has then: they start late, or end early."""
        lacking = self.gaps.groupby(level="period", sort=False).all().drop(list(self.periods), errors="ignore")
        return {str(period): list(lacking.columns[row]) for period, row in lacking.iterrows() if row.any()}

    def _never_known(self, periods: list[str]) -> str:
        blocking = self.blocking()
        lacking = {name for period in periods for name in blocking.get(period, ())}
        return listed((leaf.title for leaf in self.study.criteria.leaves if leaf.name in lacking), 4)

    def _beyond_base(self, scales: dict[str, Scale]) -> list[str]:
        """The indicators on which the base year's scale gives one score to values that no base-year value reaches."""
        if self.study.base_period not in self.periods:
            return []
        found = []
        for leaf in self.study.criteria.leaves:
            raw, scores = self.raw[leaf.name], self.values[leaf.name]
            base = raw.loc[self.study.base_period]
            outside = (raw < base.min()) | (raw > base.max())
            capped = scores[outside].nunique() < raw[outside].nunique() or scales[leaf.name].method == "percentile_rank"
            if outside.any() and capped and not (leaf.goalposts or leaf.best):
                found.append(leaf.title)
        return found


def _spans(chosen: Sequence[str], periods: Sequence[str]) -> str:
    """'2004 to 2018 and 2022'."""
    spans = []
    for is_chosen, group in groupby(periods, lambda period: period in chosen):
        run = list(group)
        if is_chosen:
            spans += run if len(run) < 4 else [f"{run[0]} to {run[-1]}"]
    return listed(spans)
