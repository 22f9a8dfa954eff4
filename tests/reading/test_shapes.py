"""One made-up table for each shape in which offices export their data."""

import datetime
from pathlib import Path

import pytest

from dor_core.errors import DorError
from dor_core.reading import AmbiguityError, ReadOptions, read_table

SHAPES = {
    "title, total and source": (
        """
        Tavola 1 - Indicatori, 2021;;
        ;;
        Regione;Rifiuti;Imprese
        Lazio;510,5;1.563
        Molise;n.d.;102
        Italia;489,0;19.049
        ;;
        Fonte: Istat, 2023;;
        """,
        ["Lazio", "Molise"],
        {"Rifiuti": [510.5, None], "Imprese": [1563, 102]},
    ),
    "source line with a number": (
        "Region,Income\nAlpha,5\nBeta,6\nSource: the office, 2023\n",
        ["Alpha", "Beta"],
        {"Income": [5, 6]},
    ),
    "preamble of keys and values": (
        "Table,5\nUpdated,2023\nRegion,Income,Jobs\nAlpha,5,1\nBeta,6,2\n",
        ["Alpha", "Beta"],
        {"Income": [5, 6], "Jobs": [1, 2]},
    ),
    "values that look like years": (
        "Place,Beds,Seats\nAlpha,2010,1990\nBeta,2001,35\nGamma,12,2020\n",
        ["Alpha", "Beta", "Gamma"],
        {"Beds": [2010, 2001, 12], "Seats": [1990, 35, 2020]},
    ),
    "a column that is all like years": (
        "Place,Wage,Jobs\nAlpha,2010,1\nBeta,2001,3\nGamma,1950,2\n",
        ["Alpha", "Beta", "Gamma"],
        {"Wage": [2010, 2001, 1950], "Jobs": [1, 3, 2]},
    ),
    "names like missing markers": (
        "Code,Income\nNA,5\nNone,6\nnull,7\n",
        ["NA", "None", "null"],
        {"Income": [5, 6, 7]},
    ),
    "codes with leading zeros": (
        "Comune;Abitanti\n001;5\n002;6\n010;7\n",
        ["001", "002", "010"],
        {"Abitanti": [5, 6, 7]},
    ),
    "row numbers": (",name,x,y\n0,Alpha,5,1\n1,Beta,6,2\n", ["Alpha", "Beta"], {"x": [5, 6], "y": [1, 2]}),
    "no corner cell": (
        "\tIncome\tJobs\nAlpha\t5\t1\nBeta\t6\t2",
        ["Alpha", "Beta"],
        {"Income": [5, 6], "Jobs": [1, 2]},
    ),
    "no header": ("Alpha\t5\nBeta\t6", ["Alpha", "Beta"], {"Column B": [5, 6]}),
    "one row": ("Region,Income\nAlpha,5", ["Alpha"], {"Income": [5]}),
    "names in the last column": ("Income,Region\n5,Alpha\n6,Beta", ["Alpha", "Beta"], {"Income": [5, 6]}),
    "declared separator": ("sep=|\nRegion|Income\nA, b|5\nC, d|6", ["A, b", "C, d"], {"Income": [5, 6]}),
    "aligned with spaces": ("Region    Income\nNew Town  5\nOld Town  6", ["New Town", "Old Town"], {"Income": [5, 6]}),
    "first unit without values": (
        "Region,A,B\nAlpha,..,..\nBeta,6,2\nGamma,7,3",
        ["Beta", "Gamma"],
        {"A": [6, 7], "B": [2, 3]},
    ),
    "numbered columns": (
        "Region,A,B,C\n,1,2,3\nAlpha,5,1,9\nBeta,6,2,8",
        ["Alpha", "Beta"],
        {"A": [5, 6], "B": [1, 2], "C": [9, 8]},
    ),
    "labels and then codes": (
        "Fiche régionale\n\nCode;Libellé;Taux de chômage;Revenu\nCODGEO;LIBGEO;TCHOM;REV\n"
        "01;Ain;6,1;23 420\n2A;Corse-du-Sud;7,0;21 900\n59;Nord;9,8;20 290",
        ["Ain", "Corse-du-Sud", "Nord"],
        {"Taux de chômage – TCHOM": [6.1, 7, 9.8], "Revenu – REV": [23420, 21900, 20290]},
    ),
    "years as columns, after a preamble": (
        """
        "Data Source","Indicators",

        "Country Name","Country Code","Indicator Name","Indicator Code","2020","2021","2022",
        "Aruba","ABW","GDP","NY.GDP","","","",
        "Italy","ITA","GDP","NY.GDP","1.5","2.5","",
        "Namibia","NAM","GDP","NY.GDP","3.5","4.5","5.5",
        "World","WLD","GDP","NY.GDP","9.5","9.5","",
        """,
        ["Italy", "Namibia"],
        {"GDP": [2.5, 4.5]},
    ),
    "indicators by years": (
        """
        Country,Series Name,Series Code,2007 [YR2007],2008 [YR2008]
        Peru,Births,B.1,1,2
        Peru,Deaths,D.1,3,..
        Chile,Births,B.1,5,..
        Chile,Deaths,D.1,7,..
        """,
        ["Peru", "Chile"],
        {"Births": [1, 5], "Deaths": [3, 7]},
    ),
    "packed keys": (
        "freq,sex,geo\\TIME_PERIOD\t2020 \t2021 \nA,T,AT11\t1.5 \t2.5 bp\nA,F,AT11\t9 \t9 \n"
        "A,T,AT12\t: c\t3.5 e\nA,F,AT12\t9 \t9 \nA,T,EU27_2020\t4 \t4 \nA,T,AT1\t4 \t4 \n",
        ["AT11", "AT12"],
        {"Value": [2.5, 3.5]},
    ),
    "packed keys with countries across": (
        "indic,time\\geo\tBE \tDE \nJOBS,2021\t1 \t2 \nJOBS,2020\t3 \t4 \n",
        ["BE", "DE"],
        {"JOBS": [1, 2]},
    ),
    "Eurostat's spreadsheet": (
        """
        Data extracted on 01/02/2024 from [ESTAT];;;;
        Dataset:;Employment;;;
        ;;;;
        Time frequency;;Annual;;
        Unit of measure;;Percentage;;
        ;;;;
        TIME;2021;;2022;
        GEO (Labels);;;;
        European Union - 27 countries (from 2020);73.0;;74.6;
        Belgium;70.6;b;71.9;
        Bulgaria;73.2;;75.7;p
        ;;;;
        Special value;;;;
        :;not available;;;
        """,
        ["Belgium", "Bulgaria"],
        {"Value": [71.9, 75.7]},
    ),
    "SDMX with codes and labels": (
        """
        STRUCTURE,REF_AREA,Reference area,MEASURE,Measure,SEX,Sex,TIME_PERIOD,Time period,OBS_VALUE,Observation value,OBS_STATUS,UNIT_MULT,DECIMALS
        DATAFLOW,AUS,Australia,EMP,Employment,_T,Total,2022,,1.5,,A,0,1
        DATAFLOW,AUS,Australia,EMP,Employment,F,Female,2022,,9,,A,0,1
        DATAFLOW,AUS,Australia,POP,Population,_T,Total,2022,,25,,E,6,0
        DATAFLOW,AUT,Austria,EMP,Employment,_T,Total,2022,,2.5,,B,0,1
        DATAFLOW,AUT,Austria,POP,Population,_T,Total,2022,,9,,A,6,0
        DATAFLOW,AUT,Austria,POP,Population,_T,Total,2021,,8,,A,6,0
        """,  # noqa: E501
        ["Australia", "Austria"],
        {"Employment": [1.5, 2.5], "Population": [25, 9]},
    ),
    "I.Stat": (
        """
        "ITTER107"|"Territorio"|"TIPO_DATO"|"Tipo dato"|"SEXISTAT1"|"Sesso"|"TIME"|"Seleziona periodo"|"Value"|"Flags"
        "IT"|"Italia"|"UNEM"|"disoccupazione"|"9"|"totale"|"2022"|"2022"|8.1|
        "ITC"|"Nord-ovest"|"UNEM"|"disoccupazione"|"9"|"totale"|"2022"|"2022"|5.5|
        "ITC1"|"Piemonte"|"UNEM"|"disoccupazione"|"9"|"totale"|"2022"|"2022"|6.5|
        "ITC1"|"Piemonte"|"UNEM"|"disoccupazione"|"1"|"maschi"|"2022"|"2022"|5.9|
        "ITC3"|"Liguria"|"UNEM"|"disoccupazione"|"9"|"totale"|"2022"|"2022"|6.9|
        "ITC3"|"Liguria"|"UNEM"|"disoccupazione"|"1"|"maschi"|"2022"|"2022"|5.1|
        """,
        ["Piemonte", "Liguria"],
        {"disoccupazione": [6.5, 6.9]},
    ),
    "INE": (
        """
        Sexo;Comunidades y Ciudades Autónomas;Periodo;Total
        Ambos sexos;Total Nacional;2023;48.085,4
        Ambos sexos;01 Andalucía;2023;8.584,1
        Ambos sexos;01 Andalucía;2022;8.511,2
        Ambos sexos;02 Aragón;2023;1.341,3
        Ambos sexos;02 Aragón;2022;1.328,2
        Hombres;01 Andalucía;2023;4.226,0
        Hombres;02 Aragón;2023;662,7
        """,
        ["Andalucía", "Aragón"],
        {"Value": [8584.1, 1341.3]},
    ),
    "Destatis": (
        """
        Tabelle: 12411-0010
        Bevölkerung: Bundesländer, Stichtag;;;
        Bevölkerungsstand (Anzahl);;;
        ;;Stichtag;
        ;;31.12.2021;31.12.2022
        08;Baden-Württemberg;11124642;11280257
        09;Bayern;13176989;13369393
        DG;Deutschland;83237124;84358845
        __________
        © Statistisches Bundesamt, 2024
        Stand: 01.02.2024 / 10:00:00
        """,
        ["Baden-Württemberg", "Bayern"],
        {"Value": [11280257, 13369393]},
    ),
    "Destatis with the year in front": (
        """
        ;;;Fläche;Einwohner
        ;;;qkm;Anzahl
        2022;01;Schleswig-Holstein;15804,3;2953270
        2022;01001;Flensburg;56,7;92550
        2022;01002;Kiel;118,7;247717
        2022;03;Niedersachsen;47709,9;8140242
        2022;03101;Braunschweig;192,7;251804
        """,
        ["Flensburg", "Kiel", "Braunschweig"],
        {"Fläche – qkm": [56.7, 118.7, 192.7], "Einwohner – Anzahl": [92550, 247717, 251804]},
    ),
    "UN yearbook": (
        """
        T02,Population and density,,,,,
        Region/Country/Area,,Year,Series,Value,Footnotes,Source
        1,"Total, all countries or areas",2022,Population,"7,975.11",,UN
        15,Northern Africa,2022,Population,259.97,,UN
        4,Afghanistan,2010,Population,28.19,,UN
        4,Afghanistan,2022,Population,41.13,Projected.,UN
        4,Afghanistan,2022,Density,63.3,,UN
        356,India,2022,Population,"1,417.17",,UN
        356,India,2022,Density,476.7,,UN
        """,
        ["Afghanistan", "India"],
        {"Population": [41.13, 1417.17], "Density": [63.3, 476.7]},
    ),
    "WHO": (
        """
        IndicatorCode,Indicator,ParentLocation,Location type,SpatialDimValueCode,Location,Period,IsLatestYear,Dim1,FactValueNumeric,Value
        W1,Life expectancy,Africa,Country,LSO,Lesotho,2019,true,Both sexes,50.75,50.8 [49.1-52.0]
        W1,Life expectancy,Africa,Country,LSO,Lesotho,2019,true,Male,47.66,47.7 [46.0-49.2]
        W1,Life expectancy,Africa,Country,KEN,Kenya,2019,true,Both sexes,66.09,66.1 [65.0-67.0]
        W1,Life expectancy,Africa,Country,KEN,Kenya,2019,true,Male,63.71,63.7 [62.0-65.0]
        W1,Life expectancy,Europe,Country,ITA,Italy,2019,true,Both sexes,82.97,83.0 [82.0-84.0]
        W1,Life expectancy,Europe,Country,ITA,Italy,2015,false,Both sexes,82.05,82.1 [81.0-83.0]
        """,  # noqa: E501
        ["Lesotho", "Kenya", "Italy"],
        {"Life expectancy": [50.75, 66.09, 82.97]},
    ),
    "WHO with years over sexes": (
        """
        ,Obesity,Obesity,Obesity,Obesity
        ,2016,2016,2015,2015
        Country,Male,Female,Male,Female
        Peru,15.2 [11.0-20.1],24.2 [19.1-29.5],14.7 [10.9-19.2],23.7 [19.0-28.6]
        Chile,24.9 [19.6-30.6],No data,24.3 [19.4-29.6],No data
        Cuba,18.9 [13.6-25.0],30.3 [23.9-37.2],18.3 [13.3-24.0],29.8 [23.8-36.3]
        """,
        ["Peru", "Chile", "Cuba"],
        {"Obesity – Male": [15.2, 24.9, 18.9], "Obesity – Female": [24.2, None, 30.3]},
    ),
    "ONS": (
        """
        Table 2: Life satisfaction
        This worksheet contains one table. Some shorthand is used: [x] = not available.
        Area code,Area name,Geography,Mean,Sample size
        K02000001,UNITED KINGDOM,Country,7.45,"120,350"
        E92000001,ENGLAND,Country,7.44,"90,100"
        E12000001,North East,Region,7.39,"7,210"
        E12000002,North West [note 1],Region,[x],"12,400"
        E12000007,London,Region,7.35,"8,900"
        W92000004,Wales,Country,7.46,"11,020"
        """,
        ["North East", "North West", "London", "Wales"],
        {"Mean": [7.39, None, 7.35, 7.46], "Sample size": [7210, 12400, 8900, 11020]},
    ),
    "panel": (
        "country,continent,year,life,pop\nPeru,Americas,2002,69.9,26\nPeru,Americas,2007,71.4,28\n"
        "Chad,Africa,2002,50.5,8\nChad,Africa,2007,50.6,10",
        ["Peru", "Chad"],
        {"life": [71.4, 50.6], "pop": [28, 10]},
    ),
    "a year for each unit": (
        "Country,Year,Gini\nPeru,2019,41.5\nChad,2011,43.3\nFiji,2013,36.7",
        ["Peru", "Chad", "Fiji"],
        {"Gini": [41.5, 43.3, 36.7]},
    ),
    "units as columns": (
        "Indicator,Unit,Alpha,Beta\nIncome,euro,5,6\nJobs,%,1,2",
        ["Alpha", "Beta"],
        {"Income": [5, 6], "Jobs": [1, 2]},
    ),
    "rows named like headings": (
        "Pillar,Indicator,Alpha,Beta\nEconomy,Income,5,6\nLand,Area,1,2",
        ["Alpha", "Beta"],
        {"Income": [5, 6], "Area": [1, 2]},
    ),
    "a last unit named like a note": (
        "Comune;Abitanti\nArdea;5\nFonte Nuova;6",
        ["Ardea", "Fonte Nuova"],
        {"Abitanti": [5, 6]},
    ),
    "a key named like a remark": (
        "Region,Energy source,Value\nAlpha,Wind,1\nAlpha,Sun,2\nBeta,Wind,3\nBeta,Sun,4",
        ["Alpha", "Beta"],
        {"Wind": [1, 3], "Sun": [2, 4]},
    ),
    "a long table with row numbers": (
        ",Region,kind,Value\n1,Alpha,p,1\n2,Alpha,q,2\n3,Beta,p,3\n4,Beta,q,4",
        ["Alpha", "Beta"],
        {"p": [1, 3], "q": [2, 4]},
    ),
    "words for values in the first rows": (
        "Country,HIV\nPeru,<0.1\nChad,secret\nFiji,0.3\nMali,0.4",
        ["Fiji", "Mali"],
        {"HIV": [0.3, 0.4]},
    ),
    "OECD.Stat": (
        "Indicator;;Rooms;Income\nUnit;;Ratio;US Dollar\nCountry;;;\nAustria;;1.6;37001\n"
        "Non-OECD Economies;Brazil;1.1;..\n;Russia;1.0;19546",
        ["Austria", "Brazil", "Russia"],
        {"Rooms": [1.6, 1.1, 1], "Income": [37001, None, 19546]},
    ),
    "Destatis flat file": (
        "time;1_variable_label;1_variable_attribute_code;1_variable_attribute_label;2_variable_attribute_label;value;"
        "value_variable_label\n2022;Länder;09;Bayern;Insgesamt;13;Einwohner\n2022;Länder;09;Bayern;männlich;6;Einwohner"
        "\n2022;Länder;11;Berlin;Insgesamt;4;Einwohner\n2022;Länder;11;Berlin;männlich;2;Einwohner",
        ["Bayern", "Berlin"],
        {"Einwohner": [13, 4]},
    ),
    "one description for two codes": (
        "Country,Subject Code,Subject,2022\nPeru,REAL,GDP,1\nPeru,RATE,GDP,2\nPeru,POP,People,3\n"
        "Chad,REAL,GDP,4\nChad,RATE,GDP,5\nChad,POP,People,6",
        ["Peru", "Chad"],
        {"GDP (REAL)": [1, 4], "GDP (RATE)": [2, 5], "People (POP)": [3, 6]},
    ),
    "quarters in a column of their own": (
        "Region,Year,Quarter,Jobs\nAlpha,2020,1,5\nAlpha,2020,2,6\nBeta,2020,1,7\nBeta,2020,2,8",
        ["Alpha", "Beta"],
        {"Jobs": [6, 8]},
    ),
    "known places as columns": (
        ";Lazio;Molise;Umbria;Italia\nReddito;5;6;7;6\nLavoro;1;2;3;2",
        ["Lazio", "Molise", "Umbria"],
        {"Reddito": [5, 6, 7], "Lavoro": [1, 2, 3]},
    ),
    "years down and units across": ("Year,Alpha,Beta\n2020,1,2\n2021,3,4", ["Alpha", "Beta"], {"Value": [3, 4]}),
    "outer labels given once": (
        "Region,Sex,Jobs\nAlpha,Total,3\n,Men,1\n,Women,2\nBeta,Total,9\n,Men,4\n,Women,5",
        ["Alpha", "Beta"],
        {"Jobs": [3, 9]},
    ),
    "sections that repeat the units": (
        "Region,Jobs,Pay\nMen,,\nAlpha,1,5\nBeta,2,6\nWomen,,\nAlpha,3,7\nBeta,4,8",
        ["Alpha", "Beta"],
        {"Men – Jobs": [1, 2], "Men – Pay": [5, 6], "Women – Jobs": [3, 4], "Women – Pay": [7, 8]},
    ),
    "years as sections": (
        "Region,Jobs,Pay\n,2020,\nAlpha,1,5\nBeta,2,6\n,2021,\nAlpha,3,7\nBeta,4,8",
        ["Alpha", "Beta"],
        {"Jobs": [3, 4], "Pay": [7, 8]},
    ),
    "provinces within regions": (
        "Regione;Provincia;Reddito\nLiguria;Genova;5\nLiguria;Savona;6\nLiguria;Totale;11\nUmbria;Terni;7\nUmbria;Totale;7",
        ["Genova", "Savona", "Terni"],
        {"Reddito": [5, 6, 7]},
    ),
    "two towns of one name": (
        "Town,State,Jobs\nSalem,Oregon,1\nSalem,Ohio,2\nBend,Oregon,3\nKent,Ohio,4",
        ["Salem (Oregon)", "Salem (Ohio)", "Bend", "Kent"],
        {"Jobs": [1, 2, 3, 4]},
    ),
    "a second table": (
        "Region,Jobs,Pay\nAlpha,1,5\nBeta,2,6\n\nTable 2\nRegion,Area,Height\nAlpha,3,7\nGamma,4,8",
        ["Alpha", "Beta"],
        {"Jobs": [1, 2], "Pay": [5, 6]},
    ),
    "a second table with no gap": (
        "Region,Jobs,Pay\nAlpha,1,5\nBeta,2,6\nCountry,Area,Height\nPeru,3,7\nChad,4,8",
        ["Alpha", "Beta"],
        {"Jobs": [1, 2], "Pay": [5, 6]},
    ),
    "a header on every page": ("Region,Jobs\nAlpha,1\n\nRegion,Jobs\nBeta,2", ["Alpha", "Beta"], {"Jobs": [1, 2]}),
    "one heading twice": (
        "Region,Jobs,Jobs\nAlpha,1,5\nBeta,2,6",
        ["Alpha", "Beta"],
        {"Jobs": [1, 2], "Jobs (2)": [5, 6]},
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_shape_is_read_and_its_guesses_replay(read, shape):
    text, alternatives, columns = SHAPES[shape]
    table = read(text)
    assert (table.alternatives, table.columns) == (alternatives, columns)
    again = read(text, **ReadOptions.model_validate_json(table.options.model_dump_json()).model_dump())
    assert (again.alternatives, again.columns, again.codes) == (alternatives, columns, table.codes)


@pytest.mark.parametrize(
    ("shape", "codes"),
    [
        ("INE", ["01", "02"]),
        ("Destatis", ["08", "09"]),
        ("labels and then codes", ["01", "2A", "59"]),
        ("WHO", ["LSO", "KEN", "ITA"]),
        ("packed keys", ["AT11", "AT12"]),
        ("row numbers", None),
    ],
)
def test_codes(read, shape, codes):
    assert read(SHAPES[shape][0]).codes == codes


def test_text_columns_are_groups(read):
    assert read(SHAPES["panel"][0]).groups == {"continent": ["Americas", "Africa"]}


def test_what_is_not_read_is_named(read):
    notes = " ".join(read(SHAPES["title, total and source"][0]).notes)
    assert all(part in notes for part in ("Tavola 1", "Fonte: Istat", "'n.d.'", "'Italia'", "was read as 1563"))
    assert "Another table seems to start in row 6" in " ".join(read(SHAPES["a second table"][0]).notes)


GROUPED = [
    ["Regional indicators"],
    [],
    ["Region", "Economy", None, "Health", None],
    [None, "Income", "Jobs", "Life", "Beds"],
    [None, "(euro)", "(%)", "(years)", None],
    ["Alpha", 1.5, 2, 3, 4],
    ["Beta", 5.5, 6, 7, 8],
]


@pytest.mark.parametrize("merged", [(), ("A3:A5", "B3:C3", "D3:E3")])
def test_grouped_headers_give_pillars_and_units(read, xlsx, merged):
    table = read(xlsx(merged, Data=GROUPED))
    assert table.columns == {"Income": [1.5, 5.5], "Jobs": [2, 6], "Life": [3, 7], "Beds": [4, 8]}
    assert table.pillars == {"Income": ("Economy",), "Jobs": ("Economy",), "Life": ("Health",), "Beds": ("Health",)}
    assert table.units == {"Income": "euro", "Jobs": "%", "Life": "years"}
    assert table.options.header_rows == (3, 4, 5)
    assert table.raw_rows[2] == ["Region", "Economy", "", "Health", ""]


def test_open_document(read, ods):
    assert read(ods(GROUPED)).columns["Income"] == [1.5, 5.5]


def test_old_excel_format():
    table = read_table(Path(__file__).with_name("grouped.xls"))
    assert (table.columns["Income"], table.pillars["Beds"]) == ([1.5, 5.5], ("Health",))


def test_years_merged_over_values_and_flags(read, xlsx):
    rows = [["TIME", "2021", None, "2022"], ["GEO (Labels)"], ["Malta", 1, "b", 2], ["Italy", 3, None, 4, "ep"]]
    table = read(xlsx(("B1:C1", "D1:E1"), Data=rows))
    assert (table.columns, table.groups) == ({"Value": [2, 4]}, {})


def test_directions_beside_units_as_columns(read):
    table = read("Pillar,Indicator,Direction,Weight,Lazio,Molise\nWork,Jobs,1,2,5,6\nWork,Idle,-1,1,7,8")
    assert (table.columns, table.directions) == ({"Jobs": [5, 6], "Idle": [7, 8]}, {"Jobs": "higher", "Idle": "lower"})


def test_pillar_column(read):
    table = read("""
        DOMINIO;INDICATORE;TERRITORIO;UNITA_MISURA;2020;2021
        Salute;Vita;Lazio;anni;82,1;82,6
        Salute;Vita;Molise;anni;81,9;81,1
        Lavoro;Occupati;Lazio;%;63,9;64,0
        Lavoro;Occupati;Molise;%;57,0;55,9
        """)
    assert table.pillars == {"Vita": ("Salute",), "Occupati": ("Lavoro",)}
    assert table.units == {"Vita": "anni", "Occupati": "%"}


def test_sheet_with_the_data_is_chosen_and_may_start_anywhere(read, xlsx):
    rows = [[], [None, None, "Region", "Jobs", "Pay"], [None, None, "Alpha", 1, 3], [None, None, "Beta", 2, 4]]
    book = xlsx(Cover=[["Published", 2024]], Data=rows)
    table = read(book, name="wrongly_named.csv")
    assert table.columns == {"Jobs": [1, 2], "Pay": [3, 4]}
    assert (table.options.sheet, table.options.header_rows, table.choices.sheets) == ("Data", (2,), ["Cover", "Data"])
    with pytest.raises(DorError, match="Did you mean 'Data'"):
        read(book, sheet="Dati")


def test_dates_as_periods(read, xlsx):
    rows = [["Region", datetime.date(2020, 12, 31), datetime.date(2021, 12, 31)], ["Alpha", 1, 2], ["Beta", 3, 4]]
    assert read(xlsx(Data=rows)).options.period == "2021-12-31"


YEARS = "Region,Area,2019,2020,2021\nAlpha,7,1,2,3\nBeta,8,4,5,\nGamma,9,6,,"


@pytest.mark.parametrize(
    ("period", "values"), [(None, [1, 4, 6]), ("2020", [2, 5, None]), (2021, [3, None, None]), ("latest", [3, 5, 6])]
)
def test_period(read, period, values):
    table = read(YEARS, period=period, name="jobs.csv")
    assert table.columns == {"Area": [7, 8, 9], "jobs": values}
    assert table.choices.periods == pytest.approx({"2019": 1, "2020": 2 / 3, "2021": 1 / 3})


def test_period_inside_headings(read):
    text = "Region,GDP 2020,GDP 2021\nAlpha,1,2\nBeta,3,4"
    assert list(read(text).columns) == ["GDP 2020", "GDP 2021"]
    assert read(text, period="2020").columns == {"GDP": [1, 3]}


def test_breakdown(read):
    text = SHAPES["outer labels given once"][0]
    table = read(text)
    assert (table.options.where, table.choices.breakdowns["Sex"]) == ({"Sex": "Total"}, ["Total", "Men", "Women"])
    assert read(text, where={"sex": "women"}).columns == {"Jobs": [2, 5]}
    assert read(text, where={"Sex": ("Men", "Women")}).columns == {"Men – Jobs": [1, 4], "Women – Jobs": [2, 5]}


def test_indicator_without_a_total_is_kept(read):
    table = read("""
        Region,Indicator,Sex,Value
        Alpha,Jobs,Total,1
        Alpha,Jobs,Women,2
        Alpha,Births,Women,3
        Beta,Jobs,Total,4
        Beta,Jobs,Women,5
        Beta,Births,Women,6
        """)
    assert list(table.columns.values()) == [[1, 4], [3, 6]]


def test_mixed_currencies_are_pointed_out(read):
    table = read("Country,Currency,Year,Value\nPeru,PEN,2020,5\nChad,XAF,2020,900")
    assert any(note.startswith("Caution") and "'Currency'" in note for note in table.notes)


def test_unknown_headings_in_a_long_table_get_a_question(read):
    text = "foo,bar,value\nAlpha,p,1\nAlpha,q,2\nBeta,p,3\nBeta,q,4"
    with pytest.raises(AmbiguityError) as asked:
        read(text)
    assert (asked.value.option, asked.value.answers) == ("unit_column", ["foo", "bar"])
    assert read(text, unit_column="foo").columns == {"p": [1, 3], "q": [2, 4]}


def test_guesses_can_be_overridden(read):
    text = "Thing,Alpha,Beta\nJobs,1,2\nPay,3,4\nRest,5,6"
    assert read(text, layout="units_as_columns", last_row=3).columns == {"Jobs": [1, 2], "Pay": [3, 4]}
    assert read(text, text_columns=["Beta"]).columns == {"Alpha": [1, 3, 5]}
    assert read(text, header_rows=[2]).alternatives == ["Pay", "Rest"]
    assert read("Name,Code,Jobs\nAlpha,7,1\nBeta,8,2", number_columns=["Code"]).columns["Code"] == [7, 8]


def test_identical_rows_merge_and_conflicting_ones_are_named(read):
    assert "Repeated rows that agree were merged: 'Alpha'." in read("Region,Jobs\nAlpha,1\nBeta,2\nAlpha,1").notes
    text = "Region,Jobs,Pay\nAlpha,1,7\nBeta,2,8\nAlpha,3,7"
    with pytest.raises(AmbiguityError, match=r"'Alpha' has 1 in row 2 and 3 in row 4.*--duplicates"):
        read(text)
    for answer, value in (("first", 1), ("last", 3), ("missing", None)):
        assert read(text, duplicates=answer).columns == {"Jobs": [value, 2], "Pay": [7, 8]}


def test_path(tmp_path):
    path = tmp_path / "jobs.csv"
    path.write_text("Name,ISO3,Bloc,Jobs\nPeru,PER,West,1\nChad,TCD,East,2\nWorld,WLD,,3")
    data = read_table(path).to_data()
    assert data.pop("notes")
    assert data == {
        "alternatives": ["Peru", "Chad"],
        "columns": {"Jobs": [1, 2]},
        "set_aside": ["World"],
        "codes": ["PER", "TCD"],
        "groups": {"Bloc": ["West", "East"]},
    }
