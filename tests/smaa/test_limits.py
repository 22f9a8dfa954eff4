import pytest

from dor_core import DorError, analyze, lazy, limits
from tests.simulate import judged_study


def test_the_ranks_of_many_pillars_are_not_all_kept(monkeypatch):
    monkeypatch.setattr(lazy, "_BULKY_BYTES", 2 * 30 * 200 * 2)
    analysis = analyze(judged_study(30, 10, 5), samples=200)
    first = analysis.overall.sampled_ranks
    for node in analysis.values():
        _ = node.ranking
    assert ["_ranks" in vars(node) for node in analysis.values()] == [False] * 4 + [True] * 2
    assert analysis.overall.sampled_ranks.equals(first)


def test_too_many_dimensions_are_refused_before_sampling_and_proofs_remain(monkeypatch):
    monkeypatch.setattr(limits, "DISTINCT_PARAMETERS", 15)
    analysis = analyze(judged_study(8, 4, 0, model="general_additive", references=8))
    overall, distinct = analysis.overall, {tuple(column) for column in analysis.problem.features("Overall").T}
    with pytest.raises(DorError, match=f"{len(distinct)} parameters that the judgements tell apart"):
        _ = overall.ranking
    assert overall.necessary.sum(axis=None) == 8 * 9 / 2
    assert len(analyze(judged_study(8, 4, 0, model="general_additive", references=2), samples=200).overall.ranking) == 8
