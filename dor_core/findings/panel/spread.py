"""Each person's view, and how much of the group's doubt is disagreement between them."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dor_core import progress
from dor_core.analysis import Analysis
from dor_core.analysis.node import COVERAGE
from dor_core.analysis.panel import Panel
from dor_core.errors import DorError
from dor_core.findings.memory import remembered
from dor_core.findings.profile import branch
from dor_core.findings.scope import results_on
from dor_core.smaa.indices import rank_range


@dataclass(frozen=True, eq=False)
class Views:
    """People by units, from each person's own draws. `shares` is each person's say, and sums to 1."""

    shares: pd.Series
    value: pd.DataFrame
    rank: pd.DataFrame
    rank_from: pd.DataFrame
    rank_to: pd.DataFrame
    expected_rank: pd.DataFrame
    rank_variance: pd.DataFrame

    @property
    def between(self) -> pd.Series:
        """By unit, the variance of rank that comes from disagreement."""
        return variance_between(self.expected_rank, self.shares)

    @property
    def within(self) -> pd.Series:
        """By unit, the variance of rank that comes from each person's own doubt. With `between`, it is the whole."""
        return self.shares @ self.rank_variance

    @property
    def disagreement(self) -> float | None:
        """The share of all variance in rank that is disagreement. None if no rank varies."""
        between, within = self.between.sum(), self.within.sum()
        return float(between / (between + within)) if between + within else None


def panel_of(analysis: Analysis) -> Panel:
    if analysis.panel is None:
        raise DorError("This study has no people to compare. Add some, or invite a panel.")
    return analysis.panel


def in_order(analysis: Analysis, names: Iterable[str]) -> list[str]:
    """As the study lists them. Figures are worked out in another order, which names do not affect."""
    wanted = set(names)
    return [person.name for person in analysis.study.panel if person.name in wanted]


def variance_between(figures: pd.DataFrame, shares: pd.Series) -> pd.Series:
    """The weighted variance of each column over the people. Rounding keeps full agreement at exactly zero."""
    return (shares @ (figures - shares @ figures) ** 2).round(14)


@remembered
def views(analysis: Analysis, node: str | None = None) -> Views:
    panel, results = panel_of(analysis), results_on(analysis, node)
    names = list(panel.shares.index)
    own = progress.each("Ranking for each person", lambda name: _own_view(panel.people[name], results.name), names)
    tables = {
        figure: pd.DataFrame([view[figure] for view in own.values()], list(own), results.units)
        for figure in next(iter(own.values()))
    }
    return Views(panel.shares, **tables)


@remembered
def _own_view(person: Analysis, node: str) -> dict[str, np.ndarray]:
    """Kept with the person, so that it outlasts the panel. Their ranks under each draw would be too many to keep."""
    ranks = person.draws.ranks(node)
    first, last = rank_range(ranks, COVERAGE)
    return {
        "value": person[node].barycenter_value.to_numpy(),
        "rank": person[node].barycenter_rank.to_numpy(),
        "rank_from": first,
        "rank_to": last,
        "expected_rank": ranks.mean(axis=0),
        "rank_variance": ranks.var(axis=0),
    }


def dividing_units(analysis: Analysis, node: str | None = None) -> pd.DataFrame:
    """The most dividing first: the group's `rank`, `rank_from` and `rank_to`; the `best` and `worst` rank that a person
    gives; the places in a person's `own_range` on average; the standard deviations of rank `between` and `within`
    people; and `disagreement`, the share of the variance that lies between them."""
    seen = views(analysis, node)
    between, within = seen.between, seen.within
    table = results_on(analysis, node).ranking[["rank", "rank_from", "rank_to"]]
    table = table.assign(
        best=seen.rank.min(),
        worst=seen.rank.max(),
        own_range=seen.shares @ (seen.rank_to - seen.rank_from + 1),
        between=between**0.5,
        within=within**0.5,
        disagreement=(between / (between + within)).fillna(0.0),
    )
    return table.sort_values("between", ascending=False, kind="stable")


def importance_by_person(analysis: Analysis, node: str | None = None) -> pd.DataFrame:
    """People by the node's children: each child's share of the node under the person's average weighting.

    Someone who gives the node no weight has no such shares, and is not listed.
    """
    panel, children = panel_of(analysis), [child.name for child in branch(analysis, node).children or ()]
    rows = np.array([analysis.problem.importance(child) for child in children])
    means = np.array([panel.people[name].draws.barycenter for name in panel.shares.index])
    table = pd.DataFrame(means @ rows.T, panel.shares.index, children)
    whole = table.sum(axis=1)
    return table.div(whole, axis=0)[whole > 1e-9]


def dividing_criteria(analysis: Analysis, node: str | None = None) -> pd.DataFrame:
    """The node's children, most dividing first: `title`, and the `mean`, `least`, `most` and standard deviation
    (`between`) of the share that people give each."""
    table = importance_by_person(analysis, node)
    shares = panel_of(analysis).shares[table.index]
    shares = shares / shares.sum()
    spread = {
        "title": [analysis.study.criteria.find(name).title for name in table.columns],
        "mean": shares @ table,
        "least": table.min(),
        "most": table.max(),
        "between": variance_between(table, shares) ** 0.5,
    }
    return pd.DataFrame(spread, table.columns).sort_values("between", ascending=False, kind="stable")
