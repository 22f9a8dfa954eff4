"""Charts of what would change: between two scenarios, for one unit's indicators, and under fixed weights."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dor_core.analysis import Analysis
from dor_core.analysis.node import COVERAGE
from dor_core.figures import style
from dor_core.figures.chart import Chart
from dor_core.findings.scope import judgements_of, on, terms
from dor_core.formula import FormulaIndex
from dor_core.smaa.indices import rank_range
from dor_core.study import Study
from dor_core.whatif import Comparison, FixedIndex, Mover
from dor_core.wording import capital, counted, listed, ordinal, percent, short_span, span

_ROWS = 25
EQUAL_WEIGHTS = "equal weights"
GREY_BAND = "rgba(140,140,140,0.35)"
_MOVE_COLUMNS = {
    "rank_before": "Rank before",
    "rank_from_before": "Likely from, before",
    "rank_to_before": "Likely to, before",
    "rank": "Rank after",
    "rank_from": "Likely from, after",
    "rank_to": "Likely to, after",
    "gained": "Places gained",
    "clear": "The ranges do not overlap",
}
_INDEX_COLUMNS = {
    "score": "Score with {}",
    "rank": "Rank with {}",
    "class": "Class with {}",
    "data_from": "From, given the doubt about the data",
    "data_to": "To, given the doubt about the data",
    "study_rank": "Rank from the judgements",
    "rank_from": "Likely from",
    "rank_to": "Likely to",
    "outside": "Outside the likely range",
}


def rank_moves(comparison: Comparison, before: str = "Baseline", after: str = "Now") -> Chart:
    """Each unit's rank and likely range in both results. A long table is cut to those that move most."""
    study, moves = comparison.after.study, comparison.moves
    drift = (moves.expected_rank - moves.expected_rank_before).abs()
    shown = largest(moves, moves.gained.abs() + drift / (1 + drift.max()))
    rows, units = np.arange(len(shown)), list(shown.index)
    old = shown[["rank_before", "rank_from_before", "rank_to_before"]]
    traces = [
        *range_traces(old, rows - 0.15, before, style.GREY, GREY_BAND, 0.28),
        *range_traces(shown[["rank", "rank_from", "rank_to"]], rows + 0.15, after, style.BLUE, style.BLUE_BAND, 0.28),
    ]
    arrows = [f" {'▲' if gain > 0 else '▼'}{abs(gain)}" if gain else "" for gain in shown.gained]
    names = [style.row_label(unit, 22) + arrow for unit, arrow in zip(units, arrows, strict=True)]
    note = "A dot is a rank, and its bar the likely ranks (95% of the draws). ▲ marks places gained."
    if len(shown) < len(moves):
        note += f" Shown: the {len(shown)} of {len(moves):,} {study.noun[1]} that move most."
    table = moves[list(_MOVE_COLUMNS)].rename(columns=_MOVE_COLUMNS).rename_axis(study.noun[0])
    return Chart(_who_moves(comparison), by_row(traces, names, len(moves), 29), table, note)


