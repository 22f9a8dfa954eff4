"""What the judgements imply about the value function: importances, marginal curves and interactions."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from dor_core.analysis import Analysis
from dor_core.analysis.node import COVERAGE
from dor_core.arrays import Floats
from dor_core.errors import DorError
from dor_core.findings.memory import remembered
from dor_core.findings.scope import branch

_GRID = 61


def likely(draws: Floats) -> Floats:
    """The two ends of the central 95% of each column."""
    return np.quantile(draws, [(1 - COVERAGE) / 2, (1 + COVERAGE) / 2], axis=0)


@remembered
def importances(analysis: Analysis, node: str | None = None) -> pd.DataFrame:
    """Every pillar and indicator under the node, as a share of the whole tree: `title`, `parent`, `is_pillar`, `mean`,
    `likely_from` and `likely_to` from the draws, and the exact `least` and `most`."""
    parts = [(child, parent) for parent in branch(analysis, node).inner_nodes for child in parent.children or ()]
    rows = np.array([analysis.problem.importance(part.name) for part, _ in parts])
    about = [(part.title, parent.name, bool(part.children)) for part, parent in parts]
    table = pd.DataFrame(about, [part.name for part, _ in parts], ["title", "parent", "is_pillar"])
    return table.assign(**_spread(analysis, rows))


def share_on_top(analysis: Analysis, names: Sequence[str]) -> float:
    """The share of the draws in which the first of these pillars or indicators counts for more than each other one."""
    shares = analysis.draws.weights @ np.array([analysis.problem.importance(name) for name in names]).T
    return float((shares[:, :1] > shares[:, 1:]).all(axis=1).mean())


def has_interactions(analysis: Analysis, node: str | None = None) -> bool:
    return analysis.problem.model.signed_pairs is not None and len(branch(analysis, node).leaves) > 1


@remembered
def interactions(analysis: Analysis, node: str | None = None) -> pd.DataFrame:
    """Each pair of indicators under the node, strongest first: the `first` and `second` title, and the interaction
    index with the columns of `importances`. Above zero they reinforce each other; below, they overlap."""
    problem = analysis.problem
    pairs = problem.model.signed_pairs
    if pairs is None or not has_interactions(analysis, node):
        raise DorError("Interactions need the Choquet model and two indicators or more. Change the model or the node.")
    place = {tuple(np.flatnonzero(ends)): pair for pair, ends in enumerate(pairs.ends)}
    chosen = list(combinations(branch(analysis, node).leaves, 2))
    rows = np.zeros((len(chosen), problem.size))
    for row, leaves in zip(rows, chosen, strict=True):
        pair = place[tuple(sorted(problem.indicators.get_loc(leaf.name) for leaf in leaves))]
        row[[pairs.plus[pair], pairs.minus[pair]]] = 1, -1
    table = pd.DataFrame([(one.title, other.title) for one, other in chosen], columns=["first", "second"])
    table = table.set_axis([f"{one.name} & {other.name}" for one, other in chosen]).assign(**_spread(analysis, rows))
    return table.sort_values("mean", key=abs, ascending=False, kind="stable")


def value_curve(analysis: Analysis, indicator: str) -> pd.DataFrame:
    """What the indicator adds to the overall value, above its worst observed level, along its range in real units:
    `mean`, `likely_from` and `likely_to`. The other indicators stay at their medians, which matters only to Choquet."""
    leaf = analysis.study.criteria.find(indicator)
    if leaf.children:
        raise DorError(f"'{indicator}' is a group. Choose one of its indicators, such as '{leaf.leaves[0].name}'.")
    problem, observed = analysis.problem, np.unique(analysis.prepared.raw[indicator])
    # Free curves bend at the observed values.
    knots = observed if len(observed) <= 300 else np.quantile(observed, np.linspace(0, 1, 300))
    grid = np.union1d(knots, np.linspace(observed[0], observed[-1], _GRID))
    levels = analysis.prepared.normalize(indicator, grid)
    values = np.tile(np.median(problem.values, axis=0), (len(grid), 1))
    values[:, problem.indicators.get_loc(indicator)] = levels
    rows = problem.model.features(values, problem.members(analysis.study.criteria.name))
    rows = rows - rows[levels.argmin()]
    used = rows.any(axis=0)
    draws = analysis.draws.weights[:, used] @ rows[:, used].T
    low, high = likely(draws)
    return pd.DataFrame({"mean": rows @ analysis.draws.barycenter, "likely_from": low, "likely_to": high}, grid)


def _spread(analysis: Analysis, rows: Floats) -> dict[str, Floats]:
    draws = analysis.draws.weights @ rows.T
    (low, high), (least, most) = likely(draws), analysis.proofs.ranges(rows).T
    mean = rows @ analysis.draws.barycenter
    return {"mean": mean, "likely_from": low, "likely_to": high, "least": least, "most": most}
