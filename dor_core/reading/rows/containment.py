"""Which rows contain others, going by what the gazetteer knows of their names. An area counts as a total only beside
its own parts: without them, it is the only row that covers its ground."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from dor_core.places.gazetteer import country_of, enclosing, is_country, places_like, places_named
from dor_core.places.spelling import KINDS_OF_AREA
from dor_core.reading.rows.verdicts import Verdicts
from dor_core.reading.vocabulary.places import is_bearing

WHOLE_COUNTRY = "a whole country, in a table of its parts"
_TRENTINO, _ITS_PROVINCES = "IT/H/1+IT/H/2", {"IT/H/1", "IT/H/2"}
_ITALIAN_PROVINCE = re.compile(r"IT/\w/\w/\w")
_ITALIAN_REGION = re.compile(r"IT/\w/\w")

Meanings = Mapping[int, Sequence[str]]
"""By row, the places that it may be."""


def parts_of(meanings: Meanings) -> dict[tuple[int, str], set[int]]:
    """For a row and a place that it may be, the other rows that may lie in that place."""
    around: dict[str, list[tuple[int, str]]] = defaultdict(list)
    for row, places in meanings.items():
        for place in places:
            for path in place.split("+"):
                around[path].append((row, place))
    parts: dict[tuple[int, str], set[int]] = defaultdict(set)
    for row, places in meanings.items():
        for place in places:
            first = place.partition("+")[0]
            for other, whole in (found for path in (first, *enclosing(first)) for found in around.get(path, ())):
                if other != row and whole not in places and _lies_in(place, whole):
                    parts[other, whole].add(row)
    return dict(parts)


def _lies_in(place: str, whole: str) -> bool:
    paths = set(whole.split("+"))
    return all(paths.intersection((path, *enclosing(path))) for path in place.split("+"))


def read_names(folded: list[str], rows: list[int]) -> dict[int, list[str]]:
    """What each name may mean in this table: 'Nord' is no French department among the regions of Italy."""
    known = {row: places for row in rows if (places := places_named(folded[row]) or _without_its_kind(folded[row]))}
    telling = [{*map(country_of, places)} for row, places in known.items() if not is_bearing(folded[row])]
    votes = Counter(country for countries in telling for country in countries)
    homes = {country for countries in telling if len(countries) == 1 for country in countries}
    homes |= {country for country, count in votes.items() if count == max(votes.values())}
    explained = Counter(country for places in known.values() for country in {*map(country_of, places)})

    def fits(row: int, place: str) -> bool:
        if is_country(place):
            return True
        is_also_a_country = any(is_country(other) and other != country_of(place) for other in known[row])
        # Guam is an American territory, but among countries it stands for itself.
        return country_of(place) in homes and not (is_also_a_country and explained[country_of(place)] < len(rows) / 2)

    return {row: kept for row, places in known.items() if (kept := [place for place in places if fits(row, place)])}


def _without_its_kind(folded: str) -> list[str]:
    """'Région Bretagne' is Bretagne, and so for provinces. But 'Landkreis Kassel' is not the region of Kassel."""
    words = folded.split()
    if len(words) < 2 or not any(
        word == "prov" or (word.startswith(("regi", "provin")) and word in KINDS_OF_AREA) for word in words
    ):
        return []
    return [place for place in places_like(folded) if not is_country(place)]


def find_containers(labels: list[str], folded: list[str], meanings: Meanings) -> Verdicts:
    verdicts = Verdicts()
    countries = sum(any(map(is_country, places)) for places in meanings.values())
    if countries > len(labels) / 2:
        return _opened_countries(folded, meanings) if countries < len(meanings) - 1 else verdicts
    verdicts.aside |= dict.fromkeys(_south_tyrol(meanings), "a part of Trentino-Alto Adige, which is in the table")
    meanings = {row: places for row, places in meanings.items() if row not in verdicts.aside}
    parts = _credible_parts(folded, meanings)
    wholes = {row: whole for row, places in meanings.items() if (whole := _whole(row, places, parts))}
    sure = {row for row, whole in wholes.items() if _heads_tables(whole, meanings[row])}
    sure |= {row for row, whole in wholes.items() if _stands_by(row, parts[row, whole])}
    # One part may be a namesake, unless the table is in the habit of giving totals.
    habit = any(len(parts[row, wholes[row]]) > 1 for row in sure)
    for row, whole in wholes.items():
        example = labels[min(parts[row, whole])]
        if row in sure and (habit or "+" in whole):
            reason = f"it contains other rows of the table, such as {example}"
            verdicts.aside[row] = WHOLE_COUNTRY if is_country(whole) else reason
        elif row in sure or len(parts[row, whole]) > 1:
            verdicts.doubtful[row] = "an area of that name contains other rows of the table"
    large = [row for row, places in meanings.items() if row not in verdicts.aside and all(map(_is_large, places))]
    if len(large) < (len(meanings) - len(verdicts.aside)) / 2:
        unopened = (row for row in large if row not in wholes and (verdicts.aside or "+" in meanings[row][0]))
        verdicts.doubtful |= dict.fromkeys(unopened, "it is a larger area than most, whose parts are absent")
    return verdicts


def _opened_countries(folded: list[str], meanings: Meanings) -> Verdicts:
    """Among countries, one is a total only if its regions stand right beside it."""
    parts = _credible_parts(folded, meanings)
    opened = (row for (row, whole), rows in parts.items() if is_country(whole) and _stands_by(row, rows))
    return Verdicts(dict.fromkeys(opened, WHOLE_COUNTRY))


def _credible_parts(folded: list[str], meanings: Meanings) -> dict[tuple[int, str], set[int]]:
    """'North East' lies in Italy's 'North' only if nearly the whole table is of Italy."""
    explained = Counter(country for places in meanings.values() for country in {*map(country_of, places)})
    return {
        (row, whole): kept
        for (row, whole), rows in parts_of(meanings).items()
        if (kept := {r for r in rows if explained[country_of(whole)] > 0.8 * len(folded) or not is_bearing(folded[r])})
    }


