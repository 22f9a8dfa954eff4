"""Figures about one unit, or two."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dor_core import findings
from dor_core.analysis import Analysis
from dor_core.errors import DorError
from dor_core.figures import style
from dor_core.figures.chart import Chart
from dor_core.figures.ranks import RANK_COLUMNS, range_traces
from dor_core.findings.profile import FILLED, marked
from dor_core.findings.scope import about, on, results_on, terms, when, within
from dor_core.wording import amount, listed, ordinal, percent, short_span

_ROWS, _WIDTH = 16, 36


def rank_distribution(analysis: Analysis, unit: str, node: str | None = None) -> Chart:
    """One unit's rank acceptability."""
    shares = results_on(analysis, node).among([unit]).rank_acceptability.iloc[0]
    taken = shares[shares > 0]
    bars = go.Bar(
        x=taken.index,
        y=taken,
        width=0.85 if len(shares) < 60 else 1,
        marker={"color": style.BLUE, "line_width": 0},
        hovertemplate="Rank %{x}: %{y:.1%}<extra></extra>",
    )
    first, last = (1, len(shares)) if len(shares) <= 40 else (taken.index[0] - 2, taken.index[-1] + 2)
    across = style.rank_axis(min(last, len(shares)), first=max(first, 1), showgrid=False)
    figure = style.canvas([bars], 240, xaxis=across, yaxis={"tickformat": ".1~%", "title": "Share of weightings"})
    title = f"{unit} is most often {ordinal(taken.idxmax())}{on(analysis, node)}"
    title += f", in {percent(taken.max())} of {terms(analysis.study).drawn}"
    return Chart(title, figure, taken.rename_axis("Rank").to_frame(unit))


def profile_pillars(analysis: Analysis, unit: str, node: str | None = None) -> Chart:
    table = findings.pillar_ranks(analysis, unit, node)
    names = [
        f"{style.row_label(row.title)}<br>{ordinal(row.rank)} (likely {short_span(row.rank_from, row.rank_to)})"
        for row in table.itertuples()
    ]
    figure = style.canvas(
        range_traces(table, [style.label(title) for title in table["title"]], np.arange(len(table)) == 0),
        max(240, 70 + 42 * len(table)),
        xaxis=style.rank_axis(len(analysis.overall.units)),
        yaxis=style.row_axis(names),
    )
    below = table.iloc[1:] if len(table) > 1 else table
    best, worst = below["rank"].min(), below["rank"].max()
    at_best, at_worst = (listed(below["title"][below["rank"] == rank], 2) for rank in (best, worst))
    title = f"{unit} does best on {at_best} ({ordinal(best)}) and worst on {at_worst} ({ordinal(worst)})"
    if best == worst:
        title = f"{unit} is {ordinal(best)} on {'every pillar' if len(below) > 1 else at_best}"
    title += when(analysis, node)
    numbers = table.set_index("title")[list(RANK_COLUMNS)].rename(columns=RANK_COLUMNS).rename_axis("Level")
    return Chart(title, figure, numbers, "The dot is the rank; the bar is its likely range (95% of the weightings).")


def profile_indicators(analysis: Analysis, unit: str, node: str | None = None) -> Chart:
    """The unit against all others on each indicator alone. A long list is cut to its two ends."""
    table, count = findings.indicator_standing(analysis, unit, node), len(analysis.overall.units)
    shown = _both_ends(table)
    hover = [
        f"<b>{style.label(row.title)}</b><br>{style.label(marked(row.value, row.filled, row.unit))}"
        f"<br>{ordinal(row.rank)} of {count:,}; median {amount(row.median)}; {row.better} is better"
        for row in shown.itertuples()
    ]
    names = [
        f"{style.row_label(row.title, _WIDTH)}<br>"
        + style.label(marked(row.value, row.filled, row.unit if len(row.unit) <= 18 else None))
        for row in shown.itertuples()
    ]
    ticks = {"tickvals": [-1, 0, 1], "ticktext": ["Worst", "Middle", "Best"], "range": [-1.05, 1.05]}
    across = ticks | {"title": f"Place among the {style.label(analysis.study.noun[1], 20)}"}
    figure = _signed_bars(shown["edge"], shown["filled"], names, hover, across)
    strong = int((table["edge"] > 0).sum())
    title = f"{unit} is in the better half on {strong} of {len(table)} indicator{'s' * (len(table) > 1)}"
    title += within(analysis, node) + when(analysis, node)
    note = "Each indicator on its own, whatever its weight." + _cut_note(shown, table, shown["filled"])
    columns = {"value": "Value", "unit": "Unit", "median": "Median", "better": "Better", "rank": "Rank"}
    columns |= {"filled": "Filled in"}
    numbers = table.set_index("title")[list(columns)].rename(columns=columns).rename_axis("Indicator")
    return Chart(title, figure, numbers, note)


