"""Where each unit ranks, and how far that could move."""

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dor_core.analysis import Analysis
from dor_core.figures import style
from dor_core.figures.chart import Chart
from dor_core.figures.subset import subset
from dor_core.findings.scope import on, results_on, terms
from dor_core.wording import counted, listed, ordinal, span

RANK_COLUMNS = {
    "rank": "Rank",
    "rank_from": "Likely from",
    "rank_to": "Likely to",
    "expected_rank": "Average rank",
    "value": "Score",
}
_ROWS, _COMPACT_ROWS = 30, 20


def ranking(
    analysis: Analysis,
    node: str | None = None,
    *,
    units: Iterable[str] | None = None,
    highlight: Iterable[str] = (),
    compact: bool = False,
    most: int | None = None,
) -> Chart:
    """The barycenter ranking with each unit's likely range. Without `units`, one longer than `most` is cut to its two
    ends and the `highlight`ed units; the table always has everyone. `compact` keeps each row to one short line."""
    results, plural = results_on(analysis, node), analysis.study.noun[1]
    table, marked = results.ranking, list(highlight)
    most = most or (_COMPACT_ROWS if compact else _ROWS)
    shown = ends_of(table, most, marked) if units is None else results.among(units).ranking
    names = [style.label(name, 26) if compact else style.row_label(name, 36) for name in numbered(shown)]
    is_marked = shown.index.isin(marked)
    axis = style.row_axis([f"<b>{name}</b>" if bold else name for name, bold in zip(names, is_marked, strict=True)])
    figure = style.canvas(
        range_traces(shown, [style.label(unit) for unit in shown.index], is_marked),
        70 + style.rows_height(axis, 19 if compact else 23),
        xaxis=style.rank_axis(len(table), side="top"),
        yaxis=axis,
    )
    for cut in np.flatnonzero(np.diff(table.index.get_indexer(shown.index)) > 1):
        line = {"color": style.GREY, "width": 1, "dash": "dot"}
        figure.add_shape(type="line", xref="paper", x0=0, x1=1, y0=cut + 0.5, y1=cut + 0.5, line=line)
    note = (
        "The dot is the rank under the average weighting (barycenter). The bar holds its likely ranks: those given "
        f"by at least 95% of {terms(analysis.study).drawn}."
    )
    if len(shown) < len(table):
        note += f" Shown: {len(shown)} of {len(table):,} {plural}; dotted lines mark the gaps."
    return Chart(_leaders(analysis, node), figure, rank_numbers(analysis, table), note)


def rank_spread(analysis: Analysis, node: str | None = None) -> Chart:
    """Every unit's likely range at once, for a ranking too long to label."""
    table, noun = results_on(analysis, node).ranking, analysis.study.noun[0]
    width = table["rank_to"] - table["rank_from"] + 1
    bars = go.Bar(
        x=np.arange(1, len(table) + 1),
        base=table["rank_from"] - 0.5,
        y=width,
        width=1,
        marker={"color": style.SKY, "line_width": 0},
        customdata=list(table.index),
        hovertext=rank_hover(table, [style.label(unit) for unit in table.index]),
        hoverinfo="text",
    )
    figure = style.canvas(
        [bars],
        320,
        xaxis=style.rank_axis(len(table), title={"text": "Place in the ranking"}, showgrid=False),
        yaxis=style.rank_axis(len(table), title={"text": "Likely ranks"}, range=[len(table) + 1, 0]),
    )
    typical = counted(int(width.quantile(0.5, "higher")), "place")
    title = f"A typical {noun}'s likely range{on(analysis, node)} covers {typical} of {len(table):,}"
    return Chart(title, figure, rank_numbers(analysis, table), "One bar for each; the taller, the less sure its rank.")


