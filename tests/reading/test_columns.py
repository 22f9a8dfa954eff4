"""Columns that are no indicators, and indicators that only sound like them."""

import numpy as np
import pytest

COUNTRIES = ["Denmark", "Uruguay", "Chile", "Ghana", "India", "Kenya", "Somalia", "Peru"]
SCORE = [90, 73, 66, 43, 39, 31, 11, 33]
RANK = [1, 2, 3, 4, 5, 7, 8, 6]
ERROR = [2.0, 2.5, 1.7, 2.2, 1.6, 1.3, 2.7, 1.1]
OTHER = [5.1, 9.3, 2.2, 7.5, 1.4, 8.8, 3.9, 6.0]
LOW, HIGH = ([round(x + z * e, 1) for x, e in zip(SCORE, ERROR, strict=True)] for z in (-1.96, 1.96))


def table_of(columns, units=COUNTRIES):
    rows = [["Country", *columns], *zip(units, *columns.values(), strict=True)]
    return "\n".join(";".join(map(str, row)) for row in rows)


@pytest.mark.parametrize(
    ("columns", "reason"),
    [
        ({"Rank": RANK}, "the rank of 'Score'"),
        ({"排名": RANK}, "the rank of 'Score'"),
        ({"Standing": RANK}, "the rank of 'Score'"),
        ({"Rank 2019": [3, 16, 29, 70, 93, 126, 180, 12]}, "a rank"),
        ({"Rank change": [1, -2, 0, 4, -1, 3, 0, -5]}, "a change of rank"),
        ({"Region rank": [1, 1, 2, 1, 1, 2, 3, 3]}, "a rank within a group"),
        ({"Decile": [10, 8, 7, 5, 5, 3, 1, 3]}, "a class by the rank of 'Score'"),
        ({"Standard error": ERROR}, "the standard error of 'Score'"),
        ({"S.E.": [f"({error})" for error in ERROR]}, "the standard error of 'Score'"),
        ({"Marge d'erreur": ERROR}, "the margin of error of 'Score'"),
        ({"Precision": [f"±{error}" for error in ERROR]}, "margin of error of 'Score'"),
        ({"95% CI lower": LOW, "95% CI upper": HIGH}, "a bound of 'Score'"),
        ({"From": LOW, "To": HIGH}, "a bound of 'Score'"),
        ({"Number of sources": [8, 7, 8, 9, 8, 9, 6, 7]}, "a count of the sources"),
        ({"Notes": ["", 1, "", "", 2, "", "", ""]}, "a footnote's number"),
        ({"Latitude": [56.2, -32.5, -35.6, 7.9, 20.5, 0.1, 5.1, -9.2]}, "a coordinate"),
        ({"Nedre gräns": LOW, "Övre gräns": HIGH, "Antal svar": [900, 410, 720, 505, 790, 610, 98, 300]}, "a "),
        ({"Error": ERROR}, "the spread of 'Score'"),
        ({"PLZ": [78267, 73430, 77855, 74740, 72631, 10115, 20095, 80331]}, "a code"),
        ({"Rank": RANK, "Vorjahr": [1, 3, 2, 5, 4, 8, 7, 6]}, "rank"),
        ({"Rank": RANK, "vs 2022": [0, 1, -1, 2, -1, -2, 0, 1]}, "rank"),
        ({"Vintage": [2021, 2023, 2022, 2019, 2023, 2023, 2018, 2020]}, "the year of the figures"),
        ({"Share of missing values": ERROR}, "missing figures"),
        ({"UN": [208, 858, 152, 288, 356, 404, 706, 604]}, "numeric codes"),
    ],
)
def test_column_is_set_apart_with_its_reason_and_can_be_taken_back(read, columns, reason):
    text = table_of({"Score": SCORE, **columns, "Other": OTHER})
    table = read(text)
    assert list(table.not_indicators) == list(columns)
    assert all(reason in why for why in table.not_indicators.values())
    assert set(columns) <= set(table.columns)
    assert any(next(iter(columns)) in note for note in table.notes)
    assert not read(text, number_columns=tuple(columns)).not_indicators


