"""A formula's result against the index and the ranks that the data file itself holds."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

from dor_core.study import Study
from dor_core.wording import counted, listed

# Offices print an index of 0 to 1 as it is, or out of 10 or 100.
_FACTORS = (1, 10, 100)
_FINEST = 6
_ALIKE, _SAME, _FEWEST_UNITS = 0.9, 0.9999, 10


@dataclass(frozen=True, eq=False)
class Reproduction:
    kind: Literal["index", "rank"]
    column: str
    compared: int
    """How many units have both figures."""
    differing: pd.DataFrame
    """The `published` figure, the `formula`'s and their `difference`, largest first. NaN where only one exists."""
    text: str
    unpublished: tuple[str, ...]
    """The units that the formula ranks and the column does not."""
    decimals: int = 0
    """The precision of the column, on the formula's own scale."""

    @property
    def matches(self) -> bool:
        return self.compared > 0 and self.differing.empty


def reproduce(study: Study, value: pd.Series, rank: pd.Series) -> Iterator[Reproduction]:
    """For the year in view."""
    if study.formula and (column := study.formula.published_index):
        official = published_figures(study, column)[value.index]
        factor = min(_FACTORS, key=lambda factor: np.nan_to_num((value * factor - official).abs().sum()))
        decimals = _printed_decimals(official)
        how = f", to its {counted(decimals, 'decimal')}" + f" and out of {factor}" * (factor > 1)
        check = _compare(study, "index", column, official, value * factor, 0.5 * 10**-decimals, how)
        yield replace(check, decimals=decimals + _FACTORS.index(factor))
    if study.formula and (column := study.formula.published_rank):
        yield _compare(study, "rank", column, published_figures(study, column)[rank.index], rank, 0, "")


def published_figures(study: Study, column: str) -> pd.Series:
    """A column without years is of the data's own year, and says nothing of another."""
    data, periods = study.data, study.data.periods or (None,)
    figures = pd.Series(data.over_time(column)[:, periods.index(study.period_in_view)], data.alternatives)
    return figures if column in (data.series or {}) or study.period_in_view == data.period else figures * np.nan


def index_among_indicators(study: Study) -> str | None:
    """An indicator that a column of ranks outside the tree follows exactly: the file's own index, most likely."""
    ranks, leaves = _rank_columns(study), study.criteria.leaves
    found = [
        leaf.name
        for leaf in leaves
        if any(_alike(published_figures(study, leaf.name), column) <= -_SAME for column in ranks.values())
    ]
    # Where several indicators have a column of ranks, the file simply ranks each of them.
    return found[0] if len(found) == 1 and len(leaves) > 2 and len(study.data.alternatives) >= _FEWEST_UNITS else None


def likely_columns(study: Study, value: pd.Series) -> dict[str, str]:
    """The formula's two `published_` keys, where a column outside the tree runs with this value or against it."""
    found = {}
    for key, columns, sign in (("published_index", _spare(study), 1), ("published_rank", _rank_columns(study), -1)):
        alike = {name: sign * _alike(figures, value) for name, figures in columns.items()}
        if alike and alike[closest := max(alike, key=alike.__getitem__)] >= _ALIKE:
            # Last year's ranks may stand beside this year's, and only the index tells them apart.
            found[key], value = closest, columns[closest]
    return found


def _spare(study: Study) -> dict[str, pd.Series]:
    used = {name for leaf in study.criteria.leaves for name in (leaf.name, leaf.denominator)}
    return {name: published_figures(study, name) for name in study.data.columns if name not in used}


def _rank_columns(study: Study) -> dict[str, pd.Series]:
    most = 2 * len(study.data.alternatives)
    return {
        name: column
        for name, column in _spare(study).items()
        if 1 <= column.min() <= column.max() <= most and (column.dropna() % 1 == 0).all()
    }


def _alike(first: pd.Series, second: pd.Series) -> float:
    both = pd.concat([first, second], axis=1).dropna()
    return float(both.corr("spearman").iloc[0, 1]) if both.nunique().min() > 2 else 0.0


def _printed_decimals(column: pd.Series) -> int:
    known = column.dropna().to_numpy()
    return next(
        (places for places in range(_FINEST) if np.abs(known - known.round(places)).max(initial=0) < 1e-9), _FINEST
    )


def _compare(
    study: Study,
    kind: Literal["index", "rank"],
    column: str,
    official: pd.Series,
    ours: pd.Series,
    within: float,
    how: str,
) -> Reproduction:
    table = pd.DataFrame({"published": official, "formula": ours, "difference": ours - official})
    compared, listed_there = int(table["difference"].count()), table[official.notna()]
    differing = listed_there[~(listed_there["difference"].abs() <= within + 1e-9)]
    differing = differing.sort_values("difference", key=abs, ascending=False, kind="stable")
    if not compared:
        text = f"'{column}' has no figure to check the formula against."
    elif differing.empty:
        text = f"The formula reproduces '{column}' for all {counted(compared, *study.noun)}{how}."
    else:
        text = (
            f"The formula differs from '{column}' for {len(differing):,} of {counted(len(listed_there), *study.noun)}"
            f"{how}, most for {listed(differing.index[:3])}."
        )
    unpublished = tuple(table.index[official.isna() & ours.notna()]) if compared else ()
    if unpublished:
        text += f" That column has no figure for {listed(unpublished, 4)}"
        text += ", which the formula ranks too. Leave them out to compare ranks." if kind == "rank" else "."
    return Reproduction(kind, column, compared, differing, text, unpublished)
