"""Sheets of xlsx, xls and ods workbooks."""

import io
import struct
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from dor_core.errors import DorError
from dor_core.reading.formats.extent import check_archive, check_sheet, check_xls
from dor_core.reading.grid import Grid, check_size, tidy_rows
from dor_core.reading.notes import Note
from dor_core.reading.vocabulary.cells import Kind, kind
from dor_core.reading.vocabulary.words import pick
from dor_core.wording import quoted

_DAMAGE = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    ParseError,
    ExpatError,
    KeyError,
    EOFError,
    OSError,
)
# Among this many sheets and numbers the search for the data stops: covers and contents come first and are small.
_SHEETS_TRIED = 12
_PLENTY = 400


def read_workbook(content: bytes, sheet: str | None) -> Grid:
    with _plain_errors():
        archive = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
        if archive:
            check_archive(archive)
        else:
            check_xls(content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [entry for entry in book.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet]
        names = [entry.name for entry in sheets]
        if not names:
            raise DorError("The workbook has no sheet of cells.")
        if sheet is None:
            visible = [entry.name for entry in sheets if entry.visible == SheetVisibleEnum.Visible]
            grid = _data_sheet(book, archive, visible or names)
        else:
            grid = _sheet(book, archive, pick(sheet, names, "sheet"))
    grid.sheets = names
    if sheet is None and len(names) > 1:
        others = [name for name in names if name != grid.guesses["sheet"]]
        grid.notes.append(Note(f"The sheet '{grid.guesses['sheet']}' was read, and not {quoted(others)}."))
    return grid


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except PasswordError as error:
        raise DorError("The workbook is protected by a password. Save a copy without one.") from error
    except BaseException as error:
        # A panic in calamine's Rust code is not an Exception, and its class cannot be imported.
        if isinstance(error, (*_DAMAGE, RuntimeError)) or type(error).__name__ == "PanicException":
            raise DorError("The workbook is damaged, or is not a workbook. Save it again as xlsx or CSV.") from error
        raise


def _sheet(book: CalamineWorkbook, archive: zipfile.ZipFile | None, name: str) -> Grid:
    if archive:
        check_sheet(archive, name)
    sheet = book.get_sheet_by_name(name)
    if sheet.start is None or sheet.end is None:
        return Grid([], guesses={"sheet": name})
    check_size(sheet.end[0] + 1, sheet.end[1] + 1, f"The sheet '{name}'")
    # iter_rows starts at the first row but at the first used column.
    margin = [""] * sheet.start[1]
    rows = tidy_rows(margin + row for row in sheet.iter_rows())
    return Grid(rows, merged=sheet.merged_cell_ranges or [], guesses={"sheet": name})


def _data_sheet(book: CalamineWorkbook, archive: zipfile.ZipFile | None, names: list[str]) -> Grid:
    """The first sheet that holds a fair share of the numbers."""
    if len(names) == 1:
        return _sheet(book, archive, names[0])
    tried: list[tuple[int, Grid]] = []
    for name in names[:_SHEETS_TRIED]:
        grid = _sheet(book, archive, name)
        cells = Counter(chain.from_iterable(row[:200] for row in grid.rows[:500]))
        numbers = sum(times for cell, times in cells.items() if kind(cell) == Kind.NUMBER)
        tried.append((numbers, grid if numbers or not tried else Grid([])))
        if numbers >= _PLENTY:
            break
    most = max(numbers for numbers, _ in tried)
    return next(grid for numbers, grid in tried if numbers >= most / 3)
