import json
from decimal import ROUND_HALF_UP, Decimal

import numpy as np
import pandas as pd
import pytest

from dor_core import DorError, Study, preparation, whatif
from dor_core.cli import main
from dor_core.formula import formula_index
from dor_core.formula.editing import begin_formula, checked_against, in_pillar
from dor_core.formula.matching import nearest_match
from dor_core.formula.means import rounded

COLUMNS = {"x": [0.9, 0.4, 0.0], "y": [0.5, None, 0.2], "z": [0.1, None, 0.8]}
TREE = {"name": "All", "children": [{"name": "x"}, {"name": "P", "children": [{"name": "y"}, {"name": "z"}]}]}


def study_with(formula, **columns):
    data = {"alternatives": list("ABC"), "columns": COLUMNS | columns}
    settings = {"normalization": "none", "fill": {"method": "mean"}, "samples": 200}
    return Study.from_dict({"data": data, "criteria": TREE, "formula": formula, **settings})


def codes(index):
    return [notice.code for notice in index.warnings]


def test_undp_human_development_index_2022():
    """Switzerland, Norway and Somalia in the Human Development Report 2023-24."""
    columns = {
        "life": [84.255, 83.393, 56.107],
        "expected": [16.584, 18.64, 7.63],
        "mean": [13.904, 13.06, 1.90],
        "income": [69433, 69190, 1072],
    }
    schooling = [{"name": "expected", "goalposts": [0, 18]}, {"name": "mean", "goalposts": [0, 15]}]
    children = [
        {"name": "life", "goalposts": [20, 85]},
        {"name": "Education", "children": schooling},
        {"name": "income", "goalposts": [100, 75000], "log": True},
    ]
    study = Study.from_dict(
        {
            "data": {"alternatives": ["CHE", "NOR", "SOM"], "columns": columns},
            "criteria": {"name": "HDI", "children": children},
            "formula": {"nodes": {"HDI": {"mean": "geometric"}}, "decimals": 3},
        }
    )
    assert formula_index(study).values["HDI"].tolist() == [0.967, 0.966, 0.380]


def test_weights_are_scaled_within_each_node():
    index = formula_index(study_with({"nodes": {"P": {"weights": {"y": 30, "z": 10}}}}))
    assert index.values.loc["A"].to_dict() == pytest.approx({"P": 0.4, "All": 0.65})


def test_a_node_without_a_value_is_a_gap_in_its_parent():
    index = formula_index(study_with({"gaps": "skip"}))
    assert index.values.at["B", "All"] == 0.4
    assert index.ranks["P"].dropna().to_dict() == {"A": 2, "C": 1}


def test_a_zero_under_a_geometric_mean_is_zero_and_said_so_unless_there_is_a_floor():
    geometric = {"nodes": {"All": {"mean": "geometric"}}}
    index = formula_index(study_with(geometric))
    assert index.values.at["C", "All"] == 0 and codes(index) == ["geometric_zero"]
    floored = formula_index(study_with(geometric | {"floor": 0.02}))
    assert floored.values.at["C", "All"] == pytest.approx(0.1) and not floored.warnings
    weightless = formula_index(study_with({"nodes": {"All": {"mean": "geometric", "weights": {"x": 0, "P": 1}}}}))
    assert weightless.values.at["C", "All"] == pytest.approx(0.5)
    with pytest.raises(DorError, match="x has scores below zero"):
        formula_index(study_with(geometric, x=[-1.0, 0.5, 0.5]))


def test_rounding_is_half_up_and_makes_ties():
    halves = [Decimal(step) / 10_000 for step in range(-9995, 10_000, 10)]
    wanted = [float(half.quantize(Decimal("0.001"), ROUND_HALF_UP)) for half in halves]
    assert rounded(np.array(halves, dtype=float), 3).tolist() == wanted
    assert formula_index(study_with({"decimals": 0})).ranks["All"].tolist() == [1, 2, 2]


def test_the_published_columns_are_checked_unit_by_unit():
    formula = {"published_index": "index", "published_rank": "rank"}
    index = formula_index(study_with(formula, index=[60.0, 40.0, 25.6], rank=[1.0, 2.0, 3.0]))
    by_value, by_rank = index.checks
    assert by_rank.matches and list(by_value.differing.index) == ["C"]
    assert "out of 100" in by_value.text and codes(index) == ["formula_differs"]


@pytest.mark.parametrize(
    ("formula", "said"),
    [
        ({"nodes": {"x": {}}}, "'x' is not a group"),
        ({"nodes": {"All": {"weights": {"y": 1}}}}, "'y' is not directly under 'All'"),
        ({"nodes": {"P": {"weights": {"y": 0, "z": 0}}}}, "every weight is zero"),
        ({"nodes": {"P": {"weights": {"y": -1}}}}, "weights.y"),
        ({"published_rank": "rnk"}, "not a column"),
    ],
)
def test_a_wrong_formula_is_refused_with_its_place(formula, said):
    with pytest.raises(DorError, match=said):
        study_with(formula)


def test_a_weight_that_is_not_given_is_named():
    assert codes(formula_index(study_with({"nodes": {"P": {"weights": {"y": 2}}}}))) == ["formula_weight_assumed"]


