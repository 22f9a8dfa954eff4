"""The table of a study: units in rows, indicators in columns."""

import hashlib
from collections.abc import Collection
from functools import cached_property
from typing import Annotated, Literal, Self

import numpy as np
import pandas as pd
from pydantic import Field, model_validator

from dor_core import limits
from dor_core.arrays import Floats
from dor_core.errors import DorError, suggest
from dor_core.schema import Frozen, Name, Number, Period, first_repeat

Values = tuple[Number | None, ...]
PlaceName = Annotated[str, Field(min_length=1, max_length=200)]
SeriesFill = Literal["interpolate", "carry_forward"]


class LeftOut(Frozen):
    """The row of a unit that is not ranked, kept so that it can come back. `row` is its place in the whole table."""

    name: Name
    row: Annotated[int, Field(strict=True, ge=0)]
    values: dict[Name, Number] = {}
    code: str | None = None
    groups: dict[Name, str] = {}
    series: dict[Name, Values] | None = None


class Data(Frozen):
    """`alternatives` are the units that are ranked: with years, in those years for which they have figures."""

    alternatives: tuple[Name, ...]
    columns: dict[Name, Values]
    codes: tuple[str | None, ...] | None = None
    names: dict[Name, PlaceName] = Field({}, max_length=limits.UNITS, exclude_if=lambda names: not names)
    """Where the units are codes, what each is called."""
    groups: dict[Name, tuple[str | None, ...]] = {}
    notes: tuple[str, ...] = ()
    cautions: tuple[str, ...] = Field((), exclude_if=lambda cautions: not cautions)
    """What must be said beside any result, such as that a join mixed years."""
    not_indicators: dict[Name, str] = Field({}, exclude_if=lambda reasons: not reasons)
    """Why a column, such as a rank or a margin of error, starts out unused."""
    set_aside: tuple[str, ...] = ()
    left_out: Annotated[tuple[LeftOut, ...], Field(max_length=limits.UNITS)] = ()
    periods: tuple[Period, ...] | None = None
    """Oldest first."""
    period: Period | None = None
    """The data's own year: the one of `periods` whose figures `columns` holds."""
    series: dict[Name, tuple[Values, ...]] | None = None
    """By column, unit and period. A column that is not here has the same values in every period."""

    @model_validator(mode="after")
    def _check_shape(self) -> Self:
        count = len(self.alternatives)
        limits.check(count, limits.UNITS, "units", "Split the table, or rank larger areas.")
        limits.check(len(self.columns), limits.COLUMNS, "columns", "Keep only those that you may rank on.")
        limits.check(count * len(self.columns), limits.CELLS, "cells", "Keep only the columns that you may rank on.")
        if count < 2:
            raise DorError("A ranking needs at least two units. Add more rows.")
        if (repeat := first_repeat(self.all_units)) is not None:
            raise DorError(f"'{repeat}' is listed twice among the alternatives. Rename or remove one.")
        codes = [] if self.codes is None else [("codes", self.codes)]
        for name, column in [*self.columns.items(), *self.groups.items(), *codes]:
            if len(column) != count:
                raise DorError(
                    f"'{name}' has {len(column)} values for {count} alternatives. Give one each, with null for a gap."
                )
        return self

    @model_validator(mode="after")
    def _check_years(self) -> Self:
        if not (self.periods and self.period and self.series):
            if (self.periods, self.period, self.series) != (None, None, None):
                raise DorError("Years need 'periods', 'period' and 'series'. Give all three, or none.")
            return self
        count, remedy = len(self.periods), "Keep fewer years, or only one."
        limits.check(count, limits.PERIODS, "periods", remedy)
        limits.check(count * len(self.alternatives), limits.UNIT_YEARS, "unit-years", remedy)
        limits.check(count * len(self.alternatives) * len(self.series), limits.CELLS, "cells over all years", remedy)
        if (repeat := first_repeat(self.periods)) is not None:
            raise DorError(f"'{repeat}' is listed twice among the periods. Remove one.")
        self.check_period(self.period)
        own = self.periods.index(self.period)
        for name, rows in self.series.items():
            if name not in self.columns:
                raise DorError(f"The series '{name}' is not a column. {suggest(name, self.columns)}")
            kept = [row.series[name] for row in self.left_out if row.series and name in row.series]
            if len(rows) != len(self.alternatives) or any(len(row) != count for row in (*rows, *kept)):
                raise DorError(
                    f"The series '{name}' needs a list of {count} values for each unit, with null for a gap."
                )
            for unit, row, value in zip(self.alternatives, rows, self.columns[name], strict=True):
                if row[own] != value:
                    raise DorError(f"'{name}' of {unit} in {self.period} differs in 'columns' and 'series'. Mend one.")
        return self

    @property
    def all_units(self) -> tuple[str, ...]:
        """Those that are ranked, and then those that are left out."""
        return (*self.alternatives, *(row.name for row in self.left_out))

    def check_period(self, period: str, at: str = "") -> None:
        if not self.periods:
            raise DorError(f"{at}The data has no years, so it has no '{period}'. Read the file with the period 'all'.")
        if period not in self.periods:
            raise DorError(
                f"{at}The data has no period '{period}'. It runs from {self.periods[0]} to {self.periods[-1]}."
            )

    @cached_property
    def digest(self) -> str:
        """Equal for equal content, so it can key a cache."""
        return hashlib.sha256(self.model_dump_json().encode()).hexdigest()

    def __hash__(self) -> int:
        return hash(self.digest)

    def to_frame(self, period: str | None = None) -> pd.DataFrame:
        """The numbers as given, with NaN for gaps: those of `period`, or else of the data's own year."""
        return pd.DataFrame(self._columns_in(period), index=pd.Index(self.alternatives), dtype=float)

    def over_time(self, column: str) -> Floats:
        """Units by periods, with NaN for gaps. Data without years has one period."""
        if self.series and column in self.series:
            return np.array(self.series[column], dtype=float)
        return np.repeat(np.array(self.columns[column], dtype=float)[:, None], len(self.periods or "1"), axis=1)

    def with_own_period(self, period: str) -> Self:
        whole = self.leaving_out(())
        moved = whole.replace(columns=whole._columns_in(period), period=period)
        return moved.leaving_out([row.name for row in self.left_out])

    def _columns_in(self, period: str | None) -> dict[str, Values]:
        if period is None:
            return self.columns
        self.check_period(period)
        place = (self.periods or ()).index(period)
        return self.columns | {name: tuple(row[place] for row in rows) for name, rows in (self.series or {}).items()}

    def leaving_out(self, units: Collection[str]) -> Self:
        """The same table with exactly these units left out, and all others in their first order."""
        whole = [self._row(index) for index in range(len(self.alternatives))]
        for row in sorted(self.left_out, key=lambda row: row.row):
            whole.insert(min(row.row, len(whole)), row)
        out = set(units)
        kept = [row for row in whole if row.name not in out]
        codes = [row.code for row in kept]
        blank = (None,) * len(self.periods or ())
        series = {name: [(row.series or {}).get(name, blank) for row in kept] for name in self.series or ()}
        return self.replace(
            series=series or None,
            alternatives=[row.name for row in kept],
            columns={name: [row.values.get(name) for row in kept] for name in self.columns},
            codes=codes if any(codes) else None,
            groups={name: [row.groups.get(name) for row in kept] for name in self.groups},
            left_out=[row.replace(row=place) for place, row in enumerate(whole) if row.name in out],
        )

    def _row(self, index: int) -> LeftOut:
        return LeftOut.model_construct(
            name=self.alternatives[index],
            row=index,
            values={name: value for name, column in self.columns.items() if (value := column[index]) is not None},
            code=self.codes[index] if self.codes else None,
            groups={name: label for name, column in self.groups.items() if (label := column[index]) is not None},
            series={name: rows[index] for name, rows in self.series.items()} if self.series else None,
        )
