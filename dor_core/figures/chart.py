"""A figure together with its finding and its numbers."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from dor_core.figures.style import ON_DARK, TEMPLATE, label

CONFIG: dict[str, Any] = {
    # Plotly fetches a base map even when it is given its own shapes. This hands it an empty one.
    "topojsonURL": 'data:application/json,{"type":"Topology","objects":{},"arcs":[]}#',
    "displaylogo": False,
    "displayModeBar": False,
    "scrollZoom": False,
    "responsive": True,
}
"""For every place that draws a figure, so that none asks for anything outside."""

PICTURE_SCRIPT = Path(__file__).with_name("picture.js").read_text(encoding="utf-8")
"""It defines `savePicture`, for the dashboard and the reports."""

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

    @property
    def file_name(self) -> str:
        return file_stem(self.title)

    def picture(self, source: str) -> dict[str, Any]:
        """What `savePicture` needs besides the drawn figure."""
        words = {"name": self.file_name, "title": self.title, "note": self.note, "source": source}
        on_white = {dark: light for light, dark in ON_DARK.items()}
        return words | {"config": CONFIG, "template": TEMPLATE, "colours": on_white}

    def show(self) -> None:
        """Draw the figure under its title, in a notebook or a browser."""
        figure = go.Figure(self.figure)
        title = {"text": label(self.title), "font_size": 14, "x": 0, "y": 1, "yanchor": "top", "pad_t": 10}
        figure.update_layout(title=title, margin_t=(figure.layout.margin.t or 0) + 40)
        figure.show(config=CONFIG)

    def _ipython_display_(self) -> None:
        self.show()


def file_stem(text: str) -> str:
    return "-".join(re.findall(r"\w+", text.lower()))[:60].rstrip("-") or "dor"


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
