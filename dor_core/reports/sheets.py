"""Tables as sheets of an Excel file. Text is always written as text, so that no name becomes a formula or a link."""

import io
import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
import xlsxwriter

from dor_core import progress

_NAME_LENGTH, _COLUMNS = 31, 16_384
_FIRST_ROW = 2
_CONTENTS_WIDTHS, _LINE_POINTS, _TALLEST_ROW = (34, 110), 15, 409
_LANDSCAPE_WIDTH = 220
"""In characters: a sheet up to this wide can still be read when it is printed on one page's width."""
_FORMATS: dict[str, dict[str, Any]] = {
    "note": {"italic": True, "font_color": "#55616D"},
    "head": {"bold": True, "bg_color": "#E3F0F9", "text_wrap": True, "valign": "top"},
    "number head": {"bold": True, "bg_color": "#E3F0F9", "text_wrap": True, "valign": "top", "align": "right"},
    "prose": {"text_wrap": True, "valign": "top"},
    "share": {"num_format": "0.0%"},
    "fraction": {"num_format": "0.0000"},
    "amount": {"num_format": "#,##0.00"},
    "filled": {"bg_color": "#FCE8B8", "italic": True},
    "link": {"font_color": "#0B5C8E", "underline": 1, "valign": "top"},
}


@dataclass(frozen=True, eq=False)
class Sheet:
    """`look` is the format of the cells: "prose", "share" or none. `filled` marks cells that hold a stand-in."""

    name: str
    note: str
    table: pd.DataFrame
    look: str = ""
    filled: pd.DataFrame | None = None


def prose(name: str, note: str, rows: list, *columns: str) -> Sheet:
    """A sheet of sentences. Each of `rows` has a cell for each of `columns`."""
    return Sheet(name, note, pd.DataFrame(rows, columns=columns).set_index(columns[0]), "prose")


def write(sheets: Iterable[Sheet]) -> bytes:
    """The sheets, after one that lists them."""
    output, taken = io.BytesIO(), {"contents", "history"}  # Excel keeps "History" for itself.
    # Rows go to disk as they are written, or a large study would need gigabytes.
    with TemporaryDirectory() as folder:
        book = xlsxwriter.Workbook(output, {"constant_memory": True, "tmpdir": folder})
        formats = {name: book.add_format(spec) for name, spec in _FORMATS.items()}
        contents = book.add_worksheet("Contents")
        _set_widths(contents, _CONTENTS_WIDTHS)
        contents.write_row(0, 0, ["Sheet", "What it holds"], formats["head"])
        try:
            for row, sheet in enumerate(sheets, 1):
                name = _free_name(sheet.name, taken)
                _fit_row(contents, row, [name, sheet.note], _CONTENTS_WIDTHS)
                contents.write_url(row, 0, f"internal:'{name}'!A1", formats["link"], name)
                _put(contents, row, 1, sheet.note, formats["prose"])
                page = book.add_worksheet(name)
                _fill(page, sheet, formats)
                _let_go(page)
        finally:
            book.close()
    return output.getvalue()


def _let_go(page: Any) -> None:
    """Close a finished sheet's scratch file, which XlsxWriter opens again when it packs the book.

    It would otherwise hold one for every sheet, and macOS allows 256. It has no public way to do this, so a release
    without the private one costs only the open files.
    """
    if close := getattr(page, "_opt_close", None):
        close()


def _free_name(wanted: str, taken: set[str]) -> str:
    clean = " ".join(re.sub(r"[\[\]:*?/\\'\x00-\x1f\ufffe\uffff]", " ", wanted).split())
    for number in count(1):
        ending = f" ({number})" * (number > 1)
        # Excel counts in UTF-16, where some characters take two places.
        name = clean.encode("utf-16-le")[: 2 * (_NAME_LENGTH - len(ending))].decode("utf-16-le", "ignore").strip()
        if (name + ending).lower() not in taken:
            break
    taken.add((name + ending).lower())
    return name + ending


