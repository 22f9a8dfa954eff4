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

    table = gapminder()
    life, income, people = (
        table.pivot(index="country", columns="year", values=column) for column in ("lifeExp", "gdpPercap", "pop")
    )
    countries = table.drop_duplicates("country").set_index("country").loc[life.index]
    decade = 2  # The years lie five apart.
    series = {
        "life_expectancy": life.round(1),
        "life_gained": life.diff(decade, axis=1).round(1),
        "income": income.round(),
        "income_growth": (100 * ((income / income.shift(decade, axis=1)) ** 0.1 - 1)).round(1),
        "population": people.astype(float),
    }
    rows = {name: years.astype(object).where(years.notna(), None).to_numpy().tolist() for name, years in series.items()}
    health = {"name": "life_expectancy", "label": "Life expectancy", "unit": "years"}
    wealth = {"name": "income", "label": "GDP per person", "unit": "international dollars", "log": True}
    gained = {"name": "life_gained", "label": "Life expectancy gained in a decade", "unit": "years"}
    growth = {"name": "income_growth", "label": "Growth of GDP per person over a decade", "unit": "% a year"}
    deck = [
        ("Norway", [2, 3]),
        ("Costa Rica", [2, 3]),
        ("Vietnam", [0, 1]),
        ("Gabon", [0, 2]),
        ("South Africa", [2, 3]),
    ]
    deck.append(("Nigeria", [3, 12]))
    return Study.from_dict(
        {
            "title": EXAMPLES["gapminder"],
            "note": "The data is Gapminder's (CC BY), as shipped with Plotly. The judgements and the classes are made "
            "up, as an illustration. They are not anyone's view.",
            "noun": ["country", "countries"],
            "data": {
                "alternatives": list(life.index),
                "columns": {name: [row[-1] for row in values] for name, values in rows.items()},
                # Plotly's table gives both Koreas the code of the South.
                "codes": list(countries.iso_alpha.mask(countries.index == "Korea, Dem. Rep.", "PRK")),
                "groups": {"Continent": list(countries.continent)},
                "periods": life.columns.tolist(),
                "period": int(life.columns[-1]),
                "series": rows,
            },
            "criteria": {
                "name": "Overall",
                "children": [{"name": "Health", "children": [health]}, {"name": "Wealth", "children": [wealth]}],
            },
            "dropped": [
                {"indicator": gained, "pillars": ["Health"]},
                {"indicator": growth, "pillars": ["Wealth"]},
                {"indicator": {"name": "population", "label": "Population", "unit": "people"}},
            ],
            "normalization": "min_max",
            "inference": "fallible",
            "preferences": [
                {
                    "criterion": "Overall",
                    "method": "cards",
                    "period": "2007",
                    "levels": [{"alternatives": [country], "cards_below": cards} for country, cards in deck],
                }
            ],
            "classes": [
                {"criterion": "Overall", "names": ["Very high", "High", "Middle", "Low"], "cutoffs": [0.8, 0.6, 0.4]}
            ],
            "group_weight": "population",
        }
    )
