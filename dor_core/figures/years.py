"""Scores and ranks over time, and the change between two years."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dor_core.analysis import Analysis
from dor_core.analysis.years import Change
from dor_core.errors import DorError
from dor_core.figures import style
from dor_core.figures.chart import Chart
from dor_core.figures.choropleth import COLOUR_BAR, shaded_map
from dor_core.figures.rings import mark_on_map
from dor_core.figures.timelines import COLOURS, band, lines, time_axis
from dor_core.findings import years
from dor_core.findings.scope import on, results_on, terms
from dor_core.findings.years import score, signed
from dor_core.wording import counted, listed, ordinal, span

OVER_TIME = {
    "value": "Score",
    "value_from": "Likely score from",
    "value_to": "Likely score to",
    "rank": "Rank among the same units",
    "rank_from": "Likely rank from",
    "rank_to": "Likely rank to",
    "rank_in_period": "Rank among all of that year",
    "filled": "Rests on filled values",
}
_ENDS, _INDICATORS = 10, 12
# A step on either side of zero, so that a small fall is not lost among large rises.
# None is among `style.ON_DARK`, which would turn the strongest blue as pale as the weakest.
_SHADES = ((0, "#A34700"), (0.499, "#F6C77E"), (0.5, "#FFFFFF"), (0.501, "#D8EBF8"), (0.75, style.SKY), (1, "#0A5494"))
_LOOKS = {
    years.SURELY_UP: (style.BLUE, "circle"),
    years.PROBABLY_UP: (style.BLUE, "circle-open"),
    years.UNCLEAR: (style.GREY, "square-open"),
    years.SAME: (style.GREY, "square"),
    years.PROBABLY_DOWN: (style.RED, "diamond-open"),
    years.SURELY_DOWN: (style.RED, "diamond"),
}


def score_trend(analysis: Analysis, units: Sequence[str], node: str | None = None) -> Chart:
    """Each unit's score in every year, with its likely range. The title is about the first."""
    rows, periods = _over_time(analysis, units, node), results_on(analysis, node).years.periods
    figure = style.canvas(
        lines(rows, periods, "value"),
        320,
        xaxis=time_axis(periods),
        yaxis={"title": {"text": "Score"}},
        showlegend=len(units) > 1,
    )
    own, note = rows.loc[units[0]], _how_to_read(analysis, rows)
    title = _course(f"The score of {units[0]}{on(analysis, node, year=False)}", own.value.map(score))
    starts = _class_starts(analysis, node)
    for name, start in starts[starts.between(rows.value_from.min(), rows.value_to.max())].items():
        label = {"text": style.label(name), "textposition": "start", "yanchor": "bottom", "font": {"size": 11}}
        figure.add_hline(start, line={"color": style.GREY, "width": 1, "dash": "dot"}, label=label)
    note += " A dotted line marks where a class starts." * bool(figure.layout.shapes)
    return Chart(title, figure, _numbers(analysis, rows), note)


def rank_trend(analysis: Analysis, units: Sequence[str], node: str | None = None) -> Chart:
    """As `score_trend`, for the rank against the same units in every year."""
    rows, over_time = _over_time(analysis, units, node), results_on(analysis, node).years
    first, last = (int(end) for end in rows[["rank", "rank_from", "rank_to"]].stack().agg(["min", "max"]))
    axis = style.rank_axis(last, first)
    figure = style.canvas(
        lines(rows, over_time.periods, "rank"),
        320,
        xaxis=time_axis(over_time.periods),
        yaxis=axis | {"range": axis["range"][::-1]},
        showlegend=len(units) > 1,
    )
    own, noun = rows.loc[units[0]], analysis.study.noun
    title = _course(f"The rank of {units[0]}{on(analysis, node, year=False)}", own["rank"].map(ordinal))
    title += f" (likely {span(own.rank_from.iloc[-1], own.rank_to.iloc[-1])})"
    note = _how_to_read(analysis, rows)
    if not len(over_time.peers):
        note += f" Under two {noun[1]} have a score in every year, so each year ranks its own: compare with care."
    elif len(over_time.peers) < len(analysis.study.data.alternatives):
        note += (
            f" Ranks are against the {counted(len(over_time.peers), *noun)} with a score in every year, so that a "
            "newcomer pushes nobody down. They can differ from a single year's ranking."
        )
    return Chart(title, figure, _numbers(analysis, rows), note)


