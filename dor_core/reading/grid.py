"""The cells of one sheet or text file, and the limits on their number."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from dor_core.errors import DorError
from dor_core.reading.notes import Note

MAX_BYTES = 100 * 10**6
MAX_UNPACKED_BYTES = 600 * 10**6
MAX_ROWS = 2_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 30_000_000

# Full-width letters and digits become plain ones, and characters that cannot be seen go.
_PLAIN_FORMS = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | dict.fromkeys((0xAD, 0x200B, 0xFEFF))
# So do the Arabic, Persian, Devanagari, Bengali and Thai digits, and the Arabic decimal and thousands marks.
_PLAIN_FORMS |= {zero + digit: ord("0") + digit for zero in (0x660, 0x6F0, 0x966, 0x9E6, 0xE50) for digit in range(10)}
_PLAIN_FORMS |= {0x66B: ord("."), 0x66C: ord(" ")}

Cell = str | float
Row = tuple[Cell, ...]
Span = tuple[tuple[int, int], tuple[int, int]]


@dataclass
class Grid:
    """Rows may differ in length, and a blank one is `()`. Text is trimmed and an empty cell is ''."""

    rows: list[Row]
    merged: list[Span] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    guesses: dict[str, Any] = field(default_factory=dict)
    """The fields of `ReadOptions` that were settled so far."""
    notes: list[Note] = field(default_factory=list)


def check_size(rows: int, columns: int, what: str = "The file") -> None:
    _check(rows, MAX_ROWS, "rows", what)
    _check(columns, MAX_COLUMNS, "columns", what)
    check_cells(rows * columns, what)


def check_cells(cells: int, what: str) -> None:
    _check(cells, MAX_CELLS, "cells, counting empty ones", what)


def _check(size: int, limit: int, noun: str, what: str) -> None:
    if size > limit:
        raise DorError(
            f"{what} spans more than the limit of {limit:,} {noun}. "
            "Delete any stray cell far from the table, or export only the periods and indicators that you need."
        )


class _Tidied(dict[Any, Cell]):
    """Tidies each distinct cell once and shares the result: a long table repeats its labels a million times."""

    def __missing__(self, raw: Any) -> Cell:
        if isinstance(raw, int | float):
            return str(raw).upper() if isinstance(raw, bool) else float(raw)
        tidy = " ".join(str(raw).split())
        if not tidy.isascii():
            tidy = unicodedata.normalize("NFC", tidy).translate(_PLAIN_FORMS).strip()
        if not isinstance(raw, str):
            tidy = tidy.removesuffix(" 00:00:00")
        if len(self) < 200_000:
            self[raw] = tidy
        return tidy


def tidy_rows(raw_rows: Iterable[Sequence[Any]]) -> list[Row]:
    tidy = _Tidied().__getitem__
    rows: list[Row] = []
    width = 0
    for raw in raw_rows:
        row = tuple(map(tidy, raw))
        rows.append(() if row.count("") == len(row) else row)
        if len(rows[-1]) > width or not len(rows) % 1024:
            width = max(width, len(rows[-1]))
            check_size(len(rows), width)
    while rows and not rows[-1]:
        rows.pop()
    check_size(len(rows), width)
    return rows


def as_text(cell: Cell) -> str:
    """A cell as a label: the number 2020 is '2020'."""
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def at(row: Row, column: int) -> Cell:
    return row[column] if column < len(row) else ""


def filled(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row) if cell != ""]


def column_letter(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)
