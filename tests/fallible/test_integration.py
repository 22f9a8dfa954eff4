"""The draws against sums over a grid, with the model of docs/method.md written out again."""

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

from dor_core import analyze
from dor_core.fallible.posterior import LEAST_SLIP, SLIP_LOG_SPREAD, TYPICAL_SLIP
from tests.fallible.small import COLUMNS, FLAT, NESTED, UNITS, deck, said, small

SCORES = pd.DataFrame(COLUMNS, UNITS) / 10
NORMAL = np.linspace(-4, 5, 46)
SLIPS, SLIP_MASS = LEAST_SLIP + TYPICAL_SLIP * np.exp(SLIP_LOG_SPREAD * NORMAL), stats.norm.pdf(NORMAL)
SLOPES = np.pi / np.sqrt(6) / SLIPS


def grid(tree):
    """Weights that are all equally likely before any judgement."""
    u, v = (each.ravel() for each in np.meshgrid(*[(np.arange(80) + 0.5) / 80] * 2))
    outer = np.sqrt(u) if tree is FLAT else u
    return np.column_stack([outer * v, outer * (1 - v), 1 - outer])


def spreads(weights, node="All"):
    values = (weights * ([1, 1, 0] if node == "P" else 1)) @ SCORES.to_numpy().T
    return pd.DataFrame(values / values.std(axis=1, keepdims=True), columns=UNITS)


def counted(values, order, steps):
    """The normal density of the seen gaps b·steps, integrated exactly over the size b."""
    gaps, said = -np.diff(values[list(order)].to_numpy()), np.array(steps) / sum(steps)
    precision = np.linalg.inv(np.diff(np.eye(len(order)), axis=0) @ np.diff(np.eye(len(order))))
    own, mixed, true = said @ precision @ said, gaps @ precision @ said, ((gaps @ precision) * gaps).sum(axis=1)
    peak = mixed[:, None] / np.sqrt(own) / SLIPS
    # The moments of a normal curve over the positive half, by the recursion that integration by parts gives.
    moments = [np.sqrt(2 * np.pi) * special.ndtr(peak)]
    moments.append(np.exp(-(peak**2) / 2) + peak * moments[0])
    for power in range(2, len(steps)):
        moments.append(peak * moments[-1] + (power - 1) * moments[-2])
    return moments[-1] * np.exp((peak**2 - true[:, None] / SLIPS**2) / 2)


def ordered(values, order):
    def picked_in_turn(strengths):
        return np.prod([special.softmax(strengths[:, at:], axis=1)[:, 0] for at in range(len(order))], axis=0)

    strengths = values[list(order)].to_numpy()[:, :, None] * SLOPES
    return picked_in_turn(strengths) + picked_in_turn(-strengths[:, ::-1])


def above(values, better, worse):
    return special.expit((values[better] - values[worse]).to_numpy()[:, None] * SLOPES)


def level(values, one, other):
    lead = (values[one] - values[other]).to_numpy()[:, None]
    return special.expit((lead + 0.15) * SLOPES) - special.expit((lead - 0.15) * SLOPES)


def holds(condition):
    return condition[:, None] * np.ones(len(SLIPS))


CASES = {
    "no judgement": (NESTED, [], lambda w: holds(np.ones(len(w)))),
    "cards": (FLAT, [deck("DCAE", [199, 99, 499])], lambda w: counted(spreads(w), "DCAE", [2, 1, 5])),
    "cards against the data": (FLAT, [deck("ECD", [299, 99])], lambda w: counted(spreads(w), "ECD", [3, 1])),
    "two decks and a pillar": (
        NESTED,
        [deck("DAB", [99, 299]), deck("CFE", [99, 399]), deck("CAB", [199, 299], "P")],
        lambda w: (
            counted(spreads(w), "DAB", [1, 3])
            * counted(spreads(w), "CFE", [1, 4])
            * counted(spreads(w, "P"), "CAB", [2, 3])
        ),
    ),
    "an order": (NESTED, [deck("BCAF")], lambda w: ordered(spreads(w), "BCAF")),
    "a tie": (FLAT, [deck(["AB"])], lambda w: level(spreads(w), "A", "B")),
    "importance across levels": (
        NESTED,
        [said("pairwise", comparisons=[["B", "C"]]), said("importance", comparisons=[["x", "z"]], at_most={"y": 0.6})],
        lambda w: above(spreads(w), "B", "C") * holds((w[:, 0] >= w[:, 2]) & (w[:, 1] <= 0.6)),
    ),
    "importance alone": (
        NESTED,
        [said("importance", each_indicator_at_least=0.15)],
        lambda w: holds((w >= 0.15).all(axis=1)),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_draws_follow_the_posterior(name):
    tree, preferences, likelihood = CASES[name]
    weights = grid(tree)
    mass = likelihood(weights) @ SLIP_MASS
    mass /= mass.sum()
    mean, values = mass @ weights, spreads(weights).to_numpy()

    analysis = analyze(small(*preferences, tree=tree), samples=10_000)
    assert analysis.samples.mean().to_numpy() == pytest.approx(mean, abs=0.012)
    assert analysis.samples.std().to_numpy() == pytest.approx(np.sqrt(mass @ (weights - mean) ** 2), abs=0.012)
    winning = np.einsum("g,gab->ab", mass, values[:, :, None] > values[:, None, :])
    assert analysis.overall.pairwise_winning.loc[UNITS, UNITS].to_numpy() == pytest.approx(winning, abs=0.025)


@pytest.mark.parametrize("name", ["cards", "cards against the data"])
def test_the_slip_that_is_reported_is_the_posteriors_median(name):
    tree, preferences, likelihood = CASES[name]
    mass = likelihood(grid(tree)).sum(axis=0) * SLIP_MASS
    median = np.interp(0.5, (mass.cumsum() - mass / 2) / mass.sum(), SLIPS)
    assert analyze(small(*preferences, tree=tree)).fit.slip == pytest.approx(median, rel=0.06)
