"""A figure together with its finding and its numbers."""

import re
from dataclasses import dataclass
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from dor_core.figures.style import label

CONFIG: dict[str, Any] = {
    # Plotly fetches a base map even when it is given its own shapes. This hands it an empty one.
    "topojsonURL": 'data:application/json,{"type":"Topology","objects":{},"arcs":[]}#',
    "displaylogo": False,
    "displayModeBar": False,
    "scrollZoom": False,
    "responsive": True,
}
"""For every place that draws a figure, so that none asks for anything outside."""

_FORMULA_START = re.compile(r'(?:^|[;\t])(?=[\s"]*[=+\-@])')


@dataclass(frozen=True, eq=False)
class Chart:
    """`title` states the finding and `note` says how to read the figure. Both are plain text, not yet escaped."""

    title: str
    figure: go.Figure
    table: pd.DataFrame
    note: str = ""

    def to_csv(self) -> str:
        return csv_text(self.table)

    def show(self) -> None:
        """Draw the figure under its title, in a notebook or a browser."""
        figure = go.Figure(self.figure)
        title = {"text": label(self.title), "font_size": 14, "x": 0, "y": 1, "yanchor": "top", "pad_t": 10}
        figure.update_layout(title=title, margin_t=(figure.layout.margin.t or 0) + 40)
        figure.show(config=CONFIG)

    def _ipython_display_(self) -> None:
        self.show()


def csv_text(table: pd.DataFrame) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    table = table.map(_inert).rename(index=_inert, columns=_inert)
    return table.rename_axis(index=_inert, columns=_inert).to_csv(lineterminator="\n")


def _inert(cell: object) -> object:
    if not isinstance(cell, str):
        return cell
    # A spreadsheet set to another separator ignores our quotes, so a cell may start after a line break, ; or tab.
    line = " ".join(cell.splitlines())
    return _FORMULA_START.sub(r"\g<0>'", line)
