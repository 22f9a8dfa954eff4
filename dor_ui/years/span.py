"""The two years that a page compares: the one in view, and another."""

import streamlit as st

from dor_core import Analysis
from dor_ui import layout, view
from dor_ui.text import plain


def pick(analysis: Analysis) -> tuple[str, str] | None:
    """The earlier and the later. None if no other year has scores."""
    in_view, history = analysis.prepared.period, analysis.prepared.history
    if not (in_view and history and (others := [period for period in history.periods if period != in_view])):
        return None
    # From the first year there is only forward, and then the latest is the usual question.
    offered = others[::-1] if in_view == history.periods[0] else others
    other = view.pick(f"Compare {plain(in_view)} with", "since", offered)
    since, until = sorted([other, in_view], key=history.periods.index)
    return since, until


def pick_with_node(analysis: Analysis) -> tuple[str, tuple[str, str] | None]:
    for_year, for_node, for_more = st.columns([1, 1, 2], vertical_alignment="bottom")
    history, periods = analysis.prepared.history, analysis.study.data.periods or ()
    if history and 1 < len(history.periods) < len(periods):
        with for_more:
            label = f"Only {len(history.periods)} of the {len(periods)} years have scores. Get more"
            layout.link("indicators", label, setup="Years")
    with for_year:
        between = pick(analysis)
    with for_node:
        return view.pick_node("Scores on"), between


def explain_lone_year(analysis: Analysis) -> None:
    history = analysis.prepared.history
    reasons = " ".join(history.caveats() if history else ())
    st.info(plain(f"Only {analysis.prepared.period} has scores, so there is no change to show. {reasons}"))
    layout.link("indicators", "Fill the series, or drop what starts late", setup="Years")