def rank_response(mover: Mover, values: Mapping[str, float], target: int | None = None) -> Chart:
    """How often the unit takes each rank, as it is and with these values, and how often it reaches `target`."""
    places, before, after = len(mover.analysis.overall.units), mover.ranks(), mover.ranks(values)
    drawn = terms(mover.analysis.study).drawn
    shares = {"As it is": before, "With the changes": after} if values else {"As it is": before}
    table = pd.DataFrame(
        {name: np.bincount(ranks, minlength=places + 1)[1:] / len(ranks) for name, ranks in shares.items()},
        pd.RangeIndex(1, places + 1, name="Rank"),
    )
    first, last = max(1, min(before.min(), after.min()) - 1), min(places, max(before.max(), after.max()) + 1)
    shown = table.loc[first:last]
    traces = [
        go.Bar(
            x=shown.index.tolist(),
            y=shown[name].tolist(),
            name=name,
            marker={"color": colour, "line_width": 0, "opacity": 0.8},
            hovertemplate="Rank %{x}: %{y:.1%}<extra></extra>",
        )
        for name, colour in zip(shown, (style.GREY, style.BLUE), strict=False)
    ]
    figure = style.canvas(
        traces,
        330,
        showlegend=True,
        # Side by side, many thin bars would flicker into stripes.
        **({} if len(shown) < 40 else {"barmode": "overlay", "bargap": 0}),
        xaxis={"title": {"text": "Rank (1 is best)"}, "tickformat": "d", "dtick": 1 if len(shown) < 14 else None},
        yaxis={"title": {"text": style.label(f"Share of {drawn}")}, "tickformat": ".1~%"},
    )
    was, would_be = (span(*(int(end[0]) for end in rank_range(ranks[:, None], COVERAGE))) for ranks in (before, after))
    where = on(mover.analysis, mover.node)
    title = f"{mover.unit} is likely to rank {was}{where}"
    if values:
        title = f"{mover.unit} would {'still ' * (was == would_be)}be likely to rank {would_be}{where}"
        title += "" if was == would_be else f", instead of {was}"
    if target:
        share = percent((after <= target).mean())
        title += f". It is {ordinal(target)}{' or better' * (target > 1)} in {share} of {drawn}"
    note = f"Average rank {before.mean():.1f}" + f" before, {after.mean():.1f} after" * bool(values)
    return Chart(title, figure, table, f"{note}. The likely ranks hold under at least 95% of {drawn}.")


def fixed_ranks(
    analysis: Analysis, index: FixedIndex, node: str | None = None, *, subject: str = "these weights"
) -> Chart:
    """The ranks under fixed weights, against the likely ranges. A long table is cut to those that differ most."""
    return _against_likely(analysis, index.ranking, node, subject, "")


def formula_ranks(analysis: Analysis, ranking: pd.DataFrame, node: str | None = None) -> Chart:
    """The same for the table that `formula_ranking` gives."""
    return _against_likely(analysis, ranking, node, "the formula", "s")


def formula_league(study: Study, ranking: pd.DataFrame) -> pd.DataFrame:
    """The table that `formula_ranking` gives, short enough to read."""
    table = pd.DataFrame({"Rank": ranking["rank"], "Score": ranking["score"]})
    table["Likely ranks"] = list(map(short_span, ranking["rank_from"], ranking["rank_to"]))
    if "class" in ranking:
        table["Class"] = ranking["class"]
    if "data_from" in ranking:
        table["Given data doubt"] = list(map(short_span, ranking["data_from"], ranking["data_to"]))
    return table.rename_axis(capital(study.noun[0]))


def _against_likely(analysis: Analysis, table: pd.DataFrame, node: str | None, subject: str, verb_end: str) -> Chart:
    noun = analysis.study.noun
    beyond = np.maximum(table.rank_from - table["rank"], table["rank"] - table.rank_to)
    drift = (table["rank"] - table.study_rank).abs()
    shown = largest(table, beyond.clip(lower=0) + drift / len(table)).sort_values("study_rank", kind="stable")
    rows, outside = np.arange(len(shown)), list(table.index[table.outside])
    fixed = go.Scatter(
        x=shown["rank"].tolist(),
        y=rows.tolist(),
        mode="markers",
        name=capital(subject),
        marker={"color": style.RED, "symbol": "diamond-open", "size": 11, "line_width": 2},
        hovertemplate=f"Rank %{{x}} with {subject}<extra></extra>",
    )
    ours = "From the judgements" if judgements_of(analysis.study) else "Average weighting"
    likely = shown[["study_rank", "rank_from", "rank_to"]]
    traces = [*range_traces(likely, rows, ours, style.BLUE, style.BLUE_BAND, 0.55), fixed]
    names = [
        f"<b>{style.row_label(unit, 22)}</b>" if unit in outside else style.row_label(unit, 22) for unit in shown.index
    ]
    who = listed(outside) if len(outside) < 4 else f"{len(outside):,} of {len(table):,} {noun[1]}"
    title = (
        f"{capital(subject)} put{verb_end} {who} outside the likely ranks"
        if outside
        else f"{capital(subject)} keep{verb_end} every {noun[0]} within its likely ranks"
    )
    note = f"The bar holds the likely ranks (95% of {terms(analysis.study).drawn}). A name in bold falls outside it."
    if len(shown) < len(table):
        note += f" Shown: the {len(shown)} of {len(table):,} {noun[1]} that differ most."
    numbers = table.rename(columns={key: text.format(subject) for key, text in _INDEX_COLUMNS.items()}).rename_axis(
        noun[0]
    )
    return Chart(title + on(analysis, node), by_row(traces, names, len(table), 23), numbers, note)


