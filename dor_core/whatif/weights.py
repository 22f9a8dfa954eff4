"""An index with fixed weights, the way most are made, beside the study's result."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dor_core import ties
from dor_core.analysis import Analysis, NodeAnalysis
from dor_core.errors import DorError, suggest
from dor_core.formula.index import FormulaIndex, formula_of
from dor_core.formula.means import shares_of_whole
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
    table = _beside_likely(pd.DataFrame({"score": score, "rank": rank}, problem.units), results)
    return FixedIndex(shares, table, judge(analysis, shares.to_numpy()))


def formula_ranking(analysis: Analysis, index: FormulaIndex, node: str | None = None) -> pd.DataFrame:
    """As `FixedIndex.ranking`, for the study's formula. It also has the formula's `class`, and with doubt about the
    data its own range (`data_from`, `data_to`), where there are any."""
    results = analysis.overall if node is None else analysis[node]
    table = pd.DataFrame({"score": index.values[results.name], "rank": index.ranks[results.name]}).dropna()
    if (classes := index.classes(results.name)) is not None:
        table["class"] = classes
    if results.name == analysis.overall.name and index.likely_ranks is not None:
        table = table.join(index.likely_ranks.set_axis(["data_from", "data_to"], axis=1))
    return _beside_likely(table.astype({"rank": int}), results)


def formula_verdict(analysis: Analysis) -> Verdict | None:
    """None unless the formula is a plain weighted sum, the same for all units, which is what a verdict tests."""
    tree, formula = analysis.study.criteria, formula_of(analysis.study)
    skips = formula.gaps == "skip" and analysis.prepared.filled.any(axis=None)
    if skips or any(rule.mean == "geometric" for rule in formula.nodes.values()):
        return None
    shares = shares_of_whole(formula, tree)
    return judge(analysis, np.array([shares[leaf.name] for leaf in tree.leaves]))


def _beside_likely(table: pd.DataFrame, results: NodeAnalysis) -> pd.DataFrame:
    table = table.join(results.ranking[["rank", "rank_from", "rank_to"]].rename(columns={"rank": "study_rank"}))
    table["outside"] = ~table["rank"].between(table.rank_from, table.rank_to)
    return table.sort_values("rank", kind="stable")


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
