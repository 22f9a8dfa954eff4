"""The tests of this stage in their order, and what they found as the table's fields and notes."""

from dataclasses import replace

from dor_core.reading.meaning.bookkeeping import find_bookkeeping
from dor_core.reading.meaning.figures import Figures, Findings, figures_of
from dor_core.reading.meaning.indices import find_indices
from dor_core.reading.meaning.ranks import find_ranks
from dor_core.reading.meaning.uncertainty import find_bounds, find_errors
from dor_core.reading.notes import Doubt, Note
from dor_core.reading.options import ReadOptions
from dor_core.reading.table.result import Table
from dor_core.reading.vocabulary.words import fold
from dor_core.wording import quoted


def review_columns(table: Table, options: ReadOptions, leading: set[str]) -> tuple[Table, list[Note]]:
    """`leading` are the columns that stand left of the units' names."""
    columns, found = figures_of(table), Findings()
    find_bounds(columns, found)
    find_errors(columns, found)
    find_ranks(found.others(columns), found)
    find_bookkeeping(columns, table.alternatives, leading, found)

    # What the user or the file calls an indicator is one, and a table of nothing but ranks is ranked on them.
    wanted = {*map(fold, options.number_columns), *map(fold, table.directions)}
    taken = {column for column in columns if fold(column.name) in wanted}
    notes: list[Note] = []
    if found.reasons and not found.others(columns) and not taken:
        taken = set(columns)
        notes.append(Doubt("Every column seems to be a rank, an error or the like. All are read as indicators."))
    reasons = {column: found.reasons[column] for column in columns if column in found.reasons and column not in taken}
    indices = find_indices([column for column in columns if column not in reasons], found.ranked)
    notes += _on_columns(reasons, {column: why for column, why in found.unsure.items() if column not in taken})
    notes += _on_indices(indices)
    table = replace(
        table,
        not_indicators={column.name: why for column, why in reasons.items()},
        errors={owner.name: {"column": error.name, "kind": kind} for owner, (error, kind) in found.errors.items()},
        indices={index.name: tuple(part.name for part in parts) for index, parts in indices.items()},
    )
    return table, notes


def _on_columns(reasons: dict[Figures, str], unsure: dict[Figures, str]) -> list[Note]:
    notes: list[Note] = []
    if sure := [f"'{column.name}' ({why})" for column, why in reasons.items() if column not in unsure]:
        more = f", and {len(sure) - 6:,} more" if len(sure) > 6 else ""
        notes.append(Note(f"Not indicators: {', '.join(sure[:6])}{more}."))
    for column, why in unsure.items():
        if column not in reasons:
            notes.append(Doubt(f"'{column.name}' is read as an indicator, although it may be {why}."))
    if names := tuple(column.name for column in unsure if column in reasons):
        first = next(unsure[column] for column in unsure if column in reasons)
        subject = "It" if len(names) == 1 else "The first"
        text = f"Not used, going by the figures: {quoted(names)}. {subject} seems to be {first}."
        notes.append(Doubt(text, "Use as indicators", {"number_columns": names}))
    return notes


def _on_indices(indices: dict[Figures, list[Figures]]) -> list[Note]:
    if len(indices) > 3:
        return [Note(f"These seem to be indices of other columns, and repeat them: {quoted(i.name for i in indices)}.")]
    return [
        Note(f"'{index.name}' seems to be an index of {quoted((part.name for part in parts), 4)}, and repeats them.")
        for index, parts in indices.items()
    ]
