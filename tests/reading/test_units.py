"""Aggregates that could pass for units, and units that could pass for aggregates. A row that begins with ! is an
aggregate."""

import pytest

TABLES = {
    "a country in its own language": "Kraj;Stopa\n!POLSKA;5,1\nŚląskie;3,6\nOpolskie;6,0\nLubelskie;7,4",
    "exact sums in nested blocks": """
        ;2020;2021
        !Российская Федерация;57103;58303
        !Центральный федеральный округ;23410;24012
        Белгородская область;4100;4203
        Брянская область;7009;7311
        Тульская область;12301;12498
        !Уральский федеральный округ;33693;34291
        Курганская область;5300;5407
        Челябинская область;28393;28884""",
    "a bare mean": "Name,A,B\nAlpha,51.3,210\nBeta,22.9,380\nGamma,91.7,405\nDelta,13.3,121\n!Benchmark,44.8,279",
    "regions after their counties": """
        Terület;Ráta
        Budapest;2,5
        Pest;2,9
        !Közép-Magyarország;2,7
        Fejér;2,6
        Komárom-Esztergom;2,0
        Veszprém;2,3
        !Közép-Dunántúl;2,3""",
    "blocks that the gazetteer does not know": """
        Område,Rate
        !Region Øvre,4.1
        Aby,3.5
        Bby,4.9
        !Region Nedre,6.0
        Cby,5.2
        Dby,7.3""",
    "a county code of zeros": """
        State FIPS,County FIPS,Name,Poverty
        !01,000,Alabama,16.2
        01,001,Autauga County,11.8
        01,005,Barbour County,26.7
        !02,000,Alaska,10.8
        02,013,Aleutians East Borough,14.1
        02,020,Anchorage Municipality,9.6""",
    "a single digit before the total": "Region,Rate\n!0 Hele landet,3.1\n03 Oslo,4.2\n11 Rogaland,2.5\n18 Nordland,2.2",
    "macro-areas without their parts": "Ripartizione;Tasso\nNord;4,6\nCentro;6,2\nMezzogiorno;14,0\n!Italia;7,7",
    "a code that only looks like a parent": """
        Code,Area,Rate
        ITC,Nord-ovest,35.1
        !ITCD,Nord,34.0
        ITD,Nord-est,33.2
        ITE,Centro,30.4""",
    "countries of one region, by code": "geo,Rate\n!BE,5.6\nBE10,11.4\nBE21,4.4\nLU,4.6\nMT,2.9\nDE11,3.1",
    "countries of one region, by name": "Region,Rate\nMalta,77\nLombardia,68\nSicilia,42\nBayern,80\nEstonia,76",
    "a country of one region, by level": """
        Code,Area,Level,Rate
        !AUS,Australia,Country,3.8
        AU1,New South Wales,TL2,3.6
        AU2,Victoria,TL2,3.9
        LUX,Luxembourg,Country,4.6""",
    "namesakes of regions": "City,Rent\nBerlin,13\nKöln,11\nStuttgart,14\nDüsseldorf,12\nLeipzig,7\nSingapore,31",
    "a state named like a country": "State,Income\nGeorgia,71\nHawaii,94\nIdaho,70\nIllinois,78\nIndiana,67",
    "México in Mexico": "Entidad,Tasa\n!Estados Unidos Mexicanos,36\nChiapas,67\nMéxico,42\nOaxaca,58\nColima,20",
    "a country among its towns": "Gemeente;Rokers\n!Nederland;18\nAalsmeer;16\nAalten;14\nAchtkarspelen;20",
    "one country opened": "Area,Rate\n!Belgium,5\nProv. Antwerpen,4\nProv. Namur,8\nEstonia,5\nCyprus,6\nMalta,2",
    "a subject that is also a town": "School,Maths,Reading\nAlder,61,70\nBirch,55,62\nCedar,72,75",
    "a longer heading of units": "Health unit,year,Cost,Staff\nA,2020,63,5\nB,2020,51,7\nC,2020,44,9",
    "a continent in Spanish": "País;Tasa\n!América Latina y el Caribe;6\nChile;8\nPerú;4\nPanamá;7",
    "keys that end in zeros": """
        Kod;Nazwa;Płaca
        !0000000;Polska;67
        !0200000;Dolnośląskie;69
        0201000;Powiat bolesławiecki;58
        0202000;Powiat dzierżoniowski;57""",
    "serial codes": "code,name,Rate\n1,North,4.2\n10,Harbour,3.1\n11,Hill,5.0\n100,Old Town,2.2\n2,South,7.7",
    "small sums by chance": "School,Teachers,Rooms\nNorth,10,8\nSouth,12,9\nEast,22,17\nWest,15,11\nHill,9,7",
    "units under the heading 'unit'": "unit,year,Cost,Staff\nNorth,2020,63,5\nSouth,2020,51,7\nEast,2020,44,9",
}


