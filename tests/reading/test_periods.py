"""Periods that could pass for indicators, and forecasts that could pass for observations."""

import json
from datetime import date

import pytest

from dor_core import Study


@pytest.mark.parametrize(
    ("headings", "periods"),
    [
        ("2021年;2022年", "2021 2022"),
        ("令和3年度;令和4年度", "2021 2022"),
        ("2021 г.;2022 г.", "2021 2022"),
        ("Anul 2021;Anul 2022", "2021 2022"),
        ("2021;Sơ bộ 2022", "2021 2022"),
        ("٢٠٢١;٢٠٢٢", "2021 2022"),
        ("ปี 2564;ปี 2565", "2021 2022"),
        ("4º trimestre 2023;1º trimestre 2024", "2023Q4 2024Q1"),
        ("2021K4;2022K1", "2021Q4 2022Q1"),
        ("Α' τρίμηνο 2023;Β' τρίμηνο 2023", "2023Q1 2023Q2"),
        ("۱۴۰۰;سال ۱۴۰۱", "2021 2022"),
        ("4. Vj. 2022;1. Vj. 2023", "2022Q4 2023Q1"),
        ("2022.4/4;2023.1/4", "2022Q4 2023Q1"),
        ("Oct-Dec 2022;Nov-Jan 2023", "2022M10-2022M12 2022M11-2023M01"),
        ("Jan 2021-Dec 2021;Jan 2022-Dec 2022", "2021 2022"),
        ("Dec-22;Jan-23", "2022M12 2023M01"),
        ("FY21;FY22", "2021 2022"),
        ("Dezember 2022;Januar 2023", "2022M12 2023M01"),
    ],
)
def test_periods_in_other_languages(read, headings, periods):
    table = read(f"Region;{headings}\nAlpha;1;5\nBeta;2;7")
    assert (list(table.choices.periods), list(table.columns.values())) == (periods.split(), [[5, 7]])


@pytest.mark.parametrize(
    ("headings", "last"),
    [
        ("20223;20224;20231", "2023Q1"),
        ("202211;202212;202301", "2023M01"),
        ("Pupils 2019/20;Pupils 2020/21;Pupils 2021/22", "2021/22"),
        ("Jobs Nov 2022;Jobs Dec 2022;Jobs Jan 2023", "2023M01"),
        ("Stand 31.12.2020;Stand 31.12.2021;Stand 31.12.2022", "31.12.2022"),
        ("Au 1er janvier 2021;Au 1er janvier 2022;Au 1er janvier 2023 (p)", "2023"),
    ],
)
def test_periods_that_show_only_as_a_series(read, headings, last):
    table = read(f"Region;{headings}\nAlpha;9;1;5\nBeta;4;2;7")
    assert (table.options.period, list(table.columns.values())) == (last, [[5, 7]])


def test_months_in_digits_under_their_heading(read):
    table = read("Region,Month,Rate\nLazio,202211,7\nLazio,202212,3\nMolise,202211,9\nMolise,202212,4")
    assert (table.options.period, table.columns) == ("2022M12", {"Rate": [3, 4]})


def test_stray_cell_leaves_a_column_of_years_what_it_is(read):
    rows = [f"Town {town},{year},{town * year % 13}" for town in range(6) for year in (2022, 2023)]
    assert read("\n".join(["Area,TIME,Value", *rows, "Total,all,99"])).options.period == "2023"


def test_quarters_under_their_year(read, xlsx):
    rows = [
        ["State", 2021, None, 2022, None],
        [None, "Q3", "Q4", "Q1", "Q2"],
        ["Maine", 1, 2, 3, 4],
        ["Ohio", 5, 6, 7, 9],
    ]
    assert list(read(xlsx(Data=rows), period="2021Q4").columns.values()) == [[2, 6]]


def test_places_over_years_are_the_units(read):
    table = read(
        ",Ontario,,Quebec,,Alberta,\nIndicator,2021,2022,2021,2022,2021,2022\nJobs,1,2,3,4,5,7\nPay,9,8,7,6,5,3"
    )
    assert (table.alternatives, table.columns) == (
        ["Ontario", "Quebec", "Alberta"],
        {"Jobs": [2, 4, 7], "Pay": [8, 6, 3]},
    )


PACKED = "Region,Jobs 2020,JOBS 2021,Jobs 2022\nAlpha,1,2,3\nBeta,4,6,9"


