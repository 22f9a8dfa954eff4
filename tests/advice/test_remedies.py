"""A remedy clears what it answers."""

import pytest

from dor_core import DorError, Study, analyze, load_example
from dor_core.advice import remedies
from dor_core.advice.remedies import as_estimates
from dor_core.elicitation import Cards
from tests.simulate import awkward_study

TRAPS = {"single_function", "exact_gaps", "tolerance_raised", "error_shrinks", "order_not_met"}
PINNED = {
    "data": {"alternatives": ["A", "B", "C"], "columns": {"x": [9, 7, 4], "y": [3, 8, 6]}},
    "criteria": {"name": "All", "children": [{"name": "x"}, {"name": "y"}]},
    "tolerance": 0.5,
    "preferences": [{"criterion": "All", "method": "importance", "comparisons": [["x", "y"], ["y", "x"]]}],
}


def traps(study):
    return [notice for notice in analyze(study).fit_warnings if notice.code in TRAPS]


def test_on_awkward_studies_no_remedy_leaves_a_warning_or_leads_to_more_tolerance():
    offered = []
    for seed in range(14):
        try:
            offered += remedies(analyze(awkward_study(seed, "weighted_sum")))
        except DorError:
            continue
    assert len(offered) >= 5
    for repair in offered:
        assert traps(repair.study) == [], repair.text
    eased = [repair.study for repair in offered if "stray" in repair.text]
    assert eased
    for study in eased:
        assert not any("stray" in again.text for again in remedies(analyze(study)))


@pytest.mark.parametrize("name", ["smart_weighted_sum", "regions_pillar_error", "smart_contradiction"])
def test_the_switch_clears_a_misfit_or_a_conflict_and_keeps_the_cards(case, name):
    switched = as_estimates(case(name)).study
    assert traps(switched) == []
    assert switched.preferences == case(name).preferences


def test_importance_statements_that_fix_the_weights_are_named_and_nothing_useless_is_offered():
    study = Study.from_dict(PINNED)
    (trap,) = traps(study)
    assert "statements on what matters more" in trap.message
    assert "tolerance" not in trap.message
    assert as_estimates(study) is None
    assert all(repair.study.tolerance == 0.5 for repair in remedies(analyze(study)))


def test_nor_is_a_tolerance_advised_where_a_tie_fixes_them():
    tie = Cards(criterion="All", levels=[{"alternatives": ["A", "B"]}], scale="interval")
    (trap,) = traps(Study.from_dict(PINNED).replace(preferences=[tie]))
    assert "Ties" in trap.message
    assert "tolerance" not in trap.message


@pytest.mark.parametrize("name", ["italy", "italy_basic"])
def test_changed_cards_are_not_credited_to_the_paper(name):
    study = load_example(name)
    assert "judgements are the illustration" in study.replace(inference="fallible").note
    note = study.with_preference(study.preferences[0].without("Veneto") or study.preferences[0]).note
    assert "judgements" not in note
    assert "Corrente" in note
