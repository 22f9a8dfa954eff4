"""Telling totals and groupings from the units that they sum up."""

import re

import numpy as np
from numpy.typing import NDArray

from dor_core.reading.rows.groupings import ITALIAN_AREAS, are_places, find_groupings
from dor_core.reading.rows.nesting import parents
from dor_core.reading.rows.sums import could_be_total, grand_total, subtotals
from dor_core.reading.vocabulary.places import COUNTRIES, REGIONS
from dor_core.reading.vocabulary.words import fold, topic

_TOTAL = re.compile(
    r"(?:grand |sub ?)?(?:total[ei]?|totaal|totalt|insgesamt|zusammen|gesamt|summe|ensemble|ogolem|celkem|yhteensa"
    r"|average|moyenne|durchschnitt|promedio)\b.*|.* (?:total[ei]?|insgesamt|gesamt|average|avg|median)"
    r"|world|mondo|monde|mundo|welt|global|all|overall|sum|mean|median[ae]?|media|min(?:imum)?|max(?:imum)?"
    r"|national|nacional|nazionale|whole country|riket|hela riket|hele landet|koko maa"
    r"|media (?:nazionale|nacional|ue|italia\w*|europea|ocse)\b.*"
    r"|all (?:countries|regions|areas|states|provinces|districts|cities)\b.*"
)
_PLAIN_TOTAL = re.compile(r"total[ei]?|average|world")
_SURE_TOTAL = re.compile(r"(?:grand |sub ?)total.*|totale (?:generale|complessivo)|insgesamt|zusammen|world|.* average")
_OF_COUNTRIES = re.compile(r"(?:country|countries|nation|economy|paese|pays|pais)(?: name)?")
_ASIDE = re.compile(r"\([^()]*\)")


def find_totals(labels: list[str], codes: list[str], values: NDArray[np.float64], heading: str) -> dict[int, str]:
    """The reason for each row that is no unit. `heading` is that of the column of names."""
    folded = [fold(_ASIDE.sub("", label) if "(" in label else label) for label in labels]
    named = [row for row, name in enumerate(folded) if _TOTAL.fullmatch(name)]
    groupings = dict(find_groupings(folded, codes))
    headed = topic(heading) == "place" and "alternative" not in heading.lower()
    known = are_places(labels, codes, set(folded), len(groupings))
    of_places = headed or known
    if not known:
        named = _credible(named, folded, values, headed)
    if not of_places:
        groupings = {}
    totals = dict.fromkeys(named, "a total or an average")
    groupings = dict(parents(codes)) | groupings
    # A table of nothing but continents or income groups compares those.
    if len(labels) - len(totals | groupings) >= 2:
        totals = groupings | totals
    rest = [row for row in range(len(labels)) if row not in totals]
    if not _OF_COUNTRIES.fullmatch(fold(heading)) and labels != codes:
        totals |= _whole_country(folded, rest, values)
    if not totals and (row := grand_total(values)) is not None:
        totals[row] = "the sum of the other rows"
    rest = [row for row in rest if row not in totals]
    sums = subtotals(values[rest], shortest=2 if of_places else 3)
    return totals | {rest[place]: "the sum of the rows next to it" for place in sums}


def sounds_like_a_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(fold(label)))


def _credible(named: list[int], folded: list[str], values: NDArray[np.float64], headed: bool) -> list[int]:
    """Of the rows with a total's name, those that also stand where totals do and have the figures of one.

    Under a heading such as 'Region' (`headed`), either is enough.
    """
    others = sorted(set(range(len(folded))) - set(named))
    if len(others) < 2:
        return [row for row in named if headed or _PLAIN_TOTAL.fullmatch(folded[row])]
    several = sum(bool(re.search(r"\btotal", folded[row])) for row in named) > 2
    parts = values[others]
    sums = np.nansum(parts, axis=0)

    def is_credible(row: int) -> bool:
        name = folded[row]
        if _SURE_TOTAL.fullmatch(name) or (several and "total" in name) or folded.count(name) > 1:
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


def _whole_country(folded: list[str], rest: list[int], values: NDArray[np.float64]) -> dict[int, str]:
    countries = [row for row in rest if folded[row] in COUNTRIES]
    regions = sum(folded[row] in REGIONS or folded[row] in ITALIAN_AREAS for row in rest)
    at_an_end = len(countries) == 1 and len(rest) > 5 and countries[0] in (rest[0], rest[-1])
    if at_an_end:
        # With nothing but its place to go by, its figures must pass for the sums or the averages of the others.
        at_an_end = could_be_total(values[countries[0]], values[[row for row in rest if row != countries[0]]], 3)
    many_regions = regions >= 20 and len(countries) < len(rest) / 4
    if at_an_end or many_regions or (0 < len(countries) <= 2 and regions >= 2 * len(countries)):
        return dict.fromkeys(countries, "a whole country, in a table of its parts")
    return {}
