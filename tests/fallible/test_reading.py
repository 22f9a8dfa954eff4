"""What the fallible reading promises its users."""

import numpy as np
import pandas as pd
import pytest

from dor_core import DorError, Study, analyze, load_example
from tests.fallible.small import COLUMNS, EVERY_WAY, FLAT, MODELS, NESTED, UNITS, deck, said, small
from tests.faults.conftest import awkward  # noqa: F401
from tests.judges import HABITS, Judge
from tests.simulate import awkward_study


def estimated(study, samples=1_000):
    return analyze(study.replace(inference="fallible"), samples=samples)


@pytest.mark.parametrize(("way", "model"), [(way, MODELS[at % 4]) for at, way in enumerate(EVERY_WAY)])
def test_every_way_to_judge_moves_the_draws_its_way(way, model):
    before, after = (estimated(small(*judged, model=model)).overall for judged in ([], [EVERY_WAY[way]]))
    assert after.pairwise_winning.loc["A", "B"] > before.pairwise_winning.loc["A", "B"] + 0.1


@pytest.mark.parametrize(("seed", "model"), [(seed, MODELS[seed % 4]) for seed in range(12)])
def test_no_cards_are_refused_or_leave_a_single_function(seed, model):
    analysis = estimated(awkward_study(seed, model))
    assert analysis.convergence.is_usable
    assert analysis.samples.std().max() > 0.02
    assert {warning.code for warning in analysis.warnings} <= {"values_clipped", "constant_indicator"}


def test_a_pillar_is_not_shrunk_to_hide_a_misfit():
    # D beats E on both of the pillar's indicators.
    analysis = estimated(small(deck("EFD", [5, 5], "P"), tree=NESTED), 5_000)
    assert analysis.barycenter["z"] == pytest.approx(0.5, abs=0.02)
    assert analysis.fit.slip > 2 * estimated(small(deck("DFE", [5, 5], "P"), tree=NESTED)).fit.slip


@pytest.mark.parametrize("model", MODELS)
def test_a_pillar_does_not_count_more_for_having_more_indicators(model):
    analysis = estimated(small(tree=NESTED, model=model), 5_000)
    importance = analysis.draws.weights @ analysis.problem.model.importance.T
    assert importance.mean(axis=0) == pytest.approx([0.25, 0.25, 0.5], abs=0.02)


def test_the_zero_card_changes_nothing():
    near, far, unknown = (estimated(small(deck("DCE", [1, 3], zero=zero))).samples for zero in (0, 90, (None, None)))
    pd.testing.assert_frame_equal(near, far)
    pd.testing.assert_frame_equal(near, unknown)


def test_one_order_entered_three_ways_gives_one_result(awkward):  # noqa: F811
    names = ["same_as_interval_deck", "same_as_ratio_deck", "same_as_statement"]
    shares = [
        estimated(awkward(name).replace(seed=seed), 10_000).overall.rank_acceptability
        for seed, name in enumerate(names)
    ]
    assert np.ptp(shares, axis=0).max() < 0.03


def test_each_deck_has_its_own_card_value():
    fine, coarse = (
        estimated(small(deck("DCE", [49, 149]), deck("ABE", cards)), 5_000) for cards in ([99, 399], [24, 99])
    )
    assert fine.barycenter.to_numpy() == pytest.approx(coarse.barycenter.to_numpy(), abs=0.015)


def test_a_seed_repeats_its_draws():
    first, again, other = (estimated(small(EVERY_WAY["ranges"], seed=seed)).samples for seed in (3, 3, 4))
    pd.testing.assert_frame_equal(first, again)
    assert not first.equals(other)


