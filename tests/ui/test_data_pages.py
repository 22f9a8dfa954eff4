"""The Data page and the Indicators page in many states, without a browser."""

import pytest
from streamlit.testing.v1 import AppTest

from dor_core import analyze
from dor_core.home import HOME
from dor_core.preparation import prepare
from dor_ui.data.sources import Intake
from dor_ui.indicators import errors
from dor_ui.indicators.pillars import edited
from tests.apps import run
from tests.preparation.small import judged, outline, study_of

TABS = ("Pillars and directions", "Gaps", "Scores", "Checks", "Names")
SCRIPT = """
import runpy
import streamlit as st
from dor_ui import current, layout, view
from dor_ui.steps import STEPS

st.navigation([step.page() for step in STEPS])
current.start()
if "given" in st.session_state:
    current.change(st.session_state.pop("given"))
view.put("setup", st.session_state.tab)
layout.show_refusal()
runpy.run_path({page!r})
st.session_state.on_screen = current.study()
"""
AWKWARD = {
    "two units, one indicator": study_of({"x": [-1, 2]}),
    "constant": study_of({"x": [3, 3, 3], "y": [0, 0, 0]}, {"y": {"log": True}}, normalization="goalposts"),
    "no values": study_of({"x": [None, None], "y": [1, None]}, normalization="none"),
    "same labels": study_of({"x": [1, None, 2], "y": [None, 1, 2]}, {"x": {"label": "L"}, "y": {"label": "L"}}),
    "judged": judged(),
}


def start(page, study, tab=TABS[0], files=()):
    app = AppTest.from_string(SCRIPT.format(page=str(HOME / "pages" / f"{page}.py")), default_timeout=120)
    app.session_state["given"], app.session_state["tab"], app.session_state["_intake"] = study, tab, Intake()
    for name, text in files:
        app.session_state["_intake"].add(name, text.encode())
    return run(app)


def find(app, label):
    widgets = [*app.button, *app.selectbox, *app.multiselect, *app.number_input, *app.text_input, *app.radio]
    return next(widget for widget in widgets if widget.label.replace("\\", "").startswith(label))


def text(elements):
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


@pytest.mark.parametrize("study", AWKWARD.values(), ids=AWKWARD)
def test_awkward_studies_show_on_every_tab(study):
    assert start("data", study).dataframe[0].value.index.tolist() == list(study.data.alternatives)
    app = start("indicators", study)
    for tab in TABS:
        app.session_state["tab"] = tab
        assert not run(app).error


def test_goalposts_start_at_the_range_and_a_crossed_pair_is_refused():
    app = start("indicators", judged(), "Scores")
    run(find(app, "How it is scored").set_value("goalposts"))
    run(find(app, "High end").set_value(7.0))
    assert prepare(app.session_state["on_screen"]).values["w"]["A"] == 0.5
    run(find(app, "Low end").set_value(9.0))
    assert "must run from a lower number" in text(app.error)
    assert find(app, "Low end").value == 1


def test_leaving_a_unit_out_says_which_judgements_go():
    app = start("indicators", judged(), "Gaps")
    run(find(app, "Units left out").set_value(["C"]))
    assert "cannot stand without C" in text(app.info)


def test_an_unused_column_can_be_set_up_before_it_comes_back():
    spare = edited(judged(), [("y", "use", False), ("y", "lower", True), ("y", "title", "Yield")]).study
    assert "y" not in spare.criteria.paths()
    back = edited(spare, [("y", "pillar", "P")]).study.criteria.find("P").children[-1]
    assert (back.title, back.better) == ("Yield", "lower")


def test_the_units_and_the_ranking_can_be_named():
    app = start("indicators", judged(), "Names")
    find(app, "Each row is").set_value("school")
    find(app, "Several are").set_value("schools")
    run(find(app, "Name of the whole").set_value("Quality"))
    study = app.session_state["on_screen"]
    assert (study.noun, study.preferences[0].criterion) == (("school", "schools"), "Quality")


def test_leaving_a_unit_out_names_who_changed_places_and_the_scales_can_be_held():
    # D stretches the scale of x, on which A leads B.
    study = study_of({"x": [3, 1, 1, 21], "y": [1, 2, 0, 4]}, normalization="min_max")
    app = start("indicators", study, "Gaps")
    run(find(app, "Units left out").set_value(["D"]))
    assert "A now comes before B" in text(app.info)
    run(find(app, "Keep the scales").click())
    assert analyze(app.session_state["on_screen"]).overall.ranking.index.tolist() == ["B", "A", "C"]


def test_a_plain_table_is_split_into_pillars_in_one_go():
    app = start("indicators", study_of({name: [1, 2] for name in "vwxyz"}))
    run(app.button_group[0].set_value(2))
    find(app, "Name of pillar 1").set_value("Health")
    run(find(app, "Pillar 2 starts").set_value("v"))
    assert "start at the same indicator" in text(run(find(app, "Create the 2").click()).error)
    run(find(app, "Pillar 2 starts").set_value("y"))
    study = run(find(app, "Create the 2").click()).session_state["on_screen"]
    assert outline(study.criteria) == {"All": [{"Health": ["v", "w", "x"]}, {"Pillar 2": ["y", "z"]}]}


def test_an_indicator_can_be_best_within_a_band():
    app = start("indicators", study_of({"x": [0, 4, 6, 8]}, normalization="min_max"), "Scores")
    run(find(app, "Direction").set_value("target"))
    run(find(app, "Best from").set_value(4.0))
    run(find(app, "Best up to").set_value(6.0))
    assert prepare(app.session_state["on_screen"]).values["x"].tolist() == [0, 1, 1, 0.5]


def test_an_error_is_stated_by_a_percentage_or_a_column_and_then_counts():
    study = study_of({"x": [1, 2], "y": [2, 1], "moe": [0.1, 0.2]}, {"moe": None})
    study = errors.edited(study, [("x", "percent", 5), ("y", "column", "moe"), ("y", "kind", "90% margin of error")])
    x, y = (leaf.error for leaf in study.criteria.leaves)
    assert (x.percent, y.column, y.kind, study.data_doubt) == (5, "moe", "margin_90", True)
    assert errors.edited(study, [("x", "percent", None)]).criteria.find("x").error is None


def test_the_years_tab_sets_a_base_year_and_offers_the_years_that_a_late_indicator_costs():
    series = {"x": [[1, None, 3], [2, 4, 6]], "y": [[None, 5, 2], [None, 1, 4]]}
    data = {"periods": ["2020", "2021", "2022"], "period": "2022", "series": series}
    app = start("indicators", study_of({"x": [3, 6], "y": [2, 4]}, data=data), "Years")
    run(find(app, "Gaps in a unit").set_value("carry_forward"))
    assert prepare(app.session_state["on_screen"]).in_period("2021").raw.loc["A", "x"] == 1
    assert "2020" not in find(app, "Set the scales on").options
    assert "no scores for 2020, for lack of y" in text(app.markdown)
    run(find(app, "Drop them").click())
    run(find(app, "Set the scales on").set_value("2020"))
    assert prepare(app.session_state["on_screen"]).basis["x"].tolist() == [1, 2]
