"""Charts of an audit: which choice matters, how far each unit ranges, and what each indicator really does."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dor_core.analysis import Analysis
from dor_core.audit.choices import Choices
from dor_core.audit.coherence import SILENT, coherence
from dor_core.audit.examined import examine
from dor_core.audit.sources import source_titles, sources_of_doubt
from dor_core.audit.variants import CHOICES, METHODS
from dor_core.figures import style
from dor_core.figures.chart import Chart
from dor_core.figures.whatif import GREY_BAND, by_row, largest, range_traces
from dor_core.findings.scope import branch, on
from dor_core.wording import capital, counted, ordinal, span

_EACH_KIND, _ROWS = 7, 16
_VARIANT_COLUMNS = {
    "choice": "Choice",
    "mean_change": "Mean change of rank",
    "largest_change": "Largest change",
    "moved_most": "Moved most",
}
_UNIT_COLUMNS = {
    "rank": "Rank",
    "method_from": "Best under other methods",
    "method_to": "Worst under other methods",
    "rank_from": "Best under any variant",
    "rank_to": "Worst under any variant",
}
_CRITERIA_COLUMNS = {
    "correlation_with_parent": "Correlation with its pillar",
    "correlation_with_overall": "Correlation with the whole",
    "correlation_from": "From (95%)",
    "correlation_to": "To (95%)",
    "weight": "Weight",
    "influence": "Influence",
    "rank_change_without": "Mean change of rank without it",
}
_PILLAR_COLUMNS = {
    "alpha": "Cronbach's alpha",
    "first_component_share": "Share of the first principal component",
    "components": "Components beyond chance",
}


def criteria_table(analysis: Analysis) -> pd.DataFrame:
    return _titled(analysis, coherence(analysis).criteria, "Pillar or indicator").rename(columns=_CRITERIA_COLUMNS)


def pillars_table(analysis: Analysis) -> pd.DataFrame:
    table = coherence(analysis).pillars.dropna(subset="first_component_share").astype({"components": int})
    return _titled(analysis, table, "Pillar").rename(columns=_PILLAR_COLUMNS)


def choice_effects(analysis: Analysis, tried: Choices) -> Chart:
    """The variants that move the ranks most: of the methods, and of the omissions."""
    variants, noun = tried.variants, analysis.study.noun[0]
    is_method = variants["choice"].isin(list(METHODS))
    kinds = {"Another method": (is_method, style.BLUE), "Something left out": (~is_method, style.ORANGE)}
    traces, labels = [], list[str]()
    for name, (is_kind, colour) in kinds.items():
        shown = variants[is_kind].head(_EACH_KIND)
        bars = {"x": shown["mean_change"].tolist(), "y": list(range(len(labels), len(labels) + len(shown)))}
        hover = "%{x:.1f} places on average<extra></extra>"
        traces.append(go.Bar(orientation="h", name=name, marker_color=colour, hovertemplate=hover, **bars))
        labels += [style.row_label(label, 32) for label in shown.index]
    axis = {"title": {"text": "Places moved, on average"}, "side": "top", "rangemode": "tozero"}
    figure = style.canvas(traces, 105 + 30 * len(labels), showlegend=True, xaxis=axis, yaxis=style.row_axis(labels))
    title = f"No variant moves any {noun}"
    if variants["largest_change"].any():
        title = f"{capital(CHOICES[variants['choice'].iloc[0]])} moves the ranks most"
    note = "Each bar is a refit with one choice changed."
    note += f" Shown: {len(labels)} of {len(variants):,}." * (len(labels) < len(variants))
    if tried.noise:
        note += f" Drawing again with nothing changed gives {tried.noise:.1f}, so a bar that short means nothing."
    table = variants.replace({"choice": CHOICES}).rename(columns=_VARIANT_COLUMNS).rename_axis("Variant")
    return Chart(title + on(analysis, None), figure, table, note)


def ranges_over_choices(analysis: Analysis, tried: Choices) -> Chart:
    """Each unit's best and worst rank over the variants. A long table is cut to the widest."""
    units, noun = tried.units, analysis.study.noun
    width = units["method_to"] - units["method_from"]
    shown = largest(units, width + (units["rank_to"] - units["rank_from"]) / len(units))
    rows = np.arange(len(shown))
    anything, _ = range_traces(shown[["rank", "rank_from", "rank_to"]], rows, "", style.GREY, GREY_BAND, 0.25)
    methods = range_traces(shown[["rank", "method_from", "method_to"]], rows, "Rank", style.BLUE, style.BLUE_BAND, 0.6)
    traces = [anything, *methods, style.key("Other methods", style.BLUE_BAND), style.key("Any variant", GREY_BAND)]
    for trace in traces[:3]:
        trace.hovertext = [
            f"<b>{style.label(unit)}</b>: {ordinal(rank)}<br>Other methods: {span(*ends[:2])}"
            f"<br>Any variant: {span(*ends[2:])}"
            for unit, rank, *ends in shown.itertuples()
        ]
    widest = units.loc[width.idxmax()]
    title = f"{widest.name} depends most on the method: {span(widest['method_from'], widest['method_to'])}"
    note = "The bars run from the best rank to the worst that a variant gave."
    if len(shown) < len(units):
        note += f" Shown: the {len(shown)} widest of {counted(len(units), *noun)}."
    return Chart(
        (title if width.any() else f"No other method moves any {noun[0]}") + on(analysis, None),
        by_row(traces, [style.row_label(unit, 22) for unit in shown.index], int(units["rank_to"].max()), 21),
        units.rename(columns=_UNIT_COLUMNS).join(tried.ranks).rename_axis(noun[0]),
        note,
    )


