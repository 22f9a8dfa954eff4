"""Small studies, read as estimates."""

from dor_core import Study

UNITS = ["A", "B", "C", "D", "E", "F"]
COLUMNS = {
    "x": [10, 0, 9, 6, 2, 4],
    "y": [0, 10, 6, 9, 3, 5],
    "z": [7, 4, 2, 10, 0, 6],
}
FLAT = {"name": "All", "children": [{"name": name} for name in COLUMNS]}
NESTED = {"name": "All", "children": [{"name": "P", "children": [{"name": "x"}, {"name": "y"}]}, {"name": "z"}]}
MODELS = ["weighted_sum", "piecewise_linear", "general_additive", "choquet"]


def small(*preferences, tree=FLAT, model="weighted_sum", **keys):
    return Study.from_dict(
        {
            "data": {"alternatives": UNITS, "columns": COLUMNS},
            "criteria": tree,
            "normalization": "min_max",
            "model": {"kind": model},
            "inference": "fallible",
            "preferences": list(preferences),
        }
        | keys
    )


def deck(order, cards=None, node="All", zero=(None, None), **keys):
    """`order` has one string of letters for each level."""
    cards = [*(cards or [(None, None)] * (len(order) - 1)), zero]
    levels = [{"alternatives": list(level), "cards_below": below} for level, below in zip(order, cards, strict=True)]
    return {"criterion": node, "method": "cards", "levels": levels} | keys


def said(method, node="All", **keys):
    return {"criterion": node, "method": method} | keys


EVERY_WAY = {
    "exact cards": deck("ACEB", [1, 4, 0]),
    "ranges": deck("ACEB", [(0, 2), (3, 6), (0, 1)]),
    "open ranges": deck("ACEB", [(2, None), (3, 6), (None, 1)]),
    "one count": deck("ACB", [3, (None, None)]),
    "an order": deck("ACEB"),
    "ties": deck(["AC", "F", "EB"], [2, 3]),
    "an interval scale": deck("ACEB", [1, 4, 0], scale="interval"),
    "differences": deck("ACEB", [1, 4, 1], reading="differences"),
    "ratios": deck("ACEB", [1, 4, 1], reading="ratios"),
    "ratings": said("rating", scores={"A": 90, "C": 75, "E": 25, "B": 20}),
    "ahp": said("ahp", comparisons=[["A", "C", 2], ["C", "B", 4], ["A", "B", 7]]),
    "bwm": said("bwm", best="A", worst="B", best_to_others={"C": 2, "B": 7}, others_to_worst={"C": 4, "A": 7}),
    "macbeth": said("macbeth", comparisons=[["A", "C", 1], ["C", "B", 4], ["A", "B", 5]]),
    "macbeth in a circle": said("macbeth", comparisons=[["A", "C", 5], ["C", "B", 6], ["B", "A", 1]]),
    "comparisons": said("pairwise", comparisons=[["A", "B"], ["C", "D"]]),
    "intensities": said("intensity", comparisons=[["A", "B", "C", "F"]]),
}
"""Each puts A well above B, which takes more weight on x than on y."""