def expected_rank(analysis: Analysis, node: str | None = None, *, units: Iterable[str] | None = None) -> Chart:
    """The barycenter ranking beside the mean of the sampled ranks."""
    part, table = subset(analysis, node, units), results_on(analysis, node).ranking
    shown = table.loc[part.order]
    traces = range_traces(shown, [style.label(unit) for unit in part.order], [False] * len(shown))
    traces[0].showlegend, traces[1].name = False, "Rank under the average weighting"
    means = go.Scatter(
        x=shown["expected_rank"],
        y=list(range(len(shown))),
        mode="markers",
        marker={"color": style.RED, "symbol": "diamond-open", "size": 11, "line_width": 2},
        name="Average of its ranks",
        hovertemplate="Average rank %{x:.1f}<extra></extra>",
    )
    ends = shown[["rank", "rank_from", "rank_to", "expected_rank"]].to_numpy()
    figure = style.canvas(
        [*traces, means],
        120 + 23 * len(shown),
        xaxis=style.rank_axis(math.ceil(ends.max()), first=int(ends.min()), side="top"),
        yaxis=style.row_axis([style.row_label(name, 36) for name in numbered(shown)]),
        showlegend=True,
    )
    moved = int((table["expected_rank"].rank(method="min") != table["rank"])[part.order].sum())
    title = f"Ordering by average rank{on(analysis, node)} would move {moved or 'none'} of {part.counted}"
    note = "Two summaries of the same weightings: the barycenter's rank and the expected rank. The bar holds 95%."
    return Chart(title, figure, rank_numbers(analysis, shown), note + part.note)


def rank_numbers(analysis: Analysis, rows: pd.DataFrame) -> pd.DataFrame:
    return rows[list(RANK_COLUMNS)].rename(columns=RANK_COLUMNS).rename_axis(analysis.study.noun[0])


def rank_hover(rows: pd.DataFrame, names: list[str]) -> list[str]:
    return [
        f"<b>{name}</b><br>{ordinal(row.rank)}, likely {span(row.rank_from, row.rank_to)}"
        for name, row in zip(names, rows.itertuples(), strict=True)
    ]


def range_traces(rows: pd.DataFrame, names: list[str], marked: Iterable[bool]) -> list[go.Bar | go.Scatter]:
    """A bar and a dot for each row of a ranking, under escaped `names`."""
    marked, places = list(marked), list(range(len(rows)))
    shared = {"y": places, "hovertext": rank_hover(rows, names), "hoverinfo": "text", "customdata": list(rows.index)}
    bars = go.Bar(
        base=(rows["rank_from"] - 0.4).tolist(),
        x=(rows["rank_to"] - rows["rank_from"] + 0.8).tolist(),
        orientation="h",
        width=0.55,
        marker={"color": [style.ORANGE_BAND if on else style.BLUE_BAND for on in marked], "line_width": 0},
        **shared,
    )
    colours = [style.RED if on else style.BLUE for on in marked]
    dot = {"color": colours, "size": 9, "line": {"color": "white", "width": 1}}
    return [bars, go.Scatter(x=rows["rank"].tolist(), mode="markers", marker=dot, **shared)]


def numbered(rows: pd.DataFrame) -> list[str]:
    return [f"{rank}. {unit}" for unit, rank in rows["rank"].items()]


def ends_of(table: pd.DataFrame, most: int, marked: Iterable[str] = ()) -> pd.DataFrame:
    """The top and the bottom of a ranking, `most` rows in all, and the `marked` units besides."""
    if len(table) <= most:
        return table
    keep = table.index.isin(list(marked))
    keep[: most * 2 // 3] = keep[-(most // 3) :] = True
    return table[keep]


def _leaders(analysis: Analysis, node: str | None) -> str:
    table, where = results_on(analysis, node).ranking, on(analysis, node)
    first = table[table["rank"] == 1]
    if len(first) > 1:
        return f"{listed(first.index, 3)} share first place{where}"
    leader, worst = first.index[0], int(first["rank_to"].iloc[0])
    return f"{leader} ranks first{where}" + f", but could well be {ordinal(worst)}" * (worst > 1)