def risers_and_fallers(analysis: Analysis, change: Change) -> Chart:
    """The change of score with its likely range. A long list is cut to its two ends; the table has everyone."""
    table, said = change.table, years.verdicts(change)
    shown = table if len(table) <= 3 * _ENDS else table.iloc[np.r_[:_ENDS, -_ENDS:0]]
    shown = shown.assign(row=range(len(shown)), hover=_hover(change)[shown.index])
    traces: list[Any] = [
        go.Bar(
            base=shown.change_from.tolist(),
            x=(shown.change_to - shown.change_from).tolist(),
            y=shown.row.tolist(),
            orientation="h",
            width=0.5,
            marker={"color": [style.BLUE_BAND if gain > 0 else style.ORANGE_BAND for gain in shown.change]},
            hoverinfo="skip",
            showlegend=False,
        )
    ]
    for verdict, (colour, symbol) in _LOOKS.items():
        if len(rows := shown[said[shown.index] == verdict]):
            marker = {"color": colour, "symbol": symbol, "size": 9, "line": {"width": 1.5, "color": colour}}
            points = {"x": rows.change.tolist(), "y": rows.row.tolist(), "customdata": list(rows.index)}
            hover = {"hovertext": rows.hover.tolist(), "hoverinfo": "text"}
            traces.append(go.Scatter(mode="markers", marker=marker, name=verdict, **points, **hover))
    labels = [style.row_label(unit + " †" * bool(filled)) for unit, filled in shown.filled.items()]
    across = {"title": {"text": "Change of score"}, "side": "top", "rangemode": "tozero"}
    figure = style.canvas(
        traces,
        110 + 21 * len(shown),
        xaxis=across | {"zeroline": True, "zerolinecolor": style.GREY},
        yaxis=style.row_axis(labels),
        showlegend=True,
    )
    note = f"The mark is the change under the average weighting. The bar holds 95% of {terms(analysis.study).drawn}."
    note += " † rests on values that were filled in." * bool(shown.filled.any())
    if len(shown) < len(table):
        line = {"color": style.GREY, "width": 1, "dash": "dot"}
        figure.add_shape(type="line", xref="paper", x0=0, x1=1, y0=_ENDS - 0.5, y1=_ENDS - 0.5, line=line)
        note += f" Shown: the {_ENDS} at either end of {counted(len(table), *analysis.study.noun)}."
    return Chart(_ends(analysis, change), figure, years.change_table(analysis, change), note)


def change_map(analysis: Analysis, change: Change) -> Chart:
    """Each area carries its unit's name as `customdata`."""
    table, said = change.table, years.verdicts(change)
    reach = float(table.change.abs().max()) or 1.0
    ticks = {"tickvals": [-reach, 0, reach], "ticktext": [signed(-reach), "No change", signed(reach)]}
    colours = {"colorscale": _SHADES, "cmin": -reach, "cmax": reach, "colorbar": COLOUR_BAR | ticks}
    figure, drawn, note = shaded_map(analysis.study, table.change, _hover(change), colours)
    unclear = [unit for unit in drawn if said[unit] == years.UNCLEAR]
    mark_on_map(figure, analysis.study, unclear)
    noun = analysis.study.noun
    up, how_up = _how_many(said, years.SURELY_UP, years.PROBABLY_UP)
    down, how_down = _how_many(said, years.SURELY_DOWN, years.PROBABLY_DOWN)
    title = f"{counted(up, *noun) if up else f'No {noun[0]}'} {how_up} improved{years.during(analysis, change)}"
    legend = "Blue is a higher score and orange a lower one, under the average weighting."
    legend += " A ring marks no clear change." * bool(unclear)
    table = years.change_table(analysis, change)
    return Chart(f"{title}, and {down or 'none'} {how_down} fell back", figure, table, f"{legend} {note}".strip())


def contributions(analysis: Analysis, change: Change, unit: str | None = None) -> Chart:
    """What each indicator added to the unit's score, or to the mean score of all."""
    parts = results_on(analysis, change.node).years.contributions(change, [unit] if unit else None).mean()
    parts.index = [analysis.study.criteria.find(name).title for name in parts.index]
    parts = parts.sort_values(ascending=False, kind="stable")
    shown = parts.iloc[np.sort(np.argsort(-parts.abs().to_numpy(), kind="stable")[:_INDICATORS])]
    bars = go.Bar(
        x=shown.tolist(),
        y=list(range(len(shown))),
        orientation="h",
        width=0.6,
        marker_color=[style.BLUE if part > 0 else style.ORANGE for part in shown],
        hovertext=list(map(signed, shown)),
        hoverinfo="text",
    )
    figure = style.canvas(
        [bars],
        80 + 28 * len(shown),
        xaxis={"title": {"text": "Part of the change of score"}, "zeroline": True, "zerolinecolor": style.GREY},
        yaxis=style.row_axis([style.row_label(name) for name in shown.index]),
    )
    whose, largest = unit or f"the average {analysis.study.noun[0]}", int(parts.abs().to_numpy().argmax())
    title = f"{parts.index[largest]} did most to {'raise' if parts.iloc[largest] > 0 else 'lower'} the score of {whose}"
    if not parts.any():
        title = f"No indicator moved the score of {whose}"
    note = f"The parts add up to the change under the average weighting, {signed(parts.sum())}."
    note += f" Shown: the {_INDICATORS} largest of {len(parts):,}." * (len(shown) < len(parts))
    table = parts.rename_axis("Indicator").to_frame("Part of the change")
    return Chart(title + years.during(analysis, change), figure, table, note)


