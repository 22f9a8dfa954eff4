"""A panel, years, classes, groups, doubt about the data and a formula in one study, in each reading and model."""

import json

import pytest

from dor_core.cli import main
from tests.years.panels import panel_of

# A leads throughout and keeps rising, D falls, B has a gap in the last year, and E enters late.
SERIES = {
    "x": [[16, 18, 20], [9, 10, None], [4, 6, 7], [3, 2, 1], [None, 5, 9]],
    "y": [[17, 18, 20], [4, 5, 6], [8, 9, 12], [3, 3, 2], [None, 7, 8]],
}


def person(name, better, worse):
    return {"name": name, "preferences": [{"criterion": "All", "method": "pairwise", "comparisons": [[better, worse]]}]}


@pytest.mark.parametrize("inference", ["literal", "fallible"])
@pytest.mark.parametrize("model", ["weighted_sum", "piecewise_linear", "general_additive", "choquet"])
def test_every_feature_at_once_gives_the_answers_that_the_figures_force(model, inference, tmp_path, capsys):
    study = panel_of(
        SERIES,
        data={"groups": {"Side": ["East", "East", "West", "West", None]}},
        people=[person("Ada", "B", "C"), person("Bo", "C", "B")],
        classes=[{"criterion": "All", "names": ["Top", "Rest", "Supported"], "sizes": [1, None, 1]}],
        **{"model": {"kind": model}, "inference": inference, "normalization": "min_max", "samples": 200},
        **{"series_fill": "interpolate", "data_doubt": True, "formula": {}},
    )
    study.save(path := tmp_path / "study.json")

    def result_of(command, *options):
        assert main([command, str(path), "--json", *options]) == 0
        return json.loads(capsys.readouterr().out)

    run = result_of("run", "--since", "2000", "--by", "Side")
    ours, change, formula = run["criteria"]["All"], run["change"]["All"], run["formula"]["All"]
    assert ours["class"] == formula["class"] == {"A": "Top", "B": "Rest", "C": "Rest", "D": "Supported", "E": "Rest"}
    assert {unit: row["proved"] for unit, row in change.items()} == dict.fromkeys("ABC", "better") | {"D": "worse"}
    assert [unit for unit, row in change.items() if row["filled"]] == ["B"]
    assert "1 filled value as known, for B" in ours["proviso"]
    assert list(run["over_time"]["All"]["E"]["barycenter_value"]) == ["2010", "2020"]
    assert list(run["groups"]["All"]) == ["East", "West"]

    audit = result_of("audit", "--unit", "B")
    assert list(audit["sources"]["B"]) == ["judgements", "disagreement", "data", "method"]
    assert audit["choices"]["claims"][0] == {"text": "A is first", "broken_by": [], "too_close": False}
