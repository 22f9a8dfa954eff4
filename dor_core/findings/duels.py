"""Two units head to head: who wins how often, what makes the gap, and a weighting for either outcome."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from dor_core.analysis import Analysis, NodeAnalysis
from dor_core.arrays import Flags
from dor_core.errors import DorError
from dor_core.findings.importance import likely
from dor_core.findings.memory import remembered
from dor_core.findings.profile import real_unit
from dor_core.findings.rivalry import draws_are_witnesses, is_sure, row_of
from dor_core.findings.scope import branch, on, on_filled, results_on, terms
from dor_core.robust.prover import ALWAYS_EQUAL, DEPENDS, NEVER_BETTER
from dor_core.wording import graded, is_probable, percent


@dataclass(frozen=True, eq=False)
class Outcome:
    """A value function under which `winner` is strictly ahead."""

    winner: str
    typical: bool
    """The mean of the draws with this outcome. If no draw had it, the function comes from a program instead."""
    parameters: pd.Series
    importance: pd.Series
    values: pd.Series
    """Of the two units."""


@dataclass(frozen=True, eq=False)
class Duel:
    relation: str
    """Of the first unit to the second, proved."""
    verdict: str
    wins: float
    ties: float
    losses: float
    gap: float
    """The first unit's value less the second's, under the barycenter."""
    contributions: pd.DataFrame
    """By indicator: `title`, `contribution` (these add up to the gap), `likely_from`, `likely_to`, the `first` and
    `second` unit's values in the real `unit`, `first_filled` and `second_filled`."""
    outcomes: tuple[Outcome, ...]
    """One for each unit where it depends; otherwise none."""


@remembered
def duel(analysis: Analysis, first: str, second: str, node: str | None = None) -> Duel:
    results, a, b = results_on(analysis, node), row_of(analysis, first), row_of(analysis, second)
    if a == b:
        raise DorError(f"'{first}' is on both sides. Choose another {analysis.study.noun[0]} to compare it with.")
    ranks = results.sampled_ranks
    won, lost = (ranks[first] < ranks[second]).to_numpy(), (ranks[first] > ranks[second]).to_numpy()
    prover = analysis.proofs.on(results.name)
    relation = DEPENDS if won.any() and lost.any() and draws_are_witnesses(analysis) else prover.relation(a, b)
    sides = ((a, b, won), (b, a, lost)) if relation == DEPENDS else ()
    wins, losses = float(won.mean()), float(lost.mean())
    if is_sure(relation, wins, losses):
        verdict = _proved(analysis, results.among([first, second]), relation)
    else:
        verdict = _likely(analysis, results.name, {first: wins, second: losses}, relation)
    return Duel(
        relation,
        verdict,
        wins,
        float((~won & ~lost).mean()),
        losses,
        float(results.barycenter_value[first] - results.barycenter_value[second]),
        _contributions(analysis, a, b, results.name),
        tuple(_outcome(analysis, results.name, *side, pair=[first, second]) for side in sides),
    )


def _outcome(analysis: Analysis, node: str, winner: int, loser: int, won: Flags, pair: list[str]) -> Outcome:
    problem, prover = analysis.problem, analysis.proofs.on(node)
    lead = np.subtract(*problem.features(node, problem.units[[winner, loser]]))
    # The lead is linear, so a mean of winning draws wins. A draw that owes its win to other figures is none of them.
    winning = analysis.draws.weights[won & (analysis.draws.weights @ lead > 0)]
    weights = winning.mean(axis=0) if len(winning) else prover.weights_for(winner, loser)
    return Outcome(
        problem.units[winner],
        bool(len(winning)),
        pd.Series(problem.model.parameters(weights), list(problem.model.parameter_names)),
        pd.Series(problem.model.importance @ weights, problem.indicators),
        pd.Series(problem.features(node, pair) @ weights * problem.unit, pair),
    )


def _proved(analysis: Analysis, pair: NodeAnalysis, relation: str) -> str:
    said = terms(analysis.study)
    upper, lower = pair.units[::-1] if relation == NEVER_BETTER else pair.units
    where, always = on(analysis, pair.name) + said.proviso, f"under every {said.any_weighting}{said.regardless}"
    if relation == ALWAYS_EQUAL:
        text = f"{upper} and {lower} are level{where}, {always}."
    elif pair.possible.at[lower, upper]:
        text = f"{upper} is never behind {lower}{where}{said.regardless}, though the two can be level."
    else:
        text = f"{upper} is surely ahead of {lower}{where}, {always}."
    return text + on_filled(analysis, pair.name, pair.units)


def _likely(analysis: Analysis, node: str, wins: dict[str, float], relation: str) -> str:
    (upper, most), (lower, fewest) = sorted(wins.items(), key=lambda side: -side[1])
    where, drawn = on(analysis, node), terms(analysis.study).drawn
    if not is_probable(most):
        text = f"It is too close to call{where}: {upper} is ahead in {percent(most)} of {drawn}"
    elif most < 1:
        text = f"{upper} is {graded(most)} ahead of {lower}{where}: it leads in {percent(most)} of {drawn}"
    else:
        text = f"{upper} is {graded(most)} ahead of {lower}{where}: it leads in every weighting that was sampled"
    if relation != DEPENDS:
        return f"{text}, and {lower} in {percent(fewest)}. The doubt comes from the figures, not from the weights."
    if fewest:
        return f"{text}, and {lower} in {percent(fewest)}."
    return f"{text}. That is no proof, since a rare weighting puts {lower} ahead."


def _contributions(analysis: Analysis, a: int, b: int, node: str) -> pd.DataFrame:
    draws, leaves = analysis.draws, branch(analysis, node).leaves
    names = [leaf.name for leaf in leaves]
    problem, scores = analysis.problem, draws.scores()
    rows = problem.gap_by_indicator(node, scores[a], scores[b])[problem.indicators.get_indexer(names)]
    low, high = likely(draws.weights @ rows.T)
    raw, filled = analysis.prepared.raw[names], analysis.prepared.filled[names]
    table = {
        "title": [leaf.title for leaf in leaves],
        "contribution": rows @ draws.barycenter,
        "likely_from": low,
        "likely_to": high,
        "first": raw.iloc[a],
        "second": raw.iloc[b],
        "unit": [real_unit(analysis, name) for name in names],
        "first_filled": filled.iloc[a],
        "second_filled": filled.iloc[b],
    }
    return pd.DataFrame(table, names).sort_values("contribution", ascending=False, kind="stable")
