"""The studies that ship with DOR."""

from dor_core.errors import DorError, suggest
from dor_core.home import HOME
from dor_core.study import Study

EXAMPLES = {
    "italy": "Italian regions",
    "italy_basic": "Italian regions: the paper's basic example",
    "italy_panel": "Italian regions: a simulated panel",
    "gapminder": "Health and wealth of 142 countries",
}


def load_example(name: str = "italy") -> Study:
    if name not in EXAMPLES:
        raise DorError(f"There is no example called '{name}'. {suggest(name, EXAMPLES)}")
    if name == "italy_panel":
        return _simulated_panel()
    return _gapminder() if name == "gapminder" else Study.load(HOME / "data" / f"{name}.json")


def _simulated_panel() -> Study:
    from dor_core.examples.simulation import GREEN, INDUSTRIAL, ITALIAN_HANDS, simulated_people

    italy = load_example("italy")
    people = simulated_people(italy, ITALIAN_HANDS, [GREEN] * 5 + [INDUSTRIAL] * 7)
    # One of each leaning sits in the other's group, as happens.
    groups = ["Regions"] * 4 + ["Ministry", "Regions"] + ["Ministry"] * 6
    return italy.replace(
        title=EXAMPLES["italy_panel"],
        note="The data is from the paper by Corrente, Greco and Zappalà. The twelve people, their groups and their "
        "cards are simulated. They are not anyone's view.",
        inference="fallible",
        preferences=(),
        people=[person.replace(group=group) for person, group in zip(people, groups, strict=True)],
        show_names=True,
    )


def _gapminder() -> Study:
    from plotly.data import gapminder

    table = gapminder().set_index(["year", "country"])
    then, now = table.loc[1997], table.loc[2007]
    columns = {
        "life_expectancy": now.lifeExp.round(1),
        "life_gained": (now.lifeExp - then.lifeExp).round(1),
        "income": now.gdpPercap.round(),
        "income_growth": (100 * ((now.gdpPercap / then.gdpPercap) ** 0.1 - 1)).round(1),
        "population": now["pop"].astype(float),
    }
    health = [
        {"name": "life_expectancy", "label": "Life expectancy", "unit": "years", "year": "2007"},
        {"name": "life_gained", "label": "Life expectancy gained", "unit": "years", "year": "1997–2007"},
    ]
    wealth = [
        {"name": "income", "label": "GDP per person", "unit": "international dollars", "year": "2007", "log": True},
        {"name": "income_growth", "label": "Growth of GDP per person", "unit": "% a year", "year": "1997–2007"},
    ]
    deck = [("Norway", [0, 3]), ("Costa Rica", [0, 3]), ("India", [1, 5]), ("Nigeria", [3, 12])]
    return Study.from_dict(
        {
            "title": EXAMPLES["gapminder"],
            "note": "The data is Gapminder's (CC BY), as shipped with Plotly. The judgements are made up, as an "
            "illustration. They are not anyone's view.",
            "noun": ["country", "countries"],
            "data": {
                "alternatives": list(now.index),
                "columns": {name: column[now.index].tolist() for name, column in columns.items()},
                # Plotly's table gives both Koreas the code of the South.
                "codes": list(now.iso_alpha.mask(now.index == "Korea, Dem. Rep.", "PRK")),
                "groups": {"Continent": list(now.continent)},
            },
            "criteria": {
                "name": "Overall",
                "children": [{"name": "Health", "children": health}, {"name": "Wealth", "children": wealth}],
            },
            "dropped": [{"indicator": {"name": "population", "label": "Population", "unit": "people", "year": "2007"}}],
            "preferences": [
                {
                    "criterion": "Overall",
                    "method": "cards",
                    "levels": [{"alternatives": [country], "cards_below": cards} for country, cards in deck],
                },
                {"criterion": "Health", "method": "pairwise", "comparisons": [["Japan", "Nepal"]]},
                {"criterion": "Wealth", "method": "pairwise", "comparisons": [["Switzerland", "China"]]},
            ],
        }
    )
