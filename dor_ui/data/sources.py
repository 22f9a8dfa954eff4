"""The files that a visitor has brought, each with their corrections to how it is read."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from threading import Lock
from typing import Any

import streamlit as st

from dor_core import DorError
from dor_core.reading import ReadOptions, Table, read_metadata, read_table
from dor_core.reading.formats.source import load_grid
from dor_core.reading.grid import as_text
from dor_core.reading.notes import Doubt

_IDS = count()
_TOP_ROWS = 30
# These say how to open the file. Every other option names something on the sheet.
_OPENING = ("sheet", "encoding", "separator")


@dataclass(frozen=True)
class Reading:
    """What came of one file under the options that were `given`."""

    given: Mapping[str, Any] | None = None
    table: Table | None = None
    metadata: dict[str, Any] | None = None
    error: DorError | None = None
    last_good: Table = field(default_factory=lambda: Table([], {}))
    """Offers the choices while a correction makes the file unreadable."""
    sheets: list[str] = field(default_factory=list)
    top_rows: list[list[str]] = field(default_factory=list)


@dataclass(eq=False)
class Source:
    name: str
    content: bytes
    given: dict[str, Any] = field(default_factory=dict)
    """The options that the user chose. The rest are guessed."""
    id: int = field(default_factory=lambda: next(_IDS))
    _reading: Reading = field(default_factory=Reading)
    _lock: Lock = field(default_factory=Lock)

    @property
    def reading(self) -> Reading:
        """Always that of the latest options. A quick second click starts a run while the first is still reading."""
        with self._lock:
            if (given := self.given) != self._reading.given:
                self._reading = self._read(given)
            return self._reading

    @property
    def table(self) -> Table | None:
        return self.reading.table

    @property
    def error(self) -> DorError | None:
        return self.reading.error

    def correct(self, option: str, value: Any) -> None:
        """Set one option, or with None go back to the guess."""
        kept = {} if option == "sheet" else self.given
        self.given = {key: chosen for key, chosen in (kept | {option: value}).items() if chosen is not None}

    def answer(self, doubt: Doubt) -> None:
        """Take the other reading."""
        answered = doubt.answer(ReadOptions(**self.given))
        self.given = self.given | {option: getattr(answered, option) for option in doubt.options}

    def rate(self, columns: Sequence[str], words: Sequence[str] | None) -> None:
        """Rank on columns of words, given from worst to best. With None they are labels again."""
        ratings = self.given.get("ratings", {}) | dict.fromkeys(columns, words)
        self.correct("ratings", {name: tuple(order) for name, order in ratings.items() if order} or None)

    def forget_corrections(self) -> None:
        self.given = {}

    def _read(self, given: dict[str, Any]) -> Reading:
        try:
            table = read_table(self.content, ReadOptions(**{"keep_periods": True} | given), name=self.name)
            reading = Reading(given, table, last_good=table, sheets=table.choices.sheets, top_rows=table.raw_rows)
        except DorError as error:
            reading = self._unreadable(given, error)
        try:
            if any({"icode", "parent"} <= set(map(str.casefold, row)) for row in reading.top_rows):
                metadata = read_metadata(self.content, sheet=given.get("sheet"))
                return replace(reading, table=None, error=None, metadata=metadata)
            if sheet := next((name for name in reading.sheets if "imeta" in name.casefold()), None):
                return replace(reading, metadata=read_metadata(self.content, sheet=sheet))
        except DorError as error:
            return replace(reading, table=None, error=error)
        return reading

    def _unreadable(self, given: dict[str, Any], error: DorError) -> Reading:
        """A file that cannot be understood can often still be shown, which is what the user needs to correct it."""
        before = self._reading
        reading = Reading(given, error=error, sheets=before.sheets)
        if given.get("sheet") == (before.given or {}).get("sheet"):
            reading = replace(reading, last_good=before.last_good)
        with contextlib.suppress(DorError):
            grid = load_grid(self.content, ReadOptions(**{key: given[key] for key in _OPENING if key in given}))
            top_rows = [[as_text(cell) for cell in row] for row in grid.rows[:_TOP_ROWS]]
            reading = replace(reading, sheets=grid.sheets, top_rows=top_rows)
        return reading


@dataclass
class Intake:
    """All that is being brought in. It outlives its use, so that the user can come back for another period."""

    sources: list[Source] = field(default_factory=list)
    open: bool = False
    ticks: dict[tuple[str, str], bool] = field(default_factory=dict)
    """By column and question, the user's answers on what to use and which way is better."""
    pairs: dict[str, str] = field(default_factory=dict)
    """The units of a join that the user has paired."""
    settled: set[str] = field(default_factory=set)
    """The questions to which the user has said that all is well."""

    def add(self, name: str, content: bytes, **given: Any) -> Source:
        if not self.open:
            self.clear()
        self.sources.append(source := Source(name, content, given))
        self.open = True
        return source

    def add_sheet(self, source: Source) -> None:
        used = {other.reading.last_good.options.sheet for other in self.sources if other.content is source.content}
        sheets = source.reading.sheets
        self.add(source.name, source.content, sheet=next((sheet for sheet in sheets if sheet not in used), sheets[0]))

    def tick(self, columns: Sequence[str], question: str, answer: bool) -> None:
        self.ticks |= {(column, question): answer for column in columns}

    def remove(self, source: Source) -> None:
        self.sources = [other for other in self.sources if other is not source]
        self.open, self.pairs = bool(self.sources), {}

    def clear(self) -> None:
        self.sources, self.open, self.ticks, self.pairs, self.settled = [], False, {}, {}, set()

    def reopen(self) -> None:
        self.open = True


def intake() -> Intake:
    return st.session_state.setdefault("_intake", Intake())
