"""The necessary relation as a Hasse diagram. Each class has its own row, so that names never overlap."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dor_core.analysis import Analysis
from dor_core.arrays import Floats
from dor_core.figures import style
from dor_core.figures.chart import Chart
from dor_core.figures.subset import subset
from dor_core.findings.order import PartialOrder, partial_order
from dor_core.findings.scope import on, on_filled, terms
from dor_core.wording import listed

_TIDIED = 60


def hasse_diagram(analysis: Analysis, node: str | None = None, *, units: Iterable[str] | None = None) -> Chart:
    part = subset(analysis, node, units)
    order = partial_order(part.square(part.results.necessary))
    x = _positions(order)
    lines = go.Scatter(
        x=[end for upper, lower in order.links for end in (x[upper], x[lower], None)],
        y=[end for link in order.links for end in (*link, None)],
        mode="lines",
        line={"color": style.GREY, "width": 1},
        hoverinfo="skip",
    )
    names = [" = ".join(members) for members in order.classes]
    hover = []
    for place, name in enumerate(names):
        below = listed(names[lower] for upper, lower in order.links if upper == place)
        hover.append(f"<b>{style.label(name, 80)}</b>" + f"<br>directly above {style.label(below, 120)}" * bool(below))
    marker = {"color": style.BLUE, "size": 12, "line": {"color": "white", "width": 1}}
    dots = go.Scatter(x=x, y=np.arange(len(x)), mode="markers", marker=marker, hovertext=hover, hoverinfo="text")
    figure = style.canvas(
        [lines, dots],
        40 + 28 * len(names),
        xaxis={"visible": False, "range": [-0.06, 1.06]},
        yaxis=style.row_axis([style.row_label(name) for name in names], showgrid=True),
    )
    passed = {lower for _, lower in order.links}
    tops = [unit for place, members in enumerate(order.classes) if place not in passed for unit in members]
    among = " among those shown" * bool(part.note)
    said = terms(analysis.study)
    title = f"Nobody{among} is surely above {listed(tops, 4)}{on(analysis, node)}{said.proviso}"
    note = (
        f"Follow the lines down: the upper end is never behind the lower, under any {said.any_weighting}"
        f"{said.regardless}. Where no downward path joins two dots, it depends. Names joined by = are always level."
    ) + on_filled(analysis, node, part.order)
    table = pd.DataFrame([(names[a], names[b]) for a, b in order.links], columns=["Upper", "Directly above"])
    return Chart(title, figure, table.set_index("Upper"), note + part.note)


def _positions(order: PartialOrder) -> Floats:
    """From 0 to 1 across. Each dot in turn moves to where lines pass least near other dots, and cross least."""
    rows = np.arange(len(order.classes))
    x = (0.5 + 0.618 * rows) % 1
    if not order.links or len(rows) > _TIDIED:
        return x
    upper, lower = np.array(order.links).T
    along = ((rows - upper[:, None]) / (lower - upper)[:, None]).clip(0, 1)
    link, row = np.nonzero((along > 0) & (along < 1))
    one, other = np.nonzero(np.triu((upper[:, None] < lower) & (upper < lower[:, None]), 1))
    top, bottom = np.maximum(upper[one], upper[other]), np.minimum(lower[one], lower[other])

    def at(trials: Floats, links: np.ndarray, heights: np.ndarray) -> Floats:
        share = along[links, heights]
        return (1 - share) * trials[:, upper[links]] + share * trials[:, lower[links]]

    options = np.linspace(0, 1, 17)
    for dot in np.tile(rows, 4):
        trials = np.where(rows == dot, options[:, None], x)
        own = (upper == dot) | (lower == dot)
        near, pairs = own[link] | (row == dot), own[one] | own[other]
        grazes = np.exp(-(((at(trials, link[near], row[near]) - trials[:, row[near]]) / 0.07) ** 2))
        above, below = (at(trials, one[pairs], y[pairs]) - at(trials, other[pairs], y[pairs]) for y in (top, bottom))
        slant = (trials[:, upper[own]] - trials[:, lower[own]]) ** 2
        x = trials[(6 * grazes.sum(axis=1) + (above * below < -1e-12).sum(axis=1) + slant.sum(axis=1)).argmin()]
    return x
