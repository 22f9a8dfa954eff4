"""The scores of groups of units, in one year and over time."""

from collections.abc import Iterable

import plotly.graph_objects as go

from dor_core.analysis import Analysis
from dor_core.analysis.groups import group_scores, groups_over_time
from dor_core.figures import style
from dor_core.figures.chart import Chart
from dor_core.figures.timelines import COLOURS, lines, time_axis
from dor_core.findings.scope import on, results_on, terms
from dor_core.findings.years import at_the_top
from dor_core.study import Study
from dor_core.wording import amount, counted, listed, ordinal, span

_COLUMNS = {
    "members": "Members",
    "value": "Score",
    "value_from": "Likely score from",
    "value_to": "Likely score to",
    "rank": "Rank",
    "rank_from": "Likely rank from",
    "rank_to": "Likely rank to",
    "filled": "Rests on filled values",
}


def group_ranking(analysis: Analysis, by: str, node: str | None = None) -> Chart:
    """The score of each group under the label `by`, with its likely range."""
    scores, study = group_scores(analysis, by, node), analysis.study
    table = scores.table
    hover = [
        f"<b>{style.label(row.Index)}</b>: {amount(row.value)}, from {style.label(counted(row.members, *study.noun))}"
        f"<br>{ordinal(row.rank)}, likely {span(row.rank_from, row.rank_to)}"
        f"<br>{style.label(listed(scores.members[row.Index], 5))}"
        for row in table.itertuples()
    ]
    shared = {"y": list(range(len(table))), "hovertext": hover, "hoverinfo": "text"}
    widths = (table.value_to - table.value_from).tolist()
    traces = [
        go.Bar(base=table.value_from.tolist(), x=widths, orientation="h", width=0.5, marker_color=style.BLUE_BAND),
        go.Scatter(x=table.value.tolist(), mode="markers", marker={"color": style.BLUE, "size": 9}),
    ]
    figure = style.canvas(
        [trace.update(shared) for trace in traces],
        80 + 30 * len(table),
        xaxis={"title": {"text": "Score"}, "side": "top"},
        yaxis=style.row_axis([style.row_label(f"{rank}. {group}") for group, rank in table["rank"].items()]),
    )
    first, worst = table.index[table["rank"] == 1], int(table.rank_to.iloc[0])
    title = f"By {by}, {_named(first)} {'leads' if len(first) == 1 else 'lead'}{on(analysis, node)}"
    title += f", but could well be {ordinal(worst)}" * (len(first) == 1 and worst > 1)
    note = " ".join([_how_counted(study), f"The bar holds 95% of {terms(study).drawn}.", *scores.notes])
    who = {group: listed(members, len(members)) for group, members in scores.members.items()}
    return Chart(title, figure, table.rename(columns=_COLUMNS).assign(Who=who).rename_axis(by), note)


def group_trend(analysis: Analysis, by: str, node: str | None = None) -> Chart:
    """Of many groups it follows the largest; the table has them all."""
    table, periods = groups_over_time(analysis, by, node), results_on(analysis, node).years.periods
    first, last = table.loc[periods[0]], table.loc[periods[-1]]
    shown = last.index[last.index.isin(last.members.nlargest(len(COLOURS)).index)]
    rows = table.swaplevel().loc[shown]
    figure = style.canvas(
        lines(rows, periods, "value"),
        340,
        xaxis=time_axis(periods),
        yaxis={"title": {"text": "Score"}},
        showlegend=True,
    )
    gains = last.value - first.value
    best = f"{_named(at_the_top(gains))} gained the most" if gains.max() > 0 else "no group gained"
    title = f"By {by}, {best}{on(analysis, node, year=False)} from {periods[0]} to {periods[-1]}"
    members = counted(int(last.members.sum()), *analysis.study.noun)
    note = f"{_how_counted(analysis.study)} It follows the {members} with a score in every year."
    note += " An open diamond rests on values that were filled in." * bool(rows.filled.any())
    note += f" Shown: the {len(shown)} largest of {len(last)} groups." * (len(shown) < len(last))
    return Chart(title, figure, table.rename(columns=_COLUMNS).rename_axis(["Year", by]), note)


def column_title(study: Study, column: str) -> str:
    leaves = (*study.criteria.leaves, *(entry.indicator for entry in study.dropped))
    return next((leaf.title for leaf in leaves if leaf.name == column), column)


def _named(groups: Iterable[str]) -> str:
    return listed((f"“{group}”" for group in groups), 3)


def _how_counted(study: Study) -> str:
    weight = study.group_weight
    how = f"weighted by {column_title(study, weight)}" if weight else "each counting the same"
    return f"A group's score is the mean of its members' scores, {how}."