def _whole(row: int, places: Sequence[str], parts: Mapping[tuple[int, str], set[int]]) -> str | None:
    """The place in which other rows lie, unless the name may as well be that of a unit beside them: México is also
    one of Mexico's states, and Centro a region of Spain."""
    whole = max(places, key=lambda place: len(parts.get((row, place), ())))
    if (row, whole) not in parts:
        return None
    alone = [place for place in places if (row, place) not in parts and place != f"{whole}/0"]
    is_unit = any(_lies_in(place, whole) or country_of(place) != country_of(whole) for place in alone)
    return None if is_unit else whole


def _is_large(place: str) -> bool:
    """A country, a grouping of regions, or a region of NUTS 1."""
    return place != _TRENTINO and (is_country(place) or "+" in place or (place.count("/") == 1 and "-" not in place))


def _heads_tables(whole: str, places: Sequence[str]) -> bool:
    """Lower regions are often named after a town or a county in them, as Arnsberg and Devon are."""
    is_first_level = any(place.count("/") == 1 for place in places)
    return _is_large(whole) or is_first_level or country_of(whole) == "IT"


def _stands_by(row: int, parts: set[int]) -> bool:
    """Whether the parts are in a block just above or just below the row, as those of a subtotal are."""
    distances = [part - row for part in parts]
    is_one_side = min(distances) > 0 or max(distances) < 0
    return len(parts) > 1 and is_one_side and max(map(abs, distances)) <= 1.5 * len(parts)


def _south_tyrol(meanings: Meanings) -> list[int]:
    """A table of Italy's regions gives one of them also as its two provinces."""
    if not any(_TRENTINO in places for places in meanings.values()):
        return []
    provinces = sum(
        any(map(_ITALIAN_PROVINCE.fullmatch, places)) and not any(map(_ITALIAN_REGION.fullmatch, places))
        for places in meanings.values()
    )
    return [row for row, places in meanings.items() if provinces < 3 and _ITS_PROVINCES.intersection(places)]
