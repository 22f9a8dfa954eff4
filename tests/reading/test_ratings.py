import pytest

from dor_core.errors import DorError

TOWNS = "Town,Jobs,Risk,Status,Coast\nAlba,1,High,Free,west\nBra,2,low,Not Free,east\nCeva,4,Medium,Partly Free,east"


def test_known_scales_are_offered_from_low_to_high(read):
    offered = {"Risk": ("low", "Medium", "High"), "Status": ("Not Free", "Partly Free", "Free")}
    assert (read(TOWNS).choices.ratings, list(read(TOWNS).columns)) == (offered, ["Jobs"])


def test_any_words_become_an_indicator_in_the_order_given(read):
    table = read(TOWNS, ratings={"risk": ["high", "medium", "low"], "Coast": ["west", "east"]})
    assert (table.columns["Risk"], table.columns["Coast"]) == ([1, 3, 2], [1, 2, 2])
    assert table.directions == {"Risk": "higher", "Coast": "higher"}


def test_word_outside_the_order_is_a_gap_and_is_named(read):
    table = read(TOWNS, ratings={"Risk": ["high", "low"]})
    assert table.columns["Risk"] == [1, 2, None]
    assert any("read as missing: 'Medium'" in note for note in table.notes)


@pytest.mark.parametrize(
    ("ratings", "message"),
    [
        ({"Risk": ["high"]}, "at least two words"),
        ({"Risk": ["bad", "good"]}, "None of 'bad', 'good' is under 'Risk'"),
        ({"Jobs": ["few", "many"]}, "holds numbers"),
        ({"Risc": ["high", "low"]}, "no column 'Risc'"),
    ],
)
def test_bad_order_is_refused(read, ratings, message):
    with pytest.raises(DorError, match=message):
        read(TOWNS, ratings=ratings)


def test_rating_that_changes_over_the_years_is_a_series(read):
    text = "Town,Year,Jobs,Transit\nAlba,2020,1,good\nBra,2020,2,poor\nAlba,2021,3,poor\nBra,2021,5,good"
    assert read(text).choices.ratings == {"Transit": ("poor", "good")}
    assert read(text, period="all", ratings={"Transit": ["poor", "good"]}).series["Transit"] == [[2, 1], [1, 2]]


def test_breakdown_is_no_rating(read):
    rows = "".join(f"{town},{level},{n}\n" for n, town in enumerate("ABC", 5) for level in ("low", "medium", "high"))
    assert read(f"Town,Education,Value\n{rows}").choices.ratings == {}


def test_table_of_words_alone(read):
    text = "Town,Transit,Cost\nAlba,good,high\nBra,poor,low\nCeva,fair,low"
    table = read(text)
    assert (table.columns, table.directions) == ({"Transit": [3, 1, 2], "Cost": [2, 1, 1]}, {})
    assert "Check which end is best" in table.doubts[0].text
    assert read(text, ratings={"Cost": ["high", "low"]}).columns == {"Transit": [3, 1, 2], "Cost": [1, 2, 2]}
