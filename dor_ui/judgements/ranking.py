"""The live ranking. It is plain HTML, since a chart library takes longer to redraw than the ranking takes to find."""

from collections.abc import Collection
from html import escape

import pandas as pd
import streamlit as st

from dor_core import Analysis, figures
from dor_core.findings.scope import on
from dor_core.wording import short_span

_ROWS, _CUT_ROWS, _LEADERS, _LAST = 21, 18, 8, 3


def html(analysis: Analysis, node: str, *, rough: pd.DataFrame | None = None, is_too_sure: bool = False) -> str:
    """A `rough` ranking stands in for the analysis's own, and says so."""
    table, study = analysis[node].ranking if rough is None else rough, analysis.study
    judged = {unit for entry in study.judgements if entry.criterion == node for unit in entry.units()}
    title = "One possible ranking, with its uncertainty hidden" if is_too_sure else "Ranking" + on(analysis, node)
    everyone = list(zip(table.index, table["rank"], table["rank_from"], table["rank_to"], strict=True))
    rows, previous = [], -1
    for place in _shown(table, judged):
        unit, rank, first, last = everyone[place]
        marks = " judged" * (unit in judged) + " after-cut" * (place > previous + 1)
        rows.append(_row(unit, rank, first, last, len(table), marks))
        previous = place
    note = "Bars: the likely ranks (95%)." + " In bold: those you judged." * bool(judged)
    if len(rows) < len(table):
        note += f" Shown: {len(rows)} of {len(table):,} {study.noun[1]}."
    return (
        f'<div class="ranks{" rough" * (rough is not None)}" data-study="{study.digest[:12]}"><table>'
        f"<caption>{escape(title)}</caption><tbody>{''.join(rows)}</tbody></table><p>{escape(note)}</p></div>"
    )


def _shown(table: pd.DataFrame, judged: Collection[str]) -> list[int]:
    """A long ranking is cut to those that were judged and its two ends."""
    count = len(table)
    if count <= _ROWS:
        return list(range(count))
    kept = {*range(count - _LAST, count), *(place for place, unit in enumerate(table.index) if unit in judged)}
    return sorted(kept | set(range(max(_LEADERS, _CUT_ROWS - len(kept)))))


def _row(unit: str, rank: int, first: int, last: int, count: int, marks: str) -> str:
    bar = f"left:{(first - 1) / count:.2%};width:{(last - first + 1) / count:.2%}"
    dot = f"left:{(rank - 0.5) / count:.2%}"
    return (
        f'<tr class="{marks}"><td class="rank">{rank}</td><th scope="row" title="{escape(unit)}">{escape(unit)}</th>'
        f'<td class="track"><div><i style="{bar}"></i><b style="{dot}"></b></div></td>'
        f'<td class="likely">{short_span(first, last)}</td></tr>'
    )


def download(analysis: Analysis, node: str) -> None:
    st.download_button(
        "Numbers (CSV)",
        # The mark at the start tells Excel that the file is UTF-8.
        lambda: figures.ranking(analysis, node).to_csv().encode("utf-8-sig"),
        "ranking.csv",
        "text/csv",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )
