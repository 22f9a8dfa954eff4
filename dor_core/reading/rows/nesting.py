"""Codes and columns of levels that show one row of a table to contain another."""

import re
from collections.abc import Iterator

from dor_core.places.gazetteer import place_coded
from dor_core.reading.rows.containment import parts_of
from dor_core.reading.rows.sums import Matrix, could_be_total
from dor_core.reading.vocabulary.places import has_nuts_country
from dor_core.reading.vocabulary.words import fold

_BRITISH = re.compile(r"[EWSNK][0-9]{8}")
# The United Kingdom's codes begin with the kind of area. These are the kinds above a local authority, largest first.
_BRITISH_LEVELS = {"K02": 0, "K03": 1, "K04": 2, "E92": 3, "E12": 4, "W92": 4, "S92": 4, "N92": 4}
_BRITISH_LEVELS |= dict.fromkeys(("E10", "E11", "E13", "E47"), 5)
_COUNTRY = re.compile(r"country|country area|national|country tl1")
_ABOVE_COUNTRIES = re.compile(r"(?:who |sdg |sub ?)?region|global|world|aggregate|.*\bgroups?|special other")
_BELOW_COUNTRIES = re.compile(r"sub ?nat.*|.*\btl[23]")


def other_levels(levels: list[str], codes: list[str]) -> dict[int, str]:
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
    rows = (row for row, level in enumerate(levels) if level in above and not _is_one_region(codes[row], codes))
    return {row: f"the file gives its level as '{levels[row]}'" for row in rows}


def _is_one_region(code: str, codes: list[str]) -> bool:
    """Whether this is a country that NUTS does not divide, such as Luxembourg, and has no other row."""
    country = place_coded(code)
    if not country or not place_coded(f"{country}00") or place_coded(f"{country}01"):
        return False
    return not any(other.startswith(country) and other != code for other in codes)


def heads_of_codes(outer: list[str], inner: list[str]) -> dict[int, str]:
    """With a column for the state's code and one for the county's, the county 000 is the whole state."""
    if not all(code.isdigit() for code in inner if code):
        return {}
    is_zero = [len(code) > 1 and not code.strip("0") for code in inner]
    divided = {whole for whole, zero in zip(outer, is_zero, strict=True) if not zero}
    heads = [row for row, zero in enumerate(is_zero) if zero and outer[row] in divided]
    is_one_each = len({outer[row] for row in heads}) == len(heads) >= 0.9 * len(divided)
    above_all = [row for row, zero in enumerate(is_zero) if zero and heads and not outer[row].strip("0")]
    return dict.fromkeys(
        heads + above_all if is_one_each else (), "its code of zeros stands for the whole of a larger area"
    )


def parents(labels: list[str], codes: list[str], values: Matrix) -> Iterator[tuple[int, str]]:
    present = set(codes)
    unnamed = present.intersection(labels) if labels != codes else set()
    child = _by_nuts(present) | _by_prefix(present) | _by_zeros(codes, values, unnamed) | _by_kind(present)
    for row, code in enumerate(codes):
        if code in child:
            yield row, f"it contains other rows of the table, such as {child[code]}"


def _by_nuts(present: set[str]) -> dict[str, str]:
    codes = sorted(code for code in present if 1 < len(code) < 6 and has_nuts_country(code) and code.isalnum())
    is_series = bool(codes) and set(codes) == {f"{codes[0][:2]}{number + 1}" for number in range(len(codes))}
    if len(codes) < len(present) / 2 or is_series:  # Such as SE1 to SE12.
        return {}
    places = {row: [place] for row, code in enumerate(codes) if (place := _nuts_place(code))}
    return {codes[row]: codes[min(parts)] for (row, _), parts in parts_of(places).items()}


def _nuts_place(code: str) -> str | None:
    """A code of another revision lies in the longest known code that it begins with. But further letters alone do not
    show that: offices write the union of ITC and ITD as ITCD."""
    if place := place_coded(code):
        return place
    known = next((cut for cut in range(len(code) - 1, 1, -1) if place_coded(code[:cut])), 0)
    if not known or (code.isalpha() and known > 2):
        return None
    steps = [code[known:]] if code.isalpha() else code[known:]
    return "/".join([str(place_coded(code[:known])), *steps])


def _by_prefix(present: set[str]) -> dict[str, str]:
    """In numeric keys such as Germany's, a unit's code begins with that of the unit above it."""
    nested = {code for code in present if code.isdigit()}
    shortest = min(map(len, nested), default=0)
    heads = {code[:shortest] for code in nested if len(code) > shortest}
    # Serial numbers such as 10 and 101 nest only by chance, and so do France's 01 to 95 and 971.
    if not any(code[0] == "0" for code in nested) or len(heads & nested) < max(len(heads), 2):
        return {}
    below = {code[:cut]: code for code in sorted(nested, reverse=True) for cut in range(2, min(len(code), 12))}
    return {code: below[code] for code in nested if code in below}


def _by_zeros(codes: list[str], values: Matrix, unnamed: set[str]) -> dict[str, str]:
    """In keys of one length, such as America's, China's and Poland's, 01000 is the area above 01001."""
    keys = [code for code in codes if code.isdigit() and len(code) > 3]
    if len(keys) < len(codes) / 2 or len(set(map(len, keys))) != 1:
        return {}
    rows = {code: row for row, code in enumerate(codes)}
    members: dict[str, list[str]] = {}
    for key in keys:
        if key != (head := key[:2].ljust(len(key), "0")):
            members.setdefault(head, []).append(key)
    heads = [head for head in members if head in rows]
    is_series = (
        any(str(int(head) - 1).zfill(len(head)) in rows for head in heads if head[2:] == "00") or "00999" in rows
    )
    has_a_whole = "0" * len(keys[0]) in rows
    fewest = 1 if has_a_whole or unnamed.intersection(heads) else 2
    if len(heads) < max(fewest, 0.9 * len(members)) or is_series:
        return {}
    # Postcodes have the same shape, so the figures must bear the codes out.
    tested = [head for head in heads if len(members[head]) > 2]
    fits = [could_be_total(values[rows[head]], values[[rows[key] for key in members[head]]], 3) for head in tested]
    if not (sum(fits) >= 0.9 * len(fits) and (fits or has_a_whole or "01000" in heads)):
        return {}
    whole = {"0" * len(heads[0]): heads[0]}
    return whole | {head: members[head][0] for head in heads}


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
