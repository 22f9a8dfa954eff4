"""Numbers that describe a row and measure nothing: codes, footnotes, years, coordinates and counts of sources."""

import numpy as np

from dor_core.places.gazetteer import country_named, place_coded
from dor_core.places.spelling import fold
from dor_core.reading.meaning.figures import Figures, Findings
from dor_core.reading.vocabulary.lexicon import words
from dor_core.reading.vocabulary.words import is_heading, topic

_SOURCES = "a count of the sources or answers behind the figures"
_YEAR = "the year of the figures"
_SPARSE = 0.6


def find_bookkeeping(columns: list[Figures], units: list[str], leading: set[str], found: Findings) -> None:
    """`leading` are the columns that stand left of the units' names."""
    beside_errors = bool(found.reasons)
    for column in found.others(columns):
        if not len(column.known):
            continue
        if reason := _reason(column, units, beside_errors):
            found.reasons[column] = reason
        elif column.name in leading and _is_serial(column) and column.is_called("serial"):
            found.reasons[column] = "a row number"
        elif (column.name in leading and _is_serial(column)) or _seems_a_code(column, columns):
            found.reasons[column] = found.unsure[column] = "a code or a row number"
        elif _are_recent_years(column):
            found.reasons[column] = found.unsure[column] = _YEAR
        elif column.is_whole and column.is_called("weak_sources"):
            found.unsure[column] = _SOURCES


def _reason(column: Figures, units: list[str], beside_errors: bool) -> str | None:
    values = column.known
    if column.is_called("coordinate") and np.abs(values).max() <= 180:
        return "a coordinate"
    if column.says("gaps"):
        return "a count of the missing figures"
    if not column.is_whole or values.min() < 0:
        return None
    if (
        column.is_called("sources")
        or _ends_with_sources(column)
        or (beside_errors and column.is_called("weak_sources"))
    ):
        return _SOURCES
    if values.min() >= 1900 and values.max() <= 2100 and _names_a_year(column):
        return _YEAR
    is_sparse = len(values) <= _SPARSE * len(column.values)
    # In French and Spanish, a 'note' is also a mark out of 10 or 20.
    if values.max() < 100 and ((is_sparse and _has_no_heading(column)) or column.is_called("footnote")):
        return "a footnote's number" if is_sparse or "foot" in column.heading else None
    return "the countries' numeric codes" if _codes_countries(column, units) else None


def _has_no_heading(column: Figures) -> bool:
    return column.name.startswith("Column ") and len(column.name) < 10


def _seems_a_code(column: Figures, columns: list[Figures]) -> bool:
    """It is called 'PLZ' or the like, or it stands beside the names and under their heading."""
    is_alone = column.place == 0 and len(columns) > 1 and [*filter(_has_no_heading, columns)] == [column]
    if not (column.is_whole and (is_alone or column.is_called("code"))):
        return False
    return column.distinct >= (1 if is_alone else 0.9) * len(column.known)


def _ends_with_sources(column: Figures) -> bool:
    """As in 'Rule of law: number of sources' or 'rl_numsrc'."""
    parts = column.heading.split()
    return any(" ".join(parts[-count:]) in words("column.sources") for count in (1, 2, 3))


def _names_a_year(column: Figures) -> bool:
    last = column.name.rpartition(" – ")[2]
    is_year = column.heading in words("heading.about_columns") or column.heading in words("period.last_observed")
    if "per" in column.heading.split():
        return False
    return is_year or (topic(last) == "period" and (is_heading(last) or fold(last).endswith(("year", "yr"))))


def _are_recent_years(column: Figures) -> bool:
    return column.is_whole and len(column.known) > 4 and 2000 <= column.known.min() <= column.known.max() <= 2030


def _is_serial(column: Figures) -> bool:
    is_rising = column.is_whole and len(column.known) > 3 and (np.diff(column.known) > 0).all()
    return bool(is_rising and column.known.min() >= 0)


def _codes_countries(column: Figures, units: list[str]) -> bool:
    if column.known.max() > 999 or column.distinct < len(column.known):
        return False
    pairs = [(unit, value) for unit, value in zip(units[:40], column.values, strict=False) if value > 0]
    agree = sum(place_coded(f"{value:03.0f}") == (country_named(fold(unit)) or "") for unit, value in pairs)
    return agree > max(2, len(pairs) / 2)
