"""The chosen rows and the indicators that have values, as a `Table`."""

import numpy as np
from numpy.typing import NDArray

from dor_core.reading.columns.indicators import Series
from dor_core.reading.layout.frame import Column, first_rows
from dor_core.reading.notes import Note
from dor_core.reading.rows.choice import ChosenRows, check_levels
from dor_core.reading.rows.units import Units
from dor_core.reading.table.result import Table
from dor_core.reading.table.years import Years, with_gaps_as_none
from dor_core.wording import quoted


def assemble(
    values: NDArray[np.float64],
    units: Units,
    rows: ChosenRows,
    series: Series,
    groups: list[Column],
    years: Years | None,
) -> tuple[Table, list[Note]]:
    """`values` are all the units by all the indicators, and with `years` by the periods."""
    cube = np.atleast_3d(values)
    cube = np.concatenate([cube[rows.kept], np.full((len(rows.blank), *cube.shape[1:]), np.nan)])
    matrix = cube[:, :, years.periods.index(years.own) if years else 0]
    has_values = ~np.isnan(cube).all(axis=(0, 2))
    indicators = {place: series.indicators[place] for place in np.flatnonzero(has_values).tolist()}
    notes = []
    if empty := [series.indicators[place].name for place in np.flatnonzero(~has_values)]:
        notes.append(Note(f"Left out for having no value for any unit: {quoted(empty)}."))

    alternatives = [units.names[unit] for unit in rows.kept] + rows.blank
    firsts = first_rows(units.of_row)[rows.kept]
    padding: list[str | None] = [None] * len(rows.blank)
    codes = [units.codes[unit] or None for unit in rows.kept] + padding
    table = Table(
        alternatives=alternatives,
        columns={indicator.name: with_gaps_as_none(matrix[:, place]) for place, indicator in indicators.items()},
        set_aside=rows.set_aside,
        codes=codes if any(codes) else None,
        groups={column.name: [column.text(row) or None for row in firsts] + padding for column in groups},
        units={indicator.name: indicator.unit for indicator in indicators.values() if indicator.unit},
        pillars={indicator.name: indicator.pillars for indicator in indicators.values() if indicator.pillars},
        directions={indicator.name: indicator.better for indicator in indicators.values() if indicator.better},
        periods=years.periods if years else [],
        period=years.own if years else None,
        series={
            indicator.name: [with_gaps_as_none(row) for row in cube[:, place]]
            for place, indicator in indicators.items()
            if years and years.dated[place]
        },
    )
    return table, notes + check_levels(codes)
