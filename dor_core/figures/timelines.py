"""Lines over the years, each in the band of its likely range."""

import math
from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.colors import hex_to_rgb

from dor_core.figures import style
from dor_core.preparation.series import times
from dor_core.wording import amount

COLOURS = (style.BLUE, style.RED, style.GREEN, style.ORANGE, "#CC79A7", style.SKY)
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
_TICKS = 7


def time_axis(periods: Sequence[str]) -> dict[str, Any]:
    """Labelled back from the latest period, which the reader looks for first."""
    step = math.ceil(len(periods) / _TICKS)
    at, labels = times(periods)[::-step][::-1], [style.label(period) for period in periods[::-step][::-1]]
    return {"tickmode": "array", "tickvals": at.tolist(), "ticktext": labels, "showgrid": False}


def lines(rows: pd.DataFrame, periods: Sequence[str], column: str, ends: str = "likely") -> list[go.Scatter]:
    """`rows` are by name and period, with the column, its `_from` and `_to`, and `filled`. A missing year is a gap."""
    bands, traces = [], []
    for name, colour, dash in zip(rows.index.unique(0), cycle(COLOURS), cycle(_DASHES), strict=False):
        own = rows.loc[name].reindex(list(periods))
        middle, low, high = (own[column + end].astype(float) for end in ("", "_from", "_to"))
        filled = own.filled.eq(True)
        hover = [
            f"<b>{style.label(name)}</b>, {style.label(period)}: {amount(middle[period])}"
            f"<br>{ends} {amount(low[period])} to {amount(high[period])}"
            + ("<br>Rests on filled values" if filled[period] else "")
            for period in periods
        ]
        symbols, sizes = np.where(filled, "diamond-open", "circle"), np.where(filled, 10, 5)
        bands += band(periods, low, high, colour)
        traces.append(
            go.Scatter(
                x=times(periods).tolist(),
                y=[None if math.isnan(value) else value for value in middle],
                mode="lines+markers",
                name=style.label(name),
                line={"color": colour, "width": 2, "dash": dash},
                marker={"symbol": symbols.tolist(), "size": sizes.tolist(), "opacity": 1, "line_color": colour},
                hovertext=hover,
                hoverinfo="text",
            )
        )
    return bands + traces


def band(periods: Sequence[str], low: pd.Series, high: pd.Series, colour: str) -> list[go.Scatter]:
    """One shape for each unbroken run of years. Its outline keeps the range of a lone year in sight."""
    known, at = np.flatnonzero(low.notna()), times(periods)
    shade = "rgba({},{},{},0.2)".format(*hex_to_rgb(colour))
    return [
        go.Scatter(
            x=np.r_[at[run], at[run][::-1]].tolist(),
            y=np.r_[low.iloc[run], high.iloc[run][::-1]].tolist(),
            mode="lines",
            fill="toself",
            fillcolor=shade,
            line={"color": shade, "width": 6 if len(run) == 1 else 0},
            hoverinfo="skip",
            showlegend=False,
        )
        for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1)
    ]
