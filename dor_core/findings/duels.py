"""Two units head to head: who wins how often, what makes the gap, and a weighting for either outcome."""

from dataclasses import dataclass

import pandas as pd

from dor_core.analysis import Analysis, NodeAnalysis
from dor_core.errors import DorError
from dor_core.findings.importance import likely
from dor_core.findings.memory import remembered
from dor_core.findings.profile import real_unit
from dor_core.findings.rivalry import row_of
from dor_core.findings.scope import branch, on, results_on
from dor_core.robust.prover import ALWAYS_EQUAL, DEPENDS, NEVER_WORSE
from dor_core.wording import percent


@dataclass(frozen=True, eq=False)
class Outcome:
    """A compatible function under which `winner` is strictly ahead."""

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
    prover, ranks = analysis.proofs.on(results.name), results.sampled_ranks
    won, lost = (ranks[first] < ranks[second]).to_numpy(), (ranks[first] > ranks[second]).to_numpy()
    relation = DEPENDS if won.any() and lost.any() else prover.relation(a, b)
    outcomes = []
    if relation == DEPENDS:
        for winner, loser, draws in ((a, b, won), (b, a, lost)):
            # The compatible set is convex and the lead is linear, so a mean of winning draws fits and wins.
            weights = analysis.draws.weights[draws].mean(axis=0) if draws.any() else prover.weights_for(winner, loser)
            problem = analysis.problem
            values = problem.features(results.name, [first, second]) @ weights * problem.unit
            outcomes.append(
                Outcome(
                    results.units[winner],
                    bool(draws.any()),
                    pd.Series(problem.model.parameters(weights), list(problem.model.parameter_names)),
                    pd.Series(problem.model.importance @ weights, problem.indicators),
                    pd.Series(values, [first, second]),
                )
            )
    wins, losses = float(won.mean()), float(lost.mean())
    return Duel(
        relation,
        _verdict(results.among([first, second]), relation, wins, losses, on(analysis, node)),
        wins,
        float((~won & ~lost).mean()),
        losses,
        float(results.barycenter_value[first] - results.barycenter_value[second]),
        _contributions(analysis, a, b, results.name),
        tuple(outcomes),
    )


def _verdict(pair: NodeAnalysis, relation: str, wins: float, losses: float, where: str) -> str:
    first, second = pair.units
    if relation == ALWAYS_EQUAL:
        return f"{first} and {second} are level{where} under every weighting that fits."
    if relation != DEPENDS:
        upper, lower = (first, second) if relation == NEVER_WORSE else (second, first)
        if pair.possible.at[lower, upper]:
            return f"{upper} is never behind {lower}{where}, though some weightings that fit leave them level."
        return f"{upper} is surely ahead of {lower}{where}, under every weighting that fits."
    (most, upper), (fewest, lower) = sorted([(wins, first), (losses, second)], key=lambda side: -side[0])
    if not fewest:
        return (
            f"It depends{where}, but barely: {upper} is ahead in {percent(most)} of the sampled weightings, and "
            f"yet some rare ones that fit put {lower} ahead."
        )
    return (
        f"It depends{where}: {upper} is ahead in {percent(most)} of the weightings that fit, and {lower} in "
        f"{percent(fewest)}."
    )


def _contributions(analysis: Analysis, a: int, b: int, node: str) -> pd.DataFrame:
    draws, leaves = analysis.draws, branch(analysis, node).leaves
    names = [leaf.name for leaf in leaves]
    problem = analysis.problem
    rows = problem.gap_by_indicator(node, problem.values[a], problem.values[b])[problem.indicators.get_indexer(names)]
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