def _fill(page: Any, sheet: Sheet, formats: dict[str, Any]) -> None:
    table, note = sheet.table, sheet.note
    if table.shape[1] >= _COLUMNS:
        table, note = table.T, f"{note} Rows and columns are swapped, to fit a sheet."
    labels = table.index.to_frame(index=False)
    heads = [*(name or "" for name in table.index.names), *table.columns]
    cells = np.hstack([labels.to_numpy(dtype=object), table.to_numpy(dtype=object)])
    is_prose = sheet.look == "prose"
    widths = [_width(head, column, 100 if is_prose else 45) for head, column in zip(heads, cells.T, strict=True)]
    columns = [column for part in (labels, table) for _, column in part.items()]
    _set_widths(page, widths)
    page.freeze_panes(_FIRST_ROW, labels.shape[1])
    _put(page, 0, 0, note, formats["note"])
    _fit_row(page, 1, heads, widths)
    for place, (head, column) in enumerate(zip(heads, columns, strict=True)):
        _put(page, 1, place, head, formats["number head" if column.dtype.kind in "iuf" else "head"])
    looks = np.full(cells.shape, None, dtype=object)
    looks[:] = [formats.get(sheet.look or _rounding(column)) for column in columns]
    if sheet.filled is not None:
        looks[:, labels.shape[1] :][sheet.filled.to_numpy()] = formats["filled"]
    for row, (line, line_looks) in enumerate(zip(cells.tolist(), looks.tolist(), strict=True)):
        progress.report(f"Writing the sheet “{page.name}”", row / len(cells))
        if is_prose:
            _fit_row(page, _FIRST_ROW + row, line, widths)
        for place, cell in enumerate(line):
            _put(page, _FIRST_ROW + row, place, cell, line_looks[place])


def _width(head: object, cells: np.ndarray, most: int) -> int:
    longest = max((len(cell) for cell in cells[:200] if isinstance(cell, str)), default=0)
    return max(min(longest, most), min(len(str(head)), 16), 9) + 2


def _set_widths(page: Any, widths: Sequence[int]) -> None:
    for column, width in enumerate(widths):
        page.set_column(column, column, width)
    page.set_landscape()
    if sum(widths) <= _LANDSCAPE_WIDTH:
        page.fit_to_pages(1, 0)


def _fit_row(page: Any, row: int, cells: Sequence[object], widths: Sequence[int]) -> None:
    """Excel makes a row as tall as its wrapped text. LibreOffice may not, and then prints it over the next row."""
    lines = max(len(textwrap.wrap(str(cell), width - 2)) for cell, width in zip(cells, widths, strict=True))
    if lines > 1:
        page.set_row(row, min(lines * _LINE_POINTS, _TALLEST_ROW))


def _rounding(column: pd.Series) -> str:
    """The format that spares the reader a dozen decimals. The cell keeps them all."""
    if column.dtype.kind != "f":
        return ""
    sizes = np.abs(column.to_numpy(dtype=float))
    sizes = sizes[np.isfinite(sizes)]
    if (sizes.round(4) == sizes).all() or sizes.max() < 0.001:
        return ""
    return "fraction" if sizes.max() < 10 else "amount"


def _put(page: Any, row: int, column: int, cell: object, look: Any) -> None:
    if isinstance(cell, str):
        if cell.startswith("<r>") and cell.endswith("</r>"):
            # XlsxWriter takes such text for its own markup, unless it comes in pieces.
            page.write_rich_string(row, column, cell[:1], cell[1:2], cell[2:])
        elif cell:
            page.write_string(row, column, cell, look)
    elif isinstance(cell, bool | np.bool_):
        page.write_string(row, column, "yes" if cell else "no", look)
    elif isinstance(cell, int | float | np.number) and not math.isnan(cell):
        if math.isinf(cell):
            page.write_string(row, column, "no limit", look)
        else:
            page.write_number(row, column, cell, look)
