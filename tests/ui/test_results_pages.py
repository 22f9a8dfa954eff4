"""The pages of results in many states, without a browser."""

import pytest
from streamlit.testing.v1 import AppTest

from dor_core import limits, load_example
from dor_core.home import HOME
from tests.simulate import judged_study, random_study

VIEWS = [
    ("overview", {}),
    *(("ranking", {"sure": tab}) for tab in ("places", "wins", "certain", "pillars", "averages")),
    ("profile", {}),
    ("compare", {}),
    *(("importance", {"counts": tab}) for tab in ("weights", "curves", "pairs")),
]


@pytest.fixture
def visit(tmp_path, monkeypatch):
    def open_page(study, page, **view):
        path = tmp_path / f"{study.digest}.json"
        if not path.exists():
            study.save(path)
        monkeypatch.setenv("DOR_START_STUDY", str(path))
        script = (
            "import runpy, streamlit as st\nfrom dor_ui import current, steps\n"
            "st.navigation([step.page() for step in steps.STEPS])\ncurrent.start()\n"
            f"runpy.run_path({str(HOME / 'pages' / f'{page}.py')!r})"
        )
        app = AppTest.from_string(script, default_timeout=300)
        app.query_params.update(view)
        assert not app.run().exception
        return app

    return open_page


def words(app):
    return " ".join(part.value for kind in (app.markdown, app.caption, app.warning) for part in kind).replace("\\", "")


@pytest.mark.parametrize(
    "study",
    [
        load_example("italy_basic"),
        random_study(2, 1, 0),
        judged_study(10, 4, 2, model="choquet", references=3).replace(samples=500),
        random_study(limits.PAIRWISE_UNITS + 1, 14, 2).replace(samples=300),
    ],
    ids=["single function", "smallest", "choquet", "past the pairwise limit"],
)
def test_every_view_draws_a_chart(visit, study):
    for page, view in VIEWS:
        app = visit(study, page, **view)
        is_all_open = view == {"sure": "certain"} and "each depends on the weights" in words(app)
        assert bool(app.get("plotly_chart")) != is_all_open, (page, view)


def test_the_basic_example_is_one_click_away_and_owns_up_to_its_certainty(visit):
    app = visit(load_example(), "overview", node="Innovation")
    assert not app.warning
    app.button(key="open_italy_basic").click().run()
    assert "That certainty is not earned" in words(app)
    assert "Review the judgements" in [link.proto.label for link in app.get("page_link")]


def test_units_chosen_by_name_stand_in_the_address(visit):
    study = random_study(40, 3, 0).replace(samples=300)
    app = visit(study, "ranking", among="named", rows="x.999")
    assert "Choose some names" in app.info[0].value
    app.multiselect[0].set_value(["Region 3", "Region 8"]).run()
    assert "Shown: 2 of 40 regions" in words(app)
    assert visit(study, "ranking", **app.query_params).multiselect[0].value == ["Region 3", "Region 8"]


def test_under_estimates_the_papers_matrices_are_one_tab_away(visit):
    app = visit(load_example().replace(inference="fallible", samples=300), "ranking", sure="exact")
    assert "If every judgement is exactly right" in [tab.label for tab in app.tabs]
    assert len(app.get("plotly_chart")) == 2
    assert "surely at least as good as the other if every judgement is exactly right" in words(app)


def test_a_presentation_offers_no_edit(visit):
    app = visit(load_example(), "overview", present="1")
    assert not app.button
    assert [box.label for box in app.selectbox] == ["Ranking on"]
