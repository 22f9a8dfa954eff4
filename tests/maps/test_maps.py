import json

import numpy as np
import pytest
from plotly.data import gapminder

from dor_core import DorError, Study, analyze, figures, limits, load_example
from dor_core.maps import locate, with_geojson
from dor_core.maps.atlas import BUILT_IN, built_in, countries_with_regions, regions_of
from dor_core.maps.finding import with_installed
from dor_core.maps.geometry import area
from tests.simulate import random_study


def study(names, codes=None, kind=None):
    plain = random_study(len(names), 2, 0, names=list(names))
    return plain.replace(data=plain.data.replace(codes=codes), map=kind and {"kind": kind}, samples=300)


def found(names, codes=None, kind=None):
    placement = locate(study(names, codes, kind))
    return placement and [placement.atlas.areas[place].names[0] for place in placement.areas.values()]


def collection(*features):
    return json.dumps({"type": "FeatureCollection", "features": list(features)})


def square(west, properties, size=1):
    ring = [[west, 0], [west + size, 0], [west + size, size], [west, size], [west, 0]]
    return {"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}}


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["Apulia", "FRIULI VENEZIA GIULIA", "Regione Lazio"], ["Puglia", "Friuli-Venezia Giulia", "Lazio"]),
        (["ITC4", "ITD3", "ITI4", "ITH2"], ["Lombardia", "Veneto", "Lazio", "Trento"]),
        (["Milan", "Reggio Emilia", "Forli'-Cesena"], ["Milano", "Reggio nell'Emilia", "Forlì-Cesena"]),
        (["ITC4C", "ITE43", "ITF33"], ["Milano", "Roma", "Napoli"]),
        (["Germania", "Korea, Rep.", "Iran (Islamic Republic of)"], ["Germany", "South Korea", "Iran"]),
        (["DE", "EL", "UK", "NA", "FR"], ["Germany", "Greece", "United Kingdom", "Namibia", "France"]),
    ],
)
def test_names_and_codes(names, expected):
    assert found(names) == expected


def test_gapminder_names_lead_to_its_own_codes():
    table = gapminder().drop_duplicates("country").set_index("country")["iso_alpha"].drop("Korea, Dem. Rep.")
    placement = locate(study(table.index))
    assert list(placement.unmatched) == ["Reunion"]  # The boundaries draw it as part of France.
    assert all(table[name] in placement.atlas.areas[place].codes for name, place in placement.areas.items())


@pytest.mark.parametrize(
    ("names", "codes"),
    [
        (["North", "South", "East", "West", "Centre"], None),
        (["CA", "AL", "AR", "CO", "GA", "MT", "NY", "TX"], None),
        (["School A", "School B", "School C"], ["1", "2", "3"]),
    ],
)
def test_no_map_is_guessed(names, codes):
    assert found(names, codes) is None


def test_numbers_count_only_when_something_bears_them_out():
    assert found(["a", "b"], ["03", "5"], "italian_regions") == ["Lombardia", "Veneto"]
    assert found(["Lombardia", "Veneto", "Lazzio"], ["03", "05", "12"]) == ["Lombardia", "Veneto", "Lazio"]
    assert found(["Lombardia", "Veneto", "Lazzio"], ["1", "2", "7"]) == ["Lombardia", "Veneto"]


def test_doubtful_units_are_listed():
    names = ["France", "Spain", "Peru", "Chad", "Mali", "Niger", "Italy", "Italia", "Frannce"]
    doubtful = study(names, [None] * 5 + ["NGA"] + [None] * 3)
    reasons = locate(doubtful).unmatched
    assert set(reasons) == {"Niger", "Italy", "Italia", "Frannce"}
    assert "different areas" in reasons["Niger"] and "more than one row" in reasons["Italia"]
    assert "Frannce" in figures.rank_map(analyze(doubtful)).note


def test_the_map_colours_each_region_by_its_own_rank():
    analysis = analyze(load_example(), samples=500)
    trace = figures.rank_map(analysis, "Innovation").figure.data[0]
    assert dict(zip(trace.customdata, trace.z, strict=True)) == analysis["Innovation"].ranking["rank"].to_dict()
    outlines = {feature["id"]: feature["geometry"]["coordinates"] for feature in trace.geojson["features"]}
    southmost = min(outlines, key=lambda key: min(y for polygon in outlines[key] for _, y in polygon[0]))
    assert trace.customdata[trace.locations.index(southmost)] == "Sicily"


def test_built_in_maps_are_whole_and_wound_for_plotly():
    assert len(built_in("italian_provinces").areas) == 107
    for atlas in map(built_in, BUILT_IN):
        for place, one in enumerate(atlas.areas):
            assert atlas.by_name(one.names[0]) == place
            assert all(atlas.by_code(code) == place for code in one.codes)
            assert all(area(polygon[0]) > 0 for polygon in one.geometry["coordinates"])


def test_own_boundaries_travel_with_the_study_and_keep_only_outlines():
    features = [square(x, {"kind": "ward", "label": name, "owner": "secret"}) for x, name in enumerate("ABZ")]
    mapped = with_geojson(study(["A", "B", "C"]), collection(*features))
    assert "secret" not in mapped.to_json()
    placement = locate(Study.from_json(mapped.to_json()))
    assert (list(placement.areas), list(placement.unmatched)) == (["A", "B"], ["C"])
    assert area(placement.atlas.areas[0].geometry["coordinates"][0][0]) == pytest.approx(1)