def correlations(analysis: Analysis, node: str | None = None) -> Chart:
    """Each indicator's correlation with the whole, with its confidence interval. A long list is cut to the lowest."""
    found, names = coherence(analysis), [leaf.name for leaf in branch(analysis, node).leaves]
    table = found.criteria.loc[names].sort_values("correlation_with_overall", kind="stable")
    shown = _titled(analysis, table.head(_ROWS), "")
    middle, low, high = (shown[f"correlation_{part}"] for part in ("with_overall", "from", "to"))
    dots = go.Scatter(
        x=middle.tolist(),
        y=list(range(len(shown))),
        mode="markers",
        marker={"size": 9, "color": [style.RED if end < SILENT else style.BLUE for end in high]},
        error_x={
            "array": (high - middle).tolist(),
            "arrayminus": (middle - low).tolist(),
            "width": 0,
            "color": GREY_BAND,
        },
        name="With the whole",
        hovertemplate="%{x:.2f} with the whole<extra></extra>",
    )
    in_pillar = go.Scatter(
        x=shown["correlation_with_parent"].tolist(),
        y=list(range(len(shown))),
        mode="markers",
        marker={"size": 9, "color": style.GREY, "symbol": "diamond-open"},
        name="With its pillar",
        hovertemplate="%{x:.2f} with its pillar<extra></extra>",
    )
    has_pillars = len(analysis.study.criteria.inner_nodes) > 1
    axis = {
        "title": {"text": "Correlation" + " with the whole" * (not has_pillars)},
        "range": [-1.03, 1.03],
        "side": "top",
    }
    labels = [style.row_label(title) for title in shown.index]
    traces, height = [dots, in_pillar] if has_pillars else [dots], 105 + 29 * len(shown)
    figure = style.canvas(traces, height, showlegend=has_pillars, xaxis=axis, yaxis=style.row_axis(labels))
    figure.add_vline(SILENT, line={"color": style.GREY, "dash": "dot", "width": 1})
    weak = table.index[table["correlation_to"] < SILENT]
    silent, opposed = int(weak.isin(found.silent).sum()), int(weak.isin(found.opposed.index).sum())
    title = f"The whole hardly follows {silent:,} of {counted(len(table), 'indicator')}"
    title = title if silent else "No indicator is shown to be silent"
    title += f", besides {opposed:,} with a doubtful direction" * bool(opposed)
    note = f"A line is a 95% confidence interval. A dot is orange if all of its line lies below {SILENT}."
    if len(shown) < len(table):
        note += f" Shown: the lowest {len(shown)}."
    return Chart(title + on(analysis, node), figure, criteria_table(analysis), note)


