"""Telling totals and groupings from the units that they sum up: by name, by code, by place and by the figures."""

import re

import numpy as np

from dor_core.places.gazetteer import country_of, is_country
from dor_core.places.spelling import KINDS_OF_AREA, fold
from dor_core.reading.rows.blocks import heads_of_blocks
from dor_core.reading.rows.containment import WHOLE_COUNTRY, Meanings, find_containers, read_names
from dor_core.reading.rows.groupings import find_groupings
from dor_core.reading.rows.nesting import parents
from dor_core.reading.rows.sums import Matrix, average_row, could_be_total, grand_total, subtotals
from dor_core.reading.rows.verdicts import Verdicts
from dor_core.reading.vocabulary.lexicon import words
from dor_core.reading.vocabulary.places import share_of_places
from dor_core.reading.vocabulary.words import topic

_ASIDE = re.compile(r"\([^()]*\)")
_MANY_ROWS = 9
_CITY_STATES = ("GI", "HK", "LU", "MC", "MO", "SG")
_MOST_NAMES = 20_000
"""Among more rows, so many share a name with some region that names prove nothing."""


def find_totals(labels: list[str], codes: list[str], values: Matrix, heading: str) -> Verdicts:
    """`heading` is that of the column of names."""
    folded = [fold(_ASIDE.sub("", label) if "(" in label else label) for label in labels]
    named = [row for row, name in enumerate(folded) if name in words("row.total")]
    has_names = labels != codes and len(labels) <= _MOST_NAMES
    meanings = read_names(folded, sorted(set(range(len(labels))) - set(named))) if has_names else {}
    countries = sum(any(map(is_country, places)) for places in meanings.values())
    groupings = dict(find_groupings(folded, codes, countries))
    headed = topic(heading) == "place" and "alternative" not in heading.lower()
    known = _are_places(labels, codes, len(groupings))
    of_places = headed or known

    totals = named if known else _credible(named, folded, values, headed)
    found = Verdicts(dict.fromkeys(totals, "a total or an average"))
    found.doubtful = {row: "totals have such names" for row in named if row not in found.aside}
    above = dict(parents(labels, codes, values)) | (groupings if of_places else {})
    # A table of nothing but continents or income groups compares those.
    if len(labels) - len(found.aside | above) >= 2:
        found.add(Verdicts(above))
    if of_places:
        by_place = find_containers(labels, folded, meanings)
        if len(labels) - len(found.aside | by_place.aside) >= 2:
            found.add(by_place)

    def rest() -> list[int]:
        return [row for row in range(len(labels)) if row not in found.aside]

    found.add(subtotals(values[rest()], shortest=2 if of_places else 3).among(rest()))
    if fold(heading) not in words("heading.countries") and WHOLE_COUNTRY not in found.aside.values():
        are_parts = headed and not words("heading.any_area").occur_in(fold(heading))
        found.add(_country_at_an_end(labels, meanings, rest(), values, are_parts))
    if has_names and (of_places or totals):
        strangers = [place for place, row in enumerate(rest()) if row not in meanings]
        found.add(heads_of_blocks([labels[row] for row in rest()], strangers, values[rest()]).among(rest()))
    if not found.aside and (row := grand_total(values)) is not None:
        found.add(Verdicts({row: "the sum of the other rows"}))
    lacks_code = [not codes[row] and any(codes) for row in rest()] if len(labels) <= _MOST_NAMES else []
    found.add(average_row(values[rest()], lacks_code).among(rest()))
    return found


def _are_places(labels: list[str], codes: list[str], groupings: int) -> bool:
    """Only among places is 'Europa' a continent, and 'Total' no company."""
    known = max(share_of_places(labels), share_of_places(codes)) * len(labels)
    sample = labels[:50]
    if sum(not KINDS_OF_AREA.isdisjoint(fold(label).split()) for label in sample) > len(sample) / 2:
        return True
    return known >= 2 or known + groupings > max(3, len(labels) / 4)


def _credible(named: list[int], folded: list[str], values: Matrix, headed: bool) -> list[int]:
    """Of the rows with a total's name, those that also stand where totals do and have the figures of one.

    Under a heading such as 'Region' (`headed`), either is enough.
    """
    others = sorted(set(range(len(folded))) - set(named))
    if len(others) < 2:
        return [row for row in named if headed or folded[row] in words("row.plain_total")]
    several = sum(bool(re.search(r"\btotal", folded[row])) for row in named) > 2
    parts = values[others]
    sums = np.nansum(parts, axis=0)

    def is_credible(row: int) -> bool:
        name = folded[row]
        if name in words("row.sure_total") or (several and "total" in name) or folded.count(name) > 1:
            return True
        if np.isclose(values[row], sums, rtol=1e-3, atol=0).any() and len(others) > 2:
            return True
        if name.startswith(("min", "max")) and " " not in name:
            extreme = np.fmin.reduce(parts) if name.startswith("min") else np.fmax.reduce(parts)
            return bool(np.isclose(values[row], extreme).mean() > 0.5)
        signs = not others[0] < row < others[-1], could_be_total(values[row], parts, len(parts) if headed else 1)
        return any(signs) if headed else all(signs)

    # So many such names are a habit of the file, and too many to weigh one by one.
    return named if len(named) > 200 else list(filter(is_credible, named))


def _country_at_an_end(
    labels: list[str], meanings: Meanings, rest: list[int], values: Matrix, are_parts: bool
) -> Verdicts:
    """The only country of a table whose other rows the gazetteer does not know, or knows as that country's.

    `are_parts` says that the heading calls the rows something smaller than a country, such as municipalities.
    """
    countries = {row: place for row in rest for place in meanings.get(row, ()) if is_country(place)}
    if len(rest) < 4 or not countries or len(countries) > max(1, len(rest) / 20):
        return Verdicts()
    for row, country in countries.items():
        others = [other for other in rest if other != row]
        at_home = [country in map(country_of, meanings[other]) for other in others if other in meanings]
        is_sure = sum(at_home) > len(at_home) / 2
        is_stranger = not is_sure and len(at_home) >= len(others) / 10
        # A name in the country's own letters is a sign of its own office; else it takes more rows to tell.
        is_likely = len(others) >= _MANY_ROWS or not labels[row].isascii()
        is_likely |= are_parts and len(meanings[row]) == 1 and country not in _CITY_STATES
        # A country's margins of error are smaller than those of any of its parts.
        fits = could_be_total(values[row], values[others], 3, misfits=0.5 if are_parts or is_sure else 0.1)
        if row in (rest[0], rest[-1]) and not is_stranger and fits:
            aside = {row: WHOLE_COUNTRY} if is_sure or is_likely else {}
            return Verdicts(aside, {} if is_sure else {row: "it seems to be the whole country"})
    return Verdicts()
