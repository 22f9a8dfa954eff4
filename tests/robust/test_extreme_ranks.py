import tracemalloc
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from dor_core import analyze
from dor_core.analysis.proofs import Proofs
from dor_core.robust import extreme_ranks
from dor_core.solver import LinearProgram
from dor_core.ties import rank
from tests.simulate import judged_study, random_study, study_of, true_values, with_honest_decks


@pytest.mark.parametrize("seed", range(4))
def test_two_indicators_against_a_sweep_of_the_one_weight(seed):
    analysis = analyze(random_study(12, 2, 0, seed))
    x, y = analysis.prepared.values.to_numpy().T
    slopes = (x - y)[:, None] - (x - y)
    crossings = ((y - y[:, None])[slopes != 0] / slopes[slopes != 0]).clip(0, 1)
    weights = np.unique(np.r_[0, crossings, 1])
    weights = np.r_[weights, (weights[1:] + weights[:-1]) / 2]
    ranks = rank(np.outer(weights, x) + np.outer(1 - weights, y))
    extremes = analysis.overall.extreme_ranks(seconds=600)
    assert extremes["best_rank"].tolist() == ranks.min(axis=0).tolist()
    assert extremes["worst_rank"].tolist() == ranks.max(axis=0).tolist()


@pytest.mark.parametrize("model", ["weighted_sum", "piecewise_linear", "general_additive", "choquet"])
def test_an_honest_users_true_ranking_is_never_contradicted(model):
    study = judged_study(9, 4, 2, seed=5, model=model, references=4)
    analysis = analyze(study)
    for name, truth in true_values(study, seed=5).items():
        values, node = truth.to_numpy(), analysis[name]
        assert (values[:, None] >= values - 1e-9)[node.necessary].all()
        extremes = node.extreme_ranks(seconds=600)
        assert ((extremes["best_rank"] <= rank(values)) & (rank(values) <= extremes["worst_rank"])).all()


def test_out_of_time_the_figures_are_bounds_and_marked_so():
    node = analyze(random_study(60, 6, 0)).overall
    unit = node.ranking.index[30]
    hurried = node.extreme_ranks([unit], seconds=1e-9).iloc[0]
    assert not hurried["best_is_exact"]
    assert not hurried["worst_is_exact"]
    assert hurried["best_rank"] <= node.sampled_ranks[unit].min()
    assert hurried["worst_rank"] >= node.sampled_ranks[unit].max()


def test_a_narrow_gap_does_not_pass_for_a_tie():
    # u4 can only match every rival but one by closing the gap of 0.001, which takes a card value of zero.
    table = pd.DataFrame([[1, 1, 7], [4, 5, 5], [6, 0, 4], [1, 3, 8], [4, 0, 4], [1, 6, 8], [8, 5, 7]], dtype=float)
    study = study_of(table.rename(index="u{}".format, columns=str), 0, "general_additive")
    scores = {"u5": 80.001, "u1": 80, "u3": 50, "u0": 20}
    study = study.replace(preferences=[{"criterion": "Overall", "method": "rating", "scores": scores}])
    assert analyze(study).overall.extreme_ranks(seconds=600)["best_rank"].tolist() == [5, 2, 2, 4, 3, 1, 1]


def test_one_unit_among_thousands_needs_no_table_of_rivals_by_rivals(monkeypatch):
    node = analyze(random_study(4000, 3, 0), samples=100).overall
    unit = node.ranking.index[2000]
    monkeypatch.setattr(extreme_ranks, "_search", lambda program, deadline: (None, False))
    tracemalloc.start()
    try:
        node.extreme_ranks([unit], seconds=600)
        assert tracemalloc.get_traced_memory()[1] < 10_000_000
    finally:
        tracemalloc.stop()


def test_all_the_runs_for_one_rank_share_its_seconds(monkeypatch):
    # A clock that only the mixed-integer runs move, and a check that rejects every answer, as a narrow gap can.
    clock, limits, run = SimpleNamespace(now=0), [], LinearProgram.run

    def timed_run(program):
        if (limit := program.highs.getOptions().time_limit) < np.inf:
            clock.now += 1
            limits.append(limit)
        return run(program)

    node = analyze(random_study(14, 3, 0)).overall
    monkeypatch.setattr(LinearProgram, "run", timed_run)
    monkeypatch.setattr(extreme_ranks, "time", SimpleNamespace(monotonic=lambda: clock.now))
    monkeypatch.setattr(extreme_ranks.ExtremeRanks, "_can_match", lambda self, leads: not len(leads))
    assert not node.extreme_ranks([node.ranking.index[3]], seconds=2).iloc[0]["best_is_exact"]
    assert limits == [2, 1, 2]


@pytest.mark.parametrize("node", ["Overall", "Pillar 1"])
def test_sets_that_the_time_does_not_reach_still_leave_a_true_bound(node):
    study = random_study(12, 4, 2)
    analyses = [analyze(with_honest_decks(study, true_values(study, seed), references=3)) for seed in range(3)]
    search = Proofs(analyses[0].problem, [own.proofs.sets[0] for own in analyses]).extreme_ranks(node)
    hurried = [(search.best(unit, 0), search.worst(unit, 0)) for unit in range(12)]
    assert search._search.cache_info().currsize == 1
    for unit, (best, worst) in enumerate(hurried):
        assert best.rank <= search.best(unit, 600).rank <= search.worst(unit, 600).rank <= worst.rank
    assert any(worst.rank < 12 for _, worst in hurried)
