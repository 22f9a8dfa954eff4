"""The chosen rows and the indicators that have values, as a `Table`."""

import math

import numpy as np
from numpy.typing import NDArray

from dor_core.reading.columns.indicators import Series
from dor_core.reading.layout.frame import Column, first_rows
from dor_core.reading.notes import Note
from dor_core.reading.rows.choice import ChosenRows, check_units
from dor_core.reading.rows.units import Units
from dor_core.reading.table.result import Table
from dor_core.wording import quoted


def assemble(
    matrix: NDArray[np.float64], units: Units, rows: ChosenRows, series: Series, groups: list[Column]
) -> tuple[Table, list[Note]]:
    """`matrix` holds all the units by all the indicators."""
    matrix = np.vstack([matrix[rows.kept], np.full((len(rows.blank), matrix.shape[1]), np.nan)])
    has_values = ~np.isnan(matrix).all(axis=0)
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
        columns={
            indicator.name: [None if math.isnan(value) else value for value in matrix[:, place].tolist()]
            for place, indicator in indicators.items()
        },
        set_aside=rows.set_aside,
        codes=codes if any(codes) else None,
        groups={column.name: [column.text(row) or None for row in firsts] + padding for column in groups},
        units={indicator.name: indicator.unit for indicator in indicators.values() if indicator.unit},
        pillars={indicator.name: indicator.pillars for indicator in indicators.values() if indicator.pillars},
        directions={indicator.name: indicator.better for indicator in indicators.values() if indicator.better},
    )
    return table, notes + check_units(alternatives, codes)
