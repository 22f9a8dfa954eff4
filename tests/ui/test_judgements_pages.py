"""The judgements page and the model page in many states, without a browser."""

import json

import pytest
from streamlit.testing.v1 import AppTest

from dor_core import analyze, load_example
from dor_core.elicitation import Ahp, Bwm, Cards, Importance, Intensity, Macbeth, Pairwise, Rating
from dor_core.home import HOME
from dor_ui.judgements.methods import FORMS

BASIC = load_example("italy_basic")
BLANK = BASIC.replace(preferences=[])
NODE = BASIC.criteria.name
SCRIPT = """
import runpy
import streamlit as st
from dor_ui import current, layout
from dor_ui.steps import STEPS

st.navigation([step.page() for step in STEPS])
current.start()
st.button("Undo", on_click=current.undo)
layout.show_refusal()
runpy.run_path({page!r})
st.session_state.study_on_screen = current.study()
"""


class Page:
    def __init__(self, name):
        self.app = AppTest.from_string(SCRIPT.format(page=str(HOME / "pages" / f"{name}.py")), default_timeout=120)
        self.tab = None
        self.unfolded = []
        self.run()

    def run(self):
        if self.tab:
            self.app.session_state["way"] = self.tab
        for key in self.unfolded:
            self.app.session_state[key] = True
        self.app.run()
        assert not self.app.exception

    def open(self, tab):
        self.tab = tab
        self.run()

    def take_literal_offer(self):
        self.unfolded.append("literal_offers")
        self.run()
        self.app.button(key="offer_0").click()
        self.run()

    @property
    def table(self):
        return json.loads(self.app.get("bidi_component")[0].proto.json)

    def find(self, label):
        kinds = ("button", "selectbox", "multiselect", "number_input", "radio", "button_group", "toggle")
        widgets = [widget for kind in kinds for widget in self.app.get(kind)]
        return next(widget for widget in widgets if label in widget.label.replace("\\", ""))

    def set(self, label, value):
        self.find(label).set_value(value)
        self.run()

    def click(self, label):
        self.find(label).click()
        self.run()

    @property
    def study(self):
        return self.app.session_state["study_on_screen"]

    @property
    def text(self):
        kinds = ("markdown", "caption", "info", "success", "warning", "error")
        return " ".join(each.value for kind in kinds for each in self.app.get(kind)).replace("\\", "")


@pytest.fixture
def visit(tmp_path, monkeypatch):
    def visit(study, name="judgements"):
        study.replace(samples=500).save(tmp_path / "study.json")
        monkeypatch.setenv("DOR_START_STUDY", str(tmp_path / "study.json"))
        return Page(name)

    return visit


@pytest.mark.parametrize(
    "name",
    ["four_ahp", "four_macbeth", "four_rating", "four_interval", "four_ratios", "smart_bwm", "regions_ragged_ties"],
)
def test_a_form_gives_back_the_judgement_that_it_read(case, visit, name):
    study = case(name)
    for judgement in study.preferences:
        form = FORMS[judgement.title]
        rebuilt = form.build(judgement.criterion, judgement.units(), form.read(judgement)).to_scale()
        assert rebuilt.levels == judgement.to_scale().levels
        assert sum(rebuilt.gaps, ()) == pytest.approx(sum(judgement.to_scale().gaps, ()))
    assert visit(study).study.preferences == study.preferences


def test_another_method_replaces_the_cards_only_when_told_and_they_can_come_back(visit):
    page = visit(BASIC)
    page.set("How would you like to judge?", Rating.title)
    page.set("Veneto deserve", 80)
    page.set("Molise deserve", 40)
    assert page.study.preferences == BASIC.preferences
    page.click("Use these scores instead")
    assert page.study.preferences == (Rating(criterion=NODE, scores={"Veneto": 80.0, "Molise": 40.0}),)
    page.set("How would you like to judge?", Cards.title)
    page.click("Use these cards instead")
    assert page.study.preferences == BASIC.preferences
    page.click("Undo")
    assert page.find("Veneto deserve").value == 80
    page.click("Clear the answers")
    assert page.study.preferences == ()


