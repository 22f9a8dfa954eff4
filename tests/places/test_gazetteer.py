import pytest

from dor_core.places import names_for
from dor_core.places.gazetteer import _lines, place_coded, places_like


@pytest.mark.parametrize(
    ("codes", "names"),
    [
        (["ITC4", "FR71", "UKI1", "ITD3"], ["Lombardia", "Rhône-Alpes", "Inner London", "Veneto"]),
        (["PER", "TCD", "XKX"], ["Peru", "Chad", "Kosovo"]),
        (["DE", "FR", "EL", "UK", "NA"], ["Germany", "France", "Greece", "United Kingdom", "Namibia"]),
        (["BR-SP", "BR-AM"], ["São Paulo", "Amazonas"]),
        (["CA", "AL", "GA", "NY", "TX"], []),
        (["A1", "B2", "ITC4"], []),
    ],
)
def test_codes_get_names_only_if_nearly_all_are_standard(codes, names):
    assert list(names_for(codes).values()) == names


@pytest.mark.parametrize(("name", "code"), [("Rep. of Korea", "KOR"), ("Германия", "DE"), ("Regione Lazio", "ITI4")])
def test_name_and_code_lead_to_one_place(name, code):
    assert place_coded(code) in places_like(name)


@pytest.mark.parametrize("table", ["names", "loose", "codes", "labels", "groups", "months"])
def test_tables_are_sorted_for_the_search(table):
    assert _lines(table) == sorted(_lines(table))
