"""Reading a file for a study that already names its columns."""

from collections.abc import Set
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from dor_core.errors import DorError
from dor_core.reading.options import ReadOptions
from dor_core.reading.reader import read_table
from dor_core.reading.table.result import Table

Value = TypeVar("Value")


def read_as_named(path: Path, options: ReadOptions, criteria: object) -> Table:
    """The reading that has the most of the columns that a study's `criteria` name. They may take 'GDP 2020' for an
    indicator of its own, and may give more or fewer of the headings above a column than a new study would."""
    names = _columns_in(criteria)
    table = _renamed(read_table(path, options), names)
    if names <= table.columns.keys():
        return table
    is_guessed_from_headings = table.options.period and not (options.period or table.options.period_column)
    if is_guessed_from_headings and options.period_column is None:
        with suppress(DorError):
            whole = _renamed(read_table(path, options.model_copy(update={"period_column": ""})), names)
            return max(table, whole, key=lambda one: len(names & one.columns.keys()))
    return table


def _columns_in(criteria: object) -> set[str]:
    """They are not checked yet, so they may have any shape."""
    names, nodes = set(), [criteria]
    while nodes:
        if not isinstance(node := nodes.pop(), dict):
            continue
        if isinstance(children := node.get("children"), list):
            nodes += children
        else:
            names |= {name for key in ("name", "denominator") if isinstance(name := node.get(key), str)}
    return names


def _renamed(table: Table, names: Set[str]) -> Table:
    new: dict[str, str] = {}
    free = {column: _levels(column, table) for column in table.columns if column not in names}
    for name in sorted(names - table.columns.keys()):
        wanted = name.split(" – ")
        fitting = [column for column, levels in free.items() if levels[-len(wanted) :] == wanted]
        if len(fitting) == 1 and len(wanted) > 1:
            new[fitting[0]] = name

    def moved(by_column: dict[str, Value]) -> dict[str, Value]:
        return {new.get(column, column): value for column, value in by_column.items()}

    return replace(
        table, columns=moved(table.columns), series=moved(table.series), not_indicators=moved(table.not_indicators)
    )


def _levels(column: str, table: Table) -> list[str]:
    parts = column.split(" – ")
    return [*(pillar for pillar in table.pillars.get(column, ()) if pillar not in parts), *parts]
