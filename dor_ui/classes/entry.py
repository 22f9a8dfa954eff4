"""The ways from a ranking to its groups, its years and its classes."""

import streamlit as st

from dor_core import Analysis
from dor_core.analysis.groups import groupings
from dor_core.wording import listed
from dor_ui import current, layout
from dor_ui.text import plain
from dor_ui.years import groups


def show(analysis: Analysis, node: str) -> None:
    study = analysis.study
    with st.container(horizontal=True):
        if study.data.periods:
            layout.link("years", "See who is improving")
        if study.classes:
            layout.link("classes", "See the classes")
        elif not current.is_presenting():
            layout.link("classes", f"Sort the {plain(study.noun[1])} into classes")
    if labels := groupings(analysis):
        label = f"Scores of groups, by {plain(listed(labels, 3))}"
        if (fold := st.expander(label, icon=":material/workspaces:", key="group_scores", on_change="rerun")).open:
            with fold:
                groups.show(analysis, node)
