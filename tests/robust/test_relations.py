import numpy as np
import pytest

from dor_core import analyze
from dor_core.program.conflicts import ConflictError
from tests.literal import Literal
from tests.simulate import awkward_study, judged_study

MODELS = ["weighted_sum", "piecewise_linear", "general_additive", "choquet"]


def assert_as_the_paper_defines(study):
    literal = Literal(study)
    if not literal.feasible:
        with pytest.raises(ConflictError):
            analyze(study)
        return
    analysis = analyze(study)
    assert analysis.fit.error == pytest.approx(literal.error, abs=1e-8)
    assert analysis.fit.tolerance == pytest.approx(literal.tolerance)
    if study.preferences:
        assert analysis.fit.smallest_card_value == pytest.approx(literal.smallest_card, abs=1e-8)
    for name, node in analysis.items():
        necessary, possible = literal.relations(name)
        np.testing.assert_array_equal(node.necessary, necessary, f"necessary on {name}")
        np.testing.assert_array_equal(node.possible, possible, f"possible on {name}")


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("model", MODELS)
def test_awkward_studies_match_two_programs_for_each_pair(model, seed):
    assert_as_the_paper_defines(awkward_study(seed, model))


def test_a_larger_field_matches_two_programs_for_each_pair():
    assert_as_the_paper_defines(judged_study(15, 6, 2, references=3, blur=0.8))


def test_a_subset_gives_the_same_cells_as_the_whole(case):
    node, chosen = analyze(case("regions_imprecise"))["Innovation"], ["Sicily", "Veneto", "Apulia", "Lazio"]
    for table in ("necessary", "possible", "relation", "pairwise_winning"):
        assert getattr(node.among(chosen), table).equals(getattr(node, table).loc[chosen, chosen])
    assert node.among(chosen).rank_acceptability.equals(node.rank_acceptability.loc[chosen])


def test_the_four_states_follow_the_necessary_relation(case):
    study = case("four_ratio").replace(preferences=[])
    columns = {name: [*column, column[0]] for name, column in study.data.columns.items()}
    relation = analyze(
        study.replace(data={"alternatives": ["R1", "R2", "R3", "R4", "Twin"], "columns": columns})
    ).overall.relation
    assert relation.loc["R1"].tolist() == ["always equal", "it depends", "never worse", "never worse", "always equal"]
    assert relation.loc["R4", "R1"] == "never better"
