import numpy as np
import pytest
from scipy import stats

from dor_core import analyze, load_example
from dor_core.figures.preparation import before_and_after
from dor_core.preparation import prepare, treat_outliers
from dor_core.preparation.diagnosis import near_duplicates, shape, skewed
from tests.preparation.small import study_of


def test_shape_is_the_sample_skewness_and_excess_kurtosis():
    values = np.random.default_rng(1).lognormal(size=30)
    expected = stats.skew(values, bias=False), stats.kurtosis(values, bias=False)
    assert shape(values * 1e-12) == pytest.approx(expected)


def test_outliers_are_capped_first_then_logged_and_a_dummy_is_left_alone():
    columns = {
        "even": list(range(58)),
        "high": [*range(56), 900, 5000],
        "low": [-900, *range(57)],
        "steep": [2.0**power for power in range(58)],
        "dummy": [0] * 57 + [1],
    }
    study = study_of(columns)
    assert skewed(prepare(study))["extreme"].to_dict() == {"high": "z", "low": "A", "steep": "z", "dummy": "z"}
    treated = treat_outliers(study)
    assert [(leaf.winsorize, leaf.log) for leaf in treated.criteria.leaves] == [
        (None, None),
        ((0, 2), None),
        ((1, 0), None),
        (None, True),
        (None, None),
    ]
    assert list(skewed(prepare(treated)).index) == ["dummy"]


def test_near_duplicates_are_found():
    random = np.random.default_rng(2)
    common = random.normal(size=25)
    a, b, c, d = common + 0.5 * random.normal(size=(4, 25))
    columns = {"a": a, "b": b, "c": c, "turned": -d, "copy": 3 * a + 1}
    prepared = prepare(study_of({name: values.tolist() for name, values in columns.items()}))
    assert near_duplicates(prepared).to_numpy().tolist() == [["a", "copy", pytest.approx(1)]]


def test_the_plot_shows_values_and_scores_and_marks_what_was_filled():
    study = study_of(
        {"x": [10, None, 30]}, {"x": {"better": "lower"}}, fill={"method": "mean"}, normalization="min_max"
    )
    chart = before_and_after(prepare(study), "x")
    before, after = chart.figure.data
    assert (before.x, after.x) == ((10, 20, 30), (1, 0.5, 0))
    assert list(after.marker.symbol) == ["circle", "diamond", "circle"]
    assert chart.title == "On x, scores run from 0.00 (C) to 1.00 (A)"


def test_the_gapminder_example_fits_and_each_country_has_its_own_code():
    study = load_example("gapminder")
    assert len(set(study.data.codes)) == len(study.data.alternatives) == 142
    assert study.data.to_frame().loc["Japan", "life_expectancy"] == 82.6
    analysis = analyze(study)
    assert analysis.fit_warnings == ()
