"""Which area each unit is. A doubtful unit stays off the map and is listed."""

from collections import Counter
from dataclasses import dataclass

from dor_core.maps.atlas import Atlas

Codes = tuple[str | None, ...] | None


@dataclass(frozen=True, eq=False)
class Placement:
    kind: str
    atlas: Atlas
    areas: dict[str, int]
    """For each unit that was found, its place in `atlas.areas`."""
    unmatched: dict[str, str]
    """For each of the others, why not."""


def match(units: tuple[str, ...], given: Codes, kind: str, atlas: Atlas, *, chosen: bool) -> Placement:
    codes = [code or unit for unit, code in zip(units, given or units, strict=True)]
    named, coded = [atlas.by_name(unit) for unit in units], [atlas.by_code(code) for code in codes]
    trusts_short = _short_codes_hold(codes, named, coded, chosen=chosen)
    found, unmatched = {}, {}
    for unit, code, by_name, by_code in zip(units, codes, named, coded, strict=True):
        claims = {by_name, by_code if trusts_short or not _is_short(code) else None}
        if not _is_short(unit):
            claims.add(atlas.by_code(unit))
        places = [place for place in claims if place is not None]
        if len(places) == 1:
            found[unit] = places[0]
        else:
            unmatched[unit] = "its name and its code point to different areas" if places else "not found on this map"
    takers = Counter(found.values())
    for unit in [unit for unit, place in found.items() if takers[place] > 1]:
        unmatched[unit] = f"more than one row points to {atlas.areas[found.pop(unit)].names[0]}"
    return Placement(kind, atlas, found, unmatched)


def _is_short(code: str) -> bool:
    return len(code.strip()) <= 2 or code.strip().isdecimal()


def _short_codes_hold(codes: list[str], named: list[int | None], coded: list[int | None], *, chosen: bool) -> bool:
    """A number may be a row number, and CA is Canada, Cagliari or California. So such codes count only if the names
    bear them out, the user chose the map, or they are letters and nearly all of them are on it."""
    rows = [row for row, code in enumerate(codes) if _is_short(code)]
    checks = [named[row] == coded[row] for row in rows if None not in (named[row], coded[row])]
    if checks:
        return sum(checks) >= 0.8 * len(checks) and (chosen or len(checks) >= len(rows) / 2)
    letters = sum(coded[row] is not None and codes[row].isalpha() for row in rows)
    return chosen or letters >= max(5, 0.9 * len(codes))
