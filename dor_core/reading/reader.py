"""The stages from a file to a table, in order: formats, layout, columns, rows, table, meaning."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from dor_core.reading.columns.breakdowns import Dimensions, find_dimensions, select_rows
from dor_core.reading.columns.indicators import check_scales, find_series
from dor_core.reading.columns.numbers import read_numbers
from dor_core.reading.columns.ratings import find_ratings, in_words_alone, with_numbers
from dor_core.reading.columns.roles import Roles, assign_roles, units_are_columns
from dor_core.reading.columns.unit_column import is_unique
from dor_core.reading.formats.source import load_grid
from dor_core.reading.grid import Grid, as_text
from dor_core.reading.layout.frame import Column, Frame, build_frame, transpose
from dor_core.reading.layout.outline import Outline, find_outline
from dor_core.reading.meaning.review import review_columns
from dor_core.reading.notes import Doubt, Note
from dor_core.reading.options import ALL, LATEST, ReadOptions
from dor_core.reading.rows.choice import ChosenRows, choose_rows
from dor_core.reading.rows.units import Units, identify_units, qualify
from dor_core.reading.table.assembly import assemble
from dor_core.reading.table.duplicates import check_duplicates
from dor_core.reading.table.forecasts import check_forecasts, find_forecasts
from dor_core.reading.table.pivot import InPeriod, Observations, in_period, observe
from dor_core.reading.table.ratings import with_rated_groups
from dor_core.reading.table.result import Table
from dor_core.reading.table.years import choose_years
from dor_core.reading.vocabulary.periods import with_plain_periods
from dor_core.reading.vocabulary.words import pick

_RAW_ROWS = 30


def read_table(source: str | Path | bytes, options: ReadOptions | None = None, *, name: str = "") -> Table:
    """Read a CSV, TSV, xlsx, xls or ods file, given as a path or as the bytes of an upload or of pasted text.

    Raises `AmbiguityError` when the file can be read in several ways, and `DorError` when it cannot be read.

    >>> read_table("Regione;Rifiuti\\nLazio;510,5\\nMolise;..\\nUmbria;520,1".encode()).columns
    {'Rifiuti': [510.5, 520.1]}
    """
    options = options or ReadOptions()
    name = name or ("" if isinstance(source, bytes) else Path(source).name)
    grid = load_grid(source, options)
    grid.rows[:_RAW_ROWS] = map(with_plain_periods, grid.rows[:_RAW_ROWS])

    outline = find_outline(grid, options)
    as_written = _frame(grid, outline, options)

    frame, roles, named, dimensions = _columns(as_written, outline, options)
    rated_groups = {c.name: order for c in dimensions.groups if (order := _order_for(c, frame, options))}
    units = qualify(named, dimensions.qualifiers)
    selection = select_rows(frame, dimensions.keys, options)
    numbers = read_numbers(frame, roles.values, selection.rows, options, grid.guesses.get("separator"))
    fallback = outline.title or Path(name).stem or "Value"
    series = find_series(roles, dimensions.keys, selection.rows, numbers.symbols, options, fallback)

    everything = observe(numbers.values, selection.rows, units.of_row, series, roles.period)
    forecasts = find_forecasts(roles, selection.rows, everything.periods, outline.remarks)
    dated, years = choose_years(everything, options, forecasts)
    rows = _rows(units, dated, everything, bool(years), dimensions.groups, list(frame.lone.values()), options)

    found = years.found if years else dated.found
    ranked = found.only(np.isin(found.slot // found.shape[1], rows.kept))
    duplicates = check_duplicates(ranked, frame, units.names, series, options.duplicates)
    values = years.cube(options.duplicates) if years else found.matrix(options.duplicates)
    table, on_table = assemble(values, units, rows, series, dimensions.groups, years)
    for wanted in options.number_columns:
        pick(wanted, [*{*table.columns, *(column.name for column in frame.columns)}], "column")
    leading = {column.name for column in roles.values if column.position < roles.unit.position}
    table, on_ratings = with_rated_groups(table, rated_groups)
    table, on_columns = review_columns(table, options, leading)

    notes: list[Note] = [
        *grid.notes,
        *outline.notes,
        *frame.notes,
        *roles.notes,
        *named.notes,
        *dimensions.notes,
        *units.notes,
        *selection.notes,
        *numbers.notes,
        *series.notes,
        *check_scales(roles, series, selection.rows),
        *dated.notes,
        *check_forecasts(everything, forecasts, years.own if years else dated.period),
        *duplicates,
        *rows.notes,
        *on_table,
        *on_ratings,
        *on_columns,
    ]
    period = ALL if years and (options.period or "").casefold() == ALL else dated.period
    guesses = {"period": period, "where": selection.where, "decimal": numbers.decimal}
    return replace(
        table,
        name=name,
        notes=[note.text for note in notes],
        doubts=[note for note in notes if isinstance(note, Doubt)],
        options=options.model_copy(update=grid.guesses | _guesses(outline, frame, roles) | guesses),
        choices=replace(
            table.choices,
            sheets=grid.sheets,
            periods={label: share for label, share in everything.coverage().items() if share},
            breakdowns={column.name: column.texts for column in dimensions.keys},
            unit_columns=[column.name for column in roles.unit_candidates],
            columns=[column.name for column in frame.columns],
            forecasts=forecasts,
            ratings=_ratings_on_offer(as_written, roles, dimensions),
        ),
        raw_rows=_raw_rows(grid, outline),
    )


def _frame(grid: Grid, outline: Outline, options: ReadOptions) -> Frame:
    frame = build_frame(grid, outline)
    guess = options.layout is None and options.unit_column is None and bool(outline.header)
    if options.layout == "units_as_columns" or (guess and units_are_columns(frame)):
        return transpose(frame, outline)
    return frame


def _columns(frame: Frame, outline: Outline, options: ReadOptions) -> tuple[Frame, Roles, Units, Dimensions]:
    """A rating that differs among a unit's rows is a column of values, so the roles are then settled again."""

    def settle(frame: Frame) -> tuple[Frame, Roles, Units, Dimensions]:
        roles = assign_roles(frame, options)
        named = identify_units(frame, roles, outline.footnotes)
        return frame, roles, named, find_dimensions(roles, named.of_row)

    if not any(column.is_numeric for column in frame.columns):
        return settle(in_words_alone(frame, options.ratings))
    *_, dimensions = settled = settle(frame)
    by_row = {name: order for name, order in options.ratings.items() if frame.column(name) not in dimensions.groups}
    return settle(with_numbers(frame, by_row)) if by_row else settled