def test_half_an_answer_stays_out_of_the_study(visit):
    page = visit(BLANK)
    page.set("How would you like to judge?", Bwm.title)
    page.set("know well enough", ["Veneto", "Marche", "Molise"])
    page.set("the best?", "Veneto")
    page.set("the worst?", "Molise")
    page.set("Veneto next to Marche", 2)
    assert page.study.preferences == ()
    assert "do not count yet" in page.text
    page.set("Veneto next to Molise", 4)
    assert page.study.preferences[0].units() == ("Veneto", "Molise")
    page.set("the best?", "Marche")
    assert page.study.preferences[0].best == "Veneto"
    page.click("Back to the earlier")
    assert page.find("the best?").value == "Veneto"


def test_the_most_harmful_ahp_answer_is_named_and_mended(visit):
    order = ["Lombardy", "Veneto", "Marche", "Aosta Valley"]
    comparisons = [(order[i], order[j], 2.0 ** (j - i)) for i in range(4) for j in range(i + 1, 4) if (i, j) != (0, 3)]
    page = visit(BLANK.with_preference(Ahp(criterion=NODE, comparisons=[*comparisons, (order[3], order[0], 2.0)])))
    assert "agrees least with the others: Aosta Valley is 2 times as good as Lombardy" in page.text
    page.click("Change it to: Lombardy is 8 times as good as Aosta Valley")
    assert "consistency ratio 0.00" in page.text


def test_a_macbeth_conflict_keeps_its_form_and_is_repaired(visit):
    answers = [("Lombardy", "Veneto", 5), ("Veneto", "Molise", 4), ("Lombardy", "Molise", 1)]
    page = visit(BLANK.with_preference(Macbeth(criterion=NODE, comparisons=answers)))
    assert "cannot all hold" in page.text
    assert page.find("is Lombardy better than Molise").value == 1
    page.take_literal_offer()
    assert analyze(page.study).conflict is None


def test_statements_are_added_and_taken_back(visit):
    page = visit(BLANK)
    page.open("Statements")
    page.click("Add this statement")
    assert "Part of the statement is blank" in page.text
    for kind, values in [
        ("One is better than another", ["Veneto", "Lazio"]),
        ("One lead is at least as large as another", ["Lombardy", "Molise", "Veneto", "Marche"]),
        ("One pillar or indicator matters at least as much as another", ["smart_firms_share", "smart_value_added"]),
        ("A pillar or indicator counts for at most some share", ["smart_firms_share", 70]),
        ("Every indicator counts for something", [2]),
    ]:
        page.set("What would you like to say?", kind)
        for widget, value in zip([*page.app.selectbox, *page.app.number_input], values, strict=True):
            widget.set_value(value)
        page.click("Add this statement")
    importance = Importance(
        criterion=NODE,
        comparisons=[("smart_firms_share", "smart_value_added")],
        at_most={"smart_firms_share": 0.7},
        each_indicator_at_least=0.02,
    )
    rest = (Intensity(criterion=NODE, comparisons=[("Lombardy", "Molise", "Veneto", "Marche")]), importance)
    assert page.study.preferences == (Pairwise(criterion=NODE, comparisons=[("Veneto", "Lazio")]), *rest)
    page.click("Take back")
    assert page.study.preferences == rest


def test_the_next_question_can_be_passed_or_answered_and_the_ranges_narrow(visit):
    page = visit(BLANK)
    page.open("Best next question")
    passed = page.app.header[0].value
    page.click("I can't say")
    assert page.app.header[0].value != passed
    better = page.find("is better").label.replace("\\", "").removesuffix(" is better")
    page.click("is better")
    assert page.study.preferences[0].comparisons[0][0] == better
    assert page.app.metric[0].delta.startswith("-")


@pytest.mark.parametrize(
    ("name", "words"), [("smart_weighted_sum", "not earned"), ("regions_pillar_error", "count less")]
)
def test_a_trap_is_explained_and_its_first_remedy_ends_it(case, visit, name, words):
    page = visit(case(name))
    assert words in page.text
    page.take_literal_offer()
    assert words not in page.text