def test_year_packed_into_a_heading(read):
    table = read(PACKED)
    assert (table.columns, table.options.period) == ({"Jobs": [3, 9]}, "2022")
    assert len(read(PACKED, **table.doubts[0].options).columns) == 3


def test_indicators_of_different_years_stay_as_they_are(read):
    table = read("Region,GDP 2021,Jobs 2022,Agenda 2030 score\nAlpha,1,2,3\nBeta,4,6,9")
    assert (list(table.columns), table.doubts) == (["GDP 2021", "Jobs 2022", "Agenda 2030 score"], [])


@pytest.mark.parametrize(
    "text",
    [
        "Country,2021,2022,2023f\nPeru,1,2,3\nChad,4,6,9",
        "Country,2021,2022,2023*\nPeru,1,2,3\nChad,4,6,9\n* Forecast",
        "Growth (projections after 2022),,,\nCountry,2021,2022,2023\nPeru,1,2,3\nChad,4,6,9",
        "Country,GDP 2021,GDP 2022,GDP 2023 (forecast)\nPeru,1,2,3\nChad,4,6,9",
        "Country,GDP 2021,GDP 2022e,GDP 2023f\nPeru,1,2,3\nChad,4,6,9",
        "Country,GDP 2021 (%),GDP 2022 (%),GDP 2023F (%)\nPeru,1,2,3\nChad,4,6,9",
        "Country,GDP 2021,GDP 2022 (p),GDP 2023 (f)\nPeru,1,2,3\nChad,4,6,9",
        "Pays,2021,2022,2023,Dernière année observée\nPérou,1,2,3,2022\nTchad,4,6,9,2022",
        "Country,Year,Value,Flag\nPeru,2022,2,\nChad,2022,6,\nPeru,2023,3,f\nChad,2023,9,f",
        "Country,2021,2022,2023,Estimates Start After\nPeru,1,2,3,2022\nChad,4,6,9,2022",
    ],
)
def test_marked_forecast_is_not_the_default_and_is_named_when_chosen(read, text):
    assert (read(text).options.period, read(text).choices.forecasts) == ("2022", ["2023"])
    assert read(text, period="2023").to_data()["cautions"] == ["The values for 2023 are forecasts, not observations."]


def test_letter_for_women_makes_no_forecast(read):
    table = read("Town,POP2021,POP2022,POP2021F,POP2022F\nAlpha,10,12,4,7\nBeta,20,23,11,13", period="2022")
    assert (table.columns, table.choices.forecasts) == ({"POP": [12, 23], "POP F": [7, 13]}, [])


def test_year_given_only_by_sex_makes_no_forecast(read):
    table = read("Town,Pop 2020,Pop 2021,Pop 2022 F,Pop 2022 M\nAlpha,10,12,6,7\nBeta,20,23,11,13")
    assert (table.columns["Pop 2022 F"], table.choices.forecasts) == ([6, 11], [])


def test_title_of_a_source_makes_no_forecast(read):
    assert not read("Country,2021,2022\nPeru,1,2\nChad,4,6\n\nSource: Autumn Forecast 2022").choices.forecasts


def test_year_to_come_is_a_forecast(read):
    year = date.today().year
    (caution,) = read(f"Country,{year - 1},{year},{year + 1}\nPeru,1,2,3\nChad,4,6,9").doubts
    assert caution.options == {"period": str(year - 1)}


@pytest.mark.parametrize(
    ("text", "names", "values"),
    [
        (PACKED, ["Jobs 2020", "Jobs 2022"], [[1, 4], [3, 9]]),
        (PACKED, ["Jobs"], [[3, 9]]),
        (
            ",Maths,,Reading,\nCountry,Mean,S.E.,Median,S.E.\nPeru,41,(1.5),42,(1.1)\nChad,38,(1.2),39,(1.3)",
            ["Maths – Mean"],
            [[41, 38]],
        ),
    ],
)
def test_study_keeps_the_names_that_it_has(tmp_path, text, names, values):
    (tmp_path / "data.csv").write_text(text)
    content = {"data": {"file": "data.csv"}, "criteria": {"name": "All", "children": [{"name": n} for n in names]}}
    (path := tmp_path / "study.json").write_text(json.dumps(content))
    assert [list(Study.load(path).data.columns[name]) for name in names] == values
