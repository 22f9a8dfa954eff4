"""Several tables side by side, matched on their units."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from dor_core.errors import DorError
from dor_core.reading.table.result import Table
from dor_core.reading.vocabulary.periods import in_order
from dor_core.reading.vocabulary.words import distinct_names, fold
from dor_core.wording import counted, quoted

Value = TypeVar("Value")


def join_tables(tables: Sequence[Table]) -> Table:
    """Match units by code, or else by name whatever the case and accents.

    A unit that some table lacks is kept, with gaps, and named in the notes. A column name that several tables use
    gets the name of its table after it.
    """
    if not tables:
        raise DorError("There is no table to join.")
    if len(tables) == 1:
        return tables[0]
    titles = distinct_names(table.name or f"table {number}" for number, table in enumerate(tables, 1))
    names: list[str] = []
    codes: list[str | None] = []
    notes: list[str] = []
    places = [_match(table, title, names, codes, notes) for table, title in zip(tables, titles, strict=True)]
    names = distinct_names(names)

    def spread(values: Sequence[Value], rows: list[int]) -> list[Value | None]:
        by_row = dict(zip(rows, values, strict=True))
        return [by_row.get(row) for row in range(len(names))]

    times = Counter(column for table in tables for column in table.columns)
    renamed = iter(
        distinct_names(
            f"{column} ({title})" if times[column] > 1 else column
            for table, title in zip(tables, titles, strict=True)
            for column in table.columns
        )
    )
    tables = _on_shared_periods(tables, notes)
    dated = next((table for table in tables if table.series), tables[0])
    joined = Table(names, {}, notes, codes=codes if any(codes) else None, name=" + ".join(titles))
    joined = replace(joined, periods=dated.periods, period=dated.period)
    present = set(names)
    for table, title, rows in zip(tables, titles, places, strict=True):
        joined.notes.extend(f"{title}: {note}" for note in table.notes)
        joined.set_aside.update({name: why for name, why in table.set_aside.items() if name not in present})
        for column, values in table.columns.items():
            name = next(renamed)
            joined.columns[name] = spread(values, rows)
            if column in table.series:
                joined.series[name] = [row or [None] * len(table.periods) for row in spread(table.series[column], rows)]
            _carry(table.units, column, joined.units, name)
            _carry(table.pillars, column, joined.pillars, name)
            _carry(table.directions, column, joined.directions, name)
        for group, labels in table.groups.items():
            _add_group(joined, group, spread(labels, rows), title)
        if unmatched := sorted(set(range(len(names))) - set(rows)):
            missing = quoted((names[row] for row in unmatched), most=100)
            joined.notes.append(
                f"Unmatched in {title}, and so with gaps, {counted(len(unmatched), 'unit')}: {missing}."
            )
    if shared := [column for column, number in times.items() if number > 1]:
        joined.notes.append(f"Several tables have {quoted(shared)}, so each now carries the name of its table.")
    return joined


def _on_shared_periods(tables: Sequence[Table], notes: list[str]) -> list[Table]:
    """The tables with one list of periods, and one of them in view. A table without periods serves for each."""
    dated = [table for table in tables if table.series]
    if len(dated) < 2:
        return list(tables)
    periods = in_order({period for table in dated for period in table.periods})
    shared = [period for period in periods if all(period in table.periods for table in dated)]
    if not shared:
        notes.append("The tables have no period in common, so each gives only its own, and no trends are kept.")
        return [replace(table, periods=[], period=None, series={}) for table in tables]
    earliest_own = min(periods.index(str(table.period)) for table in dated)
    own = next((period for period in reversed(shared) if periods.index(period) <= earliest_own), shared[0])
    notes.append(f"The tables are matched period by period, with {own} in view.")

    def aligned(table: Table) -> Table:
        places = [table.periods.index(period) if period in table.periods else None for period in periods]
        series = {
            name: [[None if place is None else row[place] for place in places] for row in rows]
            for name, rows in table.series.items()
        }
        in_view = {name: [row[periods.index(own)] for row in rows] for name, rows in series.items()}
        return replace(table, periods=periods, period=own, series=series, columns=table.columns | in_view)

    return [aligned(table) if table.series else table for table in tables]


def _rows_by_code(table: Table, names: list[str], codes: list[str | None]) -> list[int | None] | None:
    """The row of each unit whose code is known. None if the names show that the codes are of another scheme."""
    own_codes = table.codes or [None] * len(table.alternatives)
    keys = [code or name for name, code in zip(table.alternatives, own_codes, strict=True)]
    own, by_code = _unique(keys), _unique(codes)
    rows = [by_code.get(key) if key in own else None for key in keys]
    by_spelling = _unique([fold(name) for name in names])
    named = [
        (key, row, by_spelling.get(fold(name)))
        for key, row, name in zip(keys, rows, table.alternatives, strict=True)
        if row is not None and key not in (name, names[row])
    ]
    # Each file may number its units in its own way, so a number needs the name to agree; letters need no more
    # than that it does not point elsewhere.
    doubts = sum(by_name != row and (by_name is not None or key.isdigit()) for key, row, by_name in named)
    return None if doubts > len(named) / 3 else rows


def _match(table: Table, title: str, names: list[str], codes: list[str | None], notes: list[str]) -> list[int]:
    """The row of each of the table's units, adding to `names` and `codes` those that are new."""
    nothing = [None] * len(table.alternatives)
    rows = _rows_by_code(table, names, codes)
    own_codes = table.codes if rows and table.codes else nothing
    if rows is None:
        notes.append(f"The codes in {title} stand for other names elsewhere, so its units were matched by name.")
    by_name, by_spelling = _unique(names), _unique([fold(name) for name in names])
    taken = {row for row in rows or nothing if row is not None}
    same_scheme = bool(taken)
    known, matched, result = len(names), 0, []
    for row, name, code in zip(rows or nothing, table.alternatives, own_codes, strict=True):
        if row is None:
            row = by_name.get(name, by_spelling.get(fold(name)))
            # Two codes of one scheme are two units, even under one name.
            if row in taken or (row is not None and same_scheme and code and codes[row]):
                row = None
        if row is None:
            row = len(names)
            names.append(name)
            codes.append(code)
        else:
            matched += 1
            taken.add(row)
            if names[row] == codes[row]:
                names[row] = name
            codes[row] = codes[row] or code
        result.append(row)
    if known and not matched:
        raise DorError(
            f"No unit of {title} ({quoted(table.alternatives, 3)}) is in the tables before it "
            f"({quoted(names[:known], 3)}). Check which column names the units in each."
        )
    return result


def _unique(keys: Sequence[str | None]) -> dict[str, int]:
    times = Counter(keys)
    return {key: row for row, key in enumerate(keys) if key and times[key] == 1}


def _carry(source: dict[str, Value], old: str, target: dict[str, Value], new: str) -> None:
    if old in source:
        target[new] = source[old]


def _add_group(joined: Table, name: str, labels: list[str | None], title: str) -> None:
    pairs = list(zip(joined.groups.get(name, labels), labels, strict=True))
    if any(old and new and old != new for old, new in pairs):
        joined.groups[f"{name} ({title})"] = labels
        joined.notes.append(f"The groups under '{name}' differ in {title}, so both are kept.")
    else:
        joined.groups[name] = [old or new for old, new in pairs]
