"""Missing values: how many there are, and what can be done about them."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import pandas as pd

from dor_core.errors import DorError, suggest
from dor_core.preparation.prepared import draft, measured
from dor_core.preparation.reordering import scales_moved
from dor_core.preparation.revision import Revision, revise
from dor_core.preparation.tree import drop
from dor_core.study import Study
from dor_core.wording import counted, listed

ENOUGH = 0.65
"""The share of values below which a unit or an indicator would rest too much on guesses."""


def leave_out(study: Study, units: Collection[str]) -> Revision:
    """Rank all units but exactly these. Any that were left out before and are not named come back."""
    known = dict.fromkeys(study.data.all_units)
    for unit in units:
        if unit not in known:
            raise DorError(f"'{unit}' is not in the data. {suggest(unit, known)}")
    if len(known) - len(set(units)) < 2:
        raise DorError(f"A ranking needs at least two {study.noun[1]}. Leave fewer out.")
    revision = revise(study, data=study.data.leaving_out(units))
    return Revision(revision.study, (*revision.notes, *scales_moved(study, revision.study)))


def coverage(study: Study) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The indicators, and the units, that have gaps before any filling: worst first, with what each one lacks."""
    gaps = measured(study).isna().rename(columns={leaf.name: leaf.title for leaf in study.criteria.leaves})

    def by_row(table: pd.DataFrame) -> pd.DataFrame:
        table = table[table.any(axis=1)]
        lacking = [listed(table.columns[row].tolist(), 4) for row in table.to_numpy()]
        found = pd.DataFrame({"coverage": 1 - table.mean(axis=1), "lacking": lacking}, table.index)
        return found.sort_values("coverage", kind="stable")

    return by_row(gaps.T), by_row(gaps)


@dataclass(frozen=True)
class Remedy:
    """One way to close every open gap.

    It fills so many from `other_years`, drops `indicators`, leaves out `units`, and fills `cells` with the median.
    """

    indicators: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    cells: int = 0
    other_years: int = 0

    def describe(self, study: Study) -> list[str]:
        titles = (study.criteria.find(name).title for name in self.indicators)
        steps = [
            (self.other_years, f"Fill {counted(self.other_years, 'gap')} from the {study.noun[0]}'s other years."),
            (self.indicators, f"Drop {counted(len(self.indicators), 'indicator')}: {listed(titles, 4)}."),
            (self.units, f"Leave out {counted(len(self.units), *study.noun)}: {listed(self.units)}."),
            (self.cells, f"Fill {counted(self.cells, 'gap')} with the indicator's middle value (median)."),
        ]
        return [text for needed, text in steps if needed]

    def apply(self, study: Study) -> Revision:
        fewer = drop(_interpolating(study) if self.other_years else study, self.indicators)
        out = [*self.units, *(row.name for row in study.data.left_out)]
        rest = leave_out(fewer.study, out) if self.units else Revision(fewer.study)
        done = rest.study.replace(fill=study.fill or {"method": "median"}) if self.cells else rest.study
        return Revision(done, fewer.notes + rest.notes)


def remedies(study: Study) -> dict[str, Remedy]:
    """The ways to close the open gaps that leave a ranking, the advised one first. Empty if there is no open gap."""
    gaps = draft(study).raw.isna()
    if not gaps.any(axis=None):
        return {}
    empty = gaps.all()
    usable = gaps.loc[:, ~empty]
    kept = {
        "advised": _well_covered(usable),
        "fill": usable,
        "units": usable[~usable.any(axis=1)],
        "indicators": gaps.loc[:, ~gaps.any()],
    }
    found: dict[str, Remedy] = {}
    if closed := _closed_by_other_years(study, gaps):
        rest_of_it = next(iter(remedies(_interpolating(study)).values()), Remedy())
        found["years"] = replace(rest_of_it, other_years=closed)
    for key, rest in kept.items():
        remedy = Remedy(
            tuple(gaps.columns.difference(rest.columns, sort=False)),
            tuple(gaps.index.difference(rest.index, sort=False)),
            int(rest.to_numpy().sum()),
        )
        if rest.shape[0] >= 2 and rest.shape[1] and remedy not in found.values():
            found[key] = remedy
    return found


def _interpolating(study: Study) -> Study:
    return study.replace(series_fill="interpolate")


def _closed_by_other_years(study: Study, gaps: pd.DataFrame) -> int:
    if not study.data.periods or study.series_fill:
        return 0
    return int((gaps & draft(_interpolating(study)).raw.notna().reindex(gaps.index, fill_value=False)).sum(axis=None))


def _well_covered(gaps: pd.DataFrame) -> pd.DataFrame:
    # The emptiest go first, so that an almost empty column does not cost the rows that lack only it, nor the reverse.
    for least in (0.2, 0.35, 0.5, ENOUGH):
        if (columns := 1 - gaps.mean() >= least).any():
            gaps = gaps.loc[:, columns]
        if (rows := 1 - gaps.mean(axis=1) >= least).sum() >= 2:
            gaps = gaps[rows]
    return gaps.loc[:, ~gaps.all()]
