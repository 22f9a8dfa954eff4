"""The ways from a ranking or a profile to its groups, its years and its classes."""

import streamlit as st

from dor_core import Analysis, Study
from dor_core.analysis.groups import has_groups
from dor_core.findings.classes import unit_class
from dor_core.findings.years import unit_change
from dor_ui import current, layout, view
from dor_ui.text import plain
from dor_ui.years import groups


def show_links(study: Study) -> None:
    with st.container(horizontal=True):
        if study.data.periods:
            layout.link("years", "See who is improving")
        if study.classes:
            layout.link("classes", "See the classes")
        elif not current.is_presenting():
            layout.link("classes", f"Sort the {plain(study.noun[1])} into classes")


def show_groups(analysis: Analysis, node: str) -> None:
    can_show, can_edit = has_groups(analysis), not current.is_presenting()
    if not (can_show or can_edit):
        return
    # The label stays the same, or the fold would close when the first group is made.
    label = f"Scores of groups of {plain(analysis.study.noun[1])}"
    if (fold := st.expander(label, icon=":material/workspaces:", key="group_scores", on_change="rerun")).open:
        with fold:
            if can_show:
                groups.show(analysis, node)
            if can_edit:
                groups.offer_new(current.study())


def show_for_unit(analysis: Analysis, unit: str, node: str) -> None:
    """Whether it is improving and which class it is in, each with the way to more."""
    results = analysis[node]
    if analysis.prepared.history and (span := results.years.span_of(unit)):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(plain(unit_change(analysis, results.years.change(*span), unit)[0]), width="stretch")
            other = next(period for period in span if period != view.year())
            layout.link("years", "Follow it over time", unit=unit, trend="one", since=other)
    if results.classes:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(plain(unit_class(analysis, results.classes, unit)), width="stretch")
            layout.link("classes", "What would it take?", unit=unit, sorted="target")
