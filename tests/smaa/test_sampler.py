"""The sampler against distributions known in closed form, or drawn by plain rejection."""

from itertools import combinations, pairwise, product

import numpy as np
import pytest
from scipy import stats

from dor_core import Study, analyze
from dor_core.analysis import NotConverged
from dor_core.smaa import sampler
from dor_core.smaa.convergence import autocorrelation_time, split_r_hat
from tests.simulate import random_study

DRAWS = 8_000
# Kolmogorov's bound at the 0.1% level, for draws worth half their number.
CLOSE = 1.95 / (DRAWS / 2) ** 0.5


def draw(study, *preferences):
    entries = [{"criterion": "Overall", **entry} for entry in preferences]
    return analyze(study.replace(preferences=entries), samples=DRAWS).samples


def importance(**statements):
    return {"method": "importance", **statements}


def two_corners():
    data = {"alternatives": ["a", "b"], "columns": {"x": [1, 0], "y": [0, 1]}}
    tree = {"name": "Overall", "children": [{"name": "x"}, {"name": "y"}]}
    return Study.from_dict({"data": data, "criteria": tree, "normalization": "none"})


def test_without_judgements_weights_are_flat_dirichlet():
    for _, weight in draw(random_study(5, 6, 2)).items():
        assert stats.kstest(weight, stats.beta(1, 5).cdf).statistic < CLOSE


def test_ordered_weights_are_a_sorted_dirichlet():
    names = [f"Indicator {n}" for n in range(1, 7)]
    weights = draw(random_study(5, 6, 0), importance(comparisons=list(pairwise(names))))
    centroid = np.cumsum(1 / np.arange(6, 0, -1))[::-1] / 6
    np.testing.assert_allclose(weights.mean(), centroid, atol=0.004)
    assert stats.kstest(6 * weights["Indicator 6"], stats.beta(1, 5).cdf).statistic < CLOSE


@pytest.mark.parametrize("bound", [0.2, 0.45, 0.6])
def test_a_bounded_sum_of_rises_is_a_truncated_beta(bound):
    study = random_study(13, 3, 0, model="general_additive")
    rises = draw(study, importance(at_least={"Indicator 1": bound}, at_most={"Indicator 2": 1}))
    first, whole = rises.filter(like="Indicator 1 ").sum(axis=1), stats.beta(12, 24)
    assert stats.kstest(first, lambda x: 1 - whole.sf(x) / whole.sf(bound)).statistic < CLOSE
    assert stats.kstest(rises["Indicator 1 #5"] / first, stats.beta(1, 11).cdf).statistic < CLOSE


def test_a_card_value_is_sampled_too():
    # Below a value of w there is room for any card value in (0, w], so the density of w grows like w.
    deck = {"method": "cards", "levels": [{"alternatives": ["a"], "cards_below": [None, None]}]}
    assert stats.kstest(draw(two_corners(), deck)["x"], stats.beta(2, 1).cdf).statistic < CLOSE


def test_the_margin_of_a_plain_comparison_is_not():
    weight = draw(two_corners(), {"method": "pairwise", "comparisons": [["a", "b"]]})["x"]
    assert stats.kstest(weight, stats.uniform(0.5, 0.5).cdf).statistic < CLOSE


def test_an_implied_equality_leaves_a_uniform_segment():
    both_ways = [["Indicator 1", "Indicator 2"], ["Indicator 2", "Indicator 1"]]
    weights = draw(random_study(5, 3, 0), importance(comparisons=both_ways))
    np.testing.assert_allclose(weights["Indicator 1"], weights["Indicator 2"], atol=1e-12)
    assert stats.kstest(weights["Indicator 3"], stats.uniform.cdf).statistic < CLOSE


def test_a_thin_slab_is_crossed_and_walked_along():
    slab = importance(at_least={"Indicator 1": 0.3}, at_most={"Indicator 1": 0.300001})
    weights = draw(random_study(5, 4, 0), slab)
    assert stats.kstest(weights["Indicator 1"], stats.uniform(0.3, 1e-6).cdf).statistic < CLOSE
    assert stats.kstest(weights["Indicator 2"] / 0.7, stats.beta(1, 2).cdf).statistic < CLOSE


