import json

import numpy as np
import pandas as pd
import pytest

from dor_core import DorError, analyze, limits, load_example, on_progress
from dor_core.analysis import Analysis
from dor_core.analysis.export import to_result
from dor_core.elicitation import Importance, Pairwise
from dor_core.examples.simulation import ITALIAN_HANDS, simulated_people
from dor_core.program.conflicts import ConflictError
from dor_core.smaa.convergence import Convergence, Sample
from dor_core.study import people
from dor_core.whatif.compatibility import judge

READINGS = pytest.mark.parametrize("inference", ["literal", "fallible"])


def at_least(**shares):
    return Importance(criterion="Overall", at_least=shares)


@pytest.fixture
def two(case):
    """A is (1, 0), B is (0, 1) and C is (0.4, 0.4). First gives x at least 95%, and Second gives y at least 65%."""
    return case("people_two_camps")


@pytest.fixture(scope="module")
def italy():
    study = load_example().replace(samples=600, preferences=())
    return study.replace(people=simulated_people(study, ITALIAN_HANDS, [{}] * 3))


@READINGS
def test_each_person_counts_by_weight_whatever_the_size_of_their_set(two, inference):
    analysis = analyze(people.edit_person(two, "First", weight=3.0).replace(inference=inference))
    assert analysis.overall.rank_acceptability.loc["A"].tolist() == [0.75, 0, 0.25]
    assert analysis.barycenter["x"] == pytest.approx(0.75 * 0.975 + 0.25 * 0.175, abs=0.005)
    assert analysis.overall.ranking.loc["A", ["rank_from", "rank_to"]].tolist() == [1, 3]


@READINGS
def test_the_four_relations_of_a_panel(two, inference):
    result = json.loads(json.dumps(to_result(analyze(two.replace(inference=inference)), extreme_seconds=5)))
    group = result["criteria"]["Overall"]
    alone, everyone = {unit: [unit] for unit in "ABC"}, {unit: list("ABC") for unit in "ABC"}
    assert (group["necessary"], group["necessary_for_someone"]) == (alone, everyone)
    assert (group["possible_for_everyone"], group["possible"]) == (alone, everyone)
    # Pooled weights would let C come first or last, which neither person allows.
    assert (group["best_rank"]["C"], group["worst_rank"]["C"]) == (2, 2)
    assert result["people"]["First"]["criteria"]["Overall"]["necessary"]["C"] == ["B", "C"]


def test_proofs_on_the_union_are_those_of_the_people_combined(italy):
    analysis = analyze(italy)
    for node, group in analysis.items():
        own = [person[node] for person in analysis.people.values()]
        assert (group.necessary == np.all([results.necessary for results in own], axis=0)).all(axis=None)
        assert (group.possible == np.any([results.possible for results in own], axis=0)).all(axis=None)


@READINGS
def test_a_person_has_the_results_of_a_study_of_their_own_and_names_change_no_figure(italy, inference):
    study = italy.replace(inference=inference)
    analysis, alone = analyze(study), analyze(study.for_person("Simulated 2"))
    pd.testing.assert_frame_equal(analysis.people["Simulated 2"].overall.ranking, alone.overall.ranking)
    pd.testing.assert_frame_equal(analyze(people.anonymised(study)).samples, analysis.samples)
    twins = study.replace(people=[study.people[1], study.people[1].replace(name="Twin")])
    pd.testing.assert_frame_equal(analyze(twins).samples, alone.samples)


def test_the_order_of_the_list_shows_neither_in_the_figures_nor_in_what_is_published(italy):
    backwards = italy.replace(people=italy.people[::-1])
    pd.testing.assert_frame_equal(analyze(backwards).samples, analyze(italy).samples)
    assert people.anonymised(backwards) == people.anonymised(italy)


def test_disagreement_is_no_sampling_error(two):
    """The mean weight of x is (0.975 + 1.4 * 0.175) / 2.4 = 0.508, so A leads its mirror image B by 0.017."""
    results = analyze(people.edit_person(two, "Second", weight=1.4)).overall
    assert results.barycenter_rank[["A", "B"]].tolist() == [1, 2]
    assert not results.is_close("A", "B")


def test_one_more_answer_costs_one_analysis(italy, monkeypatch):
    before, solved, build = analyze(italy.replace(people=italy.people[:2], seed=7)), [], Analysis.__init__
    monkeypatch.setattr(
        Analysis, "__init__", lambda self, study, *more: solved.append(study) or build(self, study, *more)
    )
    after = analyze(people.edit_person(italy, "Simulated 1", name="Renamed", weight=2.0).replace(seed=7, title="New"))
    assert [study.preferences for study in solved if not study.people] == [italy.people[2].preferences]
    assert after.people["Renamed"] is before.people["Simulated 1"]


