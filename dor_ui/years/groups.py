"""The scores of groups of units, the column that weights their members, and groups of the user's own."""

import streamlit as st

from dor_core import Analysis, DorError, Study
from dor_core.analysis.groups import groupings, steady_members, weightings, with_group
from dor_core.figures.groups import column_title, group_ranking, group_trend
from dor_ui import charts, current, view, widgets
from dor_ui.text import plain

_EQUALLY = ""


def show(analysis: Analysis, node: str, *, over_time: bool = False) -> None:
    study, labels = analysis.study, groupings(analysis)
    for_label, for_weight, _ = st.columns(3)
    if not current.is_presenting():
        with for_weight:
            widgets.bound(
                st.selectbox,
                "Members count",
                "group_weight",
                study.group_weight or _EQUALLY,
                lambda study, column: study.replace(group_weight=column or None),
                options=[_EQUALLY, *weightings(study)],
                format_func=lambda column: f"By {column_title(study, column)}" if column else "Equally",
            )
    if not labels:
        weight = plain(column_title(study, study.group_weight or ""))
        st.info(f"Under two groups have a member with a figure for {weight}, so there is nothing to compare.")
        return
    with for_label:
        by = view.pick("Groups by", "by", labels)
    left, right = st.columns(2, gap="medium") if over_time else (st.container(), st.container())
    with left:
        charts.show(group_ranking(analysis, by, node), "groups")
    if over_time:
        with right:
            if len(steady_members(analysis, by)):
                charts.show(group_trend(analysis, by, node), "groups_over_time")
            else:
                st.info(f"No {plain(study.noun[0])} counts in every year, so groups cannot be followed over time.")


def offer_new(study: Study) -> None:
    """For data that has no column of labels, or not the one that is wanted. A member leaves its earlier group."""
    # The name and the members clear once the group is made, and stay after a refusal.
    made = study.data.digest
    with st.form("new_group"):
        st.markdown("**Make a group**, or move members to one")
        for_label, for_name, for_others = st.columns(3)
        by = for_label.text_input("Kind of group", "Area", max_chars=60).strip()
        name = for_name.text_input("Its name", placeholder="North", max_chars=60, key=f"group_name_{made}").strip()
        others = for_others.text_input("Those in no group yet are", "The rest", max_chars=60).strip()
        units = sorted(study.data.alternatives)
        members = st.multiselect("Its members", units, placeholder="Choose", select_all=False, key=f"members_{made}")
        above_button = st.empty()
        if not st.form_submit_button("Make the group"):
            return
        try:
            current.change(with_group(study, by, name, members, others))
        except DorError as error:
            above_button.error(plain(error), icon=":material/block:")
        else:
            view.put("by", by)
            st.rerun()
