"""What a topic gives to the report, the brief and the workbook. All text is plain: the templates escape it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import pandas as pd

from dor_core.analysis import Analysis
from dor_core.figures.chart import Chart
from dor_core.reports.sheets import Sheet
from dor_core.wording import amount


@dataclass(frozen=True)
class Note:
    """Small print."""

    text: str


@dataclass(frozen=True)
class Bullets:
    lines: Sequence[str]
    heading: str = ""


@dataclass(frozen=True, eq=False)
class Table:
    """The index is not shown. Numbers are rounded to about four figures, and a column in `numbers` is set like them."""

    rows: pd.DataFrame
    heading: str = ""
    numbers: Sequence[str] = ()
    headed: bool = True
    abreast: bool = False
    """Whether a long and narrow table runs in two columns."""
    grouped: bool = False
    """Whether the index holds a subheading for each row, to be printed where it changes."""

    def texts(self) -> list[list[str]]:
        """The headings, and then each row."""
        return [list(map(_text, row)) for row in (self.rows.columns, *self.rows.itertuples(index=False))]

    def are_numbers(self) -> list[bool]:
        return [name in self.numbers or pd.api.types.is_numeric_dtype(cells) for name, cells in self.rows.items()]


def _text(cell: object) -> str:
    if pd.isna(cell):
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return amount(cell) if isinstance(cell, float) else str(cell)


@dataclass(frozen=True, eq=False)
class Columns:
    """Blocks two abreast, where the screen is wide enough."""

    blocks: Sequence["Block"]


@dataclass(frozen=True, eq=False)
class Ranges:
    """For a slide: an editable chart with a bar for each row, whose columns are its start, its mark and its end."""

    rows: pd.DataFrame
    axis: str
    last_rank: int | None = None
    """The rows hold ranks up to this one. Without it they hold shares."""


Block = str | Note | Bullets | Table | Columns | Chart | Ranges
"""A string is a paragraph. The only `Chart` that a slide can take is a map."""


@dataclass(frozen=True, eq=False)
class Section:
    title: str
    blocks: Sequence[Block]
    appendix: bool = False


def _nothing(*_: object) -> tuple[()]:
    return ()


@dataclass(frozen=True)
class Topic:
    """Each function gives nothing for a study that the topic does not concern. `brief` also takes the unit.

    Each section of `slides` is one slide: a title that states a finding, over a few sentences and one short table.
    """

    report: Callable[[Analysis], Iterable[Section]] = _nothing
    brief: Callable[[Analysis, str], Iterable[Section]] = _nothing
    sheets: Callable[[Analysis], Iterable[Sheet]] = _nothing
    slides: Callable[[Analysis], Iterable[Section]] = _nothing
