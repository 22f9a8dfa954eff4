"""Names, sizes and cut-offs for someone who sets classes to start from."""

from itertools import pairwise

import numpy as np
import pandas as pd

from dor_core.analysis.analysis import Analysis

_NAMES = {
    2: ("High", "Low"),
    3: ("High", "Middle", "Low"),
    4: ("Very high", "High", "Middle", "Low"),
    5: ("Very high", "High", "Middle", "Low", "Very low"),
}


def names(count: int) -> tuple[str, ...]:
    return _NAMES.get(count) or tuple(f"Class {number}" for number in range(1, count + 1))


def sizes(units: int, count: int) -> list[int | None]:
    """Equal ones, where the middle class takes the rest."""
    return [None if place == (count - 1) // 2 else max(1, units // count) for place in range(count)]


def scores(analysis: Analysis, node: str) -> pd.Series:
    """What cut-offs apply to: the barycenter's score as a share of the node's weight."""
    weight = float(analysis.draws.barycenter @ analysis.problem.active(node))
    return analysis[node].barycenter_value / (weight or 1.0)


def cutoffs(analysis: Analysis | None, node: str, count: int) -> list[float]:
    """Round numbers that make the classes about equally large. Without an analysis they part 0 to 1 evenly."""
    even = np.linspace(1, 0, count + 1)[1:-1]
    exact = scores(analysis, node).quantile(even).to_numpy() if analysis else even
    for figures in range(2, 8):
        rounded = [float(f"{cutoff:.{figures}g}") for cutoff in exact]
        if all(upper > lower for upper, lower in pairwise(rounded)):
            return rounded
    return even.round(2).tolist()
