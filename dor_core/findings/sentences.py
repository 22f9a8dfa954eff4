"""The result in a few sentences: what is sure at either end, who comes first, and where it depends."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from dor_core import progress
from dor_core.analysis import Analysis, NodeAnalysis
from dor_core.findings.memory import remembered
from dor_core.findings.rivalry import rivals
from dor_core.findings.scope import on, results_on
from dor_core.robust.prover import ALWAYS_EQUAL, NEVER_WORSE
from dor_core.wording import counted, listed, ordinal, percent, span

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
    where = on(analysis, node)
    if (results.sampled_ranks.to_numpy() == 1).all():
        text = f"All {len(results.units):,} {plural} are level{where}: nothing that counts parts them."
        return (Finding("level", text),)
    top, bottom = (_sure_group(analysis, node, at_top=at_top) for at_top in (True, False))
    found = []
    if top:
        found.append(Finding("sure_top", _sure_text(results, top, noun, where, at_top=True), top))
    if not top or not _always_level(results, top):
        found.append(_first(results, where))
    if not top:
        found += _sure_floor(analysis, node)
    if bottom:
        found.append(Finding("sure_bottom", _sure_text(results, bottom, noun, where, at_top=False), bottom))
    else:
        found.append(_last(results, where))
    if not analysis.convergence.dimension:
        return (*found, Finding("settled", f"No place is contested{where}, because only one weighting fits."))
    return (*found, _contested(results, plural, where))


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
        f"{leader} surely stays in the top {len(table) - held:,}{on(analysis, node)}, since {held:,} of the other "
        f"{len(table) - 1:,} {plural} cannot pass it under any weighting that fits."
    )
    return [Finding("sure_floor", text, (leader,))]


def _budget(analysis: Analysis) -> int:
    return min(_PROGRAMS, _PROGRAM_CELLS // analysis.problem.size)


def _always_level(results: NodeAnalysis, group: tuple[str, ...]) -> bool:
    return not np.ptp(results.sampled_ranks[list(group)].to_numpy(), axis=1).any()


def _sure_text(results: NodeAnalysis, group: tuple[str, ...], noun: str, where: str, *, at_top: bool) -> str:
    place, end, past = ("first", "top", "ahead of") if at_top else ("last", "bottom", "behind")
    proof = f"no weighting that fits puts another {noun} {past}"
    if len(group) == 1:
        return f"{group[0]} is surely {place}{where}: {proof} it."
    if _always_level(results, group):
        return f"{listed(group)} share {place} place{where}, and {proof} them."
    return f"{listed(group)} are surely the {end} {len(group)}{where}: {proof} any of them."


def _first(results: NodeAnalysis, where: str) -> Finding:
    firsts = results.sampled_ranks.eq(1)
    (leaders, share), *others = groups = _most_often(firsts, results.ranking.index, 3)
    text = f"{_come(leaders)} first{where} in {_share_of_weightings(share)}"
    text += "".join(f", {listed(units)} in {percent(share)}" for units, share in others)
    named = tuple(unit for units, _ in groups for unit in units)
    if (more := int(firsts.any().sum()) - len(named)) > 0:
        text += f", and {counted(more, 'other')} at times"
    aside = " A shared first place counts for each." if (firsts.sum(axis=1) > 1).any() else ""
    return Finding("first", f"{text}.{aside}{_on_average(results, leaders[0], 'first')}", named)


def _last(results: NodeAnalysis, where: str) -> Finding:
    ranks = results.sampled_ranks
    [(units, share)] = _most_often(ranks.eq(ranks.max(axis=1), axis=0), results.ranking.index[::-1], 1)
    text = f"{_come(units)} last{where} in {_share_of_weightings(share)}."
    return Finding("last", text + _on_average(results, units[0], "last"), units)


def _most_often(holds: pd.DataFrame, order: pd.Index, most: int) -> list[tuple[tuple[str, ...], float]]:
    """The units that most often hold a place, with their shares. Those that hold it in the same draws go together."""
    shares = holds.mean()[order].sort_values(ascending=False, kind="stable").loc[lambda share: share > 0]
    groups: list[tuple[tuple[str, ...], float]] = []
    while len(shares) and len(groups) < most:
        equal = holds.columns[holds.columns.isin(shares.index[shares == shares.iloc[0]])]
        twins = equal[holds[equal].eq(holds[shares.index[0]], axis=0).all()]
        groups.append((tuple(twins), shares.iloc[0]))
        shares = shares.drop(twins)
    return groups


def _come(units: tuple[str, ...]) -> str:
    return f"{units[0]} comes" if len(units) == 1 else f"{listed(units)} come joint"


def _on_average(results: NodeAnalysis, named: str, place: str) -> str:
    """Who has that place in the ranking itself, unless it is plainly the unit that was just named."""
    ranks = results.ranking["rank"] if place == "first" else results.ranking["rank"][::-1]
    level = ranks.index[ranks == ranks.iloc[0]]
    close = [unit for unit in ranks.index[len(level) :][:_LARGEST_GROUP] if results.is_close(level[0], unit)]
    if close:
        return f" Under the average weighting, {listed([*level, *close])} are too close to tell which is {place}."
    if named in level and _always_level(results, tuple(level)):
        return ""
    verb = "is" if len(level) == 1 else "are joint"
    return f" Under the average weighting, {listed(level.sort_values())} {verb} {place}."


def _share_of_weightings(share: float) -> str:
    return "every weighting that was sampled" if share == 1 else f"{percent(share)} of the weightings that fit"


def _contested(results: NodeAnalysis, plural: str, where: str) -> Finding:
    table = results.ranking
    width = table["rank_to"] - table["rank_from"]
    if not width.any():
        if np.ptp(results.sampled_ranks.to_numpy(), axis=0).any():
            text = f"Little is contested{where}: each rank holds under at least 95% of the weightings."
        else:
            text = f"No place is contested{where}: every weighting that was sampled gives this same ranking."
        return Finding("settled", text)
    unit = width.idxmax()
    first, last = int(table.at[unit, "rank_from"]), int(table.at[unit, "rank_to"])
    # How many likely ranges cover each place.
    change = np.bincount(table["rank_from"][width > 0], minlength=len(table) + 2)
    claims = np.cumsum(change - np.bincount(table["rank_to"][width > 0] + 1, minlength=len(table) + 2))
    place = int(claims.argmax())
    text = f"{unit} depends most on the weights: it could well be anywhere from {span(first, last)}{where}."
    if claims[place] > 1:
        takers = f"{claims[place]:,} {plural}"
        text = f"The most contested place{where} is {ordinal(place)}, which {takers} could well take. {text}"
    return Finding("contested", text, (unit,))
