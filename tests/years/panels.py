"""Small studies with years."""

import numpy as np

from dor_core import Study


def panel_of(series, periods=("2000", "2010", "2020"), timeless=None, data=None, **keys):
    """`series` gives each indicator by unit and period. The units are A, B, C…"""
    count = len(next(iter(series.values())))
    columns = {name: [row[-1] for row in rows] for name, rows in series.items()} | (timeless or {})
    table = {
        "alternatives": [chr(65 + number) for number in range(count)],
        "columns": columns,
        "periods": periods,
        "period": periods[-1],
        "series": series,
    }
    tree = {"name": "All", "children": [{"name": name} for name in columns]}
    return Study.from_dict({"data": table | (data or {}), "criteria": tree, "samples": 1000} | keys)


def with_a_past(study, seed):
    """The study's figures become those of 2020. Those of 2010 differ a little, and for some units not at all."""
    random = np.random.default_rng([seed, 4])
    stays = random.random(len(study.data.alternatives)) < 0.15
    series = {}
    for name, now in study.data.columns.items():
        then = np.array(now) - random.choice([-1, 0, 0, 1, 2, 5], len(now)) * ~stays
        series[name] = np.column_stack([then, now]).tolist()
    return study.replace(data=study.data.replace(periods=["2010", "2020"], period="2020", series=series))


def flattened(study):
    """The same figures without years: a row for each unit-year, where those of 2020 keep the unit's name."""
    data = study.data
    names = [*data.alternatives, *(f"{unit} 2010" for unit in data.alternatives)]
    columns = {name: [row[1] for row in rows] + [row[0] for row in rows] for name, rows in data.series.items()}
    return study.replace(data={"alternatives": names, "columns": columns})
