"""The parts of the People page."""

import streamlit as st

from dor_core import Analysis
from dor_core.figures import panel as figures
from dor_core.findings import panel
from dor_core.findings.panel import sentences
from dor_core.findings.panel.tables import DISTANCE, SAY, bloc_table, people_table
from dor_ui import charts, current, layout
from dor_ui.people import whose
from dor_ui.results import choices
from dor_ui.text import plain

TABS = {
    "ranks": "Ranks",
    "weights": "What counts",
    "certain": "Certain for whom",
    "blocs": "Camps and groups",
    "each": "Each person",
}
_ICONS = {
    "lead": "trophy",
    "disagreement": "forum",
    "dividing": "call_split",
    "camps": "diversity_3",
    "groups": "groups",
}


def show_findings(analysis: Analysis, node: str) -> None:
    with st.container(border=True, key="findings", gap="xxsmall"):
        for finding in panel.summary(analysis, node):
            st.markdown(f":material/{_ICONS[finding.kind]}: {plain(finding.text)}")


def show(tab: str, analysis: Analysis, node: str) -> None:
    {"ranks": _ranks, "weights": _weights, "certain": _certain, "blocs": _blocs, "each": _each}[tab](analysis, node)


def _ranks(analysis: Analysis, node: str) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        charts.show(figures.ranks_by_person(analysis, node), "ranks_by_person")
    with right:
        charts.show(figures.doubt_split(analysis, node), "disagreement_and_doubt")


def _weights(analysis: Analysis, node: str) -> None:
    charts.show(figures.importance_by_people(analysis, node), "importance_by_person")


def _certain(analysis: Analysis, node: str) -> None:
    lines = sentences.on_certainty(analysis, node)
    st.markdown("".join(f"- {plain(line)}\n" for line in lines))
    charts.show(figures.certain_pairs(analysis, node), "certain_for_whom")


def _blocs(analysis: Analysis, node: str) -> None:
    camps, groups = panel.camps(analysis, node), panel.groups(analysis, node)
    left, right = st.columns(2, gap="medium")
    with left:
        st.header("Camps in the answers", anchor=False)
        if camps:
            _compare(analysis, node, camps, "camps")
        else:
            st.markdown(sentences.on_camps(analysis, node))
    with right:
        st.header("Named groups", anchor=False)
        if groups:
            _compare(analysis, node, groups, "groups")
        else:
            st.markdown("There are no two groups to compare, such as “regions” and “ministry”.")
            layout.link("panel", "Give people a group")


def _compare(analysis: Analysis, node: str, blocs: panel.Blocs, key: str) -> None:
    for bloc, (count, first, most, who) in bloc_table(analysis, blocs).iterrows():
        leaning = f"; counts most: {plain(most)}" * bool(most)
        st.markdown(f"**{plain(bloc)}**, {sentences.people(count)}. First: {plain(first)}{leaning}.", help=plain(who))
    charts.show(figures.bloc_ranks(analysis, blocs, node), f"ranks_by_{key}")


def _each(analysis: Analysis, node: str) -> None:
    table, people = people_table(analysis, node), list(analysis.people)
    if len(people) > 1:
        st.markdown(f"**{plain(sentences.on_influence(analysis, node))}.**")
    columns = {
        SAY: st.column_config.NumberColumn(format="percent", help="Their share of the group's result."),
        DISTANCE: st.column_config.NumberColumn(format="%.1f", help="How far their ranks are, on average."),
    }
    st.dataframe(table, column_config=columns, placeholder="", alt="Each person's view")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("See every page for one person", people, width=300, key="person_to_see")
        if st.button("Show their ranking"):
            whose.choose(current.study(), name)
            choices.go("overview")
    layout.link("panel", "Weigh, group or leave out people")
