"""The classes on a map, and each unit's chance of each."""

import pandas as pd
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from dor_core.analysis import Analysis
from dor_core.analysis.classes import SETTLED, NodeClasses
from dor_core.figures import style
from dor_core.figures.chart import Chart
from dor_core.figures.choropleth import shaded_map
from dor_core.figures.rings import mark_on_map
from dor_core.figures.subset import READABLE
from dor_core.figures.timelines import time_axis
from dor_core.findings.classes import borderline, class_table
from dor_core.findings.scope import on, terms
from dor_core.preparation.series import times
from dor_core.wording import capital, counted, percent

# From blue to orange through a pale tint, which no reader takes for the grey of an area that is not ranked.
_SHADES = [[0, "#0A5494"], [1 / 3, style.SKY], [2 / 3, "#F6D58A"], [1, style.RED]]


def class_map(analysis: Analysis, classes: NodeClasses) -> Chart:
    """Each area carries its unit's name as `customdata`. The borderline ones have a ring."""
    table, colours, count = classes.table(), _colours(classes), len(classes.names)
    steps = [((place + end) / count, colour) for place, colour in enumerate(colours.values()) for end in (0, 1)]
    shading = {"colorscale": steps, "cmin": -0.5, "cmax": count - 0.5, "showscale": False}
    figure, drawn, note = shaded_map(analysis.study, table["class"].map(classes.place_of), _hover(classes), shading)
    for name, colour in colours.items():
        swatch = {"color": colour, "symbol": "square", "size": 12}
        figure.add_scattergeo(lon=[None], lat=[None], mode="markers", marker=swatch, name=style.label(name))
    mark_on_map(figure, analysis.study, [unit for unit in drawn if table.borderline[unit]], "Borderline")
    figure.update_layout(showlegend=True)
    best, last = (int((table["class"] == classes.names[end]).sum()) for end in (0, -1))
    title = (
        f"“{classes.names[0]}” holds {counted(best, *analysis.study.noun)}{on(analysis, classes.node)}, "
        f"and “{classes.names[-1]}” {last:,}"
    )
    legend = f"Classes are under the average weighting. A borderline one holds in under {SETTLED:.0%} of "
    legend += f"{terms(analysis.study).drawn}. {note}"
    return Chart(title, figure, class_table(analysis, classes, proved=False), legend.strip())


def class_chances(analysis: Analysis, classes: NodeClasses) -> Chart:
    """Best first. Of many units it shows those whose class is least sure; the table has everyone."""
    table, noun = classes.table(), analysis.study.noun
    least_sure = table.chance.nsmallest(READABLE)
    shown = table if len(table) <= READABLE else table[table.index.isin(least_sure.index) & (table.chance < 1)]
    shown = shown if len(shown) else table.head(READABLE)
    chances, hover = classes.acceptability().loc[shown.index], _hover(classes)[shown.index].tolist()
    bars = [
        go.Bar(
            x=chances[name].tolist(),
            y=list(range(len(shown))),
            orientation="h",
            name=style.label(name),
            marker_color=colour,
            customdata=list(shown.index),
            hovertext=hover,
            hoverinfo="text",
        )
        for name, colour in _colours(classes).items()
    ]
    labels = [style.row_label(unit) for unit in shown.index]
    figure = style.canvas(
        bars,
        110 + 21 * len(shown),
        barmode="stack",
        showlegend=True,
        xaxis={"title": {"text": "Chance of each class"}, "tickformat": ".0%", "range": [0, 1], "side": "top"},
        yaxis=style.row_axis(
            [f"<b>{text}</b>" if unsure else text for text, unsure in zip(labels, shown.borderline, strict=True)]
        ),
    )
    figure.update_layout(legend_traceorder="normal")
    doubtful, where = borderline(classes), on(analysis, classes.node)
    title = f"No {noun[0]} is borderline{where}"
    if len(doubtful):
        row = doubtful.iloc[0]
        title = f"{row.name} has the least sure class{where}: “{row['class']}”, with a chance of {percent(row.chance)}"
    note = f"A chance is a share of {terms(analysis.study).drawn}." + " Bold is borderline." * bool(len(doubtful))
    if len(shown) < len(table):
        note += f" Shown: the {len(shown)} least sure of {counted(len(table), *noun)}."
    return Chart(title, figure, class_table(analysis, classes, proved=False), note)


def classes_over_time(analysis: Analysis, classes: NodeClasses) -> Chart:
    """How many units each class holds in each year. Classes by size would show nothing."""
    counts, noun = classes.counts_over_time(), analysis.study.noun
    periods = list(counts.index)
    bars = [
        go.Bar(
            x=times(periods).tolist(),
            y=counts[name].tolist(),
            name=style.label(name),
            marker_color=colour,
            hovertext=[f"{style.label(name)}, {style.label(year)}: {count:,}" for year, count in counts[name].items()],
            hoverinfo="text",
        )
        for name, colour in reversed(_colours(classes).items())
    ]
    upwards = {"title": {"text": style.label(capital(noun[1]))}}
    figure = style.canvas(bars, 340, barmode="stack", showlegend=True, xaxis=time_axis(periods), yaxis=upwards)
    weakest = counts.iloc[:, -1]
    title = (
        f"“{weakest.name}” held {counted(int(weakest.iloc[0]), *noun)}{on(analysis, classes.node, year=False)} in "
        f"{periods[0]}, and {weakest.iloc[-1] or 'none'} in {periods[-1]}"
    )
    note = "Classes are under the average weighting."
    note += f" The years do not all rank the same number of {noun[1]}." * (counts.sum(axis=1).nunique() > 1)
    return Chart(title, figure, counts.rename_axis("Year"), note)


def _colours(classes: NodeClasses) -> dict[str, str]:
    return dict(zip(classes.names, sample_colorscale(_SHADES, len(classes.names)), strict=True))


def _hover(classes: NodeClasses) -> pd.Series:
    chances, assigned = classes.acceptability(), classes.assigned()
    texts = [
        f"<b>{style.label(unit)}</b>: {style.label(assigned[unit])}"
        + "".join(f"<br>{style.label(name)}: {percent(share)}" for name, share in shares.items() if share)
        for unit, shares in chances.to_dict("index").items()
    ]
    return pd.Series(texts, chances.index)