def _order_for(column: Column, frame: Frame, options: ReadOptions) -> tuple[str, ...]:
    return next((order for name, order in options.ratings.items() if frame.column(name) is column), ())


def _ratings_on_offer(frame: Frame, roles: Roles, dimensions: Dimensions) -> dict[str, tuple[str, ...]]:
    """Low, medium and high may also be a breakdown, as of education. In a long table, other words are flags."""
    taken = [roles.unit, roles.code, *dimensions.keys, *dimensions.qualifiers]
    free = [column for column in frame.columns if column not in taken and not column.heading.period]
    return find_ratings(dimensions.groups if roles.value and not is_unique(roles.unit) else free)


def _rows(
    units: Units,
    dated: InPeriod,
    everything: Observations,
    keeps_years: bool,
    groups: list[Column],
    lone: list[str],
    options: ReadOptions,
) -> ChosenRows:
    """If the years are kept, a unit that has values only in other periods is judged on its latest ones."""
    # Totals are judged before any value is blanked, so that the answer about duplicates cannot change the units.
    values = dated.found.matrix(None)
    lacking = set(np.flatnonzero(np.isnan(values).all(axis=1)).tolist())
    if keeps_years and lacking:
        latest = in_period(everything, LATEST).found.matrix(None)
        ever = choose_rows(units, latest, latest[:, :0], groups, lone, LATEST, options)
        elsewhere = [units.names[unit] for unit in ever.kept if unit in lacking]
        options = options.model_copy(update={"include": (*options.include, *elsewhere)})
    return choose_rows(units, values, everything.before(dated.period), groups, lone, dated.period, options)


def _guesses(outline: Outline, frame: Frame, roles: Roles) -> dict[str, object]:
    return {
        "header_rows": tuple(number + 1 for number in outline.header),
        "last_row": outline.end,
        "layout": "units_as_columns" if frame.transposed else "long" if roles.value else "wide",
        "unit_column": roles.unit.name,
        "code_column": roles.code.name if roles.code else None,
        "period_column": roles.period.name if roles.period else None,
        "value_column": roles.value.name if roles.value and len(roles.values) == 1 else None,
    }


def _raw_rows(grid: Grid, outline: Outline) -> list[list[str]]:
    rows = grid.rows[: min(max(outline.header, default=-1) + 1, 500) + _RAW_ROWS]
    width = max(map(len, rows))
    return [[*map(as_text, row), *[""] * (width - len(row))] for row in rows]
