import re

import pytest

from dor_core import DorError, Study, load_example
from dor_core.elicitation import Importance, Pairwise
from dor_core.preparation import revision, tree
from dor_core.preparation.renewal import renew
from dor_core.study import people
from dor_core.whatif.differences import differences
from dor_core.whatif.scenarios import keep_scenario, use_scenario

BINDING = Importance(criterion="Overall", at_least={"Innovation": 0.1})


@pytest.fixture(scope="module")
def study():
    italy = load_example()
    study = italy.replace(preferences=[BINDING])
    study = people.add_person(study, "Plain", group="regions", comment="Secret", preferences=italy.preferences)
    study = people.add_person(study, "Isles", group="regions", weight=2.0, preferences=italy.preferences[2:3])
    pair = Pairwise(criterion="Overall", comparisons=[("Veneto", "Molise")])
    study = people.add_person(study, "Centre", group="ministry", answer="a1", preferences=[pair])
    return keep_scenario(study, "First round")


def test_a_saved_study_holds_its_people_and_one_without_has_no_such_key(study):
    assert Study.from_json(study.to_json()) == study
    plain = keep_scenario(load_example(), "Kept").to_json()
    assert '"people"' not in plain
    assert "show_names" not in plain


def test_the_studys_own_judgements_are_one_more_person_and_its_importance_binds_all(study):
    assert [person.name for person in study.panel] == ["Plain", "Isles", "Centre"]
    own = Pairwise(criterion="Overall", comparisons=[("Lazio", "Molise")])
    judged = people.edit_person(study.with_preference(own), "Isles", left_out=True)
    assert [person.name for person in judged.panel] == ["Plain", "Centre", "Organiser"]
    assert judged.for_person("Organiser").preferences == (BINDING, own)
    assert judged.for_person("Isles").preferences == (BINDING, *study.people[1].preferences)
    assert people.with_organiser_as_person(judged).panel == judged.panel
    assert people.edit_person(judged, "Plain", name="Organiser").panel[-1].name == "Organiser (the study)"


@pytest.mark.parametrize(
    ("person", "message"),
    [
        ({"name": "Plain"}, "two are called 'Plain'"),
        ({"name": "New", "weight": 0}, "At people[3].weight"),
        ({"name": "New", "comment": "x" * 2001}, "At people[3].comment"),
        (
            {
                "name": "New",
                "preferences": [{"criterion": "Overall", "method": "pairwise", "comparisons": [["a", "b"]]}],
            },
            "At people[3].preferences[0]: 'a' is not among",
        ),
    ],
)
def test_a_fault_in_a_person_is_named_with_its_place(study, person, message):
    with pytest.raises(DorError, match=re.escape(message)):
        study.replace(people=[*study.people, person])


def test_nothing_names_a_person_once_anonymised_or_deleted(study):
    text = people.as_published(study).to_json()
    assert not re.search("Plain|Isles|Centre|Secret|ministry|a1", text)
    nameless = people.anonymised(study)
    assert [person.name for person in nameless.scenarios[0].people] == ["Person 1", "Person 2", "Person 3"]
    assert sorted(person.group or "" for person in nameless.scenarios[0].people) == ["", "regions", "regions"]
    assert people.anonymised(nameless) == nameless
    assert people.as_published(study.replace(show_names=True)).people == study.people
    assert "Plain" not in people.remove_person(study, "Plain").to_json()
    assert "Plain" not in people.edit_person(study, "Plain", name="Alps").to_json()


def test_people_follow_a_renamed_pillar_into_the_scenarios(study):
    renamed = tree.rename(study, "Innovation", "Research")
    assert not renamed.notes
    assert use_scenario(renamed.study, "First round").people[1].preferences[0].criterion == "Research"
    assert renamed.study.people == renamed.study.scenarios[0].people


def test_a_loss_is_told_once_and_whoever_has_nothing_left_is_left_out(study):
    revised = revision.revise(study, data=study.data.leaving_out(["Molise"]))
    assert "For Plain and Isles: “Cards” on Innovation no longer includes Molise." in revised.notes
    assert "For Centre: No judgement is left, so they are left out of the results." in revised.notes
    assert [person.name for person in use_scenario(revised.study, "First round").panel] == ["Plain", "Isles"]
    assert [person.name for person in tree.branch(study, "Innovation").study.panel] == ["Plain", "Isles"]


def test_people_follow_a_unit_that_new_data_spells_differently(study):
    names = [name.upper() if name == "Molise" else name for name in study.data.alternatives]
    fresh = Study(data=study.data.replace(alternatives=names), criteria=study.criteria)
    renewed = renew(study, fresh).study
    assert renewed.people[2].preferences[0].units() == ("Veneto", "MOLISE")
    assert renewed.scenarios[0].people == renewed.people


def test_a_comparison_says_who_changed(study):
    after = people.edit_person(people.edit_person(study, "Plain", left_out=True), "Isles", weight=1.0)
    assert differences(study, after) == ["Plain no longer counts.", "There is a change in the weight of Isles."]
