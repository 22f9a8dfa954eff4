"""One unit against each of the others."""

import pandas as pd

from dor_core import progress
from dor_core.analysis import Analysis
from dor_core.findings.memory import remembered
from dor_core.findings.scope import on_filled, results_on, terms
from dor_core.robust.prover import ALWAYS_EQUAL, DEPENDS, NEVER_BETTER, NEVER_WORSE
from dor_core.wording import graded, is_probable

NEVER_BEHIND, NEVER_AHEAD, ALWAYS_LEVEL = "never behind it", "never ahead of it", "always level with it"
TOO_CLOSE = "too close to call"
PROVED = {NEVER_BETTER: NEVER_BEHIND, NEVER_WORSE: NEVER_AHEAD, ALWAYS_EQUAL: ALWAYS_LEVEL}
_GRADES = [graded(share) for share in (1, 0.9, 0.7)]
ABOVE = (NEVER_BEHIND, *(f"{grade} ahead of it" for grade in _GRADES))
BESIDE = (ALWAYS_LEVEL, TOO_CLOSE)
BELOW = (*(f"{grade} behind it" for grade in _GRADES[::-1]), NEVER_AHEAD)
"""Each `standing` that a rival can have, from the top."""


def row_of(analysis: Analysis, unit: str) -> int:
    """Refuses an unknown name, with the nearest spelling."""
    return int(analysis.overall.units.get_loc(analysis.overall.among([unit]).units[0]))


@remembered
def rivals(analysis: Analysis, unit: str, node: str | None = None) -> pd.DataFrame:
    """Every other unit, best first: its `rank`, the proved `relation` of `unit` to it, the shares of the draws in which
    `unit` is `ahead` and `behind`, and the other's `standing` in words."""
    results, own = results_on(analysis, node), row_of(analysis, unit)
    prover = analysis.proofs.on(results.name)
    ranks = results.sampled_ranks.to_numpy()
    ahead, behind = (ranks[:, [own]] < ranks).mean(axis=0), (ranks[:, [own]] > ranks).mean(axis=0)
    relation = []
    for other in range(len(results.units)):
        progress.report("Proving who is surely ahead", other / len(results.units))
        is_refuted = ahead[other] and behind[other] and draws_are_witnesses(analysis)
        relation.append(DEPENDS if is_refuted else prover.relation(own, other))
    standing = list(map(_standing, relation, ahead, behind))
    table = pd.DataFrame({"relation": relation, "ahead": ahead, "behind": behind, "standing": standing}, results.units)
    return results.ranking[["rank", "rank_from", "rank_to"]].join(table).drop(unit)


def draws_are_witnesses(analysis: Analysis) -> bool:
    """A draw that varies the data too says nothing of a proof, which is on the table as it stands."""
    return analysis.draws.doubt is None


def is_sure(relation: str, ahead: float, behind: float) -> bool:
    """Whether an order is proved, and no doubt about the data overturns it in a draw."""
    against = {NEVER_WORSE: behind, NEVER_BETTER: ahead, ALWAYS_EQUAL: ahead + behind}
    return relation != DEPENDS and not against[relation]


def _standing(relation: str, ahead: float, behind: float) -> str:
    if is_sure(relation, ahead, behind):
        return PROVED[relation]
    if is_probable(behind):
        return f"{graded(behind)} ahead of it"
    return f"{graded(ahead)} behind it" if is_probable(ahead) else TOO_CLOSE


def by_standing(analysis: Analysis, unit: str, node: str | None = None) -> dict[str, pd.DataFrame]:
    """The rows of `rivals` for each standing that any has, from the top. Within each, the nearest in rank are first."""
    table = rivals(analysis, unit, node)
    distance = (table["rank"] - results_on(analysis, node).ranking.at[unit, "rank"]).abs()
    nearest = table.iloc[distance.argsort(kind="stable")]
    groups = {standing: nearest[nearest["standing"] == standing] for standing in (*ABOVE, *BESIDE, *BELOW)}
    return {standing: rows for standing, rows in groups.items() if len(rows)}


def what_never_means(analysis: Analysis, unit: str, node: str | None = None) -> str:
    """The small print under a list of rivals. It is empty if the list has no proved claim."""
    table, said = rivals(analysis, unit, node), terms(analysis.study)
    proved = table.index[table["standing"].isin(PROVED.values())]
    if proved.empty:
        return ""
    return (
        f"“Never” is proved{said.proviso}: no {said.any_weighting} reverses the order{said.regardless}, though one may "
        f"leave the two level.{on_filled(analysis, node, [unit, *proved])}"
    )