def test_the_first_remedy_for_a_conflict_is_the_switch_which_marks_the_card_instead(case, visit):
    page = visit(case("smart_contradiction"))
    assert page.table["remarks"]["marks"]["Aosta Valley"] == "in conflict"
    assert [button.key for button in page.app.button if (button.key or "").startswith("offer")] == ["offer_estimates"]
    page.click("as estimates")
    assert page.study == case("smart_contradiction").replace(samples=500, inference="fallible")
    assert not page.app.error and not page.app.warning
    assert page.table["remarks"]["marks"] == {"Aosta Valley": "too high?"}
    assert "put **Aosta Valley** above" in page.text
    assert "Aosta Valley is below Veneto on all three indicators" in page.text
    assert not page.table["rules"]["zero"]


def test_a_second_deck_has_its_own_units_and_method_and_leaves_the_first_alone(visit):
    page = visit(BASIC)
    page.set("Which deck", -1)
    hand = page.table["deck"]["hand"]
    assert len(hand) == 5 and not set(hand) & set(BASIC.preferences[0].units())
    page.set("How would you like to judge?", Rating.title)
    page.set(f"{hand[0]} deserve", 80)
    assert page.study.preferences == (*BASIC.preferences, Rating(criterion=NODE, scores={hand[0]: 80.0}))
    page.click("Clear the answers")
    assert page.study.preferences == BASIC.preferences


def test_clearing_the_first_of_two_decks_leaves_an_empty_form_and_the_other_deck(visit):
    scores = Rating(criterion=NODE, scores={"Lombardy": 80.0, "Apulia": 40.0})
    page = visit(BASIC.replace(preferences=[scores, *BASIC.preferences]))
    page.click("Clear the answers")
    assert page.study.preferences == BASIC.preferences
    page.set("Apulia deserve", 30)
    assert page.study.preferences == (*BASIC.preferences, scores.replace(scores={"Apulia": 30.0}))


def test_a_deck_shows_and_keeps_the_figures_of_its_own_year(visit):
    series = {name: [(value / 2, value) for value in column] for name, column in BASIC.data.columns.items()}
    data = BASIC.data.replace(periods=["2010", "2020"], period="2020", series=series)
    page = visit(BASIC.replace(data=data, preferences=[BASIC.preferences[0].replace(period="2010")]))

    def shown():
        faces = page.table["faces"]
        return faces["period"], float(faces["parts"][0][2][faces["units"].index("Veneto")][0])

    latest = data.to_frame().at["Veneto", "smart_firms_share"]
    assert shown() == ("2010", pytest.approx(latest / 2, abs=0.01))
    page.click("Judge them on those of 2020")
    assert page.study.preferences[0].period == "2020"
    assert shown() == ("2020", pytest.approx(latest, abs=0.01))


def test_the_organisers_repair_keeps_the_panel(case, visit):
    study = case("smart_contradiction")
    person = {"name": "Ada", "preferences": [study.preferences[0].without("Aosta Valley")]}
    page = visit(study.replace(people=[person]))
    page.take_literal_offer()
    assert [person.name for person in page.study.people] == ["Ada"]
    assert page.study.preferences != study.preferences


def test_under_estimates_the_model_page_hides_what_has_no_effect(visit):
    page = visit(BASIC, "model")
    page.unfolded.append("compare_models")
    assert page.find("Tolerance")
    page.set("as estimates", True)
    assert [box.label for box in page.app.number_input] == ["Weightings to draw (samples)", "Random seed"]
    assert "explains you about as well as any" in page.text


def test_the_table_is_there_when_the_data_have_gaps(visit):
    columns = BASIC.data.columns | {"smart_firms_share": (None, *BASIC.data.columns["smart_firms_share"][1:])}
    page = visit(BASIC.replace(data=BASIC.data.replace(columns=columns)))
    page.set("to your hand", "Piedmont")
    assert "1 value is missing" in page.text and page.find("Close the gaps")
    assert "no data" in page.app.get("bidi_component")[0].proto.json


def test_the_models_are_compared_on_request_and_chosen(visit):
    page = visit(BASIC, "model")
    assert "leaves room:" not in page.text
    page.app.session_state["compare_models"] = True
    page.run()
    # The paper fits this deck exactly with the Choquet integral.
    assert "leaves room: **Interacting indicators" in page.text
    page.set("most flexible", "Bending curves (piecewise linear)")
    page.set("Straight pieces", 2)
    page.set("Tolerance", 0.02)
    assert (page.study.model.segments, page.study.tolerance) == (2, 0.02)
