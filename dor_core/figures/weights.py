"""What the judgements imply about the weights."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dor_core import findings
from dor_core.analysis import Analysis
from dor_core.figures import style
from dor_core.figures.chart import Chart
from dor_core.findings.profile import real_unit
from dor_core.findings.scope import branch
from dor_core.wording import amount, counted, listed

_COLUMNS = {"mean": "Average", "likely_from": "Likely from", "likely_to": "Likely to", "least": "Least", "most": "Most"}
_READING = (
    "The dot is the average over the weightings that fit, the bar holds 95% of them, and the line runs to the exact "
    "limits."
)
_ROWS, _PAIRS = 40, 15


def importance(analysis: Analysis, node: str | None = None, *, indicators: bool = False) -> Chart:
    """The share of the whole that goes to each child of the node or, with `indicators`, to each indicator under it."""
    table = findings.importances(analysis, node)
    table = table[~table["is_pillar"] if indicators else table["parent"] == branch(analysis, node).name]
    table = table.sort_values("mean", ascending=False, kind="stable")
    shown, top = table.head(_ROWS), table.iloc[0]
    across = {"title": "Share of the whole", "tickformat": ".1~%", "rangemode": "tozero"}
    figure = _ranges(shown, [style.two_lines(title) for title in shown["title"]], ".1%", across, 34)
    # A lead that the draws cannot tell from chance is no finding.
    errors = (table["likely_to"] - table["likely_from"]) / max(analysis.convergence.effective_samples, 1) ** 0.5
    level = table["title"][top["mean"] - table["mean"] <= errors + errors.iloc[0] + 1e-9]
    if len(level) > 1:
        who = f"All {len(level)}" if len(level) == len(table) > 2 else listed(level, 4)
        title = f"{who} count about the same on average, {table['mean'].head(len(level)).mean():.0%} each"
    elif top["most"] - top["least"] > 0.995:
        # The lead then comes from the tree's shape or from a hint, and nothing rules out its reverse.
        title = f"Which counts most is open: {top['title']} averages {top['mean']:.0%}, but may have any share"
    elif top["most"] - top["least"] < 0.005:
        title = f"{top['title']} counts most, at {top['mean']:.0%}"
    else:
        title = f"{top['title']} counts most on average ({top['mean']:.0%}); "
        title += f"the judgements allow {top['least']:.0%} to {top['most']:.0%}"
    note = _READING + f" Shown: the first {_ROWS} of {len(table)}." * (len(table) > _ROWS)
    if table["is_pillar"].any():
        note += " Where the judgements say little, a pillar with more indicators gets a larger share."
    return Chart(title, figure, table.set_index("title")[list(_COLUMNS)].rename(columns=_COLUMNS).rename_axis(""), note)


def interactions(analysis: Analysis, node: str | None = None) -> Chart:
    table = findings.interactions(analysis, node)
    shown = table.head(_PAIRS)
    names = [f"{style.label(row.first, 26)}<br>and {style.label(row.second, 24)}" for row in shown.itertuples()]
    across = {"title": "← overlap · reinforce →", "zeroline": True, "zerolinecolor": style.GREY}
    sure = table[(table["least"] > 1e-8) | (table["most"] < -1e-8)]
    title = "The judgements prove no interaction: each pair may also have none"
    if len(sure):
        top = sure.iloc[0]
        verb = "reinforce each other" if top["mean"] > 0 else "partly stand in for each other"
        title = f"{top['first']} and {top['second']} surely {verb}"
        title += f"; {counted(len(sure), 'pair')} surely interact" * (len(sure) > 1)
    note = "To the right, doing well on both counts extra; to the left, one partly stands in for the other. " + _READING
    note += f" Shown: the strongest {_PAIRS} of {len(table)} pairs." * (len(table) > _PAIRS)
    numbers = table.set_index(["first", "second"]).rename(columns=_COLUMNS).rename_axis(["Indicator", "With"])
    return Chart(title, _ranges(shown, names, "+.3f", across, row_height=38), numbers, note)


def value_curve(analysis: Analysis, indicator: str) -> Chart:
    """The marginal value function with its 95% band, over the indicator's observed range in real units."""
    curve, leaf = findings.value_curve(analysis, indicator), analysis.study.criteria.find(indicator)
    x, unit, filled = curve.index.to_numpy(), real_unit(analysis, indicator), analysis.prepared.filled[indicator]
    band = go.Scatter(
        x=np.r_[x, x[::-1]],
        y=np.r_[curve["likely_to"], curve["likely_from"][::-1]],
        fill="toself",
        fillcolor=style.BLUE_BAND,
        mode="none",
        hoverinfo="skip",
    )
    line = go.Scatter(
        x=x, y=curve["mean"], mode="lines", line_color=style.BLUE, hovertemplate="%{x:,.4~r}: %{y:.3f}<extra></extra>"
    )
    observed = analysis.prepared.raw[indicator][~filled].drop_duplicates()
    tick = {"symbol": "line-ns-open", "color": style.GREY}
    rug = go.Scatter(x=observed, y=np.zeros(len(observed)), mode="markers", marker=tick, hoverinfo="skip")
    figure = style.canvas(
        [band, line, rug],
        240,
        xaxis={"title": style.label(unit or leaf.title, 44)},
        yaxis={"title": "Adds to the score", "rangemode": "tozero"},
    )
    worst, best = (x[-1], x[0]) if leaf.better == "lower" else (x[0], x[-1])
    title = f"{leaf.title}: going from {amount(worst)} to {amount(best)} adds about {curve['mean'].max():.2g}"
    if worst == best:
        title = f"{leaf.title} is {amount(best)} throughout, so it sets nobody apart"
    return Chart(title, figure, curve.rename(columns=_COLUMNS).rename_axis(leaf.title + f" ({unit})" * bool(unit)))


def value_curves(analysis: Analysis, indicators: Iterable[str]) -> list[Chart]:
    """On one vertical scale, so that a steep curve is one that counts."""
    charts = [value_curve(analysis, indicator) for indicator in indicators]
    top = max((chart.table[_COLUMNS["likely_to"]].max() for chart in charts), default=0) or 1
    for chart in charts:
        chart.figure.update_yaxes(range=[-0.04 * top, 1.04 * top])
    return charts


def _ranges(rows: pd.DataFrame, names: list[str], form: str, across: dict, row_height: int = 28) -> go.Figure:
    places = np.arange(len(rows))
    hover = [
        f"{name}<br>Average {row.mean:{form}}<br>Likely {row.likely_from:{form}} to {row.likely_to:{form}}"
        f"<br>Limits {row.least:{form}} to {row.most:{form}}"
        for name, row in zip(names, rows.itertuples(), strict=True)
    ]

    def bar(low: str, high: str, width: float, colour: str) -> go.Bar:
        size = rows[high] - rows[low]
        return go.Bar(
            base=rows[low], x=size, y=places, orientation="h", width=width, marker_color=colour, hoverinfo="skip"
        )

    dot = {"color": style.BLUE, "size": 10, "line": {"color": "white", "width": 1}}
    traces = [
        bar("least", "most", 0.07, style.GREY),
        bar("likely_from", "likely_to", 0.55, style.BLUE_BAND),
        go.Scatter(x=rows["mean"], y=places, mode="markers", marker=dot, hovertext=hover, hoverinfo="text"),
    ]
    layout = {"xaxis": across | {"showgrid": True}, "yaxis": style.row_axis(names), "barmode": "overlay"}
    return style.canvas(traces, 80 + row_height * len(rows), **layout)
