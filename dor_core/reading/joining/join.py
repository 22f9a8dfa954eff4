"""Several tables side by side, matched on their units."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from dor_core.errors import DorError, suggest
from dor_core.reading.joining.matching import Roll, match
from dor_core.reading.notes import Caution, Note
from dor_core.reading.options import LATEST
from dor_core.reading.table.result import Table
from dor_core.reading.vocabulary.periods import in_order
from dor_core.reading.vocabulary.words import distinct_names
from dor_core.wording import counted, listed, quoted

Value = TypeVar("Value")


def join_tables(tables: Sequence[Table], pairs: Mapping[str, str] | None = None) -> Table:
    """Match units by code, or else by name whatever the case and accents. `pairs` gives, for a unit of a later table,
    its name in an earlier one; the result's `suggested_pairs` has that form.

    A unit that some table lacks is kept, with gaps, and named in the notes. A column name that several tables use
    gets the name of its table after it.
    """
    if not tables:
        raise DorError("There is no table to join.")
    if len(tables) == 1:
        return tables[0]
    _check_pairs(pairs or {}, tables)
    titles = distinct_names(table.name or f"table {number}" for number, table in enumerate(tables, 1))
    roll, matches = Roll(), []
    for table, title in zip(tables, titles, strict=True):
        matches.append(match(table, title, roll, pairs or {}))
        roll = matches[-1].roll
    tables, notes = _on_shared_periods(tables)
    notes += [note for one in matches for note in one.notes]

    joined = Table(distinct_names(roll.names), {}, codes=roll.codes if any(roll.codes) else None)
    if dated := next((table for table in tables if table.series), None):
        joined = replace(joined, periods=dated.periods, period=dated.period)
    in_all = set.intersection(*(set(one.rows) for one in matches))
    new_names, on_names = _column_names(tables, titles)
    for table, title, one, renamed in zip(tables, titles, matches, new_names, strict=True):
        notes += [Note(f"{title}: {note}") for note in table.notes]
        notes += _add(joined, table, title, one.rows, renamed)
        joined.unmatched[title] = [u for u, row in zip(table.alternatives, one.rows, strict=True) if row not in in_all]
        joined.suggested_pairs.update(one.suggested)
    partial = [name for row, name in enumerate(joined.alternatives) if row not in in_all]
    cautions = _check_years(tables, titles) + _check_units(partial)
    notes += [*on_names, *cautions]
    inherited = [
        Caution(f"{title}: {doubt.text}")
        for table, title in zip(tables, titles, strict=True)
        for doubt in table.doubts
        if isinstance(doubt, Caution)
    ]
    return replace(joined, name=" + ".join(titles), notes=[note.text for note in notes], doubts=[*inherited, *cautions])


def _check_pairs(pairs: Mapping[str, str], tables: Sequence[Table]) -> None:
    units = {unit for table in tables for unit in table.alternatives}
    for name in (*pairs, *pairs.values()):
        if name not in units:
            raise DorError(f"'{name}' cannot be paired, since no table has it. {suggest(name, sorted(units))}")


def _column_names(tables: Sequence[Table], titles: list[str]) -> tuple[list[dict[str, str]], list[Note]]:
    """For each table, the names of its columns in the join."""
    times = Counter(column for table in tables for column in table.columns)
    names = iter(
        distinct_names(
            f"{column} ({title})" if times[column] > 1 else column
            for table, title in zip(tables, titles, strict=True)
            for column in table.columns
        )
    )
    shared = [column for column, number in times.items() if number > 1]
    note = Note(f"Several tables have {quoted(shared)}, so each now carries the name of its table.")
    return [{column: next(names) for column in table.columns} for table in tables], [note] if shared else []


def _add(joined: Table, table: Table, title: str, rows: list[int], renamed: dict[str, str]) -> list[Note]:
    """Fills `joined` with what the table holds. `rows` are the places of its units."""

    def spread(values: Sequence[Value]) -> list[Value | None]:
        by_row = dict(zip(rows, values, strict=True))
        return [by_row.get(row) for row in range(len(joined.alternatives))]

    def carried(by_column: Mapping[str, Value]) -> dict[str, Value]:
        return {renamed[column]: value for column, value in by_column.items() if column in renamed}

    present = set(joined.alternatives)
    joined.set_aside.update({name: why for name, why in table.set_aside.items() if name not in present})
    joined.columns.update({name: spread(values) for name, values in carried(table.columns).items()})
    for name, series in carried(table.series).items():
        joined.series[name] = [row or [None] * len(table.periods) for row in spread(series)]
    joined.units.update(carried(table.units))
    joined.pillars.update(carried(table.pillars))
    joined.directions.update(carried(table.directions))
    joined.not_indicators.update(carried(table.not_indicators))
    joined.errors.update({name: e | {"column": renamed[e["column"]]} for name, e in carried(table.errors).items()})
    joined.indices.update({name: tuple(renamed[p] for p in parts) for name, parts in carried(table.indices).items()})

    notes = [note for name, labels in table.groups.items() for note in _add_group(joined, name, spread(labels), title)]
    if absent := [name for name, own in zip(joined.alternatives, spread(rows), strict=True) if own is None]:
        notes.append(
            Note(f"Unmatched in {title}, and so with gaps, {counted(len(absent), 'unit')}: {quoted(absent, 100)}.")
        )
    return notes


def _add_group(joined: Table, name: str, labels: list[str | None], title: str) -> list[Note]:
    pairs = list(zip(joined.groups.get(name, labels), labels, strict=True))
    if any(old and new and old != new for old, new in pairs):
        joined.groups[f"{name} ({title})"] = labels
        return [Note(f"The groups under '{name}' differ in {title}, so both are kept.")]
    joined.groups[name] = [old or new for old, new in pairs]
    return []


def _on_shared_periods(tables: Sequence[Table]) -> tuple[list[Table], list[Note]]:
    """The tables with one list of periods, and one of them in view. A table without periods serves for each."""
    dated = [table for table in tables if table.series]
    if len(dated) < 2:
        return list(tables), []
    periods = in_order({period for table in dated for period in table.periods})
    shared = [period for period in periods if all(period in table.periods for table in dated)]
    if not shared:
        note = Note("The tables have no period in common, so each gives only its own, and no trends are kept.")
        return [replace(table, periods=[], series={}) for table in tables], [note]
    earliest_own = min(periods.index(str(table.period)) for table in dated)
    own = next((period for period in reversed(shared) if periods.index(period) <= earliest_own), shared[0])
    note = Note(f"The tables are matched period by period, with {own} in view.")

    def aligned(table: Table) -> Table:
        places = [table.periods.index(period) if period in table.periods else None for period in periods]
        series = {
            name: [[None if place is None else row[place] for place in places] for row in rows]
            for name, rows in table.series.items()
        }
        in_view = {name: [row[periods.index(own)] for row in rows] for name, rows in series.items()}
        return replace(table, periods=periods, period=own, series=series, columns=table.columns | in_view)

    return [aligned(table) if table.series else table for table in tables], [note]


def _check_years(tables: Sequence[Table], titles: list[str]) -> list[Caution]:
    periods = {title: table.period or table.options.period for table, title in zip(tables, titles, strict=True)}
    stated = {title: "each unit's latest" if when == LATEST else when for title, when in periods.items() if when}
    if len(set(stated.values())) < 2:
        return []
    return [Caution(f"The figures mix years: {listed(f'{when} in {title}' for title, when in stated.items())}.")]


def _check_units(partial: list[str]) -> list[Caution]:
    if not partial:
        return []
    lack = "is not in every file, and lacks" if len(partial) == 1 else "are not in every file, and lack"
    return [Caution(f"{counted(len(partial), 'unit')} {lack} some indicators: {listed(partial)}.")]