@READINGS
def test_a_contradiction_is_told_and_blocks_nobody_else(two, inference):
    study = people.add_person(two, "Third", preferences=[at_least(x=0.7, y=0.7)]).replace(inference=inference)
    analysis = analyze(study)
    assert analysis.overall.rank_acceptability.loc["A"].tolist() == [0.5, 0, 0.5]
    (notice,) = [notice for notice in analysis.warnings if notice.code == "person_not_counted"]
    assert notice.message.startswith("Third is not counted")
    assert "70%" in to_result(analysis)["people"]["Third"]["reason"]
    with pytest.raises(DorError, match="For Third: "):
        analyze(study.replace(people=study.people[2:]))


def test_importance_statements_bind_everyone_and_other_judgements_are_one_more_person(two):
    bound = analyze(two.with_preference(Importance(criterion="Overall", at_most={"x": 0.97})))
    assert bound.people["First"].barycenter["x"] == pytest.approx(0.96, abs=0.002)
    assert list(bound.people) == ["First", "Second"]
    judged = analyze(two.with_preference(Pairwise(criterion="Overall", comparisons=[("A", "B")])))
    assert judged.overall.pairwise_winning.at["A", "B"] == pytest.approx(2 / 3, abs=0.001)
    with pytest.raises(ConflictError):
        analyze(two.with_preference(at_least(x=0.7, y=0.7)))


def test_who_is_left_out_or_has_said_nothing_is_told(two):
    study = people.add_person(people.edit_person(two, "Second", left_out=True), "Silent")
    result = to_result(analyze(study))
    assert {name: own["share"] for name, own in result["people"].items()} == {"First": 0.5, "Second": 0, "Silent": 0.5}
    assert "person_without_judgements" in [warning["code"] for warning in result["warnings"]]


def test_someone_whose_draws_are_noise_is_told_and_blocks_nobody_else(two):
    analysis = analyze(two.replace(seed=11))
    analysis.people["Second"].engine.sampled = Sample(np.full((5000, 2), 0.5), Convergence(5000, 3, 2.0, 1))
    assert analysis.overall.rank_acceptability.at["A", 1] == 1
    assert not analysis.overall.necessary.at["A", "B"]
    assert "person_not_sampled" in [notice.code for notice in analysis.warnings]


def test_people_take_fewer_draws_each_when_all_would_not_fit_in_memory(two, monkeypatch):
    monkeypatch.setattr(limits, "SAMPLE_CELLS", 25_000)
    analysis = analyze(two)
    assert (len(analysis.people["First"].samples), len(analysis.samples)) == (2_500, 5_000)


def test_a_crowd_takes_fewer_draws_each_and_the_group_as_many(two):
    crowd = analyze(two.replace(people=[two.people[at % 3 // 2].replace(name=f"P{at}") for at in range(21)]))
    assert (len(crowd.people["P0"].samples), len(crowd.samples)) == (1_250, 5_000)
    assert crowd.overall.rank_acceptability.at["A", 1] == pytest.approx(2 / 3, abs=0.002)


def test_fixed_weights_fit_a_panel_if_they_fit_someone(two):
    analysis = analyze(two)
    verdict = judge(analysis, np.array([0.2, 0.8]))
    assert verdict.fits
    assert verdict.broken[0] == "They fit the judgements of 1 of the 2 people."
    assert verdict.broken[1].startswith("For First: On Overall")
    assert not judge(analysis, np.array([0.5, 0.5])).fits


def test_the_bar_only_moves_forward_through_the_people(italy):
    told = []
    analysis = analyze(italy.replace(seed=3))
    with on_progress(lambda task, share: told.append((task, share))):
        _ = analysis.convergence
    assert len({task for task, _ in told}) == 1
    assert told == sorted(told)


def test_several_who_are_not_counted_are_told_once_with_a_remedy_that_works(italy):
    circle = Pairwise(criterion="Innovation", comparisons=[("Molise", "Lombardy"), ("Lombardy", "Molise")])
    study = people.add_person(people.add_person(italy, "Ida", preferences=[circle]), "Jo", preferences=[circle])
    (message,) = [notice.message for notice in analyze(study).warnings if notice.code == "person_not_counted"]
    assert message.startswith("2 people are not counted, because their judgements give no result: Ida and Jo.")
    assert "you" not in message.lower()
    assert "Read the judgements as estimates" in message
    assert len(analyze(study.replace(inference="fallible")).people) == 5
