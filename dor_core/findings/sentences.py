"""The result in a few sentences: what is sure at either end, who comes first, and where it depends."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from dor_core import progress
from dor_core.analysis import Analysis, NodeAnalysis
from dor_core.findings.memory import remembered
from dor_core.findings.rivalry import ALWAYS_LEVEL, NEVER_AHEAD, rivals
from dor_core.findings.scope import on, on_filled, results_on, terms
from dor_core.wording import counted, graded, is_probable, listed, ordinal, percent, single_stops, span

_LARGEST_GROUP, _CONTENDERS, _WORTH_NAMING = 6, 3, 0.02
# Counted and not timed, so that the same study gets the same sentences on any machine.
_PROGRAMS, _PROGRAM_CELLS = 2_500, 1_500_000


@dataclass(frozen=True)
class Finding:
    """`text` is plain, not yet escaped, and is about `units`. Kinds that start with "sure" are proved."""

    kind: str
    text: str
    units: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", single_stops(self.text))


@remembered
def summary(analysis: Analysis, node: str | None = None) -> tuple[Finding, ...]:
    """In reading order. The kinds: level, sure_top, first, sure_floor, sure_bottom, last, contested and settled."""
    results, where = results_on(analysis, node), on(analysis, node)
    if (results.sampled_ranks.to_numpy() == 1).all():
        text = f"All {len(results.units):,} {analysis.study.noun[1]} are level{where}: nothing that counts parts them."
        return (Finding("level", text + on_filled(analysis, node)),)
    top, bottom = (_sure_group(analysis, node, at_top=at_top) for at_top in (True, False))
    found = []
    if top:
        found.append(Finding("sure_top", _sure_text(analysis, node, top, at_top=True), top))
    if not top or not _always_level(results, top):
        found.append(_at_end(analysis, node, "first"))
    if not top:
        found += _sure_floor(analysis, node)
    if bottom:
        found.append(Finding("sure_bottom", _sure_text(analysis, node, bottom, at_top=False), bottom))
    else:
        found.append(_at_end(analysis, node, "last"))
    return (*found, _contested(analysis, node))


def headlines(analysis: Analysis, node: str | None = None) -> list[Finding]:
    """The three of `summary` that open a report: on first place, on last place, and on what is contested."""
    found = summary(analysis, node)
    aside = {"sure_floor", "sure_top"} if any(finding.kind == "first" for finding in found) else set()
    return [finding for finding in found if finding.kind not in aside]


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
    leader, worth_saying = table.index[0], max(len(table) // 4, min(3, len(table) - 1))
    if _can_pass(analysis, node, leader) >= worth_saying:
        return []
    held = int(rivals(analysis, leader, node)["standing"].isin([NEVER_AHEAD, ALWAYS_LEVEL]).sum())
    if not 1 < len(table) - held <= worth_saying:
        return []
    said = terms(analysis.study)
    text = (
        f"{leader} surely stays in the top {len(table) - held:,}{on(analysis, node)}{said.proviso}: {held:,} of the "
        f"other {len(table) - 1:,} {plural} cannot pass it under any {said.any_weighting}{said.regardless}."
    )
    return [Finding("sure_floor", text + on_filled(analysis, node), (leader,))]


def _can_pass(analysis: Analysis, node: str | None, unit: str) -> int:
    """How many units are ahead of this one in some draw. That takes no program, and often settles the matter."""
    ranks = results_on(analysis, node).sampled_ranks
    return int((ranks.to_numpy() < ranks[[unit]].to_numpy()).any(axis=0).sum())


def _budget(analysis: Analysis) -> int:
    return min(_PROGRAMS, _PROGRAM_CELLS // analysis.problem.size)


def _always_level(results: NodeAnalysis, group: tuple[str, ...]) -> bool:
    return not np.ptp(results.sampled_ranks[list(group)].to_numpy(), axis=1).any()


def _sure_text(analysis: Analysis, node: str | None, group: tuple[str, ...], *, at_top: bool) -> str:
    place, end, past = ("first", "top", "ahead of") if at_top else ("last", "bottom", "behind")
    if len(group) == 1:
        claim, whom = f"is surely {place}", "it"
    elif _always_level(results_on(analysis, node), group):
        claim, whom = f"share {place} place", "them"
    else:
        claim, whom = f"are surely the {end} {len(group)}", "any of them"
    said = terms(analysis.study)
    proof = f"no {said.any_weighting} puts another {analysis.study.noun[0]} {past} {whom}{said.regardless}"
    return f"{listed(group)} {claim}{on(analysis, node)}{said.proviso}: {proof}.{on_filled(analysis, node)}"


def _at_end(analysis: Analysis, node: str | None, place: str) -> Finding:
    """Who holds the first or the last place, and who else does."""
    results = results_on(analysis, node)
    (holders, share), *others = groups = contenders(results, place)
    text = _holding(analysis, node, holders, share, place)
    text += "".join(f", {listed(units)} in {percent(share)}" for units, share in others)
    named, holds = tuple(unit for units, _ in groups for unit in units), _holds(results, place)
    if others and (more := int(holds.any().sum()) - len(named)) > 0:
        text += f", and {counted(more, 'other')} at times"
    aside = f" A shared {place} place counts for each." * bool(others and (holds.sum(axis=1) > 1).any())
    return Finding(place, f"{text}.{aside}{_on_average(results, holders[0], place)}", named)


def contenders(results: NodeAnalysis, place: str) -> list[tuple[tuple[str, ...], float]]:
    """Who is most often "first" or "last", and up to two rivals worth naming, with their shares of the draws.

    Units that hold the place in the same draws go together.
    """
    holds, order = _holds(results, place), results.ranking.index[:: 1 if place == "first" else -1]
    shares = holds.mean()[order].sort_values(ascending=False, kind="stable")
    shares = shares[shares >= min(_WORTH_NAMING, shares.iloc[0])]
    groups: list[tuple[tuple[str, ...], float]] = []
    while len(shares) and len(groups) < _CONTENDERS:
        equal = holds.columns[holds.columns.isin(shares.index[shares == shares.iloc[0]])]
        twins = equal[holds[equal].eq(holds[shares.index[0]], axis=0).all()]
        groups.append((tuple(twins), shares.iloc[0]))
        shares = shares.drop(twins)
    return groups


def _holds(results: NodeAnalysis, place: str) -> pd.DataFrame:
    ranks = results.sampled_ranks
    return ranks.eq(1) if place == "first" else ranks.eq(ranks.max(axis=1), axis=0)


def _holding(analysis: Analysis, node: str | None, units: tuple[str, ...], share: float, place: str) -> str:
    """Who holds the first or the last place most often, in the word that their share earns."""
    who, where = listed(units), on(analysis, node)
    often = "every weighting that was sampled" if share == 1 else f"{percent(share)} of {terms(analysis.study).drawn}"
    if not is_probable(share):
        return (
            f"{place.capitalize()} place{where} is open: {who} {'takes' if len(units) == 1 else 'share'} it in {often}"
        )
    if len(units) == 1:
        return f"{who} is {graded(share)} {place}{where}: it comes {place} in {often}"
    return f"{who} are {graded(share)} joint {place}{where}: they come {place} in {often}"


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


def _contested(analysis: Analysis, node: str | None) -> Finding:
    results, plural, where = results_on(analysis, node), analysis.study.noun[1], on(analysis, node)
    table = results.ranking
    width = table["rank_to"] - table["rank_from"]
    if not width.any():
        if np.ptp(results.sampled_ranks.to_numpy(), axis=0).any():
            text = f"Little is contested{where}: each rank holds in at least 95% of {terms(analysis.study).drawn}."
        elif analysis.convergence.dimension:
            text = f"No place is contested{where}: every weighting that was sampled gives this same ranking."
        else:
            text = f"No place is contested{where}, because only one weighting fits."
        return Finding("settled", text)
    unit = width.idxmax()
    first, last = int(table.at[unit, "rank_from"]), int(table.at[unit, "rank_to"])
    # How many likely ranges cover each place.
    change = np.bincount(table["rank_from"][width > 0], minlength=len(table) + 2)
    claims = np.cumsum(change - np.bincount(table["rank_to"][width > 0] + 1, minlength=len(table) + 2))
    place = int(claims.argmax())
    anywhere = f"could well be anywhere from {span(first, last)}"
    text = f"{unit} has the least certain rank{where}: it {anywhere}."
    if claims[place] > 1:
        text += f" The most contested place is {ordinal(place)}, which {claims[place]:,} {plural} could well take."
    return Finding("contested", text, (unit,))
