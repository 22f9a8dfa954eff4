import numpy as np
import pandas as pd
import pytest

from dor_core import analyze, figures, findings
from dor_core.findings.order import partial_order
from dor_core.robust.extreme_ranks import ExtremeRanks, RankBound
from tests.simulate import random_study, study_of


def test_strong_and_weak_points_are_in_real_units_and_follow_the_direction(italy):
    strong, weak = findings.strong_and_weak(italy, "Emilia-Romagna")
    assert strong[0].startswith("R&D personnel: 9.49 full-time equivalents per 1,000 people, 1st of 20")
    assert weak[0].startswith("Urban waste: 642.5 kg per person, 20th of 20")
    assert "lower is better" in weak[0]


def test_a_filled_value_stays_marked():
    table = pd.DataFrame({"x": [1, 2, 9, 0], "y": [4.0, 3, 2, 1]}, list("ABCD"))
    study = study_of(table, 0)
    data = study.data.replace(columns={"x": [1, 2, 9, None], "y": [4, 3, 2, 1]})
    analysis = analyze(study.replace(data=data, fill={"method": "mean"}), samples=500)
    assert findings.strong_and_weak(analysis, "D")[0][0].startswith("x: 4 (filled in)")
    for chart in figures.profile_indicators(analysis, "D"), figures.gap(analysis, "A", "D"):
        assert "4 (filled in)" in "".join(chart.figure.layout.yaxis.ticktext)
        assert chart.table.filter(like="Filled in").loc["x"].any()


def test_a_tie_is_called_joint():
    analysis = analyze(study_of(pd.DataFrame({"x": [2, 2, 1], "y": [2, 2, 1]}, list("ABC")), 0), samples=500)
    assert findings.standing(analysis, "B").startswith("B ranks joint 1st of 3")


def test_a_bound_is_called_a_bound(italy, monkeypatch):
    assert "7th at best and 15th at worst" in findings.exact_range(italy, "Tuscany", seconds=60)
    monkeypatch.setattr(ExtremeRanks, "worst", lambda *_: RankBound(17, False))
    assert "7th at best and no worse than 17th (a bound)" in findings.exact_range(italy, "Tuscany", seconds=59)


def test_importances_without_judgements_are_those_of_the_simplex():
    table = findings.importances(analyze(random_study(5, 4, 2)))
    assert np.allclose(table[["least", "most"]], [0, 1])
    assert np.allclose(table["mean"], np.where(table["is_pillar"], 0.5, 0.25), atol=0.02)
    # One of four flat Dirichlet weights is Beta(1, 3).
    assert table.at["Indicator 1", "likely_to"] == pytest.approx(1 - 0.025 ** (1 / 3), abs=0.03)


def test_importances_add_up_and_their_ranges_nest(judged):
    table = findings.importances(judged)
    sums = table.groupby("parent")["mean"].sum()
    assert sums.pop("Overall") == pytest.approx(1)
    assert np.allclose(sums, table["mean"][sums.index])
    assert (np.diff(table[["least", "likely_from", "mean", "likely_to", "most"]]) >= -1e-9).all()


@pytest.mark.parametrize("model", ["piecewise_linear", "general_additive"])
def test_additive_curves_add_up_to_each_value(model):
    analysis = analyze(random_study(8, 3, 0, model=model), samples=500)
    raw = analysis.prepared.raw
    total = sum(findings.value_curve(analysis, name)["mean"][raw[name]].to_numpy() for name in raw)
    assert np.allclose(total, analysis.overall.barycenter_value)


def test_a_curve_falls_where_lower_is_better(italy):
    curve = findings.value_curve(italy, "waste_per_capita")
    assert (curve.index[0], curve.index[-1]) == (345.17, 642.54)
    assert curve["mean"].is_monotonic_decreasing
    assert curve["mean"].iloc[-1] == 0 < curve["likely_from"].iloc[0]


def test_a_liking_for_balance_proves_an_interaction():
    table = pd.DataFrame({"x": [0.4, 1, 0], "y": [0.4, 0, 1]}, ["Even", "X", "Y"])
    wishes = [{"criterion": "Overall", "method": "pairwise", "comparisons": [["Even", "X"], ["Even", "Y"]]}]
    analysis = analyze(study_of(table, 0, "choquet").replace(normalization="none", preferences=wishes), samples=500)
    # Both own terms are at most 0.4, and the three terms sum to 1.
    pair = findings.interactions(analysis).iloc[0]
    assert (pair["least"], pair["most"]) == pytest.approx((0.2, 1))
    assert (
        figures.interactions(analysis).title
        == "x and y surely reinforce each other if every judgement is exactly right"
    )


def test_the_hasse_links_are_the_fewest_that_imply_the_relation(italy):
    necessary = italy.overall.necessary
    order = partial_order(necessary)
    names = [unit for (unit,) in order.classes]

    def implied(links):
        reach = np.eye(len(names), dtype=bool)
        for upper, lower in sorted(links, reverse=True):
            reach[upper] |= reach[lower]
        return (reach == necessary.loc[names, names]).all(axis=None)

    assert implied(order.links)
    assert not any(implied(set(order.links) - {link}) for link in order.links)
