"""Equal values get equal scores, and different ones do not share a score in silence."""

import numpy as np
import pytest

from dor_core import analyze
from dor_core.preparation import leave_out, prepare, set_indicators
from dor_core.preparation.scales import NORMALIZATIONS, without_noise
from tests.preparation.small import study_of


def codes(study):
    return [notice.code for notice in analyze(study).fit_warnings]


@pytest.mark.parametrize("model", ["weighted_sum", "piecewise_linear", "general_additive", "choquet"])
@pytest.mark.parametrize("normalization", NORMALIZATIONS)
def test_equal_rates_tie_under_every_scale_and_model(awkward, normalization, model):
    study = awkward("wrong_equal_rates").replace(normalization=normalization, model={"kind": model})
    results = analyze(study, samples=200).overall
    assert results.ranking["rank"][["A", "B"]].tolist() == [1, 1]
    assert results.relation.loc["A", "B"] == "always equal"


@pytest.mark.parametrize(("values", "twin"), [([0.1, 0.2, 0.3, None], 1), ([-0.3, 0.0, 0.1, 0.2, None], 1)])
def test_a_filled_mean_ties_with_the_value_that_it_equals(values, twin):
    study = study_of({"x": values}, fill={"method": "mean"}, normalization="percentile_rank")
    scores = prepare(study).values["x"]
    assert scores.iloc[-1] == scores.iloc[twin]


def test_only_noise_is_removed():
    values = np.array([0.1 + 0.2, np.nan, 0.3, 1e-20, 2e-20, 1.0, 1.00000000001, -1e308, 1e308])
    clean = without_noise(values, np.zeros(len(values), dtype=bool))
    np.testing.assert_array_equal(clean, [0.3, *values[1:]])


def test_values_that_share_the_end_of_a_scale_are_named_and_each_remedy_works(awkward):
    study = awkward("wrong_clipped_in_silence")
    [notice] = prepare(study).notices
    assert notice.code == "values_clipped"
    assert "Bigger (1,100) and Big (900) on patents" in notice.message
    for remedy in ("min_max", "percentile_rank"):
        assert not prepare(study.replace(normalization=remedy)).notices
    assert codes(set_indicators(study, ["patents"], better="lower")) == ["values_clipped"]
    assert codes(set_indicators(study, ["patents"], goalposts=(0, 100))) == ["values_clipped"]
    assert codes(set_indicators(study, ["patents"], goalposts=(0, 1000))) == []
    assert codes(set_indicators(study, ["patents"], winsorize=(0, 1))) == []


@pytest.mark.parametrize("model", ["piecewise_linear", "general_additive"])
def test_curves_do_not_pretend_to_keep_the_goalposts(awkward, model):
    assert "goalposts_unused" in codes(awkward("curves_year_two").replace(model={"kind": model}))


def test_under_the_advised_model_scores_rise_with_the_figures(awkward):
    one, two = (
        awkward(name).replace(model={"kind": "weighted_sum"}) for name in ("curves_year_one", "curves_year_two")
    )
    assert codes(two) == []
    assert (analyze(two).overall.value - analyze(one).overall.value).tolist() == pytest.approx([0.5] * 3)


@pytest.mark.parametrize("reading", ["cardinal", "differences"])
@pytest.mark.parametrize("model", ["weighted_sum", "general_additive", "choquet"])
def test_a_last_unit_on_zero_is_no_misfit_unless_cards_were_put_under_it(awkward, model, reading):
    study = awkward("wrong_last_on_zero").replace(model={"kind": model})
    deck = study.preferences[0].replace(reading=reading)
    analysis = analyze(study.with_preference(deck))
    assert (analysis.fit.error, analysis.fit.tolerance, analysis.fit_warnings) == (0, 0, ())
    counted = deck.replace(levels=[*deck.levels[:-1], {"alternatives": ["D"], "cards_below": 3}])
    assert "tolerance_raised" in codes(study.with_preference(counted))


def test_leaving_a_unit_out_says_which_scales_move():
    study = study_of({"x": [1, 2, 3, 9], "y": [3, 2, 1, 2]}, normalization="min_max")
    [note] = leave_out(study, ["D"]).notes
    assert note.startswith("The scale of x is set on")
    assert leave_out(study, ["B"]).notes == ()
