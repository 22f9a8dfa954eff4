"""The names and codes of groups of countries, such as continents and income groups."""

import re
from collections.abc import Iterator

from dor_core.places.gazetteer import country_named, groups_countries, place_coded
from dor_core.reading.vocabulary.lexicon import words
from dor_core.reading.vocabulary.places import is_nuts


def find_groupings(folded: list[str], codes: list[str], countries: int) -> Iterator[tuple[int, str]]:
    """`countries` says how many of the names are those of countries."""
    present = set(folded)
    # Three letters are a grouping only among the codes of countries.
    world_codes = sum(len(code) == 3 and code.isalpha() and bool(place_coded(code)) for code in codes[:500]) >= 2
    for row, (name, code) in enumerate(zip(folded, codes, strict=True)):
        if len(name) < 4 and name[1:].isdigit() and "g1" in present:
            continue  # G7 is then one of a series.
        named = name in words("row.grouping") or words("row.in_grouping").occur_in(name) or _is_continental(name)
        translated = countries > 1 and (groups_countries(name) or name in words("row.among_countries"))
        oceanian = "melanesia" in present and name in ("micronesia", "polynesia")
        if named or translated or oceanian or _is_group_code(code, codes, world_codes):
            yield row, "a grouping of units"
        elif code.endswith("ZZ") and is_nuts(code):
            yield row, "not a territory (extra-regio)"


def _is_continental(name: str) -> bool:
    own = name.partition(" excluding ")[0].partition(" including ")[0].split()
    rest = [word for word in own if word not in words("row.continent")]
    if len(rest) == len(own) or country_named(name):
        return False
    return all(word in words("row.bearing") or word in words("row.link") for word in rest)


def _is_group_code(code: str, codes: list[str], world_codes: bool) -> bool:
    if code == "FX":
        return "FR" in codes  # Eurostat's mainland France.
    of_the_world_bank = code.isupper() and code.casefold().replace("_", " ") in words("row.group_code")
    of_the_ilo = code.startswith("X") and bool(re.fullmatch(r"X[0-9A-Z][0-9]", code))
    return (of_the_world_bank and len(code) > 3) or (world_codes and (of_the_world_bank or of_the_ilo))
