import pytest

from dor_core.errors import DorError
from dor_core.reading import join_tables


def test_by_code_then_by_name_with_the_unmatched_listed(read):
    first = read("Country,Code,Jobs\nTürkiye,TUR,1\nPeru,PER,2\nChad,TCD,3", name="a.csv")
    second = read("Country,Code,Jobs\nPeru,PER,4\nTurkey,TUR,5\nFiji,FJI,6", name="b.csv")
    third = read("Country,Pay (%)\nTURKIYE,7\nchad,8", name="c.csv")
    joined = join_tables([first, second, third])
    assert (joined.alternatives, joined.codes) == (["Türkiye", "Peru", "Chad", "Fiji"], ["TUR", "PER", "TCD", "FJI"])
    assert joined.columns == {
        "Jobs (a.csv)": [1, 2, 3, None],
        "Jobs (b.csv)": [5, 4, None, 6],
        "Pay (%)": [7, None, 8, None],
    }
    assert joined.units == {"Pay (%)": "%"}
    assert "Unmatched in b.csv, and so with gaps, 1 unit: 'Chad'." in joined.notes


def test_bare_codes_take_the_names_of_another_table(read):
    joined = join_tables([read("geo,Jobs\nPER,1\nTCD,2"), read("Country,Code,Pay\nChad,TCD,3\nPeru,PER,4")])
    assert (joined.alternatives, joined.columns["Pay"]) == (["Peru", "Chad"], [4, 3])


def test_codes_of_different_schemes_fall_back_on_names(read):
    tables = [read("Country,Code,Jobs\nPeru,PE,1\nChad,TD,2"), read("Country,Code,Pay\nChad,TCD,3\nPeru,PER,4")]
    assert join_tables(tables).columns["Pay"] == [4, 3]


def test_serial_numbers_never_match_different_names(read):
    tables = [read("Id,Region,Jobs\n1,Alpha,1\n2,Beta,2"), read("Id,Region,Pay\n1,Gamma,3\n2,Alpha,4")]
    assert join_tables(tables).columns == {"Jobs": [1, 2, None], "Pay": [4, None, 3]}


def test_tables_with_nothing_in_common(read):
    with pytest.raises(DorError, match="No unit of table 2"):
        join_tables([read("Region,Jobs\nAlpha,1"), read("Region,Pay\nBeta,2")])


def test_kosovo_is_one_country_under_two_codes(read):
    bank = read("Country,Code,Jobs\nPeru,PER,1\nChad,TCD,2\nKosovo,XKX,3")
    owid = read("Entity,Code,Pay\nKosovo,OWID_KOS,4\nPeru,PER,5\nChad,TCD,6")
    joined = join_tables([bank, owid])
    assert (joined.alternatives, joined.columns["Pay"]) == (["Peru", "Chad", "Kosovo"], [5, 6, 4])
    assert any("Kosovo (OWID_KOS) = Kosovo (XKX)" in note for note in joined.notes)


def test_two_towns_of_one_name_are_only_suggested(read):
    first = read("Town,Code,Jobs\nAlpha,A1,1\nBeta,A2,2\nNewport,A3,3")
    joined = join_tables([first, read("Town,Code,Pay\nAlpha,A1,4\nBeta,A2,5\nNewport,B7,6")])
    assert (len(joined.alternatives), joined.suggested_pairs) == (4, {"Newport": "Newport"})


def test_suggested_pairs_join_the_unmatched(read):
    both = "Peru,1\nChad,2\nFiji,3\n"
    first = read(f"Country,Jobs\n{both}Turkey,4\nKyrgyzstan,5\nNiger,6\nSudan,7\nAustria,8", name="a")
    second = read(f"Country,Pay\n{both}Türkiye,9\nKirgyzstan,8\nNigeria,7\nSouth Sudan,6\nAustralia,5", name="b")
    joined = join_tables([first, second])
    assert joined.suggested_pairs == {"Türkiye": "Turkey", "Kirgyzstan": "Kyrgyzstan"}
    assert joined.unmatched["a"] == ["Turkey", "Kyrgyzstan", "Niger", "Sudan", "Austria"]
    paired = join_tables([first, second], joined.suggested_pairs)
    assert paired.columns["Pay"][3:6] == [9, 8, None]
    assert (paired.suggested_pairs, paired.unmatched["b"]) == ({}, ["Nigeria", "South Sudan", "Australia"])
    with pytest.raises(DorError, match="'Turky' cannot be paired"):
        join_tables([first, second], {"Türkiye": "Turky"})


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (("Germany", "Spain", "Sweden"), ("Svezia", "Spagna", "Germania")),
        (("ITC4", "ITI1", "ITG1"), ("Sicily", "Tuscany", "Lombardy")),
    ],
)
def test_tables_in_two_languages_or_in_codes_and_names(read, first, second):
    tables = [read("Area,Jobs\n{},1\n{},2\n{},4".format(*first)), read("Area,Pay\n{},7\n{},8\n{},5".format(*second))]
    assert join_tables(tables).columns["Pay"] == [5, 8, 7]


def test_mixed_years_and_missing_units_are_cautions(read):
    first = read("Country,Year,Jobs\nPeru,2019,1\nChad,2019,2\nFiji,2019,3", name="a")
    second = read("Country,Year,Pay\nPeru,2022,4\nChad,2022,5", name="b")
    assert join_tables([first, second]).to_data()["cautions"] == [
        "The figures mix years: 2019 in a and 2022 in b.",
        "1 unit is not in every file, and lacks some indicators: Fiji.",
    ]
    assert "cautions" not in join_tables([first, first]).to_data()


def test_ranks_and_errors_stay_no_indicators(read):
    table = read("Country,Jobs,Standard error\nPeru,51,1\nChad,42,2", name="a")
    joined = join_tables([table, read("Country,Jobs\nPeru,4\nChad,5", name="b")])
    assert list(joined.not_indicators) == ["Standard error"]
    assert joined.errors == {"Jobs (a)": {"column": "Standard error", "kind": "standard_error"}}