def gap(analysis: Analysis, first: str, second: str, node: str | None = None) -> Chart:
    """What each indicator adds to the first unit's lead over the second."""
    duel = findings.duel(analysis, first, second, node)
    table = duel.contributions
    shown = _both_ends(table)
    sides = [
        (marked(row.first, row.first_filled), marked(row.second, row.second_filled), row) for row in shown.itertuples()
    ]
    names = [f"{style.row_label(row.title, _WIDTH)}<br>{one} v {other}" for one, other, row in sides]
    hover = [
        f"<b>{style.label(row.title)}</b> {style.label(row.unit)}<br>{style.label(first)}: {one}<br>"
        f"{style.label(second)}: {other}<br>Adds {row.contribution:+.3g} to the gap"
        for one, other, row in sides
    ]
    filled = shown["first_filled"] | shown["second_filled"]
    figure = _signed_bars(shown["contribution"], filled, names, hover, {"title": "Part of the gap in score"})
    figure.add_scatter(
        x=[end for row in shown.itertuples() for end in (row.likely_from, row.likely_to, None)],
        y=[end for place in range(len(shown)) for end in (place, place, None)],
        mode="lines",
        line={"color": style.GREY, "width": 2},
        hoverinfo="skip",
        showlegend=False,
    )
    for unit, colour in ((first, style.BLUE), (second, style.ORANGE)):
        figure.add_trace(style.key(f"Favours {style.label(unit, 48)}", colour))
    figure.update_layout(showlegend=True, height=figure.layout.height + 40)
    tiny = 1e-9 * analysis.problem.unit
    ends = ((first, table.iloc[0], 1), (second, table.iloc[-1], -1))
    helps = [f"{row['title']} does most for {unit}" for unit, row, sign in ends if sign * row["contribution"] > tiny]
    note = (
        f"All the parts add up to the gap under the average weighting, {round(duel.gap / tiny) * tiny:+.3g}; the lines "
        f"show their likely ranges (95%). Under each name: {first}'s value, then {second}'s."
    )
    columns = {"contribution": "Part of the gap", "likely_from": "Likely from", "likely_to": "Likely to"}
    columns |= {"first": f"Value: {first}", "second": f"Value: {second}", "unit": "Unit"}
    columns |= {"first_filled": f"Filled in: {first}", "second_filled": f"Filled in: {second}"}
    numbers = table.set_index("title")[list(columns)].rename(columns=columns).rename_axis("Indicator")
    title = "; ".join(helps) or f"No indicator that counts sets {first} and {second} apart"
    title = about(analysis, node, title)
    return Chart(title, figure, numbers, note + _cut_note(shown, table, filled))


def outcomes(analysis: Analysis, first: str, second: str, node: str | None = None) -> Chart:
    """Two weightings, one for each winner."""
    duel = findings.duel(analysis, first, second, node)
    if not duel.outcomes:
        raise DorError(f"There is only one outcome. {duel.verdict}")
    titles = {leaf.name: leaf.title for leaf in analysis.study.criteria.leaves}
    table = pd.DataFrame({f"{side.winner} wins": side.importance for side in duel.outcomes})
    shift = (table.iloc[:, 0] - table.iloc[:, 1])[duel.contributions.index].sort_values(ascending=False)
    shown = table.loc[_both_ends(shift).index]
    bars = [
        go.Bar(
            x=shown[column],
            y=np.arange(len(shown)),
            orientation="h",
            name=style.label(column, 54),
            marker_color=colour,
            hovertemplate="%{x:.1%}",
        )
        for column, colour in zip(shown, (style.BLUE, style.ORANGE), strict=True)
    ]
    figure = style.canvas(
        bars,
        120 + 34 * len(shown),
        xaxis={"tickformat": ".1~%", "title": "Weight in the whole", "showgrid": True},
        yaxis=style.row_axis([style.row_label(titles[name], _WIDTH) for name in shown.index]),
        showlegend=True,
    )
    key = shift.abs().idxmax()
    one, other = table.loc[key]
    title = f"The two differ most on {titles[key]}: {one:.1%} where {first} wins, {other:.1%} where {second} does"
    title = about(analysis, node, title)
    leads = ", ".join(f"{side.winner} by {abs(side.values.diff().iloc[1]):.2g}" for side in duel.outcomes)
    note = f"Each weighting has its winner: {leads}."
    rare = [side.winner for side in duel.outcomes if not side.typical]
    unlike = "so implausible" if analysis.study.inference == "fallible" else "so rare"
    note += "".join(f" The one for {unit} is {unlike} that no sampled weighting was like it." for unit in rare)
    note += " Each is the average of the weightings with that outcome." * (not rare)
    numbers = table.rename(index=titles)
    if analysis.study.model.kind != "weighted_sum":
        note += " They also differ in curves or interactions, which the downloaded numbers include."
        parameters = pd.DataFrame({f"{side.winner} wins": side.parameters for side in duel.outcomes})
        numbers = pd.concat([numbers, parameters.add_prefix("Parameter: ", axis=0)])
    return Chart(title, figure, numbers.rename_axis("Indicator"), note + _cut_note(shown, shift, []))


def _signed_bars(values: pd.Series, filled: pd.Series, names: list[str], hover: list[str], across: dict) -> go.Figure:
    bars = go.Bar(
        x=values,
        y=np.arange(len(values)),
        orientation="h",
        width=0.6,
        marker={
            "color": np.where(values > 0, style.BLUE, style.ORANGE),
            "pattern_shape": np.where(filled, "/", ""),
        },
        hovertext=hover,
        hoverinfo="text",
        showlegend=False,
    )
    across = across | {"showgrid": True, "zeroline": True, "zerolinecolor": style.GREY}
    return style.canvas([bars], 80 + 38 * len(values), xaxis=across, yaxis=style.row_axis(names))


def _both_ends(rows: pd.DataFrame) -> pd.DataFrame:
    return rows if len(rows) <= _ROWS else pd.concat([rows.iloc[: _ROWS // 2], rows.iloc[-_ROWS // 2 :]])


def _cut_note(shown: pd.DataFrame, table: pd.DataFrame, filled: pd.Series) -> str:
    cut = f" Shown: the {len(shown) // 2} at either end, of {len(table)} indicators." * (len(shown) < len(table))
    return cut + f" Hatched: a value was missing and has been {FILLED}." * any(filled)
