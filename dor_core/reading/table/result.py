"""What was read, how it was read, and what else the file offers."""

from dataclasses import dataclass, field
from typing import Any

from dor_core.reading.notes import Caution, Doubt
from dor_core.reading.options import ReadOptions


@dataclass(frozen=True)
class Choices:
    """The values that the fields of `ReadOptions` can take for this file."""

    sheets: list[str] = field(default_factory=list)
    periods: dict[str, float] = field(default_factory=dict)
    """Oldest first, each with the share of the table's cells that it fills."""
    breakdowns: dict[str, list[str]] = field(default_factory=dict)
    """The columns that tell one unit's rows apart, with their values, for `where`."""
    unit_columns: list[str] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)
    """Every column of the file, by the name that the options use."""
    forecasts: list[str] = field(default_factory=list)
    """Those of `periods` that are forecasts or estimates."""
    ratings: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The columns of words that could be indicators, each with its words in a suggested order, from low to high."""


@dataclass(frozen=True)
class Table:
    """Units by indicators. Every list in `columns`, `codes` and `groups` is aligned with `alternatives`."""

    alternatives: list[str]
    columns: dict[str, list[float | None]]
    notes: list[str] = field(default_factory=list)
    set_aside: dict[str, str] = field(default_factory=dict)
    """The rows that are not among the alternatives, each with the reason."""
    codes: list[str | None] | None = None
    groups: dict[str, list[str | None]] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    """The unit of measure of each column that has one."""
    pillars: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The groups above each column that has any, outermost first."""
    directions: dict[str, str] = field(default_factory=dict)
    """'higher' or 'lower', for each column of which the file says which way is better."""
    name: str = ""
    options: ReadOptions = field(default_factory=ReadOptions)
    """The options as given, with the guesses filled in. They read the same file to the same table."""
    choices: Choices = field(default_factory=Choices)
    raw_rows: list[list[str]] = field(default_factory=list)
    """The top of the file as it stands, from row 1."""
    periods: list[str] = field(default_factory=list)
    """Oldest first. Empty unless all periods are kept."""
    period: str | None = None
    """The one of `periods` that `columns` holds."""
    series: dict[str, list[list[float | None]]] = field(default_factory=dict)
    """For each column that has periods, its values by unit and period."""
    not_indicators: dict[str, str] = field(default_factory=dict)
    """The `columns` that are ranks, margins of error, bounds and the like, each with the reason."""
    errors: dict[str, dict[str, str]] = field(default_factory=dict)
    """For each column whose error the file states, that `column` and its `kind`, as a leaf's `error` takes them."""
    indices: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The `columns` that are ready-made indices, each with the columns that it sums up."""
    doubts: list[Doubt] = field(default_factory=list)
    """Those of the `notes` that the user should look at."""
    unmatched: dict[str, list[str]] = field(default_factory=dict)
    """After a join: by table, its units that some other table lacks."""
    suggested_pairs: dict[str, str] = field(default_factory=dict)
    """After a join: unmatched units that may be one, as `join_tables` takes them."""

    def to_data(self) -> dict[str, Any]:
        """The table as a study's inline `data`."""
        data: dict[str, Any] = {
            "alternatives": list(self.alternatives),
            "columns": {name: list(values) for name, values in self.columns.items()},
            "notes": list(self.notes),
            "set_aside": list(self.set_aside),
        }
        if self.codes:
            data["codes"] = list(self.codes)
        if self.groups:
            data["groups"] = {name: list(values) for name, values in self.groups.items()}
        if self.not_indicators:
            data["not_indicators"] = dict(self.not_indicators)
        if cautions := [doubt.text for doubt in self.doubts if isinstance(doubt, Caution)]:
            data["cautions"] = cautions
        if self.series:
            data |= {"periods": list(self.periods), "period": self.period, "series": dict(self.series)}
        return data
