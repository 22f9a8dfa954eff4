"""One unit against each of the others."""

import pandas as pd

from dor_core import progress
from dor_core.analysis import Analysis
from dor_core.findings.memory import remembered
from dor_core.findings.scope import results_on
from dor_core.robust.prover import DEPENDS


def row_of(analysis: Analysis, unit: str) -> int:
    """Refuses an unknown name, with the nearest spelling."""
    return int(analysis.overall.units.get_loc(analysis.overall.among([unit]).units[0]))


@remembered
def rivals(analysis: Analysis, unit: str, node: str | None = None) -> pd.DataFrame:
    """Every other unit, best first: its `rank`, the proved `relation` of `unit` to it, and the shares of the draws
    in which `unit` is `ahead` and `behind`."""
    results, own = results_on(analysis, node), row_of(analysis, unit)
    prover = analysis.proofs.on(results.name)
    ranks = results.sampled_ranks.to_numpy()
    ahead, behind = (ranks[:, [own]] < ranks).mean(axis=0), (ranks[:, [own]] > ranks).mean(axis=0)
    relation = []
    for other in range(len(results.units)):
        progress.report("Proving who is surely ahead", other / len(results.units))
        relation.append(DEPENDS if ahead[other] and behind[other] else prover.relation(own, other))
    table = pd.DataFrame({"relation": relation, "ahead": ahead, "behind": behind}, results.units)
    return results.ranking[["rank", "rank_from", "rank_to"]].join(table).drop(unit)