FIRM = {
    "an order": (said("importance", comparisons=[["y", "x"]]), lambda w: w[:, 1] - w[:, 0]),
    "an equality": (said("importance", comparisons=[["x", "z"], ["z", "x"]]), lambda w: -np.abs(w[:, 0] - w[:, 2])),
    "a narrow band": (
        said("importance", at_least={"P": 0.3}, at_most={"P": 0.301}),
        lambda w: 0.0005 - np.abs(w[:, 2] - 0.6995),
    ),
    "no share": (said("importance", at_most={"x": 0}), lambda w: -w[:, 0]),
    "no share for a pillar": (said("importance", at_most={"P": 0}), lambda w: w[:, 2] - 1),
    "a share of a pillar": (said("importance", "P", at_least={"y": 0.8}), lambda w: w[:, 1] - 4 * w[:, 0]),
    "a single point": (said("importance", at_least={"x": 0.2, "y": 0.5, "z": 0.3}), lambda w: -np.abs(w[:, 1] - 0.5)),
}


@pytest.mark.parametrize("model", ["weighted_sum", "piecewise_linear", "choquet"])
@pytest.mark.parametrize("name", FIRM)
def test_importance_statements_hold_in_every_draw_whatever_the_cards(name, model):
    statement, slack = FIRM[name]
    analysis = estimated(small(statement, EVERY_WAY["exact cards"], deck("AB", node="P"), tree=NESTED, model=model))
    assert slack(analysis.draws.weights @ analysis.problem.model.importance.T).min() > -1e-7
    assert analysis.warnings == ()


def test_importance_statements_that_clash_are_named():
    with pytest.raises(DorError, match="x counts for at least 70%"):
        analyze(small(said("importance", at_least={"x": 0.7, "y": 0.6}), EVERY_WAY["ranges"]))


@pytest.mark.parametrize("model", MODELS)
def test_what_is_proved_depends_on_no_card(model):
    firm = said("importance", at_least={"z": 0.4})
    judged = estimated(small(firm, deck("EBAD", [3, 3, 3]), model=model)).overall
    literal = analyze(small(firm, model=model, inference="literal")).overall
    pd.testing.assert_frame_equal(judged.necessary, literal.necessary)
    pd.testing.assert_frame_equal(judged.extreme_ranks(), literal.extreme_ranks())
    assert judged.necessary.loc["D", "E"]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    "columns",
    [{"x": [5] * 6}, {"x": [5] * 6, "y": [1] * 6}, {"y": COLUMNS["x"], "z": COLUMNS["x"]}],
    ids=["a constant indicator", "a constant pillar", "one indicator three times"],
)
def test_data_that_tell_little_still_give_a_result(columns, model):
    data = {"alternatives": UNITS, "columns": COLUMNS | columns}
    analysis = estimated(small(deck("ACB", [1, 2]), deck("CAB", [1, 2], "P"), tree=NESTED, model=model, data=data))
    assert analysis.overall.rank_acceptability.sum(axis=1).to_numpy() == pytest.approx(1)
    assert np.isfinite(analysis.samples.to_numpy()).all()


def test_the_units_of_measure_change_nothing():
    def winning(factor):
        data = {"alternatives": UNITS, "columns": {name: [factor * v for v in each] for name, each in COLUMNS.items()}}
        study = small(EVERY_WAY["ranges"], tree=FLAT, data=data, normalization="none")
        return estimated(study, 5_000).overall.pairwise_winning.to_numpy()

    assert winning(1e9) == pytest.approx(winning(1e-6), abs=0.03)


def test_likely_ranks_hold_the_truth_of_people_who_misjudge():
    italy: Study = load_example().replace(preferences=[], model={"kind": "weighted_sum"})
    nodes = [node.name for node in italy.criteria.inner_nodes]
    judges = [Judge(italy, seed, habit=habit) for seed, habit in enumerate([None, *HABITS] * 3)]
    scores = pd.DataFrame(judge.score(estimated(judge.judged(nodes, "ranges"))) for judge in judges).mean()
    assert scores["held"] >= 0.9
    assert scores["width"] <= 7.8
    assert scores["tau"] > np.mean([judge.tau(judge.equal_weights()) for judge in judges]) + 0.1