def weight_and_influence(analysis: Analysis, node: str | None = None) -> Chart:
    """For the node's children. A long list is cut to those where the two differ most."""
    children = [child.name for child in branch(analysis, node).children or ()]
    table = _titled(analysis, coherence(analysis).criteria.loc[children, ["weight", "influence"]], "")
    excess = (table["influence"] - table["weight"]).fillna(0).to_numpy()
    shown = table.iloc[np.sort(np.argsort(-np.abs(excess), kind="stable")[:_ROWS])]
    bars = [
        go.Bar(
            x=shown[column].tolist(),
            y=list(range(len(shown))),
            orientation="h",
            name=_CRITERIA_COLUMNS[column],
            marker_color=colour,
            hovertemplate="%{x:.1%}<extra></extra>",
        )
        for column, colour in (("weight", style.GREY), ("influence", style.BLUE))
    ]
    axis = {"title": {"text": "Share of the whole"}, "tickformat": ".1~%", "side": "top"}
    labels = [style.row_label(title) for title in shown.index]
    figure = style.canvas(bars, 110 + 32 * len(shown), showlegend=True, xaxis=axis, yaxis=style.row_axis(labels))
    most = table.iloc[int(np.abs(excess).argmax())]
    title = "Influence follows weight closely"
    if np.abs(excess).max() >= 0.01:
        title = f"{most.name} has {most['weight']:.0%} of the weight and {most['influence']:z.0%} of the influence"
    note = (
        f"Influence is the share of the differences between {analysis.study.noun[1]} that it makes. It grows with its "
        "spread and with how much it agrees with the rest, and is negative if it evens them out."
    )
    return Chart(title, figure, criteria_table(analysis), note)


def doubt_by_source(analysis: Analysis, unit: str) -> Chart:
    """The ranks that each source of doubt allows the unit, while the others are held still."""
    ranges = sources_of_doubt(analysis, unit).rename(index=source_titles(analysis.study))
    rank = int(examine(analysis).ranks[unit])
    first, last = ranges["rank_from"], ranges["rank_to"]
    bars = go.Bar(
        base=(first - 0.4).tolist(),
        x=(last - first + 0.8).tolist(),
        y=list(range(len(ranges))),
        orientation="h",
        width=0.5,
        marker_color=style.BLUE_BAND,
        hoverinfo="skip",
    )
    labels = [f"{source}<br><b>{span(*ends)}</b>" for source, *ends in ranges.itertuples()]
    axis = style.rank_axis(len(analysis.overall.units), side="top")
    figure = style.canvas([bars], 80 + 52 * len(ranges), xaxis=axis, yaxis=style.row_axis(labels))
    figure.add_vline(rank, line={"color": style.BLUE, "width": 2})
    widths, where = last - first, on(analysis, None)
    widest = [source.lower() for source in widths.index[widths == widths.max()]]
    title = f"For {unit}, the most doubt{where} comes from {' and from '.join(widest)}"
    if len(widest) > 2:
        title = f"For {unit}, no one source of doubt stands out{where}"
    whose = "by the formula" if analysis.study.formula else "under the average weighting"
    note = (
        f"The line is its rank {whose}, {ordinal(rank)}. Each bar varies one source and holds the others still, so "
        "they do not add up. Weights and data give 95% ranges; people and methods give the best and the worst rank."
    )
    table = ranges.set_axis(["From", "To"], axis=1).rename_axis("Source of doubt")
    return Chart(title if widths.any() else f"No source of doubt moves {unit}{where}", figure, table, note)


def _titled(analysis: Analysis, table: pd.DataFrame, heading: str) -> pd.DataFrame:
    return table.rename(index={node.name: node.title for node in analysis.study.criteria.walk()}).rename_axis(heading)
