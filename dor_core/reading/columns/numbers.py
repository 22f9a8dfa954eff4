"""Columns of numbers: settling the decimal mark, and saying what was not a plain number."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from dor_core.errors import DorError
from dor_core.reading.grid import as_text
from dor_core.reading.layout.frame import Column, Frame, Index
from dor_core.reading.notes import Note
from dor_core.reading.options import AmbiguityError, DecimalMark, ReadOptions
from dor_core.reading.vocabulary.cells import Kind, is_plain_number, kind, numeral
from dor_core.wording import counted, quoted

_SENTINELS = (-99, -999, -9999, -99999)


@dataclass
class _Scan:
    """A column's distinct cells under both decimal marks. The other fields point into those cells."""

    column: Column
    values: dict[DecimalMark, NDArray[np.float64]]
    proof: dict[DecimalMark, int] = field(default_factory=dict)
    doubtful: int | None = None
    markers: list[int] = field(default_factory=list)
    unreadable: list[int] = field(default_factory=list)
    flagged: list[int] = field(default_factory=list)
    abbreviated: int | None = None
    symbols: dict[str, int] = field(default_factory=dict)

    def quote(self, cell: int, frame: Frame) -> str:
        row = int(np.argmax(self.column.index == cell))
        return f"'{as_text(self.column.cells[cell])}' in {frame.place(row)} under '{self.column.name}'"


@dataclass
class Numbers:
    values: NDArray[np.float64]
    """Rows by columns, with NaN for a missing value."""
    symbols: list[str | None]
    decimal: DecimalMark | None
    """None where the columns differ."""
    notes: list[Note]


def read_numbers(
    frame: Frame, columns: list[Column], rows: Index, options: ReadOptions, separator: str | None
) -> Numbers:
    notes = []
    scans = [_scan(column, set(options.missing)) for column in columns]
    proven = {mark for scan in scans for mark in scan.proof}
    marks = [_decimal_mark(scan, proven, options.decimal, separator, frame) for scan in scans]
    values = np.column_stack([s.values[mark][s.column.index[rows]] for s, mark in zip(scans, marks, strict=True)])

    decided = [(scan, mark) for scan, mark in zip(scans, marks, strict=True) if scan.proof or scan.doubtful is not None]
    used = {mark for _, mark in decided}
    if len(used) > 1:
        commas = [scan.column.name for scan, mark in decided if mark == ","]
        notes.append(Note(f"The decimal mark is a comma in {quoted(commas)}, and a point in the other columns."))
    elif used == {","}:
        notes.append(Note("The decimal mark is a comma."))
    for scan, mark in decided:
        if scan.doubtful is not None and not scan.proof:
            notes.append(Note(f"{scan.quote(scan.doubtful, frame)} was read as {scan.values[mark][scan.doubtful]:g}."))
            break
    for scan in scans:
        if scan.abbreviated is not None:
            example = f"{scan.quote(scan.abbreviated, frame)} is {scan.values['.'][scan.abbreviated]:,.0f}"
            notes.append(Note(f"The letters k, M and B were read as thousands, millions and billions: {example}."))
            break
    notes += _remarks(scans, frame, rows)
    if sentinels := [f"{value}" for value in _SENTINELS if (values == value).any()]:
        notes.append(
            Note(f"{quoted(sentinels)} was read as a number. If it means 'no data', name it as a missing marker.")
        )
    symbols = [next(iter(scan.symbols)) or None if len(scan.symbols) == 1 else None for scan in scans]
    return Numbers(values, symbols, used.pop() if len(used) == 1 else options.decimal, notes)


def _scan(column: Column, missing: set[str]) -> _Scan:
    points, commas = np.full((2, len(column.cells)), np.nan)
    scan = _Scan(column, {".": points, ",": commas})
    plain: list[int] = []
    for place, cell in enumerate(column.cells):
        if missing and as_text(cell) in missing:
            scan.markers.append(place)
        elif not isinstance(cell, str) or (("." in scan.proof or "." not in cell) and is_plain_number(cell)):
            plain.append(place)  # It can tell nothing new about the decimal mark.
        elif found := numeral(cell):
            point, comma, symbol, flag, multiple = found
            if math.isinf(point or comma or 0):
                scan.unreadable.append(place)
                continue
            if comma is None or point is None:
                scan.proof.setdefault("." if comma is None else ",", place)
            elif point != comma and scan.doubtful is None:
                scan.doubtful = place
            points[place], commas[place] = point, comma
            scan.symbols.setdefault(symbol, place)
            if multiple:
                scan.abbreviated = place
            if flag:
                scan.flagged.append(place)
        elif cell:
            (scan.markers if kind(cell) == Kind.MISSING else scan.unreadable).append(place)
    if plain:
        points[plain] = commas[plain] = [float(column.cells[place]) for place in plain]
        scan.symbols.setdefault("", plain[0])
    return scan


def _decimal_mark(
    scan: _Scan, proven: set[DecimalMark], given: DecimalMark | None, separator: str | None, frame: Frame
) -> DecimalMark:
    """The column's own cells decide; failing that, the rest of the table does."""
    if len(scan.proof) > 1:
        raise DorError(
            f"One column mixes decimal marks: {scan.quote(scan.proof['.'], frame)} has a point, and "
            f"{scan.quote(scan.proof[','], frame)} a comma. Write them alike."
        )
    for mark, cell in scan.proof.items():
        # In a table that uses both marks, the given one settles only the columns in doubt.
        if given and given not in proven:
            raise DorError(f"{scan.quote(cell, frame)} is not a number with the decimal mark '{given}'. Use '{mark}'.")
        return mark
    if given or scan.doubtful is None:
        return given or "."
    if len(proven) == 1:
        return next(iter(proven))
    # A comma-separated file has decimal points, unless 1.563 stands beside 102, as counts do.
    if separator == "," and not proven and all("." in t for t in scan.column.sample if kind(t) == Kind.NUMBER):
        return "."
    raise AmbiguityError(
        f"{scan.quote(scan.doubtful, frame)} can be read in two ways, and nothing in the table decides. "
        "Which is the decimal mark?",
        "decimal",
        {mark: f"it means {values[scan.doubtful]:g}" for mark, values in scan.values.items()},
    )


def _remarks(scans: list[_Scan], frame: Frame, rows: Index) -> list[Note]:
    markers: dict[str, None] = {}
    flagged: list[str] = []
    unreadable: list[str] = []
    notes = []
    flags = texts = 0
    for scan in scans:
        uses = np.bincount(scan.column.index[rows], minlength=len(scan.column.cells))
        markers |= {as_text(scan.column.cells[cell]): None for cell in scan.markers if uses[cell]}
        flags += int(uses[scan.flagged].sum())
        texts += int(uses[scan.unreadable].sum())
        for cells, quotes in ((scan.flagged, flagged), (scan.unreadable, unreadable)):
            quotes += [scan.quote(cell, frame) for cell in [c for c in cells if uses[c]][: max(3 - len(quotes), 0)]]
        if len(scan.symbols) > 1:
            one, other = (scan.quote(cell, frame) for cell in list(scan.symbols.values())[:2])
            notes.append(Note(f"Check that {one} and {other} are on one scale: both were read as they stand."))
    if markers:
        notes.append(Note(f"Read as missing: {quoted(markers, 10)}."))
    if flags:
        notes.append(Note(f"Flags and footnote marks were taken off {counted(flags, 'value')}, such as {flagged[0]}."))
    if texts:
        notes.append(
            Note(f"Not numbers, and so read as missing: {counted(texts, 'cell')}, such as {'; '.join(unreadable)}.")
        )
    return notes
