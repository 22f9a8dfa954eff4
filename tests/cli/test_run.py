import json
from pathlib import Path

import pytest

from dor_core.cli import main
from tests.doubt.test_doubt import with_gaps
from tests.years.panels import panel_of

CASES = Path(__file__).parents[1] / "cases"


def test_the_readable_ranking_gives_every_rank_its_range(capsys):
    assert main(["run", "italy", "--unit", "Lombardy", "--extreme-ranks"]) == 0
    lombardy = next(line for line in capsys.readouterr().out.splitlines() if "Lombardy" in line)
    assert lombardy.split()[:2] == ["1", "Lombardy"]
    assert "1 to 2" in lombardy


def test_json_goes_to_standard_output_and_warnings_to_standard_error(capsys):
    assert main(["run", str(CASES / "four_ratio.json"), "--json", "--samples", "50", "--seed", "7"]) == 0
    printed = capsys.readouterr()
    result = json.loads(printed.out)
    assert (result["sampling"]["samples"], result["sampling"]["seed"]) == (50, 7)
    assert result["warnings"][0]["message"] in printed.err


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["run", "nowhere.json"], "nowhere.json"),
        (["run", str(CASES)], "Cannot read"),
        (["run", str(CASES / "regions.csv")], "not a study file"),
        (["run", str(CASES / "smart_contradiction.json")], "Aosta Valley"),
        (["run", "italy", "--samples", "0"], "samples"),
        (["run", "italy", "--seed", "-1"], "seed"),
        (["run", "italy", "--unit", "Rome"], "Rome"),
        (["serve", "--port", "70000"], "70000"),
    ],
)
def test_bad_input_gets_one_plain_line(arguments, named, capsys):
    assert main(arguments) == 1
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert named in printed.err


def test_a_name_cannot_break_the_table_or_steer_the_terminal(tmp_path, capsys):
    data = {"alternatives": ["two\nlines", "\x1b[31mred"], "columns": {"a": [2, 1]}}
    path = tmp_path / "study.json"
    path.write_text(json.dumps({"data": data, "criteria": {"name": "Overall", "children": [{"name": "a"}]}}))
    assert main(["run", str(path)]) == 0
    rows = capsys.readouterr().out.splitlines()[2:4]
    assert [row.split()[1] for row in rows] == [r"two\nlines", r"\x1b[31mred"]


def output(capsys, *arguments):
    assert main(["run", *map(str, arguments), "--samples", "300"]) == 0
    return " ".join(capsys.readouterr().out.split())


def test_estimates_have_a_slip_and_no_fit_error(capsys):
    arguments = CASES / "four_ratio.json", "--inference", "fallible"
    text, result = output(capsys, *arguments), json.loads(output(capsys, *arguments, "--json"))
    assert f"slip is about {result['fit']['slip']:.2f}" in text
    assert not any(literal in text for literal in ("Fit error", "tolerance", "that fit", "uniform"))


def test_one_order_entered_three_ways_says_what_is_drawn(capsys):
    studies = CASES.parent / "faults" / "studies"
    assert "uniform over the weightings that fit" in output(capsys, studies / "same_as_statement.json")
    for deck in ("same_as_ratio_deck.json", "same_as_interval_deck.json"):
        assert "together with the worth of a card" in output(capsys, studies / deck)


def test_proved_ranks_name_the_filled_values_and_the_formula_gets_its_range(tmp_path, capsys):
    with_gaps(formula={}).replace(data_doubt=False).save(path := tmp_path / "study.json")
    text = output(capsys, path, "--extreme-ranks", "--data-doubt")
    assert text.count("Best and worst are proved over every weighting. This takes") == 3
    assert "Given data doubt" in text
    assert "Given data doubt" not in output(capsys, path)
    assert "for u0" in json.loads(output(capsys, path, "--json"))["criteria"]["Q"]["proviso"]


def test_period_all_keeps_every_year_of_the_data_file_or_is_refused(tmp_path, capsys):
    (tmp_path / "long.csv").write_text("Town,Year,Jobs\nAsh,2019,5\nElm,2019,7\nAsh,2020,9\nElm,2020,6\n")
    content = {"data": {"file": "long.csv"}, "criteria": {"name": "All", "children": [{"name": "Jobs"}]}}
    (path := tmp_path / "study.json").write_text(json.dumps(content))
    assert main(["run", str(path), "--json", "--period", "all", "--since", "2019"]) == 0
    change = json.loads(capsys.readouterr().out)["change"]["All"]
    assert (change["Ash"]["proved"], change["Elm"]["proved"]) == ("better", "worse")
    assert main(["run", "italy", "--period", "all"]) == 1
    assert "one period only" in capsys.readouterr().err


def test_an_audit_and_a_report_are_for_the_year_that_is_asked_for(tmp_path, capsys):
    study = panel_of({"x": [[9, 2, 1], [2, 4, 9], [3, 3, 3]]}, samples=100, normalization="min_max")
    study.replace(formula={"nodes": {"All": {"mean": "geometric"}}}).save(path := tmp_path / "s.json")
    assert main(["audit", str(path), "--json", "--period", "2000"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["period"], result["choices"]["claims"][0]["text"]) == ("2000", "A is first")
    assert main(["audit", str(path), "--quick"]) == 0
    assert "Warning: A geometric mean is zero" in capsys.readouterr().err
    assert main(["report", str(path), "--period", "2000", "--brief", "A", "--output", str(tmp_path / "a.html")]) == 0
    assert "ranks it 1st in 2000" in (tmp_path / "a.html").read_text("utf-8")
