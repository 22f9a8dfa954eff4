"""The body of a table as named columns, each stored as its distinct cells and an index into them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count, filterfalse, islice, zip_longest
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from dor_core.errors import DorError
from dor_core.reading.grid import Cell, Grid, Row, as_text, at, column_letter, filled
from dor_core.reading.layout.headings import Heading, read_headings
from dor_core.reading.layout.outline import Outline
from dor_core.reading.notes import Note
from dor_core.reading.vocabulary.cells import Kind, is_plain_number, kind
from dor_core.reading.vocabulary.lexicon import words
from dor_core.reading.vocabulary.periods import period_in_digits, period_of
from dor_core.reading.vocabulary.places import share_of_places
from dor_core.reading.vocabulary.words import Topic, distinct_names, fold, is_heading, pick, topic, words_of
from dor_core.wording import counted

Index = NDArray[np.intp]
_IN_BRACKETS = re.compile(r"\([0-9]+(?:[.,][0-9]+)?\)")
_NUMBER_AND_LETTER = re.compile(r"[0-9]+[A-Zk]")


@dataclass(eq=False)
class Column:
    """Row `i` holds `cells[index[i]]`, so that each distinct cell is examined only once."""

    cells: list[Cell]
    index: Index
    position: int = 0
    name: str = ""
    heading: Heading = field(default_factory=Heading)
    names_units: bool = False
    """Whether its heading 'Unit' means the things to rank, and not a unit of measure."""

    @classmethod
    def of(cls, cells: Iterable[Cell], position: int = 0, name: str = "") -> "Column":
        places: dict[Cell, int] = defaultdict(count().__next__)
        index = np.fromiter(map(places.__getitem__, cells), dtype=np.intp)
        return cls(list(places), index, position, name, Heading((name,) if name else ()))

    @cached_property
    def texts(self) -> list[str]:
        return [as_text(cell) for cell in self.cells]

    @cached_property
    def sample(self) -> list[str]:
        """Some distinct cells from all over the column, none of them empty."""
        return [as_text(cell) for cell in self.cells[:: len(self.cells) // 500 + 1] if cell != ""]

    @cached_property
    def is_numeric(self) -> bool:
        if all(map(is_plain_number, self.sample[: len(self.sample) // 2 + 1] or [""])):
            return True
        # A bound such as '<0.1' is no number, but it does not make its column one of text.
        kinds = [kind(text) for text in self.sample if text[0] not in "<>≤≥"]
        # '2B' is two billions among figures, but a name in the first column or beside '2A'.
        suffixes = [text[-1] for text in self.sample if _NUMBER_AND_LETTER.fullmatch(text)]
        if suffixes and len(suffixes) >= len(kinds) / 2 and (not self.position or set(suffixes) - set("kMB")):
            return False
        return kinds.count(Kind.NUMBER) >= max(kinds.count(Kind.TEXT), 1)

    @cached_property
    def holds_periods(self) -> bool:
        """Nine in ten of its distinct cells do or, if those are few, of its rows."""
        others = filterfalse(period_of, self.sample)
        if len(self.sample) < 10:
            return bool(self.sample) and self.holds(others).sum() <= 0.1 * (~self.holds([""])).sum()
        return next(islice(others, len(self.sample) // 10, None), None) is None

    @cached_property
    def holds_places(self) -> bool:
        return share_of_places(self.sample) > 0.25

    @cached_property
    def is_blank(self) -> bool:
        """Whether it holds nothing, or nothing but missing markers. Single letters are flags or classes."""
        if not self.position or any(len(text) == 1 and text.isalpha() for text in self.sample):
            return not self.sample
        return all(kind(text) == Kind.MISSING for text in self.sample)

    @property
    def topic(self) -> Topic | None:
        return "place" if self.names_units else topic(self.name)

    def with_cells(self, cells: Iterable[Cell]) -> "Column":
        """The same column with these in place of its distinct cells."""
        new = Column.of(cells)
        return replace(self, cells=new.cells, index=new.index[self.index])

    def text(self, row: int) -> str:
        return as_text(self.cells[self.index[row]])

    def holds(self, texts: Iterable[str]) -> NDArray[np.bool_]:
        wanted = set(texts)
        return np.array([text in wanted for text in self.texts])[self.index]


@dataclass
class Frame:
    columns: list[Column]
    lines: list[int]
    """For each row, its place in the file, from 0."""
    lone: dict[int, str]
    transposed: bool = False
    notes: list[Note] = field(default_factory=list)

    def column(self, name: str) -> Column:
        by_name = {column.name: column for column in self.columns}
        return by_name[pick(name, by_name, "column")]

    def place(self, row: int) -> str:
        return f"column {column_letter(self.lines[row])}" if self.transposed else f"row {self.lines[row] + 1}"


def build_frame(grid: Grid, outline: Outline, transposed: bool = False) -> Frame:
    body = [grid.rows[number] for number in outline.body]
    notes = _check_widths(grid, outline) if "separator" in grid.guesses and outline.header else []
    width = max(len(row) for row in (*body, *(grid.rows[number] for number in outline.header)))
    body = [row if len(row) == width else row + ("",) * (width - len(row)) for row in body]
    columns = [Column.of(map(itemgetter(place), body), place) for place in range(width)]
    columns = [_without_brackets(column, [grid.rows[number] for number in outline.header]) for column in columns]
    labels = {column.position for column in columns if not column.is_numeric and not column.is_blank}
    # Flags and footnote letters stand among the values, under the same groups.
    first_value = min((c.position for c in columns if c.is_numeric and c.position > min(labels, default=0)), default=0)
    labels -= {c.position for c in columns if c.position > first_value and all(len(text) < 5 for text in c.sample)}
    headings, on_headings = read_headings(grid.rows, outline.header, grid.merged, labels, width)
    kept = []
    for column, heading in zip(columns, headings, strict=True):
        column.heading, column.name = heading, heading.text
        if column.sample or any(column.position in filled(grid.rows[number]) for number in outline.header[-1:]):
            kept += _unpacked(_with_periods(column))
    names = distinct_names(column.name or f"Column {column_letter(column.position)}" for column in kept)
    for column, name in zip(kept, names, strict=True):
        column.name = name
    if kept:
        kept[0].names_units = _names_units(kept[0], kept[1:])
    return Frame(kept, outline.body, outline.lone, transposed, notes + on_headings)


def transpose(frame: Frame, outline: Outline) -> Frame:
    """The same table with rows for columns: the columns of labels become the rows of the header."""
    values = [c for c in frame.columns if (c.is_numeric and c.topic != "period") or (c.is_blank and c.topic is None)]
    values = [c for c in values if not is_heading(c.name) or c.topic == "place"]
    labels = [c for c in frame.columns if c not in values and c.sample and c.topic not in ("remark", "scale")]
    if not labels or not outline.header:
        raise DorError("With units as columns, the table needs a header and a column that names its rows.")
    leads = _leads(values)
    depth = max(map(len, leads), default=1)

    def cells(column: Column, lead: Sequence[str]) -> Row:
        return (*[""] * (depth - len(lead)), *lead, *(column.cells[place] for place in column.index))

    header = [cells(column, [column.name, *[""] * (depth - 1)]) for column in labels]
    start = max(column.position for column in frame.columns) + 1
    rows: list[Row] = [()] * start + header
    for column, lead in zip(values, leads, strict=True):
        rows[column.position] = cells(column, lead)
    turned = Outline(list(range(start, len(rows))), [column.position for column in values])
    if not turned.body:
        raise DorError("With units as columns, the table needs columns of numbers.")
    result = build_frame(Grid(rows), turned, transposed=True)
    result.notes[:0] = [*frame.notes, Note("The units are the columns of the file, so the table was turned.")]
    _name_levels(result.columns[:depth])
    return result


def levels_above(column: Column) -> list[str]:
    """The American census packs the levels of a heading into one cell, with !! between them."""
    return [level for text in column.heading.path for level in text.split("!!")]


def _leads(values: list[Column]) -> list[list[str]]:
    """What each column's row begins with, once the table is turned."""
    is_dated = all(column.heading.period and column.heading.path for column in values)
    periods = [[str(column.heading.period)] if is_dated else [] for column in values]
    return [[*period, *(levels_above(column) or [column.name])] for column, period in zip(values, periods, strict=True)]


