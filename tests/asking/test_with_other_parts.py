"""Years, classes and doubt about the data are counted over a panel's mixture as they are over one person's draws."""

import json

import numpy as np
import pytest

from dor_core import analyze
from dor_core.analysis.export import to_result
from dor_core.findings import panel
from tests.years.panels import panel_of

SERIES = {
    "x": [[1, 9], [8, 2], [5, 5], [3, 6], [6, 4], [2, 1]],
    "y": [[8, 1], [2, 9], [4, 5], [5, None], [3, 6], [1, 2]],
}
SHARES = {"For x": 0.75, "For y": 0.25}


def liking(name, weight, *order):
    levels = [{"alternatives": [unit], "cards_below": [None, None]} for unit in order]
    deck = {"criterion": "All", "method": "cards", "levels": levels, "scale": "interval"}
    return {"name": name, "weight": weight, "preferences": [deck]}


@pytest.fixture(scope="module", params=["literal", "fallible"])
def analysis(request):
    study = panel_of(
        SERIES,
        ("2010", "2020"),
        people=[liking("For x", 3, "A", "C", "B"), liking("For y", 1, "B", "C", "A")],
        classes=[{"criterion": "All", "names": ["High", "Low"], "sizes": [2, 4]}],
        fill={"method": "median"},
        data_doubt=True,
        inference=request.param,
        samples=4000,
    )
    return analyze(study)


def mixed(analysis, figure):
    return sum(share * np.array(figure(analysis.people[name])) for name, share in SHARES.items())


def test_the_groups_classes_and_changes_are_the_peoples_by_weight(analysis):
    def in_classes(own):
        return list(to_result(own)["criteria"]["All"]["class_acceptability"].values())

    def improved(own):
        return own.overall.years.change("2010").table["share_better"].sort_index()

    for figure in (in_classes, improved, lambda own: own.overall.rank_acceptability):
        np.testing.assert_allclose(np.array(figure(analysis)), mixed(analysis, figure), atol=0.03)


def test_doubt_about_a_filled_cell_is_each_persons_own_and_no_disagreement(analysis):
    sure = analyze(analysis.study.replace(data_doubt=False))
    assert panel.views(analysis).within["D"] > panel.views(sure).within["D"]
    assert json.dumps(to_result(analysis))


def test_another_year_in_view_has_the_same_weightings(analysis):
    earlier = analyze(analysis.study.replace(period="2010"))
    assert earlier.samples.equals(analysis.samples)
    assert panel.views(earlier).rank.loc["For x", "B"] < panel.views(analysis).rank.loc["For x", "B"]
