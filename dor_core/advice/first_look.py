"""A rough ranking that answers a move at once, and stands only until the real one is ready."""

import numpy as np
import pandas as pd

from dor_core import ties
from dor_core.analysis import Analysis
from dor_core.analysis.draws import Draws
from dor_core.smaa.convergence import Convergence, Sample
from dor_core.smaa.indices import rank_range

_FEW_WEIGHTS = 60


def first_look(analysis: Analysis, node: str) -> pd.DataFrame | None:
    """`rank`, `rank_from` and `rank_to`, best first. None if the real draws are there already, or none can be quick."""
    if analysis.panel or "sampled" in vars(analysis.engine):
        return None
    if (weights := analysis.engine.glimpse()) is None:
        return analysis[node].ranking if analysis.problem.size <= _FEW_WEIGHTS else None
    unchecked = Convergence(len(weights), len(weights), 1.0, weights.shape[1])
    draws = Draws(analysis.problem, Sample(weights, unchecked))
    features = draws.features(node)
    rank = ties.rank(features @ draws.barycenter, ties.scale_of(features))
    table, order = np.column_stack([rank, *rank_range(draws.ranks(node))]), np.argsort(rank, kind="stable")
    return pd.DataFrame(table[order], analysis.problem.units[order], ["rank", "rank_from", "rank_to"])
