"""Codes and columns of levels that show one row of a table to contain another."""

import re
from collections.abc import Iterator

from dor_core.reading.vocabulary.places import NUTS_COUNTRIES
from dor_core.reading.vocabulary.words import fold

_BRITISH = re.compile(r"[EWSNK][0-9]{8}")
# The United Kingdom's codes begin with the kind of area. These are the kinds above a local authority, largest first.
_BRITISH_LEVELS = {"K02": 0, "K03": 1, "K04": 2, "E92": 3, "E12": 4, "W92": 4, "S92": 4, "N92": 4}
_BRITISH_LEVELS |= dict.fromkeys(("E10", "E11", "E13", "E47"), 5)
_COUNTRY = re.compile(r"country|country area|national|country tl1")
_ABOVE_COUNTRIES = re.compile(r"(?:who |sdg |sub ?)?region|global|world|aggregate|.*\bgroups?|special other")
_BELOW_COUNTRIES = re.compile(r"sub ?nat.*|.*\btl[23]")


def other_levels(levels: list[str]) -> dict[int, str]:
    """The rows above the units, if a column says of each row whether it is a country."""
    folded = {level: fold(level) for level in set(levels)}
    countries = {level for level, words in folded.items() if _COUNTRY.fullmatch(words)}
    if not countries:
        return {}
    if any(map(_BELOW_COUNTRIES.fullmatch, folded.values())):
        above = countries
    elif sum(level in countries for level in levels) > len(levels) / 2:
        above = {level for level, words in folded.items() if _ABOVE_COUNTRIES.fullmatch(words)}
    else:
        return {}
    return {row: f"the file gives its level as '{level}'" for row, level in enumerate(levels) if level in above}


def parents(codes: list[str]) -> Iterator[tuple[int, str]]:
    present = set(codes)
    child = _by_prefix(present) | _by_zeros(present) | _by_kind(present)
    for row, code in enumerate(codes):
        if code in child:
            yield row, f"it contains other rows of the table, such as {child[code]}"


def _by_prefix(present: set[str]) -> dict[str, str]:
    """In NUTS, and in numeric keys such as Germany's, a unit's code begins with that of the unit above it."""
    nested = {code for code in present if 1 < len(code) < 6 and code[:2].lower() in NUTS_COUNTRIES and code.isalnum()}
    if nested and nested == {f"{min(nested)[:2]}{number + 1}" for number in range(len(nested))}:
        return {}  # SE1 to SE12 are a series.
    if len(nested) < len(present) / 2:
        nested = {code for code in present if code.isdigit()}
        shortest = min(map(len, nested), default=0)
        heads = {code[:shortest] for code in nested if len(code) > shortest}
        # Serial numbers such as 10 and 101 nest only by chance.
        if not any(code[0] == "0" for code in nested) or len(heads & nested) < max(len(heads), 2):
            return {}
    below = {code[:cut]: code for code in sorted(nested, reverse=True) for cut in range(2, min(len(code), 12))}
    return {code: below[code] for code in nested if code in below}


def _by_zeros(present: set[str]) -> dict[str, str]:
    """In keys of one length, such as the United States', 01000 is the state of the county 01001."""
    keys = sorted((code for code in present if len(code) == 5 and code.isdigit()), reverse=True)
    below = {code[:2] + "000": code for code in keys if not code.endswith("000")}
    is_series = "00999" in present
    return below if len(below) > 1 and "01000" in below and set(below) <= present and not is_series else {}


def _by_kind(present: set[str]) -> dict[str, str]:
    levels = {code: _BRITISH_LEVELS.get(code[:3], 6) for code in sorted(present) if _BRITISH.fullmatch(code)}
    child = {}
    for code, level in levels.items():
        if level < 6:
            inside = (other for other in levels if levels[other] > level and code[0] in ("K", other[0]))
            if found := next(inside, None):
                child[code] = found
    # Counties beside unitary authorities are one level; only districts lie inside them.
    districts = any(code.startswith("E07") for code in levels)
    return {code: other for code, other in child.items() if districts or not code.startswith("E10")}
