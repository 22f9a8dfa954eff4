"""Which units a figure shows. A figure that leaves some out says so."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from dor_core.analysis import Analysis, NodeAnalysis, NotConverged
from dor_core.errors import DorError
from dor_core.findings.scope import results_on
from dor_core.wording import counted

READABLE = 30


@dataclass(frozen=True)
class Subset:
    results: NodeAnalysis
    order: list[str]
    """Best first."""
    noun: tuple[str, str]
    note: str

    @property
    def counted(self) -> str:
        return counted(len(self.order), *self.noun) + " shown" * bool(self.note)

    @property
    def pair_count(self) -> int:
        return len(self.order) * (len(self.order) - 1) // 2

    @property
    def pairs(self) -> str:
        return counted(self.pair_count, "pair") + " shown" * bool(self.note)

    def square(self, table: pd.DataFrame) -> pd.DataFrame:
        return table.loc[self.order, self.order].rename_axis(self.noun[0])


def best_first(analysis: Analysis, node: str | None) -> list[str]:
    """Proved relations stand even when sampling fails, and then the fitted function orders them."""
    results = results_on(analysis, node)
    try:
        return list(results.ranking.index)
    except NotConverged:
        return list(results.value.sort_values(ascending=False, kind="stable").index)


def subset(analysis: Analysis, node: str | None, units: Iterable[str] | None) -> Subset:
    """Without `units`, as many from the top as a page can label."""
    results, everyone, noun = results_on(analysis, node), best_first(analysis, node), analysis.study.noun
    part = results.among(everyone[:READABLE] if units is None else units)
    if part.units.empty:
        raise DorError(f"There is nothing to draw. Choose at least one {noun[0]}.")
    if len(part.units) == len(everyone):
        return Subset(results, everyone, noun, "")
    order = [unit for unit in everyone if unit in part.units]
    which = "the first " * (order == everyone[: len(order)])
    return Subset(part, order, noun, f" Shown: {which}{len(order):,} of {len(everyone):,} {noun[1]}.")
