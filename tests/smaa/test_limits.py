import pytest

from dor_core import DorError, analyze, lazy, limits
from dor_core.analysis import literal
from tests.simulate import judged_study, true_values, with_honest_decks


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


def panel_of(count):
    study = judged_study(12, 4, 0).replace(samples=200)
    decks = (with_honest_decks(study, true_values(study, seed)).preferences for seed in range(count))
    return study.replace(preferences=[], people=[{"name": f"P{n}", "preferences": own} for n, own in enumerate(decks)])


def test_a_panel_whose_programs_would_not_fit_is_refused_before_anyone_is_solved(monkeypatch):
    monkeypatch.setattr(limits, "PANEL_CELLS", 2 * 5 * (5 + 4))
    assert len(analyze(panel_of(2)).people) == 2
    monkeypatch.delattr(literal, "solve")
    with pytest.raises(DorError, match="135 coefficients in these people's judgements"):
        analyze(panel_of(3))


def test_the_hulls_of_many_people_are_not_all_kept(monkeypatch):
    monkeypatch.setattr(lazy, "_BULKY_BYTES", 1)
    analysis = analyze(panel_of(3), seed=16)
    assert len(analysis.overall.ranking) == 12
    assert sum("hull" in vars(person.engine) for person in analysis.people.values()) == 1
