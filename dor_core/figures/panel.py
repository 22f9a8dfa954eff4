"""Where a panel's people put the units, and what they let count."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dor_core.analysis import Analysis
from dor_core.figures import style
from dor_core.figures.chart import Chart
from dor_core.figures.ranks import range_traces, rank_hover
from dor_core.figures.subset import READABLE
from dor_core.findings import panel
from dor_core.findings.panel import sentences
from dor_core.findings.panel.certainty import STANDINGS
from dor_core.findings.panel.spread import importance_by_person, in_order
from dor_core.findings.scope import about, on, results_on
from dor_core.study.people import published_names, telling_groups
from dor_core.wording import listed, ordinal, percent, span

DIVIDING_COLUMNS = {
    "rank": "The group's rank",
    "rank_from": "Likely from",
    "rank_to": "Likely to",
    "best": "Best rank from a person",
    "worst": "Worst rank from a person",
    "own_range": "Places in one person's range",
    "between": "Spread between people",
    "within": "Spread within a person",
    "disagreement": "Share that is disagreement",
}
_MARKS = tuple(
    zip(
        (style.BLUE, style.RED, style.GREEN, style.ORANGE, style.GREY, style.SKY),
        ("circle", "diamond", "square", "triangle-up", "x", "star"),
        strict=True,
    )
)
_STANDING_COLOURS = (style.BLUE, style.SKY, style.ORANGE, style.FAINT)


def ranks_by_person(analysis: Analysis, node: str | None = None) -> Chart:
    """The group's ranking, with a ring at every rank that someone gives."""
    seen, (shown, cut) = panel.views(analysis, node), _most_dividing(analysis, node)
    rows, ranks, counts, hover = [], [], [], []
    for row, unit in enumerate(shown.index):
        for rank, given in seen.rank[unit].groupby(seen.rank[unit]):
            rows.append(row)
            ranks.append(rank)
            counts.append(len(given))
            hover.append(f"<b>{style.label(unit)}</b><br>{ordinal(rank)} for {style.label(listed(given.index, 3))}")
    ring = {"symbol": "circle-open", "color": style.RED, "size": 4 + 15 * (np.array(counts) / len(seen.rank)) ** 0.5}
    rings = go.Scatter(x=ranks, y=rows, mode="markers", marker=ring, hovertext=hover, hoverinfo="text", name="People")
    bars, dots = range_traces(shown, [style.label(unit) for unit in shown.index], [False] * len(shown))
    bars.name, dots.name, dots.marker.size = "The group's likely ranks", "The group", 7
    figure = style.canvas(
        [bars, rings, dots],
        110 + 23 * len(shown),
        xaxis=style.rank_axis(seen.rank.shape[1], side="top"),
        yaxis=_unit_axis(shown),
        showlegend=True,
    )
    note = (
        "A ring is a rank that someone gives under their own average weighting; the larger, the more people. The "
        "bar holds 95% of everyone's weightings, so it includes their disagreement."
    )
    table = _to_take_away(analysis, seen.rank).T.loc[results_on(analysis, node).ranking.index]
    table = table.rename_axis(index=analysis.study.noun[0], columns=None)
    return Chart(about(analysis, node, sentences.dividing_unit(analysis, node)), figure, table, note + cut)


def doubt_split(analysis: Analysis, node: str | None = None) -> Chart:
    """The width of each likely range, shared out between disagreement and each person's own doubt."""
    shown, cut = _most_dividing(analysis, node)
    width, share = shown["rank_to"] - shown["rank_from"], shown["disagreement"]
    hover = [
        f"<b>{style.label(row.Index)}</b><br>Likely {span(row.rank_from, row.rank_to)}"
        f"<br>Disagreement: {percent(row.disagreement)}"
        for row in shown.itertuples()
    ]
    shared = {"y": list(range(len(shown))), "orientation": "h", "width": 0.55, "hovertext": hover, "hoverinfo": "text"}
    figure = style.canvas(
        [
            go.Bar(x=width * share, name="Disagreement", marker_color=style.RED, **shared),
            go.Bar(x=width * (1 - share), name="Own doubt", marker_color=style.SKY, **shared),
        ],
        110 + 23 * len(shown),
        xaxis={"title": "Places from one end of the likely range to the other", "side": "top", "showgrid": True},
        yaxis=_unit_axis(shown),
        barmode="stack",
        showlegend=True,
    )
    figure.update_layout(legend_traceorder="normal")
    whole = panel.views(analysis, node).disagreement
    title = (
        "No rank is in doubt" if whole is None else f"Disagreement makes {percent(whole)} of the spread in the ranks"
    )
    note = (
        "Each range is split as the variance of the rank is. More cards can narrow a person's own doubt; only "
        "discussion can narrow disagreement."
    )
    table = panel.dividing_units(analysis, node).rename(columns=DIVIDING_COLUMNS).rename_axis(analysis.study.noun[0])
    return Chart(title + on(analysis, node), figure, table, note + cut)


