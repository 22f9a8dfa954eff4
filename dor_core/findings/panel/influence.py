"""Whether the group's result hangs on one person."""

import numpy as np
import pandas as pd

from dor_core import ties
from dor_core.analysis import Analysis
from dor_core.analysis.mirrors import with_mirrors_level
from dor_core.findings.panel.spread import in_order, views
from dor_core.findings.scope import results_on


def leaving_one_out(analysis: Analysis, node: str | None = None) -> pd.DataFrame:
    """A row for each person, with the group's ranking without them: its `leaders`, whether that `changes_lead`, and
    the unit that `moves_most`, by so many `places`. It is empty for a panel of one."""
    seen, results = views(analysis, node), results_on(analysis, node)
    features, units = analysis.problem.features(results.name), results.units
    values, shares = seen.value.to_numpy() / analysis.problem.unit, seen.shares.to_numpy()
    with_all = results.barycenter_rank.to_numpy()
    scale = ties.scale_of(features)
    rows = {}
    for place, name in enumerate(seen.shares.index if len(shares) > 1 else ()):
        others = np.where(np.arange(len(shares)) == place, 0, shares)
        without = ties.rank(with_mirrors_level(others @ values / others.sum(), features, analysis.draws), scale)
        moves = np.abs(without - with_all)
        changes_lead = bool(((without == 1) != (with_all == 1)).any())
        mover = units[moves.argmax()] if moves.any() else None
        rows[name] = tuple(units[without == 1]), changes_lead, mover, int(moves.max())
    table = pd.DataFrame(list(rows.values()), list(rows), ["leaders", "changes_lead", "moves_most", "places"])
    return table.loc[in_order(analysis, rows)]
