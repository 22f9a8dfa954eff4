"""Gaps in a series, and the order of the others when a unit leaves."""

import numpy as np
import pandas as pd
import pytest

from dor_core.preparation import leave_out
from dor_core.preparation.diagnosis import copies
from dor_core.preparation.reordering import overtakes
from dor_core.preparation.series import fill_series
from tests.preparation.small import study_of


def test_a_series_is_filled_as_pandas_fills_it():
    random, years = np.random.default_rng(0), [2000, 2001, 2005, 2006, 2010, 2020]
    values = np.where(random.random((200, 6)) < 0.5, np.nan, random.normal(size=(200, 6)))
    by_year, periods = pd.DataFrame(values.T, years), [str(year) for year in years]
    np.testing.assert_allclose(fill_series(values, periods, "interpolate"), by_year.interpolate("index").T, atol=1e-12)
    np.testing.assert_array_equal(fill_series(values, periods, "carry_forward"), by_year.ffill().T)


def test_only_a_change_of_order_is_an_overtake():
    before = pd.Series({"A": 1, "B": 2, "C": 3, "D": 4})
    assert overtakes(before, pd.Series({"B": 1, "C": 2, "D": 3})) == []
    assert overtakes(before, pd.Series({"B": 1, "C": 3, "D": 2})) == [("D", "C")]


@pytest.mark.parametrize(("model", "is_said"), [("weighted_sum", False), ("piecewise_linear", True)])
def test_goalposts_do_not_hold_a_curve_whose_end_unit_leaves(model, is_said):
    leaves = {name: {"goalposts": (0, 10)} for name in "xy"}
    study = study_of({"x": [1, 2, 3, 9], "y": [3, 2, 1, 2]}, leaves, model={"kind": model})
    assert bool(leave_out(study, ["D"]).notes) == is_said


def test_counts_that_one_giant_dominates_are_no_copies_of_each_other():
    small = np.random.default_rng(0).random((2, 20))
    table = pd.DataFrame({"a": [1e6, *small[0]], "b": [1e6, *small[1]]}).assign(c=lambda table: 5 - 3 * table["a"])
    assert copies(table) == {"c": "a"}