def _name_levels(levels: list[Column]) -> None:
    """The units are the lowest level that holds places. Below them stands what is measured."""
    unit = next((level for level in reversed(levels) if level.holds_places), levels[-1])
    for level in levels:
        if level is unit:
            level.name = "Region"
        elif all(map(period_of, level.sample)):
            level.name = "Period"
        else:
            level.name = f"{'Region group' if level.position < unit.position else 'Measure'} {level.position + 1}"
        level.heading = Heading((level.name,))


def _without_brackets(column: Column, header: list[Row]) -> Column:
    """Standard errors are printed in brackets. Under any other heading, those may mean a loss or a doubt."""
    if not any(isinstance(cell, str) and _IN_BRACKETS.fullmatch(cell) for cell in column.cells[:5]):
        return column
    heading = fold(" ".join(as_text(at(row, column.position)) for row in header))
    if not any(words(f"column.{error}").occur_in(heading) for error in ("standard_error", "short_standard_error")):
        return column
    return column.with_cells(text[1:-1] if _IN_BRACKETS.fullmatch(text) else text for text in column.texts)


def _with_periods(column: Column) -> Column:
    """Under a heading such as 'Month', 202211 is a period."""
    is_dated = bool(column.sample) and all(map(period_in_digits, column.sample))
    if not (is_dated and column.topic == "period" and is_heading(column.name)):
        return column
    return column.with_cells(period_in_digits(text) or text for text in column.texts)


