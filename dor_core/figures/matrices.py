"""Tables of units against ranks, against each other and against pillars, drawn as heat maps in order of rank."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dor_core.analysis import Analysis
from dor_core.figures import style
from dor_core.figures.chart import Chart
from dor_core.figures.subset import READABLE, Subset, subset
from dor_core.findings.profile import pillars_under
from dor_core.findings.scope import on, on_filled, terms
from dor_core.robust.prover import DEPENDS, STATES
from dor_core.wording import VERY_LIKELY, ordinal, short_span

_LABELLED, _COLUMNS, _COLUMN_NAME = 60, 150, 48
_SHARES = {"tickformat": ".1~%", "thickness": 10, "orientation": "h", "y": 0, "yanchor": "top", "len": 0.9}
_STATE_COLOURS = (style.BLUE, style.GREEN, "rgba(140,140,140,0.28)", style.ORANGE)


def rank_acceptability(analysis: Analysis, node: str | None = None, *, units: Iterable[str] | None = None) -> Chart:
    part = subset(analysis, node, units)
    shares = part.results.rank_acceptability.loc[part.order]
    taken = shares.columns[shares.any()]
    shown = shares.loc[:, taken[0] : taken[-1]]
    step = -(-shown.shape[1] // _COLUMNS) if shown.shape[1] > 2 * _COLUMNS else 1
    cells = np.add.reduceat(shown.to_numpy(), np.arange(0, shown.shape[1], step), axis=1)
    heat = go.Heatmap(
        z=np.where(cells > 0, cells, np.nan).astype(np.float32),
        x=shown.columns[::step] + (step - 1) / 2,
        y=_names(part.order),
        **_printed(cells),
        zmin=0,
        colorscale=style.SEQUENTIAL,
        colorbar=_SHARES,
        hoverongaps=False,
        hovertemplate="%{y}<br>" + ("Rank" if step == 1 else "Around rank") + " %{x}: %{z:.1%}<extra></extra>",
        **_gaps(max(cells.shape)),
    )
    across = style.rank_axis(int(taken[-1]), first=int(taken[0]), side="top")
    figure = style.canvas([heat], _height(part.order), xaxis=across, yaxis=_axis(part.order))
    peak = shares.max(axis=1)
    held = int((peak > 0.5).sum())
    verb = "takes" if held <= 1 else "take"
    title = f"{held or 'None'} of the {part.counted} {verb} one place{on(analysis, node)} more than half the time"
    note = f"Each cell is the percentage of {terms(analysis.study).drawn} that give the row that rank. Blank: none."
    note += f" Ranks are grouped {step} at a time." * (step > 1)
    return Chart(title, figure, shares.rename_axis(analysis.study.noun[0]), note + part.note)


def pairwise_winning(analysis: Analysis, node: str | None = None, *, units: Iterable[str] | None = None) -> Chart:
    part = subset(analysis, node, units)
    table = part.square(part.results.pairwise_winning)
    wins = table.to_numpy()
    level = wins + wins.T == 0
    figure = _square(
        part,
        z=np.where(level, np.nan, wins).astype(np.float32),
        zmin=0,
        zmax=1,
        colorscale=style.DIVERGING,
        colorbar=_SHARES,
        hovertemplate="%{y} is ahead of %{x}<br>in %{z:.1%} of the weightings<extra></extra>",
    )
    clear = int((np.rint(100 * wins) >= VERY_LIKELY).sum())
    title = f"In {clear:,} of {part.pairs}{on(analysis, node)}, one side is very likely ahead ({VERY_LIKELY}% or more)"
    note = (
        f"The share of {terms(analysis.study).drawn} in which the row is strictly ahead of the column. Blank: always "
        "level. A sampled 100% is not a proof."
    )
    return Chart(title, figure, table, note + part.note)


def relation(analysis: Analysis, node: str | None = None, *, units: Iterable[str] | None = None) -> Chart:
    """The necessary and the possible relation in one, as four states."""
    part = subset(analysis, node, units)
    table = part.square(part.results.relation)
    codes = sum(code * (table.to_numpy() == state) for code, state in enumerate(STATES))
    figure = _states(part, np.where(np.eye(len(table)), np.nan, codes), STATES, _STATE_COLOURS)
    said = terms(analysis.study)
    open_pairs = int((table.to_numpy() == DEPENDS).sum()) // 2
    title = f"{part.pair_count - open_pairs:,} of {part.pairs} are settled{on(analysis, node)}"
    title += said.proviso + said.regardless
    title += f"; for {open_pairs:,} it depends on the weights" * bool(open_pairs)
    if open_pairs == part.pair_count > 1:
        title = f"None of the {part.pairs} is settled by proof{on(analysis, node)}: each depends on the weights"
    note = f"The row against the column, proved for every {said.any_weighting}.{on_filled(analysis, node, part.order)}"
    return Chart(title, figure, table, note + part.note)


def settles_nothing(proved: Chart) -> bool:
    """Whether the chart of `relation` is all grey, and so says no more than its title."""
    return bool((proved.table.to_numpy() == DEPENDS).sum() == proved.table.size - len(proved.table))


def necessary(analysis: Analysis, node: str | None = None, *, units: Iterable[str] | None = None) -> Chart:
    part = subset(analysis, node, units)
    table = part.square(part.results.necessary)
    settled = int(np.triu(table | table.T, 1).sum())
    title = f"In {settled:,} of {part.pairs}{on(analysis, node)}, one side is surely at least as good as the other"
    return _yes_or_no(analysis, part, table, title, "every")


def possible(analysis: Analysis, node: str | None = None, *, units: Iterable[str] | None = None) -> Chart:
    part = subset(analysis, node, units)
    table = part.square(part.results.possible)
    both = int(np.triu(table & table.T, 1).sum())
    title = f"In {both:,} of {part.pairs}{on(analysis, node)}, either side can be at least as good as the other"
    return _yes_or_no(analysis, part, table, title, "at least one")


def pillar_ranks(analysis: Analysis, node: str | None = None, *, units: Iterable[str] | None = None) -> Chart:
    """The node's ranking beside those of the pillars below it."""
    part, pillars = subset(analysis, node, units), pillars_under(analysis, node)
    rankings = [analysis[pillar.name].ranking.loc[part.order] for pillar in pillars]
    ranks = np.column_stack([ranking["rank"] for ranking in rankings])
    cells = [
        [f"<b>{row.rank}</b><br>({short_span(row.rank_from, row.rank_to)})" for row in one.itertuples()]
        for one in rankings
    ]
    columns, is_small = [pillar.name for pillar in pillars], len(ranks) <= _LABELLED
    heat = go.Heatmap(
        z=ranks,
        x=_names(columns),
        y=_names(part.order),
        text=np.array(cells).T,
        texttemplate="%{text}" if is_small else None,
        zmin=1,
        zmax=len(analysis.overall.units),
        colorscale=style.BY_RANK,
        showscale=not is_small,
        colorbar=_SHARES | {"tickformat": "d"},
        hovertemplate="%{y}<br>%{x}: %{text}<extra></extra>",
        **_gaps(len(ranks)),
    )
    heads = ["<br>".join(style.wrapped(pillar.title, 14)) for pillar in pillars]
    across = _axis(columns) | {"ticktext": heads, "side": "top", "autorange": True, "autotickangles": [0, -90]}
    figure = style.canvas([heat], _height(part.order, 32), xaxis=across, yaxis=_axis(part.order))
    keys = {"rank": "rank", "rank_from": "likely from", "rank_to": "likely to"}
    parts = [
        one[list(keys)].rename(columns=keys).add_prefix(f"{pillar.title}: ")
        for pillar, one in zip(pillars, rankings, strict=True)
    ]
    below = ranks[:, 1:] if len(pillars) > 2 else ranks
    titles = [pillar.title for pillar in pillars][-below.shape[1] :]
    row = int(np.ptp(below, axis=1).argmax())
    title = f"Each of {part.counted} has the same rank throughout{on(analysis, node)}"
    if np.ptp(own := below[row]):
        best, worst = (f"{ordinal(int(own[at]))} on {titles[at]}" for at in (own.argmin(), own.argmax()))
        title = f"{part.order[row]} is the most uneven{on(analysis, node)}: {best}, {worst}"
    note = "The rank on each level, with its likely range (95%). The stronger the colour, the better."
    return Chart(title, figure, pd.concat(parts, axis=1).rename_axis(analysis.study.noun[0]), note + part.note)


