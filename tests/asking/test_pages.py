"""The organiser's pages, without a browser."""

import os
from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from dor_core import load_example
from dor_core.asking import collect, waiting
from dor_core.elicitation import Importance
from dor_core.home import HOME
from dor_core.store import BrokenLink, Store
from dor_core.study.people import add_person, enter_decks
from dor_ui import steps
from tests.apps import run
from tests.panels import ASKED, CARDS, OWNER, answer
from tests.store.inspection import assert_consistent

STEPS = {step.name: step for step in steps.STEPS}


@pytest.fixture
def store(monkeypatch, tmp_path):
    monkeypatch.setenv("DOR_DATABASE_URL", f"sqlite:///{tmp_path}/studies.db")
    with Store() as store:
        yield store


@pytest.fixture
def visit(monkeypatch):
    def open_page(page, **query):
        others = (step for step in STEPS.values() if step.name != page)
        monkeypatch.setattr(steps, "STEPS", (replace(STEPS[page], section="Opens first"), *others))
        app = AppTest.from_file(str(HOME / "dor_ui" / "shell.py"), default_timeout=120)
        app.query_params.update(query)
        return run(app)

    return open_page


@pytest.fixture
def on_paper():
    return enter_decks(load_example().replace(samples=200), "Zebedee", {"Overall": answer().decks[0]})


def test_with_storage_off_there_are_no_invitations_and_paper_answers_are_offered(visit, monkeypatch):
    monkeypatch.setenv("DOR_STORAGE", "off")
    assert "Invitations need the server to store" in visit("panel").info[0].value
    assert visit("panel", asking="paper").button(key="save_by_hand")


def test_someone_invited_who_answered_on_paper_is_one_person_and_goes_with_their_link(store, visit, on_paper):
    version = store.save(on_paper, owner=OWNER)
    theirs, other = store.invitations.create(version, OWNER, ASKED, names=["Zebedee", "Ada"]).seats
    assert visit("panel", study=version, owner=OWNER).header[0].value.endswith("0 of 2 answered, and 1 on paper")

    app = visit("panel", study=version, owner=OWNER, asking="roster")
    assert app.selectbox(key="delete_person").options == ["Zebedee", "Ada (invited)"]
    run(app.selectbox(key="delete_person").select("person Zebedee"))
    run(next(button for button in app.button if button.label == "Delete this person").click())
    assert app.session_state["_study"].people == ()
    assert store.forms.open(other.personal_key).invited_as == "Ada"
    with pytest.raises(BrokenLink):
        store.forms.open(theirs.personal_key)


def test_a_second_round_starts_from_cards_that_came_on_paper(store, visit, on_paper):
    version = store.save(on_paper, owner=OWNER)
    theirs, other = store.invitations.create(version, OWNER, ASKED, names=["Zebedee", "Ada"]).seats
    store.invitations.set_closed(version, OWNER, True)
    app = visit("panel", study=version, owner=OWNER)
    run(next(button for button in app.button if button.label == "Start round 2").click())
    assert app.header[0].value == "Round 2 is open: 0 of 2 answered, and 1 on paper"
    assert [store.forms.open(seat.personal_key).answer for seat in (theirs, other)] == [answer(), None]
    assert waiting(on_paper, store.invitations.of(version, OWNER).seats) == []

    store.forms.send(theirs.personal_key, answer(CARDS))
    [person] = collect(on_paper, store.invitations.of(version, OWNER).seats).study.people
    assert (person.name, person.preferences[0].units()) == ("Zebedee", CARDS)
    assert_consistent(os.environ["DOR_DATABASE_URL"])


@pytest.mark.parametrize("shown", [False, True])
def test_the_picture_of_one_persons_chart_names_them_only_if_names_are_shown(store, visit, on_paper, shown):
    app = visit("overview", study=store.save(on_paper.replace(show_names=shown)), person="1")
    sources = [text for part in app.main if "Source:" in (text := str(getattr(part, "proto", "")))]
    assert sources
    assert all("alone" in source and ("Zebedee" in source) == shown for source in sources)


def test_one_persons_contradiction_is_not_blamed_on_whoever_looks_at_it(store, visit, on_paper):
    impossible = Importance(criterion="Overall", at_least={"Innovation": 0.7, "Circular economy": 0.7})
    app = visit("ranking", study=store.save(add_person(on_paper, "Ada", preferences=[impossible])), person="2")
    assert "they said that Innovation" in app.error[0].value
