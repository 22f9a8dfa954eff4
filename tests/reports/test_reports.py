import base64
import csv
import io
import json

import numpy as np
import openpyxl
import pandas as pd
import psutil
import pytest

from dor_core import __version__, analyze, findings, load_example
from dor_core.cli import main
from dor_core.figures.chart import csv_text
from dor_core.reports import html_brief, html_report, weights_csv, workbook
from dor_core.reports.sheets import Sheet, prose, write
from dor_core.reports.topics import pairs, samples
from dor_core.whatif import pin_baseline
from tests.reports.awkward import NAMES, awkward_study
from tests.reports.page import Page
from tests.simulate import judged_study, random_study


def opened(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def table(content, sheet):
    return pd.read_excel(io.BytesIO(content), sheet, header=1, index_col=0, engine="openpyxl")


@pytest.fixture(scope="module")
def italy():
    return analyze(load_example(), samples=500, seed=7)


@pytest.fixture(scope="module")
def awkward():
    return analyze(awkward_study())


def test_the_report_holds_the_findings_and_what_they_rest_on(italy):
    html = html_report(italy)
    page = Page(html)
    for words in (
        *(finding.text for finding in findings.summary(italy)),
        *(notice.message for notice in italy.warnings),
        "Molise, then 40 to 50 blank cards above zero",
        "six sigma",
        "Seed 7",
        f"DOR {__version__}",
        "not any official's view",
    ):
        assert words in page.text
    for unit, row in italy.overall.ranking.iterrows():
        assert f"{row['rank']:.0f} {unit} {row.rank_from:.0f}" in page.text
    assert "choropleth" in {trace["type"] for chart in page.charts for trace in chart["data"]}
    assert all(address.startswith("data:") for address in page.addresses)
    assert html == html_report(italy)


def test_the_workbook_has_the_same_numbers_as_the_library(italy):
    content, node = workbook(italy), italy["Innovation"]
    assert table(content, "Ranking Innovation")["Rank"].to_dict() == node.ranking["rank"].to_dict()
    for sheet, expected in {
        "Rank shares Innovation": node.rank_acceptability,
        "Winning Innovation": node.pairwise_winning,
        "Necessary Innovation": node.necessary,
        "Possible Innovation": node.possible,
        "Sampled weights": italy.samples.set_axis(range(1, 501)),
    }.items():
        assert np.allclose(table(content, sheet).loc[expected.index, expected.columns], expected.astype(float))
    assert np.allclose(pd.read_csv(io.StringIO(weights_csv(italy)), index_col=0), italy.samples)


def test_names_stay_text_in_the_documents(awkward):
    for html in (html_report(awkward), html_brief(awkward, NAMES[0])):
        page = Page(html)
        assert not page.tags & {"b", "img", "r"}
        assert all(name in page.text for name in NAMES)
        # `customdata` is never drawn: it tells a click which unit it hit.
        drawn = [[chart["layout"], *(trace | {"customdata": 0} for trace in chart["data"])] for chart in page.charts]
        assert "<b>x</b>" not in json.dumps(drawn)
        for address in page.addresses[1:]:
            rows = csv.reader(io.StringIO(base64.b64decode(address.partition(",")[2]).decode("utf-8-sig")))
            assert not any(cell.startswith("=") for row in rows for cell in row)


def test_names_stay_text_in_the_workbook(awkward):
    book = opened(workbook(awkward))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert not [cell for cell in cells if cell.hyperlink and cell.hyperlink.target]
    assert [cell.value for cell in book["Data"]["A"][2:]] == NAMES
    assert weights_csv(awkward).startswith("Draw,'=1+1,")


def test_filled_cells_stay_marked(awkward):
    assert f"{NAMES[0]} †" in Page(html_report(awkward)).text
    assert f"Missing for {NAMES[0]} and filled in: =1+1." in Page(html_brief(awkward, NAMES[0])).text
    book = opened(workbook(awkward))
    assert [cell.coordinate for row in book["Data"]["B3:E8"] for cell in row if cell.font.italic] == ["B3"]
    assert book["Data as given"]["B3"].value is None


def test_sheet_names_are_valid_and_distinct():
    wanted = ["a/b: [c]?", "'quoted'", "History", "contents", "x" * 40, "X" * 41, "😀" * 20]
    names = opened(write(Sheet(name, "", pd.DataFrame({"n": [1]})) for name in wanted)).sheetnames[1:]
    assert names == ["a b c", "quoted", "History (2)", "contents (2)", "x" * 31, "X" * 27 + " (2)", "😀" * 15]


def test_the_workbook_shows_few_decimals_keeps_them_all_and_makes_room_for_prose():
    numbers = pd.DataFrame({"score": [1 / 3], "mean": [40 / 3], "given": [82.9], "tiny": [1e-5 / 3]})
    words = prose("Words", "", [("short", "A line."), ("long", "Many words. " * 20)], "Item", "Text")
    book = opened(write([Sheet("Numbers", "", numbers), words]))
    cells = book["Numbers"][3][1:]
    assert [cell.number_format for cell in cells] == ["0.0000", "#,##0.00", "General", "General"]
    assert [cell.value for cell in cells] == pytest.approx(numbers.iloc[0].tolist(), rel=1e-14)
    assert [book["Words"].row_dimensions[row].height for row in (3, 4)] == [None, 45]


def test_the_workbook_holds_no_file_open_for_a_finished_sheet():
    process, held = psutil.Process(), []

    def sheets():
        for number in range(300):
            if number in (1, 299):
                held.append(len(process.open_files()))
            yield Sheet(f"Sheet {number}", "", pd.DataFrame({"n": [number, -number]}))

    book = opened(write(sheets()))
    assert held[1] <= held[0]
    assert [cell.value for cell in book["Sheet 7"]["B"][2:]] == [7, -7]


@pytest.mark.parametrize("name", ["a\r=2+2", "a\n=2+2", "a;=2+2", "a\t@x", "\r=2+2", " =2+2", 'a;"=2+2', "a\x85+1"])
@pytest.mark.parametrize("separator", ",;\t")
def test_no_name_becomes_a_formula_in_a_csv(name, separator):
    text = csv_text(pd.DataFrame({name: [name]}, pd.Index([name], name=name)))
    rows = list(csv.reader(text.splitlines(), delimiter=separator))
    assert len(rows) == 2
    assert not [cell for row in rows for cell in row if cell.strip().startswith(tuple("=+-@"))]


def test_a_large_study_gets_a_subset_and_is_told_so(monkeypatch):
    monkeypatch.setattr(pairs, "_PAIRS", 35**2)
    monkeypatch.setattr(samples, "_WEIGHT_CELLS", 300)
    analysis = analyze(random_study(50, 3, 0), samples=200)
    book = opened(workbook(analysis))
    assert "the first 35 of 50 regions" in book["Relation Overall"]["A1"].value
    assert "the first 100 of 200" in book["Sampled weights"]["A1"].value
    assert (book["Relation Overall"].max_row, book["Ranking Overall"].max_row) == (37, 52)
    assert "the first 30 of 50 regions" in Page(html_report(analysis)).text


@pytest.mark.parametrize(
    ("model", "sheet"),
    [("piecewise_linear", "Value curves"), ("general_additive", "Value curves"), ("choquet", "Interactions")],
)
def test_every_model_is_reported(model, sheet):
    analysis = analyze(judged_study(6, 3, 0, model=model, references=3), samples=400)
    assert analysis.study.model.title in Page(html_report(analysis)).text
    assert findings.standing(analysis, "Region 2") in Page(html_brief(analysis, "Region 2")).text
    assert sheet in opened(workbook(analysis)).sheetnames


def test_false_certainty_is_flagged_in_every_file(case):
    analysis = analyze(case("smart_weighted_sum"), samples=50)
    (warning,) = (notice.message for notice in analysis.warnings if notice.code == "single_function")
    assert warning in Page(html_report(analysis)).text
    assert warning in Page(html_brief(analysis, analysis.overall.units[0])).text
    assert warning in table(workbook(analysis), "Warnings")["Warning"].tolist()


def test_the_report_compares_with_the_baseline_or_says_why_it_cannot():
    study = pin_baseline(judged_study(6, 3, 0, references=6).replace(samples=200)).replace(preferences=[])
    assert "“Cards” is taken back" in Page(html_report(analyze(study))).text
    assert "Baseline, moves" in opened(workbook(analyze(study))).sheetnames
    renamed = study.replace(data=study.data.replace(alternatives=list("abcdef")))
    assert "The baseline has no result to compare with" in Page(html_report(analyze(renamed))).text


@pytest.mark.parametrize(
    ("name", "options", "start"),
    [("r.html", [], b"<!doctype"), ("r.XLSX", [], b"PK"), ("w.csv", ["--weights"], b"\xef\xbb\xbfDraw,")],
)
def test_the_command_writes_by_the_ending(tmp_path, name, options, start):
    assert main(["report", "italy_basic", "--output", str(tmp_path / name), "--samples", "200", *options]) == 0
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("r.pdf", [], "End the name with .html or .xlsx or .pptx"),
        ("r.xlsx", ["--brief", "Marche"], "End the name with .html."),
        ("r.html", ["--brief", "Marhce"], "Did you mean 'Marche'"),
        ("none/r.html", [], "there is no folder"),
    ],
)
def test_the_command_refuses_plainly_and_writes_nothing(tmp_path, capsys, name, options, message):
    assert main(["report", "italy", "--output", str(tmp_path / name), "--samples", "200", *options]) == 1
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
