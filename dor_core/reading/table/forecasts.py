"""Which periods are forecasts, so that none is ranked as if it had been observed."""

import re
import unicodedata
from datetime import date

import numpy as np

from dor_core.places.spelling import fold
from dor_core.reading.columns.roles import Roles
from dor_core.reading.layout.frame import Column, Index
from dor_core.reading.notes import Caution, Note
from dor_core.reading.table.pivot import Observations
from dor_core.reading.vocabulary.lexicon import words
from dor_core.reading.vocabulary.periods import (
    choose_period,
    is_marked_as_forecast,
    period_of,
    split_period,
    with_status_letters,
    year_of,
)

_FOOTNOTE = re.compile(r"[(\[]?(\*+|\w\b)")
_YEAR = re.compile(r"\b(?:(after|dopo il|apres|despues de|nach) )?(20[0-9]{2})\b")


def find_forecasts(roles: Roles, rows: Index, periods: list[str], remarks: list[str]) -> list[str]:
    """Those of `periods` that the file itself marks, for most of its rows. `remarks` stand around the table."""
    if not periods:
        return []
    remarks = [line for line in remarks if words("period.forecast").occur_in(fold(line))]
    marks = {found[1] for line in remarks if (found := _FOOTNOTE.match(unicodedata.normalize("NFKC", line)))}
    marked = {c.heading.period for c in roles.values if _is_forecast(c) or c.heading.mark in marks}
    marked |= {split[1] for c in roles.values if is_marked_as_forecast(c.name) and (split := split_period(c.name))}
    lettered = with_status_letters([column.name for column in roles.values])
    marked |= {period for _, period, letter in lettered.values() if letter == "f"}
    if dates := roles.period:
        flagged = dates.holds(filter(is_marked_as_forecast, dates.texts))
        for column in (column for column in roles.labels if len(column.cells) < 30):
            flagged |= column.holds(text for text in column.texts if _flags_a_forecast(text, column))
        if roles.value:
            flagged |= roles.value.holds(text for text in roles.value.texts if text.endswith(" f"))
        share = np.bincount(dates.index[rows], flagged[rows]) / np.maximum(np.bincount(dates.index[rows]), 1)
        marked |= {period_of(dates.texts[cell]) for cell in np.flatnonzero(share > 0.5)}
    last = _last_observed([*roles.labels, *roles.values], rows)
    if not (last or marked.intersection(periods)):
        last = _last_in_remarks(remarks, year_of(periods[0]))
    return [period for period in periods if period in marked or (last and year_of(period) > last)]


def _is_forecast(column: Column) -> bool:
    """Eurostat writes an f after each value."""
    if not column.heading.period or column.heading.is_forecast:
        return column.heading.is_forecast
    return sum(text.endswith(" f") for text in column.sample) > len(column.sample) / 2


def _flags_a_forecast(text: str, column: Column) -> bool:
    if column.topic == "remark":
        return text in ("f", "F") or is_marked_as_forecast(text)
    return fold(text) in words("period.forecast")


def _last_observed(columns: list[Column], rows: Index) -> int | None:
    """The IMF gives each row's last observed year. This is the last that at least half of the rows reach."""
    for column in columns:
        if words("period.last_observed").occur_in(fold(column.name)):
            years = np.array([year_of(text) for text in column.texts])[column.index[rows]]
            if years.any():
                return int(np.sort(years[years > 0])[np.count_nonzero(years) // 2])
    return None


def _last_in_remarks(remarks: list[str], first: int) -> int | None:
    """As in 'From 2024 on, projections' or 'Forecasts after 2023'. The title of a source says nothing of the kind."""
    lines = (line for line in map(fold, remarks) if line.split()[0] not in words("heading.about_columns"))
    lasts = [int(year) - (not after) for line in lines for after, year in _YEAR.findall(line)]
    return min((last for last in lasts if last >= first), default=None)


def check_forecasts(everything: Observations, forecasts: list[str], period: str | None) -> list[Note]:
    """A year that has not come yet is a forecast too. It is only pointed out: a study must not change with the date."""
    this_year = date.today().year
    looks_ahead = any(year_of(one) > this_year for one in everything.periods)
    ahead = [one for one in everything.periods if one in forecasts or (looks_ahead and year_of(one) >= this_year)]
    if period in ahead:
        text = f"The values for {period} are forecasts, not observations."
        observed = choose_period(everything.coverage(), None, ahead)
        return [Caution(text) if observed in ahead else Caution(text, f"Read {observed} instead", {"period": observed})]
    return [Note(f"The values from {forecasts[0]} on are forecasts, and are not in view.")] if forecasts else []