def importance_by_people(analysis: Analysis, node: str | None = None) -> Chart:
    """A dot for the share that each person gives each child of the node."""
    given, spread = importance_by_person(analysis, node), panel.dividing_criteria(analysis, node)
    shown, members = spread.head(READABLE), panel.panel_of(analysis).members
    groups = pd.Series({name: members[name].group or "No group" for name in given.index}, dtype=object)
    groups = groups.replace(_hidden_groups(analysis))
    if not 1 < groups.nunique() <= len(_MARKS):
        groups[:] = "A person"
    # People are fanned out over the row, so that equal shares do not hide each other.
    offsets = pd.Series(np.linspace(-0.25, 0.25, len(given)), groups.sort_values(kind="stable").index)
    traces = []
    for (group, names), (colour, symbol) in zip(groups.groupby(groups).groups.items(), _MARKS, strict=False):
        shares = given.loc[names, shown.index]
        traces.append(
            go.Scatter(
                x=shares.to_numpy().ravel(),
                y=np.add.outer(offsets[names].to_numpy(), np.arange(len(shown))).ravel(),
                mode="markers",
                marker={"color": colour, "symbol": symbol, "size": 8, "opacity": 0.75},
                name=style.label(group, 30),
                hovertext=[f"{style.label(name)}: {share:.0%}" for name in names for share in shares.loc[name]],
                hoverinfo="text",
            )
        )
    tick = {"symbol": "line-ns-open", "color": style.GREY, "size": 34, "line_width": 3}
    mean = {"name": "The group's average", "hovertemplate": "Average %{x:.0%}<extra></extra>"}
    traces.append(go.Scatter(x=shown["mean"], y=list(range(len(shown))), mode="markers", marker=tick, **mean))
    figure = style.canvas(
        traces,
        120 + 52 * len(shown),
        xaxis={"title": "Share of the weight", "tickformat": ".0%", "rangemode": "tozero", "side": "top"},
        yaxis=style.row_axis([style.row_label(title) for title in shown["title"]]),
        showlegend=True,
    )
    note = "Each dot is the share under one person's average weighting. The most dividing row is at the top."
    note += f" Shown: {len(shown)} of {len(spread)}." * (len(shown) < len(spread))
    table = _to_take_away(analysis, given[spread.index].set_axis(list(spread["title"]), axis=1))
    return Chart(about(analysis, node, sentences.dividing_criterion(analysis, node)), figure, table, note)


def certain_pairs(analysis: Analysis, node: str | None = None) -> Chart:
    """For whom the order of each pair is certain."""
    sure, (noun, plural) = panel.certainty(analysis, node), analysis.study.noun
    units, standing, ahead = list(sure.sure.index), sure.standing.to_numpy(), sure.ahead.to_numpy()
    codes = sum(code * (standing == name) for code, name in enumerate(STANDINGS))
    names = [style.label(unit) for unit in units]
    hover = [
        [
            f"{sure.word.capitalize()} of {row} over {column}: {ahead[a, b]:,}<br>Of the reverse: {ahead[b, a]:,}"
            for b, column in enumerate(names)
        ]
        for a, row in enumerate(names)
    ]
    steps = [((code + end) / len(STANDINGS), colour) for code, colour in enumerate(_STANDING_COLOURS) for end in (0, 1)]
    heat = go.Heatmap(
        z=np.where(np.tri(len(units), dtype=bool), np.nan, codes),
        zmin=-0.5,
        zmax=len(STANDINGS) - 0.5,
        colorscale=steps,
        showscale=False,
        xgap=1,
        ygap=1,
        hovertext=hover,
        hoverinfo="text",
        hoverongaps=False,
    )
    legend = ("For everyone", "For someone", "Opposite orders, each for someone", "For nobody")
    axis = style.row_axis([style.label(unit, 22) for unit in units])
    figure = style.canvas(
        [heat, *map(style.key, legend, _STANDING_COLOURS)],
        200 + 20 * len(units),
        xaxis=axis | {"range": axis["range"][::-1], "side": "top", "tickangle": -90},
        yaxis=axis,
        showlegend=True,
    )
    pairs = sure.pairs
    agreed = int((pairs["standing"] == STANDINGS[0]).sum())
    title = f"The order of {agreed:,} of {len(pairs):,} pairs{on(analysis, node)} is {sure.word} for everyone"
    note = (
        "Certain is proved: no weighting that fits the person's judgements reverses the order."
        if sure.proved
        else "Almost certain: the order holds under at least 95% of the person's weightings. It is not a proof."
    )
    if len(units) < (everyone := len(analysis.overall.units)):
        note += f" Shown: the first {len(units)} of {everyone:,} {plural}."
    columns = {
        "higher": f"Higher {noun}",
        "lower": f"Lower {noun}",
        "standing": sure.word.capitalize(),
        "agree": "People sure of this order",
        "oppose": "People sure of the reverse",
    }
    return Chart(title, figure, pairs.rename(columns=columns).set_index(columns["higher"]), note)


