"""From answers to the people of a study, and the group's view for a later round."""

import pytest

from dor_core import Study, analyze, load_example
from dor_core.asking import collect, own_study, waiting, with_group_view
from dor_core.store.invitations import Seat
from dor_core.study.people import add_person, edit_person
from tests.panels import ASKED, CARDS, answer


@pytest.fixture(scope="module")
def italy():
    return load_example().replace(preferences=(), samples=200)


def seat(number, sent, *, revision=1, invited_as=None):
    return Seat(f"seat{number}", revision, invited_as, None, sent, 1, None)


def test_a_changed_answer_finds_its_person_under_a_new_name(italy):
    study = collect(italy, [seat(1, answer(name="anna", comment="First"))]).study
    study = edit_person(study, "anna", name="Anna Rossi", weight=2, group="Regions", left_out=True)
    assert waiting(study, [seat(1, answer(name="anna"))]) == []

    changed = seat(1, answer(CARDS, name="anna"), revision=2)
    [person] = Study.from_json(collect(study, [changed]).study.to_json()).people
    assert (person.name, person.weight, person.group, person.left_out) == ("Anna Rossi", 2, "Regions", True)
    assert (person.preferences, person.comment) == (changed.answer.decks, None)


def test_cards_that_someone_takes_back_leave_the_study(italy):
    both = answer().replace(decks=[*answer().decks, *answer(criterion="Innovation").decks])
    study = collect(italy, [seat(1, both)]).study
    [person] = collect(study, [seat(1, answer(), revision=2)], ["Overall", "Innovation"]).study.people
    assert person.preferences == answer().decks


def test_typing_anothers_name_replaces_nobody_but_a_personal_link_does(italy):
    on_paper = [*answer().decks, *answer(criterion="Innovation").decks]
    study = add_person(add_person(italy, "Anna", preferences=on_paper), "Bruno", preferences=on_paper)
    seats = [
        seat(1, answer(CARDS, name="Anna")),
        seat(2, answer(CARDS), invited_as="Bruno"),
        seat(3, answer()),
        seat(4, answer()),
        seat(5, None, revision=0, invited_as="Carla"),
    ]
    after = collect(study, seats).study
    assert [person.name for person in after.people] == ["Anna", "Bruno", "Anna (2)", "Unnamed 1", "Unnamed 2"]
    assert after.find_person("Anna") == study.find_person("Anna")
    assert set(after.find_person("Bruno").preferences) == {on_paper[1], *answer(CARDS).decks}


def test_what_the_study_has_lost_since_is_named_and_blocks_nobody(italy):
    study = italy.replace(data=italy.data.leaving_out(["Marche"]))
    seats = [seat(1, answer(name="Anna")), seat(2, answer(name="Bruno", criterion="Gone"))]
    collected = collect(study, seats)
    [anna] = collected.study.people
    assert anna.preferences[0].units() == ("Veneto", "Liguria", "Molise")
    assert "Anna was added without Marche" in collected.notes[0]
    assert "Bruno was not added: the study no longer has Gone" in collected.notes[1]
    assert waiting(collected.study, seats) == seats[1:]


def test_a_persons_own_ranking_owes_nothing_to_the_others_cards(italy):
    panel = add_person(load_example().replace(samples=200), "Other", preferences=answer(CARDS).decks)
    alone = italy.replace(preferences=answer().decks)
    assert analyze(own_study(panel, answer())).overall.ranking.equals(analyze(alone).overall.ranking)


def test_the_groups_view_needs_three_whole_decks_that_count(italy):
    orders = {
        "A": ("Veneto", "Marche", "Liguria", "Molise"),
        "B": ("Marche", "Veneto", "Liguria", "Molise"),
        "C": ("Veneto", "Liguria", "Molise", "Marche"),
        "Half done": ("Molise", "Veneto"),
    }
    study = collect(italy, [seat(name, answer(order, name=name)) for name, order in orders.items()]).study
    [question] = with_group_view(ASKED, study).questions
    assert [(each.unit, round(each.average * 3), each.best, each.worst) for each in question.group_view] == [
        ("Veneto", 4, 1, 2),
        ("Marche", 7, 1, 4),
        ("Liguria", 8, 2, 3),
        ("Molise", 11, 3, 4),
    ]
    assert with_group_view(ASKED, edit_person(study, "C", left_out=True)) == ASKED
