"""How the indicators hang together, and how much each really moves the whole."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from dor_core import progress
from dor_core.analysis import Analysis
from dor_core.audit.chance import interval
from dor_core.audit.directions import doubtful_directions
from dor_core.audit.examined import Examined, examine
from dor_core.audit.sizes import measuring_size
from dor_core.findings.memory import remembered
from dor_core.preparation.diagnosis import near_duplicates
from dor_core.study import Criterion

SILENT, DOUBLED = 0.3, 0.9
"""A correlation must be shown to lie below the first, or above the second: its whole confidence interval."""
RELIABLE = 0.7
"""The usual bar for Cronbach's alpha."""


@dataclass(frozen=True, eq=False)
class Coherence:
    criteria: pd.DataFrame
    """By pillar and indicator, parents first: `correlation_with_parent`, `correlation_with_overall` with its 95%
    interval (`correlation_from`, `correlation_to`), `weight`, `influence` and `rank_change_without`."""
    pillars: pd.DataFrame
    """By inner node, of its children's scores: `alpha`, `first_component_share`, and how many `components` stand out
    from what chance gives."""
    opposed: pd.DataFrame
    """As `doubtful_directions` gives."""
    silent: tuple[str, ...]
    """Indicators with a weight that the whole hardly follows."""
    doubled: pd.DataFrame
    """The `first` and the `second` of each pair, and their `correlation`."""
    sized: pd.DataFrame
    """As `measuring_size` gives."""


@remembered
def coherence(analysis: Analysis) -> Coherence:
    index, prepared = examine(analysis), analysis.prepared
    criteria, opposed = _by_criterion(index), doubtful_directions(prepared)
    pillars = {node.name: _consistency(index.scores[_children(node)]) for node in index.tree.inner_nodes}
    leaves = criteria.loc[[leaf.name for leaf in index.tree.leaves]]
    is_silent = (leaves["correlation_to"] < SILENT) & (leaves["weight"] > 0) & ~leaves.index.isin(opposed.index)
    pairs = near_duplicates(prepared)
    return Coherence(
        criteria,
        pd.DataFrame(list(pillars.values()), list(pillars), ["alpha", "first_component_share", "components"], float),
        opposed,
        tuple(leaves.index[is_silent]),
        pairs[interval(pairs["correlation"].to_numpy(float), len(index.units))[0] > DOUBLED],
        measuring_size(analysis.study, prepared),
    )


def _children(node: Criterion) -> list[str]:
    return [child.name for child in node.children or ()]


def _by_criterion(index: Examined) -> pd.DataFrame:
    tree, scores, influence = index.tree, index.scores, _influence(index)
    parents = {name: node.name for node in tree.inner_nodes for name in _children(node)}
    nodes, rows = list(tree.walk())[1:], {}
    for done, node in enumerate(nodes):
        progress.report("Taking out each indicator", done / len(nodes))
        own, without = scores[node.name], index.ranks_without(node.name)
        with_overall = _correlation(own, scores[tree.name])
        low, high = interval(with_overall, own.count())
        rows[node.name] = {
            "correlation_with_parent": _correlation(own, scores[parents[node.name]]),
            "correlation_with_overall": with_overall,
            "correlation_from": float(low),
            "correlation_to": float(high),
            "weight": index.weights[node.name],
            "influence": influence[index.members(node)].sum(),
            "rank_change_without": np.nan if without is None else (without - index.ranks).abs().mean(),
        }
    return pd.DataFrame.from_dict(rows, "index")


def _influence(index: Examined) -> np.ndarray:
    """Each indicator's share of the variance of the whole: what is lost when all units get its mean score.

    For a weighted sum this is weight times covariance with the whole, so it is negative for one that pulls against it.
    """
    table, overall, lost = index.table, pd.Series(index.value(index.table)), []
    for column, mean in enumerate(pd.DataFrame(table).mean()):
        progress.report("Weighing each indicator's influence", column / table.shape[1])
        levelled = table.copy()
        levelled[~np.isnan(table[:, column]), column] = mean
        lost.append(((overall - index.value(levelled)) * (overall - overall.mean())).sum())
    return np.array(lost) / (sum(lost) if _varies(overall) else np.nan)


def _varies(scores: pd.Series) -> bool:
    return bool(scores.max() - scores.min() > 1e-12 * scores.abs().max())


def _correlation(first: pd.Series, second: pd.Series) -> float:
    both = first.notna() & second.notna()
    return float(first.corr(second)) if _varies(first[both]) and _varies(second[both]) else np.nan


def _consistency(scores: pd.DataFrame) -> tuple[float, float, float]:
    """Of the children that vary, over the units that have them all."""
    scores = scores.dropna()
    scores = scores[[name for name in scores if _varies(scores[name])]]
    units, parts = scores.shape
    if parts < 2 or units < 3:
        return np.nan, np.nan, np.nan
    total = scores.sum(axis=1)
    alpha = parts / (parts - 1) * (1 - scores.var().sum() / total.var()) if _varies(total) else np.nan
    eigenvalues = np.linalg.eigvalsh(np.corrcoef(scores.to_numpy().T))
    # The largest eigenvalue that unrelated columns give, by Marchenko and Pastur's law.
    by_chance = (1 + np.sqrt((parts - 1) / units)) ** 2
    return alpha, eigenvalues[-1] / parts, (eigenvalues > by_chance).sum()