def largest(table: pd.DataFrame, size: pd.Series) -> pd.DataFrame:
    return table[table.index.isin(size.nlargest(_ROWS).index)]


def range_traces(
    ranks: pd.DataFrame, rows: np.ndarray, name: str, colour: str, band: str, width: float
) -> list[go.Bar]:
    """`ranks` has three columns: the rank, and the two ends of its range."""
    rank, first, last = ranks.to_numpy().T
    hover = [
        f"<b>{style.label(unit)}</b><br>{style.label(name)}: {ordinal(place)}, likely {span(low, high)}"
        for unit, place, low, high in ranks.itertuples()
    ]
    shared = {"y": rows.tolist(), "hovertext": hover, "hoverinfo": "text", "name": style.label(name, 24)}
    extent = {"base": (first - 0.4).tolist(), "x": (last - first + 0.8).tolist(), "width": width}
    return [
        go.Bar(orientation="h", marker={"color": band, "line_width": 0}, showlegend=False, **extent, **shared),
        go.Scatter(
            x=rank.tolist(),
            mode="markers",
            marker={"color": colour, "size": 9, "line": {"color": "white", "width": 1}},
            **shared,
        ),
    ]


def by_row(traces: list, names: list[str], places: int, row_height: int) -> go.Figure:
    axes = {"xaxis": style.rank_axis(places, side="top"), "yaxis": style.row_axis(names)}
    return style.canvas(traces, 105 + row_height * len(names), showlegend=True, barmode="overlay", **axes)


def _who_moves(comparison: Comparison) -> str:
    moves, noun = comparison.moves, comparison.after.study.noun
    where, moved = on(comparison.after, comparison.node), int((moves.gained != 0).sum())
    if not moved:
        return f"No {noun[0]} changes rank{where}"
    ends = [
        f"{listed(moves.index[moves.gained == most], 3)} {word} {counted(abs(most), 'place')}"
        for word, most, real in (("up", moves.gained.max(), 1), ("down", moves.gained.min(), -1))
        if most * real > 0
    ]
    return f"{moved:,} of {len(moves):,} {noun[1]} change{'s' * (moved == 1)} rank{where}. Furthest: {'; '.join(ends)}"


def formula_tables(study: Study, index: FormulaIndex) -> dict[str, tuple[str, pd.DataFrame]]:
    """Those of the formula's further tables that the study has, by name, each with a line that says what it holds."""
    tree, tables = study.criteria, {}
    if len(tree.inner_nodes) > 1:
        by_pillar = index.values.rename(columns={node.name: node.title for node in tree.inner_nodes})
        tables["By pillar"] = "The formula's score on each pillar.", by_pillar
    if index.over_time is not None:
        by_year = index.over_time[tree.name].unstack("period", sort=False).rename_axis(columns=None)
        tables["By year"] = "The formula's score in each year, on one scale.", by_year
    for check in index.checks:
        if len(check.differing):
            note = f"Where the formula differs from '{check.column}', largest first."
            tables[f"{check.kind.capitalize()} differences"] = note, check.differing.rename(columns=str.capitalize)
    return {name: (note, table.rename_axis(study.noun[0])) for name, (note, table) in tables.items()}
