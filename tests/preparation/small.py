"""Small studies for the tests of preparation."""

from dor_core import Study


def study_of(columns, leaves=None, data=None, **keys):
    """Units A, B, C… and a flat tree. `leaves` gives further keys of some leaves, or None to leave a column unused."""
    leaves = {name: {} for name in columns} | (leaves or {})
    units = [chr(65 + number) for number in range(len(next(iter(columns.values()))))]
    children = [{"name": name, **more} for name, more in leaves.items() if more is not None]
    return Study.from_dict(
        {
            "data": {"alternatives": units, "columns": columns, **(data or {})},
            "criteria": {"name": "All", "children": children},
            **keys,
        }
    )


def deck(criterion, *levels):
    levels = [{"alternatives": [unit], "cards_below": cards} for unit, cards in levels]
    return {"criterion": criterion, "method": "cards", "levels": levels}


def judged():
    """Two pillars, three kinds of judgement, and a scenario that holds the same."""
    columns = {"w": [4, 3, 2, 1], "x": [9, 5, 6, 1], "y": [7, 8, 2, 3], "z": [1, 2, 4, 3]}
    settings = {
        "criteria": {
            "name": "All",
            "children": [
                {"name": "P", "children": [{"name": "w"}, {"name": "x", "label": "Exports", "year": "2020"}]},
                {"name": "Q", "children": [{"name": "y"}, {"name": "z", "better": "lower", "log": True}]},
            ],
        },
        "preferences": [
            deck("All", ("A", 1), ("B", 2), ("D", 3)),
            {"criterion": "P", "method": "pairwise", "comparisons": [["B", "C"]]},
            {"criterion": "All", "method": "importance", "comparisons": [["P", "Q"]], "at_least": {"z": 0.1}},
        ],
    }
    data = {"codes": ["aa", "bb", "cc", "dd"], "groups": {"side": ["n", "n", "s", None]}}
    return study_of(columns, data=data, **settings, scenarios=[{"name": "Kept", **settings}])


def outline(node):
    return {node.name: [outline(child) for child in node.children]} if node.children else node.name
