"""A formula's result against the index and the ranks that the data file itself holds."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from dor_core.study import Study
from dor_core.wording import counted, listed

# Offices print an index of 0 to 1 as it is, or out of 10 or 100.
_FACTORS = (1, 10, 100)
_FINEST = 6


@dataclass(frozen=True, eq=False)
class Reproduction:
    kind: Literal["index", "rank"]
    column: str
    compared: int
    """How many units have both figures."""
    differing: pd.DataFrame
    """The `published` figure, the `formula`'s and their `difference`, largest first. NaN where only one exists."""
    text: str

    @property
    def matches(self) -> bool:
        return self.compared > 0 and self.differing.empty


def reproduce(study: Study, value: pd.Series, rank: pd.Series) -> Iterator[Reproduction]:
    def published(column: str) -> pd.Series:
        return pd.Series(study.data.columns[column], value.index, dtype=float)

    if study.formula and (column := study.formula.published_index):
        official = published(column)
        factor = min(_FACTORS, key=lambda factor: np.nan_to_num((value * factor - official).abs().sum()))
        decimals = _printed_decimals(official)
        how = f", to its {counted(decimals, 'decimal')}" + f" and out of {factor}" * (factor > 1)
        yield _compare(study, "index", column, official, value * factor, 0.5 * 10**-decimals, how)
    if study.formula and (column := study.formula.published_rank):
        yield _compare(study, "rank", column, published(column), rank, 0, "")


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
    if compared and len(unpublished := table.index[official.isna() & ours.notna()]):
        text += f" That column has no figure for {listed(unpublished, 4)}"
        text += ", which the formula ranks too. Leave them out to compare ranks." if kind == "rank" else "."
    return Reproduction(kind, column, compared, differing, text)
