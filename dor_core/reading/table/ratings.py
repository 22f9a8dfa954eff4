"""Ratings that belong to a unit, whatever the period or the indicator of its rows."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from dor_core.errors import DorError
from dor_core.reading.columns.ratings import rate
from dor_core.reading.notes import Note
from dor_core.reading.table.result import Table


def with_rated_groups(table: Table, ratings: Mapping[str, Sequence[str]]) -> tuple[Table, list[Note]]:
    columns, groups, notes = dict(table.columns), dict(table.groups), []
    for name, order in ratings.items():
        if name in columns:
            raise DorError(f"'{name}' heads both words and numbers. Rename one of the two columns.")
        columns[name], on_words = rate(name, groups.pop(name), order)
        notes += on_words
    directions = table.directions | dict.fromkeys(ratings, "higher")
    return replace(table, columns=columns, groups=groups, directions=directions), notes
