"""An index with fixed weights, the way most are made, beside the study's result."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from dor_core import ties
from dor_core.analysis import Analysis
from dor_core.errors import DorError, suggest
from dor_core.study import Criterion
from dor_core.whatif.compatibility import Verdict, judge


@dataclass(frozen=True)
class FixedIndex:
    weights: pd.Series
    """By indicator, summing to 1."""
    ranking: pd.DataFrame
    """Best first: the index's `score` and `rank`; the study's `study_rank`, `rank_from` and `rank_to`; and whether
    the index's rank is `outside` that likely range."""
    verdict: Verdict


def equal_weights(tree: Criterion, *, within_parents: bool = True) -> pd.Series:
    """Each group's weight split evenly among its children, or else the same weight for every indicator."""
    if within_parents:
        return nested_weights(tree, {node.name: 1.0 for node in tree.walk() if node is not tree})
    return pd.Series(1 / len(tree.leaves), [leaf.name for leaf in tree.leaves])


def nested_weights(tree: Criterion, weights: Mapping[str, float]) -> pd.Series:
    """Each indicator's share of the whole, from a weight for every pillar and indicator against its siblings."""
    _check(weights, list(tree.walk())[1:])
    shares = {tree.name: 1.0}
    for node in tree.inner_nodes:
        children = node.children or ()
        total = sum(weights[child.name] for child in children)
        if shares[node.name] and not total:
            raise DorError(f"Every weight under {node.title} is zero. Give at least one of them a weight.")
        shares |= {child.name: shares[node.name] * weights[child.name] / (total or 1) for child in children}
    return pd.Series({leaf.name: shares[leaf.name] for leaf in tree.leaves})


def fixed_index(analysis: Analysis, weights: Mapping[str, float] | pd.Series, node: str | None = None) -> FixedIndex:
    """The weighted mean of the normalised indicators under `node`. The weights, one for each indicator of the whole
    tree, may be on any scale. The verdict is on all judgements, whatever the node."""
    problem, results = analysis.problem, analysis.overall if node is None else analysis[node]
    given = dict(weights)
    _check(given, list(analysis.study.criteria.leaves))
    shares = pd.Series(given, dtype=float)[problem.indicators]
    own = shares.to_numpy() * problem.members(results.name)
    if not own.any():
        title = analysis.study.criteria.find(results.name).title
        raise DorError(f"Every weight under {title} is zero, so there is nothing to rank on. Give one a weight.")
    shares, own = shares / shares.max(), own / own.max()
    shares, score = shares / shares.sum(), problem.values @ (own / own.sum())
    rank = ties.rank(score, ties.scale_of(score)).astype(int)
    likely = results.ranking[["rank", "rank_from", "rank_to"]].rename(columns={"rank": "study_rank"})
    table = pd.DataFrame({"score": score, "rank": rank}, problem.units).join(likely)
    table["outside"] = ~table["rank"].between(table.rank_from, table.rank_to)
    return FixedIndex(shares, table.sort_values("rank", kind="stable"), judge(analysis, shares.to_numpy()))


def _check(weights: Mapping[str, float], wanted: list[Criterion]) -> None:
    names = [node.name for node in wanted]
    for name in weights:
        if name not in names:
            raise DorError(f"'{name}' takes no weight here. {suggest(name, names)}")
    for node in wanted:
        weight = weights.get(node.name)
        if weight is None or math.isnan(weight):
            raise DorError(f"{node.title} has no weight. Give it one, or 0 to leave it out.")
        if not 0 <= weight < math.inf:
            raise DorError(f"{node.title} has the weight {weight:g}. Give it a number from 0 up.")
