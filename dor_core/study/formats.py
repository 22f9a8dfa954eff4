"""The number of a study file's format. A file bears the lowest that holds it, so an older DOR opens all that it can,
and asks for an upgrade where it would otherwise take a key for a typing error."""

from typing import Any

NEWEST = 2

_SETTINGS = "criteria normalization fill dropped model preferences tolerance card_floor"
_CRITERION = "name children better label unit year denominator per fill winsorize log normalization goalposts"
# All that format 1 has, by the key that it stands under.
_FIRST_KEYS = {
    "study": f"{_SETTINGS} format title note noun seed samples scenarios baseline map data",
    "scenarios": f"{_SETTINGS} name",
    "data": "alternatives columns codes groups notes set_aside left_out",
    "left_out": "name row values code groups",
    "criteria": _CRITERION,
    "children": _CRITERION,
    "dropped": "indicator pillars",
    "indicator": _CRITERION,
    "map": "kind shapes",
    "preferences": "criterion method levels scale reading scores comparisons best worst best_to_others "
    "others_to_worst at_least at_most each_indicator_at_least",
}
_SCORED = ("cards", "rating", "ahp", "bwm", "macbeth")


def lowest_for(content: dict[str, Any]) -> int:
    # Format 1 has one scored entry for each node.
    scored = [entry["criterion"] for entry in content["preferences"] if entry["method"] in _SCORED]
    return 1 if len(scored) == len(set(scored)) and _has_first_keys_only(content, "study") else NEWEST


def _has_first_keys_only(part: Any, under: str) -> bool:
    if isinstance(part, list):
        return all(_has_first_keys_only(each, under) for each in part)
    inner = (_has_first_keys_only(value, key) for key, value in part.items() if key in _FIRST_KEYS)
    return part.keys() <= set(_FIRST_KEYS[under].split()) and all(inner)