def bloc_ranks(analysis: Analysis, blocs: panel.Blocs, node: str | None = None) -> Chart:
    """The ranking of each group or camp, side by side."""
    ranking, noun = results_on(analysis, node).ranking, analysis.study.noun
    hidden = {group: alias for group, alias in _hidden_groups(analysis).items() if group in blocs.members}
    blocs = blocs.renamed(hidden)
    shown = ranking[ranking.index.isin(blocs.distance.index[:READABLE])]
    drawn = list(blocs.rankings)[: len(_MARKS)]
    traces = []
    for bloc, offset, (colour, symbol) in zip(drawn, np.linspace(-0.2, 0.2, len(drawn)), _MARKS, strict=False):
        own, name = blocs.rankings[bloc].loc[shown.index], style.label(bloc, 30)
        rows = np.arange(len(shown)) + offset
        ends = np.column_stack([own["rank_from"], own["rank_to"], np.full(len(own), np.nan)])
        line = {"color": colour, "width": 1}
        traces.append(
            go.Scatter(x=ends.ravel(), y=rows.repeat(3), mode="lines", line=line, hoverinfo="skip", showlegend=False)
        )
        traces.append(
            go.Scatter(
                x=own["rank"],
                y=rows,
                mode="markers",
                marker={"color": colour, "symbol": symbol, "size": 8},
                name=f"{name} ({len(blocs.members[bloc]):,})",
                hovertext=rank_hover(own, [f"{style.label(unit)}, for {name}" for unit in own.index]),
                hoverinfo="text",
            )
        )
    figure = style.canvas(
        traces,
        110 + (14 + 6 * len(drawn)) * len(shown),
        xaxis=style.rank_axis(len(ranking), side="top"),
        yaxis=_unit_axis(shown),
        showlegend=True,
    )
    note = "A mark is the rank under their average weighting, and its line holds 95% of their weightings."
    if hidden:
        note += " While names are hidden, a group of one goes by its member's number."
    if len(shown) < len(ranking):
        note += f" Shown: the {len(shown)} of {len(ranking):,} {noun[1]} on which they differ most."
    if len(drawn) < len(blocs.rankings):
        note += f" Drawn: the {len(drawn)} largest of {len(blocs.rankings)}."
    columns = {"rank": "rank", "rank_from": "likely from", "rank_to": "likely to"}
    parts = [own[list(columns)].rename(columns=columns).add_prefix(f"{bloc}: ") for bloc, own in blocs.rankings.items()]
    table = pd.concat(parts, axis=1).rename_axis(noun[0])
    return Chart(about(analysis, node, sentences.furthest_apart(blocs)), figure, table, note)


def _to_take_away(analysis: Analysis, by_person: pd.DataFrame) -> pd.DataFrame:
    """A chart's numbers get passed on, so they name people only as a report would."""
    aliases = published_names(analysis.study)
    order = [name for name in aliases | dict.fromkeys(in_order(analysis, by_person.index)) if name in by_person.index]
    return by_person.loc[order].rename(index=aliases).rename_axis("Person")


def _hidden_groups(analysis: Analysis) -> dict[str, str]:
    """What a chart calls each group that would give its one member away."""
    study = analysis.study
    aliases, telling = published_names(study), telling_groups(study.people)
    alone = (person for person in study.panel if person.name in aliases)
    return {person.group: aliases[person.name] for person in alone if person.group and person.group in telling}


def _most_dividing(analysis: Analysis, node: str | None) -> tuple[pd.DataFrame, str]:
    """As many units as can be labelled, in the group's order, and a note if some are left out."""
    table = panel.dividing_units(analysis, node)
    note = f" Shown: the {READABLE} most dividing of {len(table):,} {analysis.study.noun[1]}."
    return table.head(READABLE).sort_values("rank", kind="stable"), note * (len(table) > READABLE)


def _unit_axis(rows: pd.DataFrame) -> dict:
    return style.row_axis([style.row_label(f"{rank}. {unit}", 26) for unit, rank in rows["rank"].items()])