def test_the_formula_follows_edits_of_the_tree():
    study = study_with({"nodes": {"All": {"weights": {"x": 1, "P": 3}}, "P": {"weights": {"y": 4, "z": 2}}}})
    renamed = preparation.rename(whatif.pin_baseline(study), "P", "Q").study
    assert renamed.formula.on("All").weights == {"x": 1, "Q": 3}
    assert whatif.use_scenario(renamed, "Baseline").formula == renamed.formula
    moved = preparation.move(study, ["x"], "P")
    assert moved.study.formula.on("P").weights == {"y": 4, "z": 2, "x": 3}
    assert any("average weight" in note for note in moved.notes)
    assert list(preparation.branch(study, "P").study.formula.nodes) == ["P"]
    assert list(preparation.drop(study, ["P"]).study.formula.nodes) == ["All"]


def test_the_command_prints_it(tmp_path, capsys):
    study_with({"gaps": "skip"}).save(path := tmp_path / "study.json")
    assert main(["run", str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["formula"]["P"]["rank"] == {"A": 2, "C": 1}
    assert main(["run", str(path)]) == 0
    assert "By the formula" in capsys.readouterr().out


def over_two_years(**settings):
    series = {"x": [[0.2, 0.5495], [0.6, 0.9], [None, 0.1]], "official": [[0.2, 0.55], [0.7, 0.9], [None, 0.1]]}
    columns = {name: [row[1] for row in rows] for name, rows in series.items()}
    data = {"alternatives": list("ABC"), "columns": columns, "series": series, "periods": ["2010", "2020"]}
    study = {"data": data | {"period": "2020"}, "criteria": {"name": "All", "children": [{"name": "x"}]}}
    return Study.from_dict(study | {"normalization": "none", "samples": 50, **settings})


def test_the_formula_takes_years_and_classes_its_rounded_value(tmp_path, capsys):
    classes = [{"criterion": "All", "names": ["High", "Low"], "cutoffs": [0.55]}]
    over_two_years(formula={"decimals": 3}, classes=classes).save(path := tmp_path / "study.json")
    assert main(["run", str(path), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)["formula"]["All"]
    assert result["class"] == {"A": "High", "B": "High", "C": "Low"}
    assert result["over_time"]["A"] == {"value": {"2010": 0.2, "2020": 0.55}, "rank": {"2010": 2, "2020": 2}}
    assert result["over_time"]["C"]["rank"] == {"2020": 3}


def test_an_earlier_year_is_checked_against_its_own_figures():
    [check] = formula_index(over_two_years(formula={"published_index": "official"}, period="2010")).checks
    assert (check.compared, list(check.differing.index)) == (2, ["B"])


def test_with_doubt_the_formula_has_a_range_where_it_skips_a_gap():
    study = study_with({"gaps": "skip", "nodes": {"All": {"mean": "geometric"}}}).replace(normalization="min_max")
    assert formula_index(study).likely_ranks is None
    likely = formula_index(study.replace(data_doubt=True)).likely_ranks
    assert likely.at["B", "rank_from"] < likely.at["B", "rank_to"]


def test_a_file_with_its_own_index_is_reproduced_in_two_steps():
    table = pd.DataFrame(np.random.default_rng(0).random((40, 3)), columns=list("abc")).add_prefix("u", axis=0)
    table["index"] = rounded(table.mean(axis=1).to_numpy(), 2)
    ranks = table["index"].rank(ascending=False, method="min")
    columns = table.assign(earlier=ranks.replace({1: 2, 2: 1}), rank=ranks).to_dict("list")
    tree = {"name": "All", "children": [{"name": name} for name in table]}
    data = {"alternatives": list(table.index), "columns": columns}
    begun = begin_formula(Study.from_dict({"data": data, "criteria": tree, "normalization": "none"}))
    assert "index is taken as the file's own result" in begun.notes[0]
    assert (begun.study.formula.published_index, begun.study.formula.published_rank) == ("index", "rank")
    mended = nearest_match(begun.study, preparation.prepare(begun.study)).apply(begun.study).study
    assert mended.formula.decimals == 2
    assert [check.matches for check in formula_index(mended).checks] == [True, True]


def test_the_usual_changes_are_tried_until_the_published_figures_match():
    table = pd.DataFrame(np.random.default_rng(0).random((30, 3)), columns=list("abc")).add_prefix("u", axis=0)
    table.iloc[3, 1] = np.nan
    scores = (table - table.min()) / (table.max() - table.min())
    columns = table.assign(score=(100 * scores.mean(axis=1)).round(1)).replace({np.nan: None}).to_dict("list")
    tree = {"name": "All", "children": [{"name": name} for name in columns]}
    data = {"alternatives": list(table.index), "columns": columns}
    study = Study.from_dict({"data": data, "criteria": tree, "fill": {"method": "mean"}, "formula": {}})
    study = checked_against(study, "published_index", "score").study
    found = nearest_match(study, preparation.prepare(study))
    assert found.steps == ["score from worst to best (min-max)", "leave missing values out of each mean"]
    assert formula_index(found.apply(study).study).checks[0].matches
    other = study.replace(formula=study.formula.with_node("All", weights={"a": 3}))
    assert nearest_match(other, preparation.prepare(other)) is None


def test_a_typed_pillar_is_found_or_made():
    grouped = in_pillar(in_pillar(study_with({}), "x", " New ").study, "y", "new").study
    assert grouped.criteria.paths() == {"P": (), "z": ("P",), "New": (), "x": ("New",), "y": ("New",)}
    assert in_pillar(grouped, "z", "").study.criteria.paths()["z"] == ()
