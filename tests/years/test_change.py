import numpy as np
import pytest

from dor_core import DorError, analyze
from dor_core.analysis.groups import group_scores, groupings, groups_over_time, has_groups, with_group
from dor_core.elicitation import Pairwise
from dor_core.figures.years import risers_and_fallers
from dor_core.findings import years
from dor_core.preparation import add_years, renew, set_indicators
from tests.literal import Literal
from tests.simulate import awkward_study, judged_study
from tests.years.panels import flattened, panel_of, with_a_past

MODELS = ["weighted_sum", "piecewise_linear", "general_additive", "choquet"]
RISING = {"x": [[1, 2, 3], [2, 4, 9], [3, 3, 1]], "y": [[5, 6, 7], [1, 5, 9], [2, 2, 4]]}


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("model", MODELS)
def test_proved_changes_match_the_papers_programs_on_a_row_for_each_unit_year(model, seed):
    study = with_a_past(awkward_study(seed, model), seed).replace(samples=60)
    literal = Literal(flattened(study))
    if not literal.feasible:
        with pytest.raises(DorError):
            analyze(study)
        return
    states = {(True, False): "better", (False, True): "worse", (True, True): "same", (False, False): "depends"}
    for name, node in analyze(study).items():
        now, then = np.split(literal.features(name), 2)
        wanted = [states[literal.necessary(lead), literal.necessary(-lead)] for lead in now - then]
        assert node.years.proved("2010", "2020").tolist() == wanted, name


@pytest.mark.parametrize("model", MODELS)
def test_the_indicators_parts_add_up_to_the_change(model):
    analysis = analyze(with_a_past(judged_study(6, 4, 2, model=model, blur=None), 1).replace(samples=200))
    for node in analysis.values():
        change = node.years.change()
        np.testing.assert_allclose(node.years.contributions(change).sum(axis=1), change.table.change, atol=1e-12)


def test_the_share_that_improves_is_the_share_of_the_simplex():
    # C loses 2/8 on x and gains 2/8 on y, and A gains 1/8 on x and loses 3/8 on y.
    series = {"x": [[1, 2], [1, 9], [5, 3]], "y": [[7, 4], [1, 9], [2, 4]]}
    study = panel_of(series, ("2000", "2020"), normalization="min_max", samples=8000)
    table = analyze(study).overall.years.change().table
    assert table.share_better[["A", "B", "C"]].tolist() == pytest.approx([0.25, 1, 0.5], abs=0.02)
    assert table.proved.to_dict() == {"A": "depends", "B": "better", "C": "depends"}


def test_the_year_in_view_moves_neither_the_draws_nor_the_scores():
    study = panel_of(RISING).with_preference(Pairwise(criterion="All", comparisons=[("B", "A")]))
    now, then = analyze(study), analyze(study.replace(period=2000))
    np.testing.assert_array_equal(now.draws.weights, then.draws.weights)
    np.testing.assert_allclose(then.overall.barycenter_value, now.overall.years.table.loc["2000"].value)


def test_a_judgement_is_held_to_the_figures_of_its_own_year():
    said = Pairwise(criterion="All", comparisons=[("A", "B")])
    with pytest.raises(DorError, match="B is better on both indicators"):
        analyze(panel_of(RISING).with_preference(said))
    study = panel_of(RISING, period="2000").with_preference(said).replace(period=None)
    assert study.preferences[0].period == "2000"
    assert analyze(study.replace(period="2000")).overall.necessary.loc["A", "B"]
    assert analyze(study).overall.necessary.loc["B", "A"]


def test_a_newcomer_pushes_nobody_down():
    analysis = analyze(panel_of({"x": [[3, 4, 5], [1, 2, 3], [None, None, 9]]}))
    over_time, change = analysis.overall.years, analysis.overall.years.change()
    assert over_time.table["rank"].xs("A", level="unit").tolist() == [1, 1, 1]
    assert over_time.table.loc["2020"].rank_in_period.tolist() == [2, 3, 1]
    assert (change.table.rank_after == change.table.rank_before).all()
    assert change.entered == ("C",)
    assert "does not have a score in both" in years.unit_change(analysis, change, "C")[0]


