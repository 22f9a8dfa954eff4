"""The files that a visitor has brought, each with their corrections to how it is read."""

import contextlib
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import streamlit as st

from dor_core import DorError
from dor_core.reading import ReadOptions, Table, read_metadata, read_table
from dor_core.reading.formats.source import load_grid
from dor_core.reading.grid import as_text

_IDS = count()
_TOP_ROWS = 30
# These say how to open the file. Every other option names something on the sheet.
_OPENING = ("sheet", "encoding", "separator")


@dataclass
class Source:
    name: str
    content: bytes
    given: dict[str, Any] = field(default_factory=dict)
    """The options that the user chose. The rest are guessed."""
    id: int = field(default_factory=lambda: next(_IDS))
    table: Table | None = None
    metadata: dict[str, Any] | None = None
    error: DorError | None = None
    last_good: Table = field(default_factory=lambda: Table([], {}))
    """Offers the choices while a correction makes the file unreadable."""
    sheets: list[str] = field(default_factory=list)
    top_rows: list[list[str]] = field(default_factory=list)

    def correct(self, option: str, value: Any) -> None:
        """Set one option, or with None go back to the guess."""
        if option == "sheet":
            self.given, self.last_good = {}, Table([], {})
        self.given = {key: kept for key, kept in (self.given | {option: value}).items() if kept is not None}
        self.read()

    def forget_corrections(self) -> None:
        self.given = {}
        self.read()

    def read(self) -> None:
        self.table = self.metadata = self.error = None
        try:
            self.table = self.last_good = read_table(self.content, ReadOptions(**self.given), name=self.name)
            self.sheets, self.top_rows = self.table.choices.sheets, self.table.raw_rows
        except DorError as error:
            self.error = error
            self._peek()
        is_metadata = any({"icode", "parent"} <= set(map(str.casefold, row)) for row in self.top_rows)
        try:
            if is_metadata:
                self.table = self.error = None
                self.metadata = read_metadata(self.content, sheet=self.given.get("sheet"))
            elif sheet := next((name for name in self.sheets if "imeta" in name.casefold()), None):
                self.metadata = read_metadata(self.content, sheet=sheet)
        except DorError as error:
            self.table, self.error = None, error

    def _peek(self) -> None:
        """A file that cannot be understood can often still be shown, which is what the user needs to correct it."""
        self.top_rows = []
        with contextlib.suppress(DorError):
            grid = load_grid(self.content, ReadOptions(**{k: v for k, v in self.given.items() if k in _OPENING}))
            self.sheets = grid.sheets
            self.top_rows = [[as_text(cell) for cell in row] for row in grid.rows[:_TOP_ROWS]]


@dataclass
class Intake:
    """All that is being brought in. It outlives its use, so that the user can come back for another period."""

    sources: list[Source] = field(default_factory=list)
    open: bool = False
    ticks: dict[tuple[str, str], bool] = field(default_factory=dict)
    """By column and question, the user's answers on what to use and which way is better."""

    def add(self, name: str, content: bytes, **given: Any) -> None:
        if not self.open:
            self.clear()
        source = Source(name, content, given)
        source.read()
        self.sources.append(source)
        self.open = True

    def add_sheet(self, source: Source) -> None:
        used = {other.last_good.options.sheet for other in self.sources if other.content is source.content}
        sheet = next((sheet for sheet in source.sheets if sheet not in used), source.sheets[0])
        self.add(source.name, source.content, sheet=sheet)

    def remove(self, source: Source) -> None:
        self.sources = [other for other in self.sources if other is not source]
        self.open = bool(self.sources)

    def clear(self) -> None:
        self.sources, self.open, self.ticks = [], False, {}

    def reopen(self) -> None:
        self.open = True


def intake() -> Intake:
    return st.session_state.setdefault("_intake", Intake())
