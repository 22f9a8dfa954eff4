"""An indicator that is best at a target or within a band, and goalposts that hold a scale."""

import numpy as np
import pytest

from dor_core import DorError, Study, analyze
from dor_core.preparation import leave_out, prepare, set_indicators
from dor_core.preparation.goalposts import ends_of, with_scales_of
from dor_core.preparation.scales import NORMALIZATIONS
from tests.preparation.small import study_of


def scores(values, normalization="min_max", **keys):
    return prepare(study_of({"x": values}, {"x": keys}, normalization=normalization)).values["x"].tolist()


def test_the_score_falls_with_the_distance_on_either_side():
    assert scores([0, 1, 2, 3, 6], best=2) == [0.5, 0.75, 1, 0.75, 0]
    assert scores([0, 1, 2, 3, 7], best=[1, 3]) == [0.75, 1, 1, 1, 0]


def test_goalposts_give_each_side_its_own_slope():
    assert scores([-5, 0, 1, 2, 7, 12], best=2, goalposts=[0, 12]) == [0, 0, 0.5, 1, 0.5, 0]


@pytest.mark.parametrize("normalization", NORMALIZATIONS)
def test_equal_distances_tie_and_the_band_raises_no_warning(normalization):
    study = study_of({"x": [0.1, 0.2, 0.25, 0.3, 0.4, 0.9]}, {"x": {"best": [0.2, 0.3]}}, normalization=normalization)
    assert analyze(study, samples=50).overall.ranking["rank"].sort_index().tolist() == [4, 1, 1, 1, 4, 6]
    assert "values_clipped" not in [notice.code for notice in prepare(study).notices]


@pytest.mark.parametrize(
    ("keys", "fault"),
    [
        ({"best": [3, 1]}, "from a lower number"),
        ({"best": 2, "better": "lower"}, "cannot also have a direction"),
        ({"best": 2, "log": True}, "cannot also have a logarithm"),
        ({"best": 2, "goalposts": [2, 5]}, "either side"),
    ],
)
def test_a_target_that_makes_no_sense_is_refused(keys, fault):
    with pytest.raises(DorError, match=fault):
        scores([1, 2, 3], **keys)


def test_a_target_and_a_direction_replace_each_other_and_are_saved():
    study = study_of({"x": [1, 2, 4]}, {"x": {"better": "lower", "log": True, "goalposts": [1, 2]}})
    aimed = Study.from_json(set_indicators(study, ["x"], best=3).to_json())
    assert aimed.criteria.find("x").to_dict() == {"name": "x", "best": [3, 3]}
    assert ends_of(aimed, "x") == (1, 5)
    assert set_indicators(aimed, ["x"], better="higher").criteria.find("x").direction == "higher"


@pytest.mark.parametrize("normalization", ["six_sigma", "min_max"])
def test_goalposts_can_hold_the_scores_when_a_unit_leaves(normalization):
    columns = dict(zip("xyz", np.random.default_rng(1).lognormal(size=(3, 9)).tolist(), strict=True))
    study = study_of(columns, {"y": {"log": True}, "z": {"better": "lower"}}, normalization=normalization)
    before = prepare(study)
    gone = before.raw["x"].idxmax()
    fewer = leave_out(study, [gone]).study
    assert not np.allclose(prepare(fewer).values, before.values.drop(gone))
    np.testing.assert_allclose(prepare(with_scales_of(fewer, before)).values, before.values.drop(gone), atol=1e-12)


def test_no_goalposts_are_offered_for_percentile_ranks():
    study = study_of({"x": [1, 2, 3, 9]}, normalization="percentile_rank")
    assert with_scales_of(leave_out(study, ["B"]).study, prepare(study)) is None