def test_a_rank_that_fell_only_because_others_rose_faster_is_told_apart():
    analysis = analyze(panel_of({"x": [[5, 6], [1, 9], [4, 0]]}, ("2000", "2020")))
    change = analysis.overall.years.change()
    assert years.overtaken(change).to_dict() == {"A": 1}
    assert "only because others rose faster" in years.unit_change(analysis, change, "A")[1]
    said = {finding.kind: finding.text for finding in years.change_summary(analysis, change)}
    assert said["improved"] == "From 2000 to 2020, 2 of 3 units improved under every weighting."
    assert said["fallers"] == "C surely fell back."
    assert f"widened by {np.std([6, 9, 0]) / np.std([5, 1, 4]) - 1:.0%}" in said["field"]


def test_nothing_is_called_sure_that_rests_on_a_filled_value():
    study = panel_of({"x": [[1, None, 3], [2, 3, 4]]}, series_fill="interpolate")
    change = analyze(study).overall.years.change("2010")
    assert years.verdicts(change).to_dict() == {"A": years.PROBABLY_UP, "B": years.SURELY_UP}


def test_a_sure_change_says_that_it_leaves_stated_errors_and_judged_gaps_aside():
    def said(study):
        analysis = analyze(study)
        change = analysis.overall.years.change()
        assert years.verdicts(change)["B"] == years.SURELY_UP
        summary = " ".join(found.text for found in years.change_summary(analysis, change))
        return summary, years.unit_change(analysis, change, "B")[0]

    assert not any("called sure" in text for text in said(panel_of(RISING)))
    erring = set_indicators(panel_of(RISING), ["x"], error={"percent": 1})
    assert all("What is called sure leaves the stated errors aside" in text for text in said(erring))
    judgement = {"criterion": "All", "method": "pairwise", "comparisons": [["C", "A"]]}
    judged = panel_of(RISING | {"y": [[5, 6, 7], [1, 5, 9], [8, 8, None]]}, series_fill="carry_forward")
    assert all("rests on judgements of C" in text for text in said(judged.replace(preferences=[judgement])))


def test_for_a_panel_a_change_is_proved_only_if_it_is_for_everyone():
    def person(name, more, less):
        return {
            "name": name,
            "preferences": [{"criterion": "All", "method": "pairwise", "comparisons": [[more, less]]}],
        }

    series = {"x": [[0, 1], [1, 1], [0, 0]], "y": [[1, 0], [0, 0], [1, 1]]}
    analysis = analyze(panel_of(series, ("2000", "2020"), people=[person("P", "B", "C"), person("Q", "C", "B")]))
    proved = {name: one.overall.years.change().table.proved["A"] for name, one in analysis.people.items()}
    assert proved == {"P": "better", "Q": "worse"}
    together = analysis.overall.years.change().table.loc["A"]
    assert (together.proved, together.share_better) == ("depends", pytest.approx(0.5, abs=0.01))


@pytest.mark.parametrize(("since", "message"), [("2020", "not before 2020"), ("1990", "runs from 2000 to 2020")])
def test_a_change_needs_two_years_of_the_study_in_order(since, message):
    with pytest.raises(DorError, match=message):
        analyze(panel_of(RISING)).overall.years.change(since)


def test_a_group_scores_the_mean_of_its_members_by_that_years_population():
    series = {"x": [[0, 2], [4, 10], [5, 5], [None, 1]], "people": [[1, 3], [1, 1], [7, 7], [None, None]]}
    study = panel_of(
        series,
        ("2000", "2020"),
        data={"groups": {"side": ["North", "North", "South", "South"]}},
        criteria={"name": "All", "children": [{"name": "x"}]},
        normalization="none",
    )
    assert group_scores(analyze(study), "side").table.value.to_dict() == pytest.approx({"North": 6, "South": 3})
    weighted = analyze(study.replace(group_weight="people"))
    scores = group_scores(weighted, "side")
    assert scores.table.value.to_dict() == pytest.approx({"South": 5, "North": 4})
    assert scores.notes == ("Not counted, for having no 'people' above zero: D.",)
    assert groups_over_time(weighted, "side").value.xs("North", level="group").tolist() == pytest.approx([2, 4])


def test_equal_gains_name_no_single_winner():
    analysis = analyze(panel_of({"x": [[1, 4], [2, 5], [3, 4]]}, ("2000", "2020"), normalization="six_sigma"))
    title = risers_and_fallers(analysis, analysis.overall.years.change()).title
    assert title == "A and B gained the most from 2000 to 2020, and C the least"


