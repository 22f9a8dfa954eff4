"""What all figures share. Colours are Okabe and Ito's, and they read on a light and on a dark ground."""

import html
import textwrap
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import plotly.graph_objects as go

BLUE, ORANGE, GREEN, SKY, RED, GREY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#56B4E9",
    "#D55E00",
    "#8C8C8C",
)
BLUE_BAND, ORANGE_BAND, FAINT = "rgba(86,180,233,0.55)", "rgba(230,159,0,0.45)", "rgba(140,140,140,0.2)"
SEQUENTIAL = ((0, "#E3F0F9"), (0.5, "#5CB4E6"), (1, "#08457E"))
BY_RANK = ((0, "#08457E"), (0.5, "#5CB4E6"), (1, "#E3F0F9"))
DIVERGING = ((0, "#C77700"), (0.5, "#F3F1EC"), (1, BLUE))

ON_DARK = {"#08457E": "#E9F6FF", "#E3F0F9": "#22384A", "#5CB4E6": "#3C97D1", "#F3F1EC": "#2B333B"}
"""The scales' colours on a dark ground, where it is the light end that stands out."""

_FONT_SIZE, _LINE_SPACING, _LABEL_LINES, _AROUND_ROWS = 12, 1.3, 3, 60
CLEAR = "rgba(0,0,0,0)"
_AXIS = {"automargin": True, "fixedrange": True, "zeroline": False, "gridcolor": FAINT}
_LEGEND = {"orientation": "h", "x": 0, "xref": "container", "y": 0, "yref": "container", "yanchor": "bottom"}
_LEGEND |= {"itemclick": False, "itemdoubleclick": False}
# Named outright, because importing Streamlit swaps Plotly's default for a template of placeholder colours.
TEMPLATE = {"layout": {"font": {"family": "sans-serif", "size": _FONT_SIZE}, "xaxis": _AXIS, "yaxis": _AXIS}}


def label(text: object, most: int | None = None) -> str:
    """Escape users' text for Plotly, which obeys some HTML. `most` cuts it to that many characters."""
    line = " ".join(str(text).split())
    if most and len(line) > most:
        line = _shortened(line, most)
    return html.escape(line, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def _shortened(line: str, most: int) -> str:
    """Cut at the end: between words, where that wastes little room."""
    words = line[:most].rpartition(" ")[0]
    return f"{words if len(words) >= 0.6 * most else line[: most - 1]}…"


def row_label(text: object, width: int = 32) -> str:
    """A whole name, escaped, on as many lines as it needs. `canvas` makes the rows tall enough for them."""
    line = " ".join(str(text).split())
    # A very long name widens its lines a little before it adds more.
    width = max(width, min(len(line) // _LABEL_LINES + 6, width * 3 // 2))
    return "<br>".join(map(label, textwrap.wrap(line, width, max_lines=_LABEL_LINES + 1, placeholder="…")))


def canvas(traces: Iterable[Any], height: int, **layout: Any) -> go.Figure:
    """A figure with a clear ground, which leaves swiping to the page. It grows until its rows' labels stand apart."""
    height = max(height, _AROUND_ROWS + rows_height(layout.get("yaxis", {})))
    shared = {
        "template": TEMPLATE,
        "height": height,
        "margin": {"l": 8, "r": 12, "t": 8, "b": 8},
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "showlegend": False,
        "legend": _LEGEND,
        "hovermode": "closest",
        "dragmode": False,
    }
    return go.Figure(list(traces), shared | layout)


def rows_height(axis: dict[str, Any], least: int = 0) -> int:
    """The pixels that an axis's labels need, at `least` so many each."""
    lines = [str(text).count("<br>") + 1 for text in axis.get("ticktext", ())]
    # Each label is centred on its row, so two neighbours need half the lines of both.
    tightest = max(map(sum, pairwise([1, *lines, 1]))) / 2
    line_height = _LINE_SPACING * axis.get("tickfont", {}).get("size", _FONT_SIZE)
    return round(len(lines) * max(line_height * tightest + 3, least))


def on_dark(figure: go.Figure) -> go.Figure:
    """A copy in which the best and the most frequent still stand out."""
    figure = go.Figure(figure)
    for part in (figure.layout.coloraxis, *figure.data):
        if scale := getattr(part, "colorscale", None):
            part.colorscale = [(place, ON_DARK.get(colour, colour)) for place, colour in scale]
    return figure


def row_axis(labels: Sequence[str], **more: Any) -> dict[str, Any]:
    """Rows 0, 1, … from the top, under escaped `labels`. Numbered, so that rows with equal labels stay apart."""
    ticks = {"tickmode": "array", "tickvals": list(range(len(labels))), "ticktext": list(labels)}
    return ticks | {"range": [len(labels) - 0.5, -0.5], "showgrid": False, "ticklabelstandoff": 4} | more


def rank_step(places: int) -> int:
    """How many ranks lie between two ticks."""
    return next(step for step in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000) if places <= max(6 * step, 10))


def rank_axis(last: int, first: int = 1, **more: Any) -> dict[str, Any]:
    places = last - first + 1
    step = rank_step(places)
    ticks = [first, *(tick for tick in range(step, last + 1, step) if tick - first > 0.7 * step)]
    slack = 0.5 + places / 60
    axis = {"title": {"text": "Rank (1 is best)"}, "range": [first - slack, last + slack], "tickvals": ticks}
    return axis | {"showgrid": True, "zeroline": False, "tickangle": 0} | more


def key(name: str, colour: str, symbol: str = "square") -> go.Scatter:
    """An entry of the legend that draws nothing."""
    marker = {"color": colour, "symbol": symbol, "size": 12}
    return go.Scatter(x=[None], y=[None], mode="markers", marker=marker, name=name)


def wrapped(text: str, width: int) -> list[str]:
    """Up to four escaped lines, with no word split."""
    return [label(line) for line in textwrap.wrap(text, width, max_lines=4, placeholder="…", break_long_words=False)]
