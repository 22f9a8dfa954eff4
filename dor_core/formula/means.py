"""The arithmetic of a fixed formula. Indicators lie along the last axis, and NaN is a value that is left out."""

import numpy as np

from dor_core import ties
from dor_core.arrays import Floats, Integers
from dor_core.errors import DorError
from dor_core.study import Criterion
from dor_core.study.formula import Formula


def evaluate(formula: Formula, tree: Criterion, values: Floats, *, made_up: bool = False) -> dict[str, Floats]:
    """The score on every node and indicator, before any rounding. `values` has a column for each leaf, in order.

    A geometric mean refuses a score below zero. In a table that is `made_up`, such as a drawn one, it counts as zero.
    """
    scores = {leaf.name: values[..., place] for place, leaf in enumerate(tree.leaves)}
    for node in reversed(tree.inner_nodes):
        parts = np.stack([scores[child.name] for child in node.children or ()], axis=-1)
        weights = child_shares(formula, node)
        if formula.on(node.name).mean == "arithmetic":
            scores[node.name] = _mean_of_available(parts, weights)
            continue
        if formula.floor or made_up:
            parts = np.maximum(parts, formula.floor or 0)
        _refuse_negative(node, parts, weights)
        with np.errstate(divide="ignore", invalid="ignore"):
            scores[node.name] = np.exp(_mean_of_available(np.log(parts), weights))
    return scores


def child_shares(formula: Formula, node: Criterion) -> Floats:
    rule = formula.on(node.name)
    weights = np.array([rule.weight_of(child.name) for child in node.children or ()])
    weights = weights / weights.max()
    return weights / weights.sum()


def shares_of_whole(formula: Formula, tree: Criterion) -> dict[str, float]:
    """The stated weight of every node and indicator, as a share of the root's."""
    shares = {tree.name: 1.0}
    for node in tree.inner_nodes:
        for child, share in zip(node.children or (), child_shares(formula, node), strict=True):
            shares[child.name] = shares[node.name] * float(share)
    return shares


def rounded(values: Floats, decimals: int | None) -> Floats:
    """Half up, as an office's spreadsheet rounds."""
    if decimals is None:
        return values
    # 0.5495 is stored a hair below itself, and must still go up.
    steps = np.round(np.abs(values) * 10**decimals, 6)
    return np.sign(values) * np.floor(steps + 0.5) / 10**decimals


def ranks_of(values: Floats) -> Floats:
    """Ranks along the last axis. A unit without a value has no rank, and takes no place."""
    missing = np.isnan(values)
    size = np.abs(values[~missing]).max(initial=0) or 1
    ranks: Integers = ties.rank(np.where(missing, -2, values / size))
    return np.where(missing, np.nan, ranks)


def _mean_of_available(parts: Floats, weights: Floats) -> Floats:
    counted = ~np.isnan(parts) & (weights > 0)
    with np.errstate(invalid="ignore"):
        return np.where(counted, parts, 0) @ weights / (counted @ weights)


def _refuse_negative(node: Criterion, parts: Floats, weights: Floats) -> None:
    negative = (parts < 0).reshape(-1, len(weights)).any(axis=0) & (weights > 0)
    if negative.any():
        child = (node.children or ())[int(negative.argmax())]
        raise DorError(
            f"The formula takes a geometric mean on {node.title}, but {child.title} has scores below zero, which "
            "have none. Normalise it, give the formula a 'floor', or use the arithmetic mean."
        )
