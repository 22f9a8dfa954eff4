"""CSV, TSV and pasted text."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from dor_core.errors import DorError
from dor_core.reading.formats.decoding import decode
from dor_core.reading.formats.markup import read_markup
from dor_core.reading.grid import Grid, Row, check_size, tidy_rows
from dor_core.reading.notes import Note
from dor_core.reading.options import ReadOptions
from dor_core.reading.vocabulary.cells import Kind, kind
from dor_core.reading.vocabulary.words import pick
from dor_core.wording import quoted

# The comma comes late because it also stands inside numbers and names.
_SEPARATORS = "\t;|,"
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t]*(?=\n)', re.IGNORECASE)
_MARKUP = re.compile(r"\s*(?:<[!?a-zA-Z]|\{\s*\"|\[\s*[\[{]|MIME-Version)")


def read_delimited(content: bytes, options: ReadOptions) -> Grid:
    text, encoding, notes = decode(content, options.encoding)
    if _MARKUP.match(text):
        grid = _marked_up(text, options.sheet)
        grid.notes += notes
        return grid
    if options.sheet is not None:
        raise DorError("This is a text file, which has no sheet to choose. Leave out --sheet.")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    check_size(text.count("\n"), 1)
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
    separator = options.separator or (declared[1] if declared else _guess_separator(text[:200_000]))
    return Grid(_rows(text, separator), guesses={"encoding": encoding, "separator": separator}, notes=notes)


def _marked_up(text: str, sheet: str | None) -> Grid:
    tables = read_markup(text) if text.lstrip().startswith("<") else {}
    if not tables:
        raise DorError(
            "This is JSON, or a web page or XML without a table, whatever its name says. "
            "Open it in a spreadsheet and save it as xlsx, or export the table as CSV."
        )
    numbers = {
        name: sum(kind(c) == Kind.NUMBER for row in grid.rows[:500] for c in row) for name, grid in tables.items()
    }
    name = max(numbers, key=numbers.__getitem__) if sheet is None else pick(sheet, tables, "sheet")
    grid = tables[name]
    grid.sheets, grid.guesses["sheet"] = list(tables), name
    if sheet is None and len(tables) > 1:
        grid.notes.append(Note(f"'{name}' was read, and not {quoted(other for other in tables if other != name)}."))
    return grid


def _records(text: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    lines = (line[0] for line in re.finditer(r".*\n|.+", text))
    if separator == " " and "  " in text:
        return (re.split(r" {2,}", line.strip()) for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _guess_separator(sample: str) -> str:
    """The separator that splits most rows, a row counting twice if a number is set apart."""
    splits = {separator: _split_rows(sample, separator) if separator in sample else [] for separator in _SEPARATORS}
    rival, best = sorted(splits, key=lambda separator: len(splits[separator]))[-2:]
    if len(splits[best]) > 4 * len(splits[rival]):
        return best
    scores = {
        separator: len(rows) + sum(any(kind(" ".join(cell.split())) == Kind.NUMBER for cell in row) for row in rows)
        for separator, rows in splits.items()
    }
    most = max(scores.values())
    if not most:
        return " " if "  " in sample else ","
    return next(separator for separator in _SEPARATORS if scores[separator] >= 0.6 * most)


def _split_rows(sample: str, separator: str) -> list[list[str]]:
    try:
        return [row for row in islice(csv.reader(io.StringIO(sample), delimiter=separator), 500) if len(row) > 1]
    except csv.Error:
        return []


def _rows(text: str, separator: str) -> list[Row]:
    try:
        return tidy_rows(_records(text, separator, strict=True))
    except csv.Error:
        return tidy_rows(_forgiving(text, separator))


def _forgiving(text: str, separator: str) -> Iterator[list[str]]:
    """A stray quotation mark is harmless unless it swallows the rows that follow."""
    done = 0
    try:
        for record in _records(text, separator):
            if any("\n" in cell and separator in cell for cell in record):
                raise csv.Error
            done += 1
            yield record
    except csv.Error as error:
        raise DorError(
            f"Row {done + 1} opens a quotation mark that is not closed, or has a cell that is too long. Mend that row."
        ) from error