def test_detailed_boundaries_are_simplified_and_no_area_vanishes(monkeypatch):
    monkeypatch.setattr(limits, "MAP_POINTS", 300)
    turn = np.linspace(0, 2 * np.pi, 3000)
    disc = square(0, {"name": "A"})
    disc["geometry"]["coordinates"] = [np.c_[10 * np.cos(turn), 10 * np.sin(turn), turn].tolist()]
    large, small = with_geojson(study("AB"), collection(disc, square(20, {"name": "B"}, 0.001))).map.shapes
    assert len(large.polygons[0][0]) < 300
    assert abs(area(large.polygons[0][0])) == pytest.approx(100 * np.pi, rel=0.02)
    assert abs(area(small.polygons[0][0])) == pytest.approx(1e-6)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\xff\xfenot json", "not GeoJSON"),
        ('{"type": "Topology"}', "FeatureCollection"),
        (collection({"geometry": {"type": "Point", "coordinates": [1, 2]}}), "no polygons"),
        (collection({"geometry": {"type": "Polygon", "coordinates": [["x"]]}}), "feature 1"),
        (collection(square(0, {"name": "A"}), square(500_000, {"name": "B"})), "Feature 2 .* projected"),
        (collection(square(0, {"name": "Q"})), r"No property of the map file \(name\)"),
    ],
)
def test_bad_boundaries_are_refused_with_a_remedy(content, message):
    with pytest.raises(DorError, match=message):
        with_geojson(study("AB"), content)


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["Georgia", "Texas", "Washington"], ["Georgia", "Texas", "Washington"]),
        (["Bavaria", "Freistaat Sachsen", "DEA"], ["Bayern", "Sachsen", "Nordrhein-Westfalen"]),
        (["Occitanie", "Grand Est", "Bretagne"], ["Occitanie", "Grand Est", "Bretagne"]),
        (["Gironde", "Nord", "Haut-Rhin"], ["Gironde", "Nord", "Haute-Rhin"]),
        (["BR-SP", "BR-AM", "BR-BA"], ["São Paulo", "Amazonas", "Bahia"]),
        (["広島県", "北海道", "Osaka Prefecture"], ["Hiroshima", "Hokkaido", "Osaka"]),
        (["Moscow", "Московская область", "Томская область"], ["Moskva", "Moskovsskaya", "Tomsk"]),
    ],
)
def test_regions_of_any_country(names, expected):
    assert found(names) == expected


def test_names_of_two_schemes_meet_on_one_map():
    names = ["Cataluña", "Comunitat Valenciana", "Canarias", "Illes Balears"]
    assert found(names) == ["Catalunya", "Valenciana, Comunidad", "Canarias", "Illes Balears"]


def test_a_chosen_country_makes_its_short_codes_count():
    plain = study(["CA", "AL", "NY"])
    placement = locate(Study.from_json(plain.replace(map={"kind": "regions", "country": "US"}).to_json()))
    assert [placement.atlas.areas[place].places for place in placement.areas.values()] == [
        ("US/-CA",),
        ("US/-AL",),
        ("US/-NY",),
    ]
    with pytest.raises(DorError, match="needs a 'country'"):
        plain.replace(map={"kind": "regions"})


def test_only_the_map_that_is_needed_is_loaded():
    built_in.cache_clear()
    regions_of.cache_clear()
    assert found(["Ontario", "Alberta", "Manitoba"])
    assert (built_in.cache_info().currsize, regions_of.cache_info().currsize) == (0, 1)


def test_every_country_s_regions_can_be_drawn():
    assert len(countries_with_regions()) > 200
    for country in countries_with_regions():
        for one in (one for atlas in regions_of(country) for one in atlas.areas):
            assert one.names[0] and area(one.geometry["coordinates"][0][0]) > 0


def test_distant_areas_become_insets():
    (states,) = regions_of("US")
    west, _, _, north = states.areas[states.by_name("Alaska")].box
    assert west > -126 and north < 26 and "not to scale" in states.credit
    assert "not to scale" not in regions_of("DE")[0].credit


def nuts_file():
    """Every level at once, as Eurostat gives it."""
    areas = {"DE": "Deutschland", "DE3": "Berlin", "DE30": "Berlin", "DE300": "Berlin", "DE1": "Baden-Württemberg"}
    areas |= {"DE11": "Stuttgart", "DE12": "Karlsruhe", "DE21": "Oberbayern", "AT13": "Wien", "FR10": "Ile-de-France"}
    return collection(*(square(x, {"NUTS_ID": code, "NAME_LATN": areas[code]}) for x, code in enumerate(areas)))


@pytest.mark.parametrize(
    ("names", "shapes"),
    [
        (["DE30", "DE11", "AT13"], ["DE30", "DE11", "DE12", "DE21", "AT13"]),
        (["Berlin", "Stuttgart", "Wien"], ["DE30", "DE11", "DE12", "DE21", "AT13"]),
        (["DE30", "DE1", "AT13"], ["DE30", "DE1", "DE21", "AT13"]),
    ],
)
def test_eurostat_s_file_gives_the_level_of_the_units(names, shapes):
    mapped = with_geojson(study(names), nuts_file())
    assert [shape.name for shape in mapped.map.shapes] == shapes
    assert list(locate(mapped).areas) == names
    assert "EuroGeographics" in locate(mapped).atlas.credit


def test_a_host_installs_a_map_for_everyone(monkeypatch, tmp_path, caplog):
    regions = study(["DE12", "DE11", "AT13", "FR10"])
    assert locate(regions) is None
    (tmp_path / "NUTS 2024.geojson").write_text(nuts_file())
    (tmp_path / "broken.geojson").write_text("{")
    monkeypatch.setenv("DOR_MAPS", str(tmp_path))
    assert not locate(regions).unmatched
    assert "broken.geojson" in caplog.text
    kept = with_installed(regions, "NUTS 2024")
    monkeypatch.delenv("DOR_MAPS")
    assert not locate(kept).unmatched
