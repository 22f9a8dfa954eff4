"""Naming the indicators, with their pillars, units of measure and directions."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from dor_core.errors import DorError
from dor_core.reading.columns.breakdowns import attribute, subject_of, wording_of
from dor_core.reading.columns.roles import Roles
from dor_core.reading.grid import MAX_COLUMNS
from dor_core.reading.layout.frame import Column, Index, combine, determines, distinct, first_rows
from dor_core.reading.layout.headings import Heading
from dor_core.reading.notes import Doubt, Note
from dor_core.reading.options import ReadOptions
from dor_core.reading.vocabulary.periods import in_order, split_long_period, split_period, with_status_letters
from dor_core.reading.vocabulary.words import direction, distinct_names, means_total, names_values
from dor_core.wording import quoted

_Packed = tuple[Heading, tuple[str, ...], str]
"""A heading, its path without the period, and the period."""


@dataclass(frozen=True)
class Indicator:
    name: str
    pillars: tuple[str, ...] = ()
    unit: str | None = None
    better: str | None = None


@dataclass
class Series:
    """The indicator of a cell is `indicators[of_row[row] * stems + of_column[column]]`."""

    indicators: list[Indicator]
    of_row: Index
    of_column: Index
    stems: int
    periods: list[str | None]
    """The period of each column of values, where the header gives one."""
    notes: list[Note]


def find_series(
    roles: Roles, keys: list[Column], rows: Index, symbols: list[str | None], options: ReadOptions, fallback: str
) -> Series:
    """`fallback` names an indicator that nothing else does."""
    headings, notes = _headings(roles, options)
    stems: dict[tuple[object, ...], int] = {}
    firsts: list[Heading] = []
    times: Counter[object] = Counter()
    of_column = []
    for heading, symbol in zip(headings, symbols, strict=True):
        # Two columns under one heading are two indicators, not one.
        stem = (heading.pillars, heading.path, heading.unit, heading.period is None)
        times[stem, heading.period] += 1
        of_column.append(stems.setdefault((*stem, times[stem, heading.period]), len(stems)))
        if len(stems) > len(firsts):
            firsts.append(replace(heading, unit=heading.unit or symbol))
    by_column = _from_header(firsts)

    of_row = combine(np.zeros_like(rows), *(column.index[rows] for column in keys))
    if distinct(of_row) * len(by_column) > MAX_COLUMNS:
        raise DorError(
            f"The table would have more than {MAX_COLUMNS:,} indicators, from {quoted(c.name for c in keys)}. "
            "Keep fewer with --where, or check the column of units."
        )
    by_row = _from_labels(roles, keys, rows, of_row, named=any(stem.name for stem in by_column))
    indicators = [
        Indicator(
            " – ".join(filter(None, (row.name, stem.name))) or fallback,
            row.pillars + stem.pillars,
            stem.unit or row.unit,
            stem.better or row.better,
        )
        for row in by_row
        for stem in by_column
    ]
    names = distinct_names(indicator.name for indicator in indicators)
    indicators = [replace(indicator, name=name) for indicator, name in zip(indicators, names, strict=True)]
    periods = [heading.period for heading in headings]
    return Series(indicators, of_row, np.array(of_column), len(by_column), periods, notes)


def _headings(roles: Roles, options: ReadOptions) -> tuple[list[Heading], list[Note]]:
    by_period = options.period is not None
    headings = []
    for column in roles.values:
        heading = replace(column.heading)
        if not heading.text:
            heading.path = (column.name,)
        elif column is roles.value and (names_values(column.name) or column.name == "Total"):
            heading.path = ()
        elif len(heading.path) > 1 and names_values(heading.path[-1]):
            heading.path = heading.path[:-1]
        headings.append(heading)
    notes = [] if roles.period else _unpack_periods(headings, options)
    dated = Counter(heading.path for heading in headings if heading.period)
    if roles.period or not (by_period or () in dated or max(dated.values(), default=0) > 1):
        # Each indicator has its own year, so there is no period to choose.
        for heading in headings:
            if heading.period:
                name = f"{heading.path[-1]} ({heading.period})" if heading.path else heading.period
                heading.path, heading.period = (*heading.path[:-1], name), None
    return headings, notes


def _unpack_periods(headings: list[Heading], options: ReadOptions) -> list[Note]:
    """'GDP 2020' is GDP in 2020 if a period is asked for, or if most of the table is such series of three periods or
    more. Two years side by side may well be meant as two indicators."""
    packed = _packed([heading for heading in headings if heading.path and not heading.period])
    periods = _periods_by_path(packed)
    notes: list[Note] = []
    if options.period is None:
        packed = [(heading, path, period) for heading, path, period in packed if len(periods[path]) > 1]
        if not packed or options.period_column == "":
            return []
        shown = quoted((heading.path[-1] for heading, _, _ in packed), 3)
        if sum(len(periods[path]) > 2 for _, path, _ in packed) <= len(headings) / 2:
            latest = in_order({period for _, _, period in packed})[-1]
            doubt = f"These seem to be one indicator in several periods, which would count it more than once: {shown}."
            return [Doubt(doubt, f"Read only the period {latest}", {"period": latest})]
        doubt = f"The headings were read as an indicator and its period: {shown}."
        notes.append(Doubt(doubt, "Keep each as an indicator", {"period_column": ""}))
    for heading, path, period in packed:
        heading.path, heading.period = path, period
    return notes


def _packed(headings: list[Heading]) -> list[_Packed]:
    """'Jobs Jan 2022' has a month for its period only if that makes the longer series."""
    spellings: dict[str, tuple[str, ...]] = {}

    def split_by(split: Callable[[str], tuple[str, str] | None]) -> dict[int, _Packed]:
        found = {}
        for place, heading in enumerate(headings):
            if parts := split(heading.path[-1]):
                path = (*heading.path[:-1], parts[0])
                found[place] = heading, spellings.setdefault(str(path).casefold(), path), parts[1]
        return found

    lettered = with_status_letters([heading.path[-1] for heading in headings])
    plain = split_by(lambda text: lettered[text][:2] if text in lettered else split_period(text))
    long = split_by(split_long_period)
    in_plain, in_long = _periods_by_path(plain.values()), _periods_by_path(long.values())
    for place, entry in long.items():
        if len(in_long[entry[1]]) > (len(in_plain[plain[place][1]]) if place in plain else 1):
            plain[place] = entry
    return [plain[place] for place in sorted(plain)]


def _periods_by_path(packed: Iterable[_Packed]) -> dict[tuple[str, ...], set[str]]:
    periods: dict[tuple[str, ...], set[str]] = {}
    for _, path, period in packed:
        periods.setdefault(path, set()).add(period)
    return periods


def _from_header(headings: list[Heading]) -> list[Indicator]:
    """Upper rows are pillars when they group the columns, and part of the name when the last row is not enough."""
    tops = Counter(heading.path[0] for heading in headings if len(heading.path) > 1)
    grouped = len(tops) > 1 and max(tops.values()) > 1
    leaves = Counter(heading.path[-1:] for heading in headings)
    alike = Counter((heading.pillars, heading.path) for heading in headings)
    indicators = []
    for heading in headings:
        enough = grouped and leaves[heading.path[-1:]] == 1 and not any(map(means_total, heading.path[-1:]))
        parts = heading.path[-1:] if enough else heading.path
        if leaves[heading.path[-1:]] > 1 and len(heading.path) == 1:
            parts = heading.pillars[-1:] + parts
        name = " – ".join(parts)
        if alike[heading.pillars, heading.path] > 1 and heading.unit and heading.unit not in name:
            name = f"{name} ({heading.unit})" if name else heading.unit
        pillars = heading.pillars + (heading.path[:-1] if grouped else ())
        indicators.append(Indicator(name, pillars, heading.unit, heading.better))
    return indicators


def _from_labels(roles: Roles, keys: list[Column], rows: Index, of_row: Index, named: bool) -> list[Indicator]:
    varying = [column for column in keys if distinct(column.index[rows]) > 1]
    naming = list(varying)
    if not any(column.topic == "indicator" for column in varying) and not (named and not varying):
        constant = [column for column in keys if column not in varying and column.topic != "breakdown"]
        subject = subject_of(roles, rows) or (None if varying else next(iter(constant), None))
        naming = [subject, *varying] if subject else varying
    pillars = [c for c in roles.labels if c.topic == "pillar" and determines(of_row, c.index[rows])]
    pillars = [column for column in pillars if column not in naming or len(naming) > 1]
    pillars.sort(key=lambda column: distinct(column.index))
    attributes = (attribute(roles, topic) for topic in ("measure", "scale", "direction"))
    measure, scale, better = (c if c and determines(of_row, c.index[rows]) else None for c in attributes)

    wordings = [wording_of(column, roles) for column in naming]
    indicators = []
    for row in rows[first_rows(of_row)]:
        parts = [_part(column, wording, row) for column, wording in zip(naming, wordings, strict=True)]
        unit = [measure.text(row)] if measure else []
        if scale and scale.text(row).casefold() not in ("", "0", "units"):
            unit.append(f"× 10^{scale.text(row)}" if scale.is_numeric else scale.text(row))
        indicators.append(
            Indicator(
                " – ".join(filter(None, parts)),
                tuple(dict.fromkeys(filter(None, (column.text(row) for column in pillars)))),
                ", ".join(filter(None, unit)) or None,
                direction(better.text(row)) if better else None,
            )
        )
    return indicators


def _part(column: Column, wording: Column | None, row: int) -> str:
    if wording:
        return f"{wording.text(row)} ({column.text(row)})"
    return f"{column.name} {column.text(row)}" if column.is_numeric else column.text(row)


def check_scales(roles: Roles, series: Series, rows: Index) -> list[Note]:
    """Values in thousands beside values in millions, or in each country's currency, cannot be ranked together."""
    notes = []
    for topic in ("measure", "scale"):
        column = attribute(roles, topic)
        if column and not determines(series.of_row, column.index[rows]):
            notes.append(
                Note(
                    f"Caution: within one indicator, the rows differ in '{column.name}' ({quoted(column.sample, 4)}). "
                    "The values are read as they stand, so they may not be comparable."
                )
            )
    return notes