def field(analysis: Analysis, change: Change) -> Chart:
    """How far apart the same units' scores lie in each year."""
    over_time, noun = results_on(analysis, change.node).years, analysis.study.noun
    scores = over_time.averages.value.unstack("period").reindex(columns=list(over_time.periods))
    scores = scores.loc[over_time.peers] if len(over_time.peers) else scores
    table = scores.quantile([0, 0.25, 0.5, 0.75, 1]).T
    table.columns = ["Lowest", "Lower quarter", "Middle", "Upper quarter", "Highest"]
    table["Spread (standard deviation)"] = scores.std(ddof=0)
    axis = time_axis(over_time.periods)
    middle = table.Middle.rename("value").to_frame().assign(value_from=table["Lower quarter"], filled=False)
    middle["value_to"] = table["Upper quarter"]
    traces = band(over_time.periods, table.Lowest, table.Highest, style.SKY)
    traces += lines(pd.concat({f"The middle {noun[0]}": middle}), over_time.periods, "value", ends="middle half")
    figure = style.canvas(traces, 320, xaxis=axis, yaxis={"title": {"text": "Score"}})
    who = f"the {counted(len(scores), *noun)} with a score in every year" if len(over_time.peers) else "those ranked"
    note = (
        f"Under the average weighting, for {who}. The line is the middle one, the inner band holds the middle half, "
        "and the outer band all. The spread is the standard deviation."
    )
    finding = years.field_sentence(analysis, change).rstrip(".")
    return Chart(finding + years.during(analysis, change), figure, table.rename_axis("Year"), note)


def _over_time(analysis: Analysis, units: Sequence[str], node: str | None) -> pd.DataFrame:
    """By unit, in the order given, and then by period."""
    over_time = results_on(analysis, node).years
    if not 0 < len(units) <= len(COLOURS):
        raise DorError(f"A chart can follow 1 to {len(COLOURS)} {analysis.study.noun[1]}. Choose that many.")
    return pd.concat({unit: over_time.of(unit) for unit in units}, names=["unit", "period"])


def _class_starts(analysis: Analysis, node: str | None) -> pd.Series:
    """The score at which each class but the last starts, under the average weighting."""
    classes = results_on(analysis, node).classes
    if classes is None or classes.definition.sizes:
        return pd.Series(dtype=float)
    return pd.Series(classes.thresholds.mean(axis=0) * analysis.problem.unit, list(classes.names[:-1]))


def _numbers(analysis: Analysis, rows: pd.DataFrame) -> pd.DataFrame:
    return rows.rename(columns=OVER_TIME).rename_axis([analysis.study.noun[0], "Year"])


def _course(subject: str, values: pd.Series) -> str:
    last = f"{values.iloc[-1]} in {values.index[-1]}"
    if len(values) == 1:
        return f"{subject} is known for one year only: {last}"
    return f"{subject} went from {values.iloc[0]} in {values.index[0]} to {last}"


def _how_to_read(analysis: Analysis, rows: pd.DataFrame) -> str:
    note = f"The line is under the average weighting. The band holds 95% of {terms(analysis.study).drawn}."
    return note + " An open diamond rests on values that were filled in." * bool(rows.filled.any())


def _ends(analysis: Analysis, change: Change) -> str:
    gains, during = change.table.change, years.during(analysis, change)
    top, bottom = years.at_the_top(gains), years.at_the_top(-gains)
    best = f"{listed(top, 3)} gained the most" if gains.iloc[0] > 0 else f"No {analysis.study.noun[0]} gained"
    if gains.iloc[-1] < 0:
        return f"{best}{during}, and {listed(bottom, 3)} lost the most"
    if len(top) == len(gains):
        return f"Every {analysis.study.noun[0]} gained the same{during}" if gains.iloc[0] else best + during
    return f"{best}{during}, and {listed(bottom, 3)} {'the least' if gains.iloc[-1] else 'nothing'}"


def _how_many(verdicts: pd.Series, sure: str, probable: str) -> tuple[int, str]:
    """The units that have either verdict, and the adverb that is true of them."""
    counts = {"surely": int((verdicts == sure).sum()), "probably": int((verdicts == probable).sum())}
    return sum(counts.values()), " or ".join(word for word, count in counts.items() if count) or "clearly"


def _hover(change: Change) -> pd.Series:
    said = years.verdicts(change)
    texts = [
        f"<b>{style.label(unit)}</b>: {said[unit]}<br>Score {signed(row.change)} "
        f"(likely {signed(row.change_from)} to {signed(row.change_to)})"
        f"<br>From {ordinal(row.rank_before)} to {ordinal(row.rank_after)}"
        + ("<br>Rests on filled values" if row.filled else "")
        for unit, row in zip(change.table.index, change.table.itertuples(), strict=True)
    ]
    return pd.Series(texts, change.table.index)
