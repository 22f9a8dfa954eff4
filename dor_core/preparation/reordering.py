"""Scales are set on the units that are ranked, so leaving one out can change the order of the others."""

from itertools import pairwise

import numpy as np
import pandas as pd

from dor_core.errors import DorError
from dor_core.preparation.prepared import prepare
from dor_core.preparation.scales import has_curves
from dor_core.study import Study
from dor_core.wording import listed


def scales_moved(before: Study, after: Study) -> list[str]:
    """A sentence if the units that both studies rank have other scores in the second."""
    try:
        earlier, later = prepare(before), prepare(after)
    except DorError:
        return []  # There is no order to compare.
    leaves, many = after.criteria.leaves, after.noun[1]
    if len(leaves) == 1:
        return []
    old, new = earlier.values.align(later.values, join="inner")
    if moved := [leaf.title for leaf in leaves if not np.allclose(old[leaf.name], new[leaf.name], 1e-9, 0)]:
        return [
            f"The scale of {listed(moved, 4)} is set on the {many} that are ranked, so the others' scores have "
            "changed, which can change their order."
        ]
    ends = [prepared.all_values.agg(["min", "max"]) for prepared in (earlier, later)]
    if has_curves(after) and not np.allclose(*ends):
        return [f"The curves run from the worst of the ranked {many} to the best, so the others' order can change."]
    return []


def overtakes(before: pd.Series, after: pd.Series) -> list[tuple[str, str]]:
    """From two sets of ranks: the neighbours in the new order that stood the other way round, from the top down."""
    ranks = pd.DataFrame({"old": before, "new": after}).dropna().sort_values(["new", "old"])
    rows = ranks.itertuples(name=None)
    return [(ahead, behind) for (ahead, was, _), (behind, other_was, _) in pairwise(rows) if was > other_was]
