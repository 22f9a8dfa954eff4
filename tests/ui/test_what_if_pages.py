"""The what-if page and the report page in states that are hard to reach in a browser."""

import numpy as np
import pandas as pd
import pytest

from dor_core import limits, load_example
from dor_core.whatif import keep_scenario, pin_baseline
from tests.doubt.test_doubt import over_years
from tests.simulate import judged_study, random_study, study_of
from tests.ui import test_results_pages
from tests.ui.test_results_pages import words

visit = test_results_pages.visit
TABLE = pd.DataFrame({"x": [1.0, 0.0, 0.6], "y": [0.0, 1.0, 0.6]}, list("ABC"))
A_OVER_B = study_of(TABLE, 0).replace(
    samples=200, preferences=[{"criterion": "Overall", "method": "pairwise", "comparisons": [["A", "B"]]}]
)


@pytest.mark.parametrize(
    "study",
    [
        random_study(2, 1, 0),
        judged_study(8, 4, 2, model="general_additive", references=3),
        random_study(limits.PAIRWISE_UNITS + 1, 2, 0),
    ],
    ids=["smallest", "free curves", "past the pairwise limit"],
)
def test_every_question_gets_an_answer(visit, study):
    study = pin_baseline(study.replace(samples=300)).replace(normalization="min_max")
    last = study.data.alternatives[-1]
    for view in ({"ask": "study"}, {"ask": "values"}, {"ask": "weights"}):
        assert visit(study, "what_if", **view).get("plotly_chart"), view
    assert "scores do not move" in words(app := visit(study, "what_if", ask="target", unit=last)) or app.success
    assert "This is the changed study" in words(visit(study, "report"))


def test_a_change_that_leaves_no_result_can_be_taken_back(visit):
    app = visit(A_OVER_B, "what_if")
    app.selectbox(key="try_without").select("x").run()
    assert "B is better" in app.error[0].value
    next(button for button in app.button if button.label == "Go back to the baseline").click().run()
    assert not app.error and "the same as its baseline" in app.info[0].value


def test_a_baseline_that_no_longer_suits_the_data_can_be_deleted(visit):
    study = keep_scenario(A_OVER_B, "Old").replace(preferences=[], data=A_OVER_B.data.replace(alternatives=list("XYZ")))
    app = visit(study.replace(baseline="Old"), "what_if")
    assert "no longer suits the data" in app.error[0].value
    app.button(key="delete_0").click().run()
    assert not app.error and "Pin this study as the baseline" in [button.label for button in app.button]


def test_certainty_that_a_bad_fit_brings_is_not_sold_as_a_gain(visit):
    app = visit(load_example().replace(samples=300), "what_if")
    app.selectbox(key="try_without").select(load_example().criteria.leaves[0].name).run()
    assert "Do not rely on this" in words(app)
    assert "not earned" in app.warning[0].value


def test_a_typed_value_belongs_to_its_unit(visit):
    app = visit(A_OVER_B, "what_if", ask="values", unit="B")
    app.number_input(key="move_x").set_value(2.0).run()
    assert "B would be likely to rank 1st, instead of" in words(app)
    assert "outside the range that was observed" in words(app)
    app.selectbox(key="view_unit").select("C").run()
    assert app.number_input(key="move_x").value == 0.6


def test_a_name_that_is_taken_is_refused_beside_the_form_which_keeps_it(visit):
    app = visit(keep_scenario(A_OVER_B, "Mine"), "what_if")

    def keep(name):
        app.text_input(key="scenario_name").input(name)
        next(button for button in app.button if button.label == "Keep").click().run()
        return app.text_input(key="scenario_name").value

    assert keep("Mine") == "Mine"
    kinds = [element.type for element in app.main]
    assert "already" in app.error[0].value and kinds[kinds.index("error") + 1] == "form"
    assert (keep("Another"), len(app.error)) == ("", 0)


def test_new_figures_are_compared_with_those_that_were_pinned(visit):
    data = A_OVER_B.data.replace(columns={"x": [1.0, 0.0, 2.0], "y": [0.0, 1.0, 2.0]})
    app = visit(pin_baseline(A_OVER_B).replace(data=data), "what_if")
    assert "2 values change" in words(app)
    assert app.get("plotly_chart")


def with_everything():
    """Years, gaps that are drawn, a panel whose judgements are estimates, classes and a formula."""
    series = np.random.default_rng(0).random((3, 9, 3)).cumsum(axis=2)
    series[0, 0], series[1, 2, 1:] = np.nan, np.nan
    people = [
        {"name": name, "preferences": [{"criterion": "All", "method": "pairwise", "comparisons": [pair]}]}
        for name, pair in (("Ada", ["u1", "u3"]), ("Bo", ["u3", "u1"]))
    ]
    classes = [{"criterion": "All", "names": ["High", "Low"], "sizes": [3, None]}]
    return over_years(series, people=people, classes=classes, formula={}, inference="fallible", samples=200)


def test_every_question_and_the_audit_take_all_that_a_study_can_have(visit):
    study = with_everything()
    changed = pin_baseline(study.replace(inference="literal", data_doubt=False, formula=None, classes=()))
    changed = changed.replace(**{key: getattr(study, key) for key in ("inference", "data_doubt", "formula", "classes")})
    text = words(visit(changed, "what_if"))
    for change in ("read as estimates", "now cover doubt", "formula is added", "classes are added", "filled values"):
        assert change in text
    for view in ({"ask": "values", "unit": "u0"}, {"ask": "weights"}):
        assert visit(changed, "what_if", **view).get("plotly_chart"), view
    assert "the most doubt" in words(visit(study, "audit", audit="unit", unit="u0"))


def test_a_formula_without_a_result_can_be_mended_where_it_is_refused(visit):
    below_zero = study_of(TABLE - 0.5, 0).replace(normalization="none", samples=100, formula={})
    app = visit(below_zero, "formula")
    app.multiselect(key="formula_means").select("Overall").run()
    assert "below zero" in app.error[0].value
    app.selectbox(key="formula_floor").select_index(2).run()
    assert not app.error and app.get("plotly_chart")