def _yes_or_no(analysis: Analysis, part: Subset, table: pd.DataFrame, title: str, quantifier: str) -> Chart:
    said = terms(analysis.study)
    figure = _states(part, 1.0 - table.to_numpy(), ("yes", "no"), (style.BLUE, _STATE_COLOURS[2]))
    note = f"Is the row at least as good as the column under {quantifier} {said.any_weighting}? Proved, not sampled."
    note += on_filled(analysis, part.results.name, part.order)
    return Chart(title + said.proviso + said.regardless, figure, table.astype(int), note + part.note)


def _states(part: Subset, codes: np.ndarray, states: Sequence[str], colours: Sequence[str]) -> go.Figure:
    steps = [((place + end) / len(states), colour) for place, colour in enumerate(colours) for end in (0, 1)]
    words = np.array(states)[np.nan_to_num(codes).astype(int)] if len(codes) <= _COLUMNS else None
    figure = _square(
        part,
        z=codes.astype(np.float32),
        text=words,
        zmin=-0.5,
        zmax=len(states) - 0.5,
        colorscale=steps,
        showscale=False,
        hovertemplate="%{y} against %{x}" + ("" if words is None else ": %{text}") + "<extra></extra>",
    )
    figure.add_traces(
        [style.key(state.capitalize(), colour) for state, colour in zip(states, colours, strict=True)]
    ).update_layout(showlegend=True)
    return figure