def test_a_point_is_returned_as_it_is(case):
    analysis = analyze(case("smart_weighted_sum"))
    assert (analysis.convergence.dimension, analysis.convergence.monte_carlo_error) == (0, 0)
    np.testing.assert_allclose(analysis.samples - analysis.fit.parameters, 0, atol=1e-9)


def test_one_capacity_is_a_point_though_its_helpers_are_free():
    data = {"alternatives": ["a", "b", "both"], "columns": {"x": [1, 0, 1], "y": [0, 1, 1]}}
    rating = {"criterion": "Overall", "method": "rating", "scores": {"a": 4, "b": 3, "both": 10}}
    analysis = analyze(two_corners().replace(data=data, model={"kind": "choquet"}, preferences=[rating]))
    assert analysis.convergence.dimension == 0
    np.testing.assert_allclose(analysis.samples - [0.4, 0.3, 0.3], 0, atol=1e-9)
    assert [notice.code for notice in analysis.warnings] == ["single_function"]


@pytest.mark.parametrize("share", [0, 0.4])
def test_capacities_match_rejection_under_the_printed_monotonicity(share):
    box = np.random.default_rng(0).uniform([0, 0, -1, -1, -1], 1, (1_500_000, 5))
    moebius = np.column_stack([box[:, :2], 1 - box.sum(axis=1), box[:, 2:]])
    kept = moebius[:, 0] + (moebius[:, 3] + moebius[:, 4]) / 2 >= share
    for own in range(3):
        pairs = [3 + place for place, pair in enumerate(combinations(range(3), 2)) if own in pair]
        for chosen in product([0, 1], repeat=2):
            kept &= moebius[:, own] + moebius[:, pairs] @ chosen >= 0
    statements = [importance(at_least={"Indicator 1": share})] if share else []
    drawn = draw(random_study(5, 3, 0, model="choquet"), *statements)
    for ours, theirs in zip(drawn.to_numpy().T, moebius[kept].T, strict=True):
        assert stats.ks_2samp(ours, theirs).statistic < 1.95 * (2 / DRAWS + 1 / kept.sum()) ** 0.5


def test_the_seed_decides_the_draws(case):
    first, again, other = (analyze(case("regions_imprecise"), samples=300, seed=seed).samples for seed in (1, 1, 2))
    assert first.equals(again)
    assert not first.equals(other)


def test_samples_are_worth_about_their_number(case):
    runs = [analyze(case("regions_imprecise"), samples=1_000, seed=seed).samples for seed in range(30)]
    worth = runs[0].var().sum() / np.var([run.mean() for run in runs], axis=0, ddof=1).sum()
    assert 600 < worth < 1_700


def test_the_autocorrelation_time_of_a_known_process():
    noise = np.random.default_rng(0).normal(size=(400, 200, 1))
    chains = noise.copy()
    for step in range(1, 400):
        chains[step] = 0.6 * chains[step - 1] + 0.8 * noise[step]
    assert autocorrelation_time(chains)[0] == pytest.approx((1 + 0.6) / (1 - 0.6), rel=0.05)
    assert split_r_hat(noise)[0] == pytest.approx(1, abs=0.01)
    assert split_r_hat(noise + np.arange(200)[:, None] % 2 * 3)[0] > 1.5


def test_a_run_cut_short_warns_and_shows_no_noise(case, monkeypatch):
    monkeypatch.setattr(sampler, "WORK_PER_SAMPLE", 1)
    analysis = analyze(case("regions_general"))
    assert "poor_convergence" in [notice.code for notice in analysis.warnings]
    with pytest.raises(NotConverged, match="noise"):
        _ = analysis.overall.ranking
    assert analysis.overall.necessary.loc["Veneto", "Molise"]