@pytest.mark.parametrize("case", TABLES)
def test_only_the_aggregates_are_set_aside(read, case):
    rows = TABLES[case].strip().splitlines()[1:]
    text = TABLES[case].replace("!", "")
    table, aggregates = read(text), [row for row in rows if "!" in row]
    assert (len(table.alternatives), len(table.set_aside)) == (len(rows) - len(aggregates), len(aggregates))
    assert all(name in row for name, row in zip(table.set_aside, aggregates, strict=True))
    assert len(read(text, include=tuple(table.set_aside)).alternatives) == len(rows)


def test_row_that_only_looks_like_an_aggregate_is_kept_with_a_doubt(read):
    text = "Stadt;Miete\nArnsberg;6\nBerlin;12\nBochum;7\nBonn;11\nDortmund;8"
    (doubt,) = read(text).doubts
    assert "Arnsberg" in read(text).alternatives
    assert "Arnsberg" not in read(text, **doubt.options).alternatives


def test_unknown_names_over_blocks_of_known_ones_are_pointed_out(read):
    table = read("地区,GDP\n华北地区,120\n北京市,190\n河北省,56\n东北地区,60\n辽宁省,68\n吉林省,55")
    assert [doubt.options for doubt in table.doubts] == [{"exclude": ("华北地区", "东北地区")}]


@pytest.mark.parametrize("numbers", ["1;2;3;4", "\u0410;1;2;3"])
def test_row_that_numbers_the_columns_is_no_unit(read, numbers):
    table = read(f"Województwo;Praca;Płace;Szkoły\n{numbers}\nŚląskie;51;210;7\nOpolskie;22;380;9")
    assert (table.alternatives, list(table.columns)) == (["Śląskie", "Opolskie"], ["Praca", "Płace", "Szkoły"])


def test_numbered_notes_right_below_the_table_explain_the_marks(read):
    table = read("Town,Rate\nAshby,3\nBrill1,5\nCorby,13\nDiss,5\nEye 2,4\n1 Includes Oakley.\n2 Provisional.")
    assert (table.alternatives, table.set_aside) == (["Ashby", "Brill", "Corby", "Diss", "Eye"], {})


def test_row_of_reference_years_is_no_unit(read):
    table = read("Country,Jobs,Pay\nSurvey Year,2016,2018\nChile,9.6,3.1\nPeru,4.2,2.5\nChad,7.7,1.9")
    assert (table.alternatives, table.columns["Jobs"]) == (["Chile", "Peru", "Chad"], [9.6, 4.2, 7.7])


def test_second_header_row_of_age_bands(read, xlsx):
    rows = [
        ["Département", "Hommes", None, "Femmes", None],
        [None, "0-17 ans", "18 ans et plus", "0-17 ans", "18 ans et plus"],
    ]
    table = read(xlsx(Data=[*rows, ["Ain", 1, 2, 3, 4], ["Aube", 5, 6, 7, 9], ["Gard", 2, 8, 1, 3]]))
    assert table.columns["Femmes – 18 ans et plus"] == [4, 9, 3]


def test_footnote_marks_leave_the_names(read):
    marked = ["France1", "Israel (4)", "Korea⁵", "Chile †", "Türkiye b/", "Nunavut 2", "Wales [note 3]"]
    plain = ["Spain", "Italy", "Peru", "Japan", "District 9"]
    table = read("Area;Rate\n" + "".join(f"{name};{n * n % 17}\n" for n, name in enumerate(marked + plain)))
    assert table.alternatives == ["France", "Israel", "Korea", "Chile", "Türkiye", "Nunavut", "Wales", *plain]


def test_numbered_districts_keep_their_numbers(read):
    assert read("District,Rate\nParis 1,7\nParis 2,3\nPraha 10,4").alternatives == ["Paris 1", "Paris 2", "Praha 10"]


def test_census_view_with_states_over_estimates_and_margins(read):
    states = ["Alabama", "Alaska", "Ohio"]
    header = ",".join(f"{state}!!{what}" for state in states for what in ("Estimate", "Margin of Error"))
    table = read(f"Label,{header}\nTravel time,25.4,±0.3,19.9,±0.6,23.5,±0.1\nJobless,4.1,±0.2,4.6,±0.6,4.0,±0.1")
    assert table.alternatives == states
    assert table.errors["Estimate – Jobless"]["column"] == "Margin of Error – Jobless"
