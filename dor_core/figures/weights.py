"""What the judgements imply about the weights."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dor_core import findings
from dor_core.analysis import Analysis
from dor_core.figures import style
from dor_core.figures.chart import Chart
from dor_core.findings.importance import share_on_top
from dor_core.findings.profile import real_unit
from dor_core.findings.scope import branch, judgements_of, terms, within
from dor_core.wording import amount, counted, graded, is_probable, listed

_COLUMNS = {"mean": "Average", "likely_from": "Likely from", "likely_to": "Likely to", "least": "Least", "most": "Most"}
_ROWS, _PAIRS, _WIDTH = 40, 12, 42


def importance(analysis: Analysis, node: str | None = None, *, indicators: bool = False, most: int = _ROWS) -> Chart:
    """The share of the whole that goes to each child of the node or, with `indicators`, to each indicator under it."""
    table = findings.importances(analysis, node)
    table = table[~table["is_pillar"] if indicators else table["parent"] == branch(analysis, node).name]
    table = table.sort_values("mean", ascending=False, kind="stable")
    shown = table.head(most)
    across = {"title": "Share of the whole", "tickformat": ".1~%", "rangemode": "tozero"}
    figure = _ranges(analysis, shown, [style.row_label(title, _WIDTH) for title in shown["title"]], ".1%", across)
    note = _how_to_read(analysis) + f" Shown: the first {most} of {len(table)}." * (len(table) > most)
    if table["is_pillar"].any() and _has_limits(analysis):
        note += " Where the judgements say little, a pillar with more indicators gets a larger share."
    numbers = table.set_index("title")[list(_COLUMNS)].rename(columns=_COLUMNS).rename_axis("")
    return Chart(_what_counts_most(analysis, table, within(analysis, node)), figure, numbers, note)


def _what_counts_most(analysis: Analysis, table: pd.DataFrame, where: str) -> str:
    top = table.iloc[0]
    if len(table) == 1:
        return f"{top['title']} stands alone{where}, with {top['mean']:.0%} of the whole"
    # A lead that the draws cannot tell from chance is no finding.
    errors = (table["likely_to"] - table["likely_from"]) / max(analysis.convergence.effective_samples, 1) ** 0.5
    level = table["title"][top["mean"] - table["mean"] <= errors + errors.iloc[0] + 1e-9]
    if len(level) > 1:
        each = f"{table['mean'][level.index].mean():.0%} each"
        if len(level) < len(table):
            return f"Which counts most{where} is open: {listed(level, 3)} have the highest averages, about {each}"
        who = f"All {len(level)}" if len(level) > 2 else listed(level)
        return f"{who} count about the same on average{where}, {each}"
    first, last = f"{top['likely_from']:.0%}", f"{top['likely_to']:.0%}"
    size = f"{top['mean']:.0%}" + f" (likely {first} to {last})" * (first != last)
    share = share_on_top(analysis, list(table.index))
    # Without judgements a lead comes from the tree's shape alone.
    if is_probable(share) and judgements_of(analysis.study):
        return f"{top['title']} {graded(share)} counts most{where}, at {size}"
    return f"Which counts most{where} is open: {top['title']} has the highest average, {size}"


def interactions(analysis: Analysis, node: str | None = None) -> Chart:
    table, where = findings.interactions(analysis, node), within(analysis, node)
    shown, said = table.head(_PAIRS), terms(analysis.study)
    names = [
        f"{style.row_label(row.first, _WIDTH)}<br>{style.row_label(f'and {row.second}', _WIDTH)}"
        for row in shown.itertuples()
    ]
    across = {"title": "← overlap · reinforce →", "zeroline": True, "zerolinecolor": style.GREY}
    sure = table[(table["least"] > 1e-8) | (table["most"] < -1e-8)]
    clear = table[(table["likely_from"] > 1e-8) | (table["likely_to"] < -1e-8)]
    title = f"No interaction{where} is clear: each pair could well have none"
    if len(found := sure if len(sure) else clear):
        top, word = found.iloc[0], "surely" if len(sure) else "very likely"
        verb = "reinforce each other" if top["mean"] > 0 else "partly stand in for each other"
        title = f"{top['first']} and {top['second']} {word} {verb}{where}{said.proviso if len(sure) else ''}"
        title += f"; {counted(len(found), 'pair')} {word} interact" * (len(found) > 1)
    note = "To the right, doing well on both counts extra; to the left, one partly stands in for the other. "
    note += _how_to_read(analysis) + f" Shown: the strongest {_PAIRS} of {len(table)} pairs." * (len(table) > _PAIRS)
    numbers = table.set_index(["first", "second"]).rename(columns=_COLUMNS).rename_axis(["Indicator", "With"])
    return Chart(title, _ranges(analysis, shown, names, "+.3f", across), numbers, note)


def _has_limits(analysis: Analysis) -> bool:
    """Estimates rule no weight out, so their exact limits would only stretch the axis."""
    return analysis.study.inference == "literal"


def _how_to_read(analysis: Analysis) -> str:
    said = terms(analysis.study)
    note = f"The dot is the average over {said.drawn}, and the bar holds 95% of them."
    return note + f" The line runs to the exact limits{said.proviso}." * _has_limits(analysis)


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
        xaxis={"title": "<br>".join(style.wrapped(unit or leaf.title, 44))},
        yaxis={"title": "Adds to the score", "rangemode": "tozero"},
    )
    worst, best = (x[-1], x[0]) if leaf.better == "lower" else (x[0], x[-1])
    if leaf.best:
        worst, best = curve["mean"].idxmin(), curve["mean"].idxmax()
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


def _ranges(analysis: Analysis, rows: pd.DataFrame, names: list[str], form: str, across: dict) -> go.Figure:
    places = np.arange(len(rows))
    hover = [
        f"{name}<br>Average {row.mean:{form}}<br>Likely {row.likely_from:{form}} to {row.likely_to:{form}}"
        + f"<br>Limits {row.least:{form}} to {row.most:{form}}" * _has_limits(analysis)
        for name, row in zip(names, rows.itertuples(), strict=True)
    ]

    def bar(low: str, high: str, width: float, colour: str) -> go.Bar:
        size = rows[high] - rows[low]
        return go.Bar(
            base=rows[low], x=size, y=places, orientation="h", width=width, marker_color=colour, hoverinfo="skip"
        )

    dot = {"color": style.BLUE, "size": 10, "line": {"color": "white", "width": 1}}
    traces = [
        *[bar("least", "most", 0.05, style.GREY)] * _has_limits(analysis),
        bar("likely_from", "likely_to", 0.55, style.BLUE_BAND),
        go.Scatter(x=rows["mean"], y=places, mode="markers", marker=dot, hovertext=hover, hoverinfo="text"),
    ]
    down = style.row_axis(names)
    layout = {"xaxis": across | {"showgrid": True}, "yaxis": down, "barmode": "overlay"}
    return style.canvas(traces, 80 + style.rows_height(down, 28), **layout)
