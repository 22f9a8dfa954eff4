"""The result in a few sentences: what is sure at either end, who comes first, and where it depends."""

from dataclasses import dataclass

import numpy as np

from dor_core import progress
from dor_core.analysis import Analysis, NodeAnalysis
from dor_core.findings.memory import remembered
from dor_core.findings.rivalry import rivals
from dor_core.findings.words import ordinal, percent, results_on, span
from dor_core.robust.prover import ALWAYS_EQUAL, NEVER_WORSE
from dor_core.wording import counted, listed

_LARGEST_GROUP = 6
# Counted and not timed, so that the same study gets the same sentences on any machine.
_PROGRAMS, _PROGRAM_CELLS = 2_500, 1_500_000


@dataclass(frozen=True)
class Finding:
    """`text` is plain, not yet escaped, and is about `units`. Kinds that start with "sure" are proved."""

    kind: str
    text: str
    units: tuple[str, ...] = ()


@remembered
def summary(analysis: Analysis, node: str | None = None) -> tuple[Finding, ...]:
    """In reading order. The kinds: level, sure_top, first, sure_floor, sure_bottom, last, contested and settled."""
    results, (noun, plural) = results_on(analysis, node), analysis.study.noun
    if (results.sampled_ranks.to_numpy() == 1).all():
        return (Finding("level", f"All {len(results.units):,} {plural} are level: nothing that counts parts them."),)
    top, bottom = (_sure_group(analysis, node, at_top=at_top) for at_top in (True, False))
    found = []
    if top:
        found.append(Finding("sure_top", _sure_text(results, top, noun, "first", "top", "ahead of"), top))
    if not top or not _always_level(results, top):
        found.append(_first(results))
    if not top:
        found += _sure_floor(analysis, node)
    if bottom:
        found.append(Finding("sure_bottom", _sure_text(results, bottom, noun, "last", "bottom", "behind"), bottom))
    else:
        found.append(_last(results))
    if not analysis.convergence.dimension:
        return (*found, Finding("settled", "No place is contested, because only one weighting fits."))
    return (*found, _contested(results, plural))


def _sure_group(analysis: Analysis, node: str | None, *, at_top: bool) -> tuple[str, ...]:
    """The smallest group at one end that no outsider ever passes, in order of rank. Empty if none was proved."""
    results = results_on(analysis, node)
    prover = analysis.proofs.on(results.name)
    table = results.ranking if at_top else results.ranking[::-1]
    order, places = results.units.get_indexer(table.index), table["rank"].to_numpy()
    ranks = results.sampled_ranks.to_numpy()
    budget, outermost = _budget(analysis), int((places == places[0]).sum())
    for size in range(1, max(min(_LARGEST_GROUP, len(order) // 2), outermost) + 1):
        if size == len(order) or places[size - 1] == places[size]:
            continue
        group, others = order[:size], order[size:]
        upper, lower = (group, others[:50]) if at_top else (others[:50], group)
        if (ranks[:, upper].max(axis=1) > ranks[:, lower].min(axis=1)).any():
            continue
        for other, member in ((other, member) for other in others for member in group[::-1]):
            progress.report("Proving what is certain", min(prover.programs / budget, 1))
            if prover.programs > budget:
                return ()
            if not (prover.never_behind(member, other) if at_top else prover.never_behind(other, member)):
                break
        else:
            return tuple(table.index[:size][:: 1 if at_top else -1])
    return ()


def _sure_floor(analysis: Analysis, node: str | None) -> list[Finding]:
    """How far the leader can fall: no further than there are units that can pass it."""
    table, plural = results_on(analysis, node).ranking, analysis.study.noun[1]
    if len(table) > _budget(analysis):
        return []
    leader = table.index[0]
    held = int(rivals(analysis, leader, node)["relation"].isin([NEVER_WORSE, ALWAYS_EQUAL]).sum())
    if not 1 < len(table) - held <= max(len(table) // 4, min(3, len(table) - 1)):
        return []
    text = (
        f"{leader} surely stays in the top {len(table) - held:,}, since {held:,} of the other {len(table) - 1:,} "
        f"{plural} cannot pass it under any weighting that fits."
    )
    return [Finding("sure_floor", text, (leader,))]


def _budget(analysis: Analysis) -> int:
    return min(_PROGRAMS, _PROGRAM_CELLS // analysis.problem.size)


def _always_level(results: NodeAnalysis, group: tuple[str, ...]) -> bool:
    return not np.ptp(results.sampled_ranks[list(group)].to_numpy(), axis=1).any()


def _sure_text(results: NodeAnalysis, group: tuple[str, ...], noun: str, place: str, end: str, past: str) -> str:
    proof = f"no weighting that fits puts another {noun} {past}"
    if len(group) == 1:
        return f"{group[0]} is surely {place}: {proof} it."
    if _always_level(results, group):
        return f"{listed(group)} share {place} place, and {proof} them."
    return f"{listed(group)} are surely the {end} {len(group)}: {proof} any of them."


def _first(results: NodeAnalysis) -> Finding:
    firsts = results.sampled_ranks.eq(1)
    shares = firsts.mean()[results.ranking.index].sort_values(ascending=False, kind="stable")
    (leader, share), *others = shares[shares > 0].head(3).items()
    text = f"{leader} comes first in {_share_of_weightings(share)}"
    text += "".join(f", {unit} in {percent(share)}" for unit, share in others)
    if (more := int((shares > 0).sum()) - 3) > 0:
        text += f", and {counted(more, 'other')} at times"
    aside = " A shared first place counts for each." if (firsts.sum(axis=1) > 1).any() else ""
    if results.ranking.at[leader, "rank"] > 1:
        aside += f" Under the average weighting, {results.ranking.index[0]} is first."
    return Finding("first", f"{text}.{aside}", (leader, *(unit for unit, _ in others)))


def _last(results: NodeAnalysis) -> Finding:
    ranks = results.sampled_ranks
    shares = ranks.eq(ranks.max(axis=1), axis=0).mean()[results.ranking.index[::-1]]
    unit = shares.idxmax()
    text, places = f"{unit} comes last in {_share_of_weightings(shares[unit])}.", results.ranking["rank"]
    if places[unit] < places.max():
        text += f" Under the average weighting, {places.index[-1]} is last."
    return Finding("last", text, (unit,))


def _share_of_weightings(share: float) -> str:
    return "every weighting that was sampled" if share == 1 else f"{percent(share)} of the weightings that fit"


def _contested(results: NodeAnalysis, plural: str) -> Finding:
    table = results.ranking
    width = table["rank_to"] - table["rank_from"]
    if not width.any():
        if np.ptp(results.sampled_ranks.to_numpy(), axis=0).any():
            return Finding("settled", "Little is contested: each rank holds under at least 95% of the weightings.")
        return Finding("settled", "No place is contested: every weighting that was sampled gives this same ranking.")
    unit = width.idxmax()
    first, last = int(table.at[unit, "rank_from"]), int(table.at[unit, "rank_to"])
    # How many likely ranges cover each place.
    change = np.bincount(table["rank_from"][width > 0], minlength=len(table) + 2)
    claims = np.cumsum(change - np.bincount(table["rank_to"][width > 0] + 1, minlength=len(table) + 2))
    place = int(claims.argmax())
    text = f"{unit} depends most on the weights: it could well be anywhere from {span(first, last)}."
    if claims[place] > 1:
        text = f"The most contested place is {ordinal(place)}, which {claims[place]:,} {plural} could well take. {text}"
    return Finding("contested", text, (unit,))
