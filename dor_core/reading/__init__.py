"""From the file that a statistical office exports to a table of units by indicators."""

from dor_core.reading.joining.join import join_tables
from dor_core.reading.metadata import read_metadata
from dor_core.reading.options import AmbiguityError, ReadOptions
from dor_core.reading.reader import read_table
from dor_core.reading.table.result import Choices, Table
from dor_core.reading.template import template_workbook

__all__ = [
    "AmbiguityError",
    "Choices",
    "ReadOptions",
    "Table",
    "join_tables",
    "read_metadata",
    "read_table",
    "template_workbook",
]