def test_the_largest_gain_is_named_even_if_it_is_not_clear():
    series = {"x": [[0, 10], [0, 1], [5, 5]], "y": [[10, 2], [0, 0], [5, 5]]}
    analysis = analyze(panel_of(series, ("2000", "2020"), normalization="min_max"))
    change = analysis.overall.years.change()
    assert years.verdicts(change).to_dict() == {"A": years.UNCLEAR, "B": years.SURELY_UP, "C": years.SAME}
    assert years.change_summary(analysis, change)[1].units == ("A", "B")


def test_a_unit_that_stood_still_can_be_overtaken():
    change = analyze(panel_of({"x": [[5, 5], [1, 9]]}, ("2000", "2020"))).overall.years.change()
    assert years.overtaken(change).to_dict() == {"A": 1}


def test_a_fall_of_what_should_be_low_is_a_gain_for_the_formula_too():
    tree = {"name": "All", "children": [{"name": "x", "better": "lower"}]}
    study = panel_of({"x": [[8, 2], [0, 10]]}, ("2000", "2020"), criteria=tree, normalization="min_max", formula={})
    analysis = analyze(study)
    said = years.unit_change(analysis, analysis.overall.years.change(), "A")
    assert said[0] == "From 2000 to 2020, A improved under every weighting."
    assert said[2:] == [
        "The largest gain came from x, from 8 to 2.",
        "By the official formula it went from 0.200 to 0.800.",
    ]


@pytest.mark.parametrize("model", MODELS)
def test_a_base_year_holds_earlier_scores_or_the_page_says_that_it_cannot(model):
    keys = {"base_period": "2010", "normalization": "min_max", "model": {"kind": model}}
    first_two = {name: [row[:2] for row in rows] for name, rows in RISING.items()}
    published, now = analyze(panel_of(first_two, ("2000", "2010"), **keys)), analyze(panel_of(RISING, **keys))
    is_held = np.allclose(published.overall.barycenter_value, now.overall.years.averages.loc["2010"].value)
    warned = "can still move earlier scores" in " ".join(years.change_caveats(now, now.overall.years.change()))
    assert (is_held, warned) == ((True, False) if model in ("weighted_sum", "choquet") else (False, True))


def test_one_units_trend_is_its_part_of_the_whole_table():
    over_time = analyze(panel_of({"x": [[3, 4, 5], [3, 2, 3], [None, 1, 9]], "y": RISING["y"]})).overall.years
    for unit in "ABC":
        assert over_time.of(unit).equals(over_time.table.xs(unit, level="unit"))


def test_groups_can_be_made_one_after_another():
    study = with_group(panel_of(RISING), "Area", "North", ["A"], "South")
    assert study.data.groups == {"Area": ("North", "South", "South")}
    assert with_group(study, "Area", "Isles", ["C"], "Rest").data.groups == {"Area": ("North", "South", "Isles")}
    with pytest.raises(DorError, match="nothing to be compared with"):
        with_group(panel_of(RISING), "Area", "North", ["A"])


def test_a_group_is_marked_in_the_years_in_which_a_member_is_filled_in():
    study = panel_of({"x": [[1, None, 3], [2, 3, 4], [5, 5, 5]]}, series_fill="interpolate")
    filled = groups_over_time(analyze(with_group(study, "Area", "North", ["A", "B"], "South")), "Area").filled
    assert list(filled.index[filled]) == [("2010", "North")]


def test_a_weight_that_leaves_one_group_can_still_be_changed():
    study = with_group(panel_of(RISING, timeless={"people": [0, 2, 3]}), "Area", "North", ["A"], "South")
    analysis = analyze(study.replace(group_weight="people"))
    assert (groupings(analysis), has_groups(analysis)) == ([], True)


def test_ones_own_groups_outlast_new_figures():
    grouped = with_group(panel_of(RISING), "Area", "North", ["A"], "South")
    with_a_newcomer = panel_of({name: [*rows, [1, 1, 1]] for name, rows in RISING.items()})
    for revision in (renew(grouped, with_a_newcomer), add_years(grouped, with_a_newcomer)):
        assert revision.study.data.groups == {"Area": ("North", "South", "South", None)}
