import pytest

from dor_core import analyze, load_example
from dor_core.advice.first_look import first_look
from tests.simulate import judged_study, random_study

READINGS = ["literal", "fallible"]


@pytest.mark.parametrize("inference", READINGS)
def test_a_first_look_is_near_the_ranking_and_leaves_no_mark_on_it(inference):
    study = load_example().replace(inference=inference, samples=1_000)
    analysis = analyze(study)
    rough, ranking = first_look(analysis, study.criteria.name), analysis.overall.ranking
    assert rough["rank"].is_monotonic_increasing
    assert ((rough - ranking[rough.columns]).abs().mean() < 1).all()
    assert ranking.equals(analyze(study).overall.ranking)
    assert first_look(analysis, study.criteria.name) is None


@pytest.mark.parametrize("inference", READINGS)
@pytest.mark.parametrize("model", ["weighted_sum", "piecewise_linear", "general_additive", "choquet"])
@pytest.mark.parametrize("make", [random_study, judged_study])
def test_every_model_has_a_first_look_at_a_small_study(make, model, inference):
    study = make(8, 4, 2, model=model).replace(inference=inference, samples=200)
    rough = first_look(analyze(study), "Pillar 1")
    assert sorted(rough.index) == sorted(study.data.alternatives)
    assert (rough["rank_from"] <= rough["rank_to"]).all()


@pytest.mark.parametrize("inference", READINGS)
def test_with_one_indicator_it_is_that_indicators_order(inference):
    study = random_study(8, 1, 0).replace(inference=inference)
    rough = first_look(analyze(study), "Overall")
    assert list(rough.index) == list(study.data.to_frame().iloc[:, 0].sort_values(ascending=False).index)
