import numpy as np
import pytest

from dor_core.errors import DorError
from dor_core.reading.rows.sums import subtotals


def table_of(read, names, **options):
    rows = "".join(f"{name}\t{number % 3 + 1}\n" for number, name in enumerate(names.split("|")))
    return read("Name\tJobs\n" + rows, **options)


@pytest.mark.parametrize(
    ("units", "totals"),
    [
        (
            "South Africa|North Macedonia|Central African Republic|South Sudan|Western Sahara|American Samoa|"
            "United Arab Emirates|Micronesia|Timor-Leste|Australia|United States of America|Caribbean Netherlands",
            "World|EU27|EU-28|Euro area (19 countries)|OECD - Total|Sub-Saharan Africa|South Asia|Europe (UN)|G7|"
            "High-income countries|Latin America & Caribbean|South-East Asia Region|Least developed countries",
        ),
        ("Lazio|Molise|Umbria|Veneto", "Nord|Nord-est|Centro|Sud e Isole|Mezzogiorno|ITALIA|Totale"),
        ("Lazio|Trentino-Alto Adige|Umbria", "Bolzano/Bozen|Trento"),
        ("Lazio|Bolzano/Bozen|Trento|Sud Sardegna|Medio Campidano", ""),
        ("Centre-Val de Loire|Grand Est|Bretagne|Nord|Corse", "France métropolitaine|France"),
        ("Norte|Centro|Alentejo|Algarve|Madeira|Açores", "Continente|Portugal"),
        ("Nord-Vest|Centru|Nord-Est|Sud-Est|Vest|Bucuresti", "Romania"),
        ("Lazio|Molise|Nord-Est|Centro|Bayern|Hessen|Galicia|Bretagne|Tirol", ""),
        ("Alabama|Texas|Georgia|New Mexico|West Virginia|Ohio", "South|Midwest|United States"),
        ("Oslo|Rome|Porto|Lyon|Graz|Luxembourg", ""),
        ("Italia|Francia|Germania|Malta|Cipro|Lettonia", "Unione europea|Area euro"),
        ("Nord|Centro|Mezzogiorno", "Italia"),
        ("Africa|Asia|Europe", "World"),
        ("ITC1|ITC4|DE11|MT", "IT|ITC|DE1|EU27_2020|ITZZ"),
        ("DOM|ITA|FRA|NAM|CAF", "WLD|EMU|SAS"),
        ("G1|G2|G7|G8", ""),
        ("01|10|11|100|101", ""),
    ],
)
def test_totals_are_told_from_units(read, units, totals):
    table = table_of(read, f"{units}|{totals}".strip("|"))
    assert table.alternatives == units.split("|")
    assert "|".join(table.set_aside) == totals


def test_sum_under_an_unknown_name(read):
    table = read("Name,Jobs\nA1,1200\nB1,310\nC1,75\nD1,940\nAlles,2525")
    assert table.set_aside == {"Alles": "the sum of the other rows"}


def test_any_row_can_be_taken_in_or_out(read):
    table = table_of(read, "Lazio|Molise|Umbria|Italia", include=["italia"], exclude=["Molise"])
    assert (table.alternatives, list(table.set_aside)) == (["Lazio", "Umbria", "Italia"], ["Molise"])
    with pytest.raises(DorError, match="Did you mean 'Molise'"):
        table_of(read, "Lazio|Molise", exclude=["Molisse"])


def test_rows_without_values_or_names_are_listed(read):
    text = "Region,Jobs,Pay\nAlpha,1,2\nBeta,,\nGamma,3,4\n,5,6\nDelta,7,8\nOmega,,"
    assert set(read(text).set_aside) == {"Beta", "Row 5", "Omega"}
    table = read(text, include=["Beta"])
    assert table.columns["Jobs"][table.alternatives.index("Beta")] is None


def test_countries_among_regions_are_pointed_out(read):
    assert any("different levels" in note and "'AT'" in note for note in table_of(read, "AT|DE11|DE12|ITC4").notes)


def test_doubtful_units_are_pointed_out(read):
    notes = " ".join(read("Entity,Code,Jobs\nPeru,PER,1\nPERU,PRU,1\nChad,TCD,2\nFiji,FJI,3\nShipping,,4").notes)
    assert "almost alike: 'Peru', 'PERU'" in notes
    assert "without a code, as groupings often are: 'Shipping'" in notes


@pytest.mark.parametrize(
    ("units", "totals"),
    [
        ("Torino|Novara|Cuneo|Asti|Milano|Como|Lodi|Trento|Valle d'Aosta", "Piemonte|LOMBARDIA|Trentino-Alto Adige"),
        ("Ain|Aisne|Allier|Nord|Haute-Corse", "Hauts-de-France|Corse"),
        ("E06000001|E06000002|W92000004", "K02000001|E92000001|E12000001"),
        ("01001|01003|05001", "01000|05000"),
        ("Alabama|Maine|Vermont|Georgia|Nevada", "New England|Far West"),
        ("Italy|Peru|Chad", "Emerging and Developing Asia|Other Africa|Oceania excluding Australia"),
    ],
)
def test_upper_levels_are_set_aside(read, units, totals):
    test_totals_are_told_from_units(read, units, totals)


@pytest.mark.parametrize(
    ("levels", "units"),
    [("Country|Country|Country|WHO region", ["A", "B", "C"]), ("Country|Large (TL2)|Large (TL2)|Country", ["B", "C"])],
)
def test_column_of_levels(read, levels, units):
    rows = "".join(f"\n{name},{level},1" for name, level in zip("ABCD", levels.split("|"), strict=True))
    assert read("Location,Type,Jobs" + rows).alternatives == units


def test_subtotals_under_unknown_names(read):
    table = read(
        "Region,People,Jobs,Rate\nAa,1207,310,5\nBb,3401,123,7\nCc,560,77,3\nUplands,5168,510,6\n"
        "Lowlands,7003,751,4\nDd,4002,101,2\nEe,3001,650,8"
    )
    assert list(table.set_aside) == ["Uplands", "Lowlands"]


def test_round_figures_add_up_by_chance(read):
    assert not read("Project,Cost,Jobs\nA,1000,10\nB,2000,20\nC,3000,30\nD,6000,60\nE,5000,10").set_aside


def test_repeated_figure_is_no_subtotal(read):
    assert not read("Region,GDP,Rate\nAa,7919,2\nBb,1234567,1\nCc,,3\nDd,1234567,5\nEe,2345671,4").set_aside


@pytest.mark.parametrize(("size", "width"), [(10, 3), (100, 1), (2000, 3), (200, 150)])
def test_random_figures_are_seldom_subtotals(size, width):
    random = np.random.default_rng(size)
    tables = (np.rint(random.lognormal(random.uniform(1, 11), 1, (size, width))) for _ in range(200))
    assert sum(bool(subtotals(table, 2).aside) for table in tables) <= 2


def test_total_among_things_goes_by_its_figures(read):
    text = "Company,Sales,Margin\nShell,38,7\nEni,13,5\nBP,24,3\nTotal,{}"
    assert list(read(text.format("75,5")).set_aside) == ["Total"]
    table = read(text.format("20,9"))
    assert "Total" in table.alternatives
    assert any("although totals have such names" in note for note in table.notes)
