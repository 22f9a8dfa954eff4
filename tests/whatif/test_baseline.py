"""A baseline keeps the data that it was pinned on."""

import pytest

from dor_core import DorError, Study, analyze, limits
from dor_core.preparation import add_years, leave_out, rename, renew
from dor_core.whatif import Comparison, differences, pin_baseline, use_scenario
from tests.preparation.small import judged, study_of
from tests.years.panels import panel_of

PINNED = pin_baseline(judged().replace(scenarios=[]))


def changes(study):
    return differences(study.scenarios[0], study)


def with_figures(study, **columns):
    return study.replace(data=study.data.replace(columns=study.data.columns | columns))


def test_new_figures_move_the_study_and_not_its_baseline():
    old, new = (
        study_of({"x": x, "y": y}, {name: {"year": year} for name in "xy"})
        for year, x, y in (("2019", [3, 2, 1], [6, 5, 4]), ("2018", [0, 2, 3], [3, 5, 6]))
    )
    study = Study.from_json(renew(pin_baseline(old), new).study.to_json())
    assert changes(study)[:2] == [
        "The figures are those of 2018; before, of 2019.",
        "In the data, 4 values change, for 2 units, in x and y.",
    ]
    comparison = Comparison(analyze(use_scenario(study, "Baseline")), analyze(study))
    assert comparison.moves.gained.to_dict() == {"C": 2, "B": 0, "A": -2}


def test_one_corrected_figure_is_named_and_later_changes_do_not_reach_the_baseline():
    once = with_figures(PINNED, x=[9, 5, 6.5, 1])
    assert changes(once) == ["Exports of C changes from 6 to 6.5."]
    assert use_scenario(with_figures(once, w=[0, 0, 1, 1]), "Baseline").digest == PINNED.digest


def test_the_baseline_keeps_a_unit_that_is_left_out_and_its_judgements():
    study = leave_out(PINNED, ["B"]).study
    assert changes(study)[0] == "1 unit is no longer ranked: B."
    assert use_scenario(study, "Baseline").digest == PINNED.digest
    assert (
        use_scenario(rename(study, "P", "Trade").study, "Baseline").digest == rename(PINNED, "P", "Trade").study.digest
    )


def test_results_on_other_units_are_compared_on_those_that_they_share():
    whole = study_of({"x": [4, 3, 2, 1], "y": [4, 3, 1, 2]})
    comparison = Comparison(analyze(whole), analyze(leave_out(whole, ["A"]).study))
    assert sorted(comparison.moves.index) == ["B", "C", "D"]
    assert comparison.pairs.empty
    assert comparison.doubts[-1].startswith("Only one of the two results ranks A.")


def test_a_unit_that_is_left_out_is_said_to_reorder_the_others_only_where_it_does():
    whole = study_of({"x": [100, 10, 0, 5], "y": [5, 4, 10, 0]}, normalization="min_max", samples=400)
    said = {unit: Comparison(analyze(whole), analyze(leave_out(whole, [unit]).study)).doubts[-1] for unit in "AB"}
    assert "The scale of x is set on the units that are ranked" in said["A"]
    assert "scale" not in said["B"]


def test_pinning_the_new_figures_keeps_the_old_baseline_whole():
    study = pin_baseline(with_figures(PINNED, x=[1, 2, 3, 4]))
    assert study.baseline == "Baseline 2"
    back = use_scenario(study, "Baseline")
    assert back.data == PINNED.data
    assert use_scenario(back, "Baseline 2").data == study.data


def test_no_second_table_is_kept_while_the_figures_are_the_same():
    assert with_figures(PINNED).digest == PINNED.digest


def test_the_kept_tables_count_towards_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 20)
    with pytest.raises(DorError, match="Delete the baseline"):
        with_figures(PINNED, x=[1, 2, 3, 4])


def test_a_further_year_is_no_change_of_judgement_but_judging_on_it_is():
    series = {"x": [[1, 2, 3], [2, 4, 9], [3, 3, 1]], "y": [[5, 6, 7], [1, 2, 9], [2, 2, 4]]}
    earlier = {name: [row[:2] for row in rows] for name, rows in series.items()}
    said = [{"criterion": "All", "method": "pairwise", "comparisons": [["A", "C"]]}]
    classes = [{"criterion": "All", "names": ["High", "Low"], "examples": {"A": "High", "C": "Low"}}]
    pinned = pin_baseline(panel_of(earlier, ("2000", "2010"), preferences=said, classes=classes))
    study = add_years(pinned, panel_of(series)).study
    assert [line for line in changes(study) if line.startswith("On All")] == []
    assert changes(study.replace(period="2010")) == ["The data covers 2000 to 2020; before, 2000 to 2010."]
    rejudged = study.replace(preferences=said, classes=classes)
    assert changes(rejudged)[-1] == "On All, the judgements rest on the figures of 2020; before, of 2010."
