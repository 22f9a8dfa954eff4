"""How the years are put on one scale, what fills a series, and what weighs a unit in its group."""

from functools import partial

import streamlit as st

from dor_core import Study
from dor_core.preparation import drop
from dor_core.preparation.extension import CURVES_SPAN_ALL_YEARS
from dor_core.preparation.history import History
from dor_core.preparation.indicators import column_titles
from dor_core.preparation.prepared import draft
from dor_core.preparation.scales import has_curves
from dor_core.wording import counted, listed
from dor_ui import current, widgets
from dor_ui.data import edits
from dor_ui.text import plain

_SERIES_FILLS = {
    "": "Leave them",
    "interpolate": "Draw a line between the years around them",
    "carry_forward": "Carry the last value forward",
}


def show() -> None:
    study = current.study()
    if history := edits.prepared().history:
        left, right = st.columns(2)
        with left:
            _base_year(history)
        with right:
            _series_fill(study)
        st.markdown(edits.bullets(history.caveats()))
        _more_years(history)
        st.caption("To add a year, drop its file on the Data page.")
    if study.data.groups:
        _group_weight(study)


def _base_year(history: History) -> None:
    def based(study: Study, period: str) -> Study:
        # Drafting it refuses a year in which an indicator has no value.
        return draft(study.replace(base_period=period or None)).study

    base = history.study.base_period
    widgets.bound(
        st.selectbox,
        "Set the scales on (base year)",
        "base_period",
        base or "",
        based,
        options=list(dict.fromkeys(["", *reversed(history.periods), base or ""])),
        format_func=lambda period: period or "All years together",
        help="One scale serves every year. With a base year, a new year's data does not rewrite published scores.",
    )
    if base and has_curves(history.study):
        st.caption(CURVES_SPAN_ALL_YEARS)


def _series_fill(study: Study) -> None:
    widgets.bound(
        st.selectbox,
        plain(f"Gaps in a {study.noun[0]}'s series"),
        "series_fill",
        study.series_fill or "",
        lambda study, method: study.replace(series_fill=method or None),
        options=list(_SERIES_FILLS),
        format_func=_SERIES_FILLS.get,
        help="A filled value stays marked. After a series' last value, that value stands. Before its first, none does.",
    )


def _more_years(history: History) -> None:
    """An indicator that starts late keeps the earlier years from having scores."""
    tree = history.study.criteria
    costs = {year: names for year, names in history.blocking().items() if len(names) < len(tree.leaves)}
    if not costs:
        return
    year = st.selectbox(
        "Get scores for another year",
        sorted(costs, key=lambda year: len(costs[year])),
        format_func=lambda year: f"{year}, without {counted(len(costs[year]), 'indicator')}",
        width=360,
    )
    titles = listed((tree.find(name).title for name in costs[year]), 4)
    edits.row(f"{year} has no value for {titles}.", "late", {"Drop them": partial(edits.revise, drop, costs[year])})


def _group_weight(study: Study) -> None:
    one, many = study.noun
    titles = {"": f"Nothing: all {many} count alike"} | column_titles(study)
    widgets.bound(
        st.selectbox,
        plain(f"In the score of a group, such as by “{next(iter(study.data.groups))}”, weigh each {one} by"),
        "group_weight",
        study.group_weight or "",
        lambda study, column: study.replace(group_weight=column or None),
        options=list(titles),
        format_func=titles.get,
        width=520,
    )
