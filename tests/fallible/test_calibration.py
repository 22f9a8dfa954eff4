"""Simulation-based calibration (Talts and others, 2018): with a truth drawn from the prior and cards drawn from the
truth, the truth's place among the posterior draws is uniform."""

import numpy as np
import pytest
from scipy import stats

from dor_core import analyze
from dor_core.fallible.posterior import LEAST_SLIP, SLIP_LOG_SPREAD, TYPICAL_SLIP
from tests.fallible.small import NESTED, UNITS, deck, small


def places(model, seed):
    """The place of one weight, of the slip, and of a lead that the cards bear on. Draws that ignored the cards would
    pass on the first two."""
    random = np.random.default_rng([seed, 11])
    before = analyze(small(tree=NESTED, model=model, seed=seed, samples=2))
    truth, slip = before.draws.weights[0], LEAST_SLIP + TYPICAL_SLIP * random.lognormal(0, SLIP_LOG_SPREAD)
    decks = []
    for node in ("P", "All"):
        values, chosen = before.problem.features(node) @ truth, random.choice(len(UNITS), 4, replace=False)
        seen = values[chosen] / values.std() + slip * random.normal(size=4)
        order, gaps = chosen[np.argsort(-seen)], -np.diff(np.sort(seen)[::-1])
        cards = np.maximum(np.round(900 * gaps / gaps.sum()) - 1, 0).astype(int)
        decks.append(deck([UNITS[at] for at in order], cards.tolist(), node))
    after = analyze(before.study.replace(preferences=decks, samples=200))
    lead = before.problem.features("All")[order[0]] - before.problem.features("All")[order[-1]]
    drawn = after.draws.weights
    return (
        (drawn[:, 0] < truth[0]).mean(),
        (after.engine.estimate.slips < slip).mean(),
        (drawn @ lead < truth @ lead).mean(),
    )


@pytest.mark.parametrize(
    ("model", "judges"), [("weighted_sum", 80), ("piecewise_linear", 30), ("general_additive", 30), ("choquet", 30)]
)
def test_the_truth_lies_anywhere_among_the_draws(model, judges):
    for column in np.transpose([places(model, seed) for seed in range(judges)]):
        assert stats.kstest(column, "uniform").pvalue > 0.005
        # Draws that are too narrow or too wide show best in the distance from the middle.
        assert stats.kstest(np.abs(2 * column - 1), "uniform").pvalue > 0.005
