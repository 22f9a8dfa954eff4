"""Every page and tab through the shell, for the studies that are likeliest to break one."""

import re
from dataclasses import replace
from itertools import chain

import numpy as np
import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

from dor_core import Study
from dor_core.home import HOME
from dor_core.whatif import pin_baseline
from dor_ui import steps
from dor_ui.results import choices
from tests.simulate import random_study, study_of

STEPS = {step.name: step for step in steps.STEPS}
WAYS = ("Best next question", "Statements")
MARKUP = ["<b>x</b>", "![a](http://127.0.0.1:9/x)", ":red[x]", "$a$"]
# What Streamlit reads as Markdown. The options of a select box and the cells of a data frame are plain text.
MARKDOWN_FIELDS = ("body", "label", "help")


def with_markup():
    names = [*MARKUP, "=1+1", "Very long " * 15 + "name"]
    table = pd.DataFrame(np.random.default_rng(0).random((6, 6)), names, [f"{name} i" for name in names])
    content = study_of(table, 2).to_dict()
    for pillar, name in zip(content["criteria"]["children"], ("".join(MARKUP[:2]), "".join(MARKUP[2:])), strict=True):
        pillar["name"] = name
        for leaf in pillar["children"]:
            leaf["unit"] = MARKUP[0]
    content["data"]["columns"]["$a$ i"][1] = None
    content |= {"title": " ".join(MARKUP), "note": " ".join(MARKUP), "noun": MARKUP[2:], "fill": {"method": "mean"}}
    judgement = {"criterion": "Overall", "method": "pairwise", "comparisons": [MARKUP[:2]]}
    return Study.from_dict(content | {"preferences": [judgement]})


def with_everything():
    """Years with a late unit and a filled cell, classes by example, groups, a formula and doubt, read as estimates."""
    content = with_markup().to_dict()
    data, units = content["data"], content["data"]["alternatives"]
    random = np.random.default_rng(1)
    series = {
        name: [[random.random(), random.random(), now] for now in values] for name, values in data["columns"].items()
    }
    for rows in series.values():
        rows[-1][0] = None
    data |= {"periods": ["2000", "2010", "2020"], "period": "2020", "series": series}
    data["groups"] = {MARKUP[0]: MARKUP[2:] * 3}
    classes = [{"criterion": "Overall", "names": MARKUP[:3], "examples": {units[2]: MARKUP[0], units[3]: MARKUP[2]}}]
    new = {"classes": classes, "formula": {}, "data_doubt": True, "inference": "fallible", "series_fill": "interpolate"}
    study = Study.from_dict(content | new | {"group_weight": "=1+1 i", "base_period": "2020", "period": "2010"})
    return pin_baseline(study).replace(normalization="min_max")


def with_a_gap():
    content = random_study(5, 2, 0).to_dict()
    next(iter(content["data"]["columns"].values()))[0] = None
    judgement = {"criterion": "Overall", "method": "pairwise", "comparisons": [content["data"]["alternatives"][:2]]}
    return Study.from_dict(content | {"preferences": [judgement]})


@pytest.fixture
def visit(tmp_path, monkeypatch):
    def open_page(study, page, **view):
        path = tmp_path / f"{study.digest}.json"
        study.replace(samples=200).save(path)
        monkeypatch.setenv("DOR_START_STUDY", str(path))
        others = [step for step in STEPS.values() if step.name != page]
        monkeypatch.setattr(steps, "STEPS", (replace(STEPS[page], section="Opens first"), *others))
        app = AppTest.from_file(str(HOME / "dor_ui" / "shell.py"), default_timeout=300)
        app.query_params.update(view)
        app.session_state["way"] = view.get("way", "Judge a few")
        assert not app.run().exception, (page, view)
        return app

    return open_page


@pytest.fixture
def tour(visit, monkeypatch):
    """Yields each page and each of the tabs that it turns out to have, with where that is."""
    offered, draw_tabs = {}, choices.tabs

    def note_tabs(key, labels):
        offered[key] = list(labels)
        return draw_tabs(key, labels)

    def through(study, pages=STEPS, **view):
        for page in pages:
            offered.clear()
            yield visit(study, page, **view), (page, view)
            further = [{key: tab} for key, tabs in offered.items() for tab in tabs[1:]]
            further += [{"way": way} for way in WAYS if page == "judgements"]
            for tab in further:
                yield visit(study, page, **view, **tab), (page, view | tab)

    monkeypatch.setattr(choices, "tabs", note_tabs)
    return through


def live_markup(app):
    """Markdown means nothing in HTML, where only tags are live."""
    in_markdown = [text for text in markdown_in(app) if re.search("|".join(map(re.escape, MARKUP)), text)]
    return in_markdown + [part.proto.body for part in app.get("html") if MARKUP[0] in part.proto.body]


def markdown_in(app):
    protos = [getattr(part, "proto", None) for part in (*app.main, *app.sidebar) if part.type != "html"]
    return [str(getattr(proto, field, "")) for proto in protos for field in MARKDOWN_FIELDS]


def test_every_feature_at_once_meets_no_error_names_its_year_and_keeps_markup_as_text(tour):
    questions, places = set(), []
    for app, place in tour(with_everything()):
        questions.add(app.title[0].value)
        places.append(place)
        assert not app.error, place
        assert place[0] == "studies" or app.selectbox(key="view_year").value == "2010", place
        assert any(r"\<b\>x" in text for text in markdown_in(app))
        assert live_markup(app) == [], place
    assert len(questions) == len(STEPS)
    assert ("years", {"trend": "groups"}) in places


def test_a_literal_panel_and_one_of_its_people_meet_no_error_and_their_words_stay_text(tour, visit):
    study = with_everything().replace(inference="literal", data_doubt=False, period=None)
    people = [{"name": name, "group": name, "comment": name, "preferences": study.preferences} for name in MARKUP[:2]]
    study = pin_baseline(study.replace(people=people)).replace(people=people[::-1], normalization="six_sigma")
    alone = ((visit(study, page, person="1"), page) for page, step in STEPS.items() if step.is_personal)
    for app, place in chain(tour(study), alone):
        assert not app.error, place
        assert live_markup(app) == [], place


def test_the_menu_lists_a_page_only_for_a_study_that_it_concerns():
    def hidden(study):
        return {name for name, step in STEPS.items() if not step.concerns(study)}

    assert hidden(random_study(2, 1, 0)) == {"years", "classes", "people", "formula"}
    assert hidden(with_everything()) == {"people"}


def test_two_units_and_one_indicator_meet_no_error(tour):
    for app, place in tour(random_study(2, 1, 0)):
        assert not app.error, place


@pytest.mark.parametrize(
    "page", [page for page in STEPS if page not in ("share", "what_if", "panel", "studies", "years")]
)
def test_a_gap_is_closed_in_one_click_from_any_page(visit, page):
    app = visit(with_a_gap(), page)
    assert any("cannot stand without Region 1" in text.value for text in app.markdown)
    app.button(key="remedy_fill").click().run()
    assert not app.exception
    assert not any("no ranking yet" in warning.value for warning in app.warning)
