"""What a topic gives to the report, the brief and the workbook. All text is plain: the templates escape it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import pandas as pd

from dor_core.analysis import Analysis
from dor_core.figures.chart import Chart
from dor_core.reports.sheets import Sheet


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


@dataclass(frozen=True, eq=False)
class Columns:
    """Blocks two abreast, where the screen is wide enough."""

    blocks: Sequence["Block"]


Block = str | Note | Bullets | Table | Columns | Chart
"""A string is a paragraph."""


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