@pytest.mark.parametrize(
    "columns",
    [
        {"Universities in the top 500 ranking": [3, 0, 1, 0, 7, 0, 0, 1]},
        {"Net international investment position": [-12.5, 40.2, 3.3, -70.1, 12, 5, 9, -2]},
        {"Hospitals": [3, 1, 4, 2, 8, 6, 5, 7]},
        {"Lower secondary": [22, 30, 18, 35, 25, 20, 9, 31], "Upper secondary": [45, 42, 47, 41, 44, 50, 30, 38]},
        {"Confidence in police": [52, 31, 48, 41, 60, 35, 20, 44]},
        {"Gross margin": ERROR, "Number of water sources": [140, 320, 95, 77, 410, 12, 30, 55]},
        {"Building code compliance": [78, 64, 90, 55, 71, 60, 41, 83], "Lines of code": [9, 30, 4, 12, 7, 5, 1, 22]},
        {"Hours worked": [1950, 1920, 2005, 1975, 2100, 2010, 1990, 1940]},
        {"Hours per year": [1950, 1920, 2005, 1975, 2100, 2010, 1990, 1940]},
        {"Error rate": ERROR},
        {"Low": [20, 30, 22, 28, 31, 15, 9, 12], "Medium": [35, 33, 36, 34, 33, 37, 40, 41], "High": [45] * 7 + [47]},
        {"Income of the top decile": [31, 44, 52, 40, 57, 48, 43, 50]},
    ],
)
def test_indicator_that_only_sounds_like_something_else_stays(read, columns):
    table = read(table_of({"Score": SCORE, **columns, "Other": OTHER}))
    assert (table.not_indicators, table.doubts) == ({}, [])
    assert list(table.columns) == ["Score", *columns, "Other"]


def test_evidence_from_the_figures_alone_is_a_doubt(read):
    (doubt,) = read(table_of({"Score": SCORE, "Standing": RANK})).doubts
    assert doubt.options == {"number_columns": ("Standing",)}


def test_error_belongs_to_the_score_and_not_to_the_rank_between(read):
    table = read(table_of({"Score": SCORE, "Rank": RANK, "Sources": [8] * 7 + [6], "Standard error": ERROR}))
    assert table.errors == {"Score": {"column": "Standard error", "kind": "standard_error"}}


def test_heading_that_comes_again_is_an_error_each_time(read):
    table = read("Area,Jobs,Conf,Jobless,Conf\nDerby,76.1,4.1,3.2,0.6\nYork,69.5,4.0,5.9,1.2\nHull,66.2,3.9,6.4,1.5")
    assert {name: error["column"] for name, error in table.errors.items()} == {"Jobs": "Conf", "Jobless": "Conf (2)"}


def test_margin_in_the_same_cell_is_taken_off(read):
    table = read("County;Poverty;Rent\nAdams;12.1 ± 1.2;510 (490-530)\nBrown;9.4±0.8;610 (4.5)")
    assert table.columns == {"Poverty": [12.1, 9.4], "Rent": [510, 610]}


def test_department_codes_are_no_billions(read):
    table = read("Dép;Nom;Pop\n19;Corrèze;240\n2A;Corse-du-Sud;160\n2B;Haute-Corse;180\n21;Côte-d'Or;530")
    assert (table.codes, list(table.columns)) == (["19", "2A", "2B", "21"], ["Pop"])


@pytest.mark.parametrize("name", ["Development index", "EPI"])
def test_index_beside_its_parts(read, name):
    parts = np.random.default_rng(0).uniform(20, 90, (3, 40)).round(1)
    index = (np.array([0.5, 0.3, 0.2]) @ parts).round(1)
    units = [f"Town {number}" for number in range(40)]
    columns = dict(zip(["Health", "Schools", "Income"], parts, strict=True))
    assert read(table_of({name: index, **columns}, units)).indices == {name: tuple(columns)}
    assert read(table_of({name: index[::-1], **columns}, units)).indices == {}


def test_headings_in_outline_show_the_indices(read):
    names = ["1 Health", "1.1 Beds", "1.2 Doctors", "2 Work", "2.1 Jobs", "2.2 Pay"]
    figures = np.random.default_rng(1).uniform(0, 99, (6, 8)).round(1)
    indices = read(table_of(dict(zip(names, figures, strict=True)))).indices
    assert indices == {"1 Health": ("1.1 Beds", "1.2 Doctors"), "2 Work": ("2.1 Jobs", "2.2 Pay")}


def test_random_tables_lose_no_column_and_no_row(read):
    rng = np.random.default_rng(2)
    for _ in range(60):
        rows, width = rng.integers(5, 40), rng.integers(2, 25)
        columns = {f"V{n}x": rng.lognormal(rng.uniform(1, 7), 0.6, rows).round(rng.integers(3)) for n in range(width)}
        table = read(table_of(columns, [f"Place {row}" for row in range(rows)]), decimal=".")
        assert (table.not_indicators, table.indices, table.set_aside) == ({}, {}, {})


def test_interval_in_one_cell_is_not_the_units_code(read):
    table = read("Area,Obesity,95% CI\nLeeds,24.1,22.0-26.2\nYork,20.3,18.1-22.5\nHull,30.2,27.9-32.5")
    assert not table.to_data().get("codes")
    assert "'95% CI'" in " ".join(table.notes)