def _names_units(first: Column, others: list[Column]) -> bool:
    heading = words_of(first.name)
    is_called_unit = words("heading.units").occur_in(heading) and not words("heading.of_measure").occur_in(heading)
    if not is_called_unit or topic(first.name) != "measure" or len(first.sample) < 2:
        return False
    labels = [column for column in others if not column.is_numeric]
    has_places = any(column.topic == "place" or column.holds_places for column in labels)
    are_measures = any("%" in text or words("label.measure").occur_in(fold(text)) for text in first.sample)
    return not (has_places or are_measures or share_of_places([column.name for column in others]) > 0.5)


def _check_widths(grid: Grid, outline: Outline) -> list[Note]:
    """An unquoted separator inside a name or a number moves every later value to the wrong column."""
    header = [grid.rows[number] for number in outline.header]
    width = max(map(len, header))
    named = max((column for row in header for column in filled(row)), default=0) + 1
    usual = sorted(len(grid.rows[number]) for number in outline.body)[len(outline.body) // 2]
    for number in outline.body:
        row = grid.rows[number]
        if len(row) > named and any(cell != "" for cell in row[width if len(row) <= usual else named :]):
            if len(row) == usual and len(header) > 1:
                continue
            raise DorError(
                f"Row {number + 1} has {len(row)} cells but the header has {named}. Put quotation marks around any "
                f"name or number that contains {grid.guesses['separator']!r}, or give every column a heading."
            )
    short = [number for number in outline.body if len(grid.rows[number]) < min(named, usual)]
    if not short:
        return []
    return [
        Note(
            f"{counted(len(short), 'row')} ended early, first row {short[0] + 1}. The last columns count as missing "
            "there: check that no cell was left out before them."
        )
    ]


def _unpacked(column: Column) -> list[Column]:
    r"""Eurostat packs its keys into one column, headed 'unit,sex,geo\time'."""
    packed = re.fullmatch(r"([\w,]+)\\\w+", column.name)
    names = packed[1].split(",") if packed else []
    if not names or any(text.count(",") != len(names) - 1 for text in column.texts):
        return [column]
    parts = zip_longest(*(text.split(",") for text in column.texts))
    pieces = [Column.of(cells, column.position, name) for name, cells in zip(names, parts, strict=True)]
    for piece in pieces:
        piece.index = piece.index[column.index]
    return pieces


def combine(*indexes: Index) -> Index:
    """One number for each distinct combination, counted from 0 in order of appearance."""
    key = np.zeros(len(indexes[0]), dtype=np.intp)
    for index in indexes:
        _, first, key = np.unique(key * (index.max(initial=0) + 1) + index, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[key]


def first_rows(key: Index) -> Index:
    return np.unique(key, return_index=True)[1]


def distinct(index: Index) -> int:
    return int(np.count_nonzero(np.bincount(index)))


def determines(key: Index, other: Index) -> bool:
    """Whether rows that agree in `key` always agree in `other`."""
    lookup = np.empty(key.max(initial=0) + 1, dtype=np.intp)
    lookup[key] = other
    return bool((lookup[key] == other).all())
