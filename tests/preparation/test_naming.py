"""Units that are codes, under their names."""

from dor_core import analyze
from dor_core.preparation import leave_out
from dor_core.study.naming import with_codes, with_names
from dor_core.whatif.scenarios import pin_baseline
from tests.preparation.small import judged


def coded():
    study = judged()
    return study.replace(data=study.data.replace(codes=None, names={"A": "Alba", "B": "Bra", "D": "Dego"}))


def test_names_reach_every_place_that_holds_a_unit_and_come_off_again():
    study = coded()
    people = [{"name": "Ada", "preferences": study.preferences}]
    classes = [{"criterion": study.criteria.name, "names": ["up", "down"], "examples": {"A": "up", "B": "down"}}]
    study = leave_out(pin_baseline(study.replace(people=people, classes=classes)), ["D"]).study
    named = with_names(study)
    assert named.data.all_units == ("Alba (A)", "Bra (B)", "C", "Dego (D)")
    assert named.data.codes == ("A", "B", "C")
    assert "Alba (A)" in named.people[0].preferences[0].units()
    assert with_names(named) is named
    assert with_codes(named) == study


def test_names_change_no_result():
    study = coded()
    by_code, by_name = (analyze(each, samples=200).overall.barycenter_value for each in (study, with_names(study)))
    assert by_code.tolist() == by_name.tolist()


def test_a_study_without_names_is_left_alone():
    study = judged()
    assert with_names(study) is study
    assert "names" not in study.data.to_dict()