def _square(part: Subset, **cells: Any) -> go.Figure:
    names = _names(part.order)
    heat = go.Heatmap(x=names, y=names, hoverongaps=False, **_gaps(len(names)), **cells)
    # Without fixed ticks, Plotly names only as many columns as the screen has room for. They follow the rows' order.
    short = {name: style.label(unit, _COLUMN_NAME) for name, unit in zip(names, part.order, strict=True)}
    across = {"type": "category", "labelalias": short, "side": "top", "tickangle": -90, "showgrid": False}
    across["tickfont"] = {"size": 10}
    heads = 6 * min(max(map(len, part.order)), _COLUMN_NAME)
    return style.canvas([heat], _height(part.order) + heads, xaxis=across, yaxis=_axis(part.order))


def _names(units: Iterable[str]) -> list[str]:
    """Categories must differ, and two names that differ only in their spaces would not."""
    seen: dict[str, int] = {}
    names = []
    for name in map(style.label, units):
        seen[name] = seen.get(name, -1) + 1
        names.append(name + "\u200b" * seen[name])
    return names


def _axis(units: Sequence[str]) -> dict[str, Any]:
    every = 1 if len(units) <= _LABELLED else -(-len(units) // 30)
    ticks = {"tickvals": _names(units)[::every], "ticktext": [style.row_label(unit, 36) for unit in units[::every]]}
    return ticks | {"type": "category", "autorange": "reversed", "showgrid": False, "tickfont": {"size": 11}}


def _printed(shares: np.ndarray) -> dict[str, Any]:
    """Whole percentages in the cells, where there is room."""
    if max(shares.shape) > READABLE:
        return {}
    text = np.where(shares > 0.005, np.rint(100 * shares).astype(int).astype(str), "")
    return {"text": text, "texttemplate": "%{text}"}


def _gaps(count: int) -> dict[str, int]:
    return {"xgap": 1, "ygap": 1} if count <= _LABELLED else {}


def _height(units: Sequence[str], least: int = 20) -> int:
    return 130 + style.rows_height(_axis(units), least)
