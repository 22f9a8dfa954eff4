"""What is on the cards, who is dealt, and dividers."""

import pytest

from dor_core import load_example
from dor_core.advice import suggest_references
from dor_core.advice.dividers import dividers_of, may_divide, with_dividers
from dor_core.advice.faces import card_faces
from dor_core.preparation import prepare
from dor_core.study.classes import Classes
from tests.simulate import random_study

BASIC = load_example("italy_basic")
NODE, DECK = BASIC.criteria.name, BASIC.preferences[0]


def test_an_upper_card_shows_each_pillar_as_a_plain_average():
    study = random_study(10, 36, 12)
    faces = card_faces(study, "Overall", study.data.alternatives)
    assert [line.title for line in faces.parts] == [f"Pillar {number}" for number in range(1, 13)]
    assert len(faces.indicators) == 36

    def stretched(table):
        return (table - table.min()) / (table.max() - table.min())

    expected = stretched(stretched(study.data.to_frame().iloc[:, -3:]).mean(axis=1))
    assert [figure.standing for figure in faces.parts[-1].figures] == pytest.approx(list(expected), abs=6e-4)


def test_a_long_bar_is_good_where_less_is_better():
    study = load_example()
    waste = study.data.to_frame()["waste_per_capita"]
    least, most = card_faces(study, "Circular economy", [waste.idxmin(), waste.idxmax()]).parts[0].figures
    assert (least.standing, most.standing) == (1, 0)
    assert float(least.text) == pytest.approx(waste.min(), abs=0.05)


def test_a_card_says_when_it_cannot_show_every_indicator():
    faces = card_faces(random_study(10, 40, 0), "Overall", ["Region 1", "Region 2"])
    assert (len(faces.parts), len(faces.indicators)) == (12, 40)
    assert "Of the 40" in faces.legend


def test_a_hand_prefers_known_units_and_avoids_those_of_other_decks():
    prepared = prepare(random_study(50, 6, 2))
    first = suggest_references(prepared, "Overall")
    second = suggest_references(prepared, "Overall", avoid=first)
    assert len({*first, *second}) == 10
    assert second[2] in suggest_references(prepared, "Overall", known=[second[2]])
    assert suggest_references(prepared, "Overall", avoid=prepared.values.index) == []


def test_names_stay_with_their_classes_as_dividers_come_and_go():
    def names(study, *dividers):
        return with_dividers(study, NODE, dividers).classes[0].names

    assert names(BASIC, "Veneto", "Marche") == ("Class 1", "Class 2", "Class 3")
    classes = Classes(criterion=NODE, names=["High", "Middle", "Low"], dividers=["Veneto", "Liguria"])
    study = BASIC.with_classes(NODE, classes)
    assert dividers_of(study, DECK) == ("Veneto", "Liguria")
    assert names(study, "Marche", "Liguria") == ("High", "Middle", "Low")
    assert names(study, "Liguria") == ("High", "Low")
    assert names(study, "Veneto", "Marche", "Liguria") == ("High", "Middle", "Class 3", "Low")
    assert with_dividers(study, NODE, ()).classes == ()


def test_dividers_leave_other_classes_alone():
    assert may_divide(BASIC, DECK)
    assert not may_divide(BASIC.with_classes(NODE, Classes(criterion=NODE, names=["A", "B"], sizes=[5, 15])), DECK)
