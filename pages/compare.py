import streamlit as st

from dor_core import figures, findings
from dor_core.wording import is_probable, percent
from dor_ui import charts, current, layout, view
from dor_ui.results import cautions, choices
from dor_ui.text import plain

layout.header("Which of two is ahead, and why?")
analysis = current.analysis()
left, middle, right = st.columns(3)
with left:
    first = choices.pick_unit(analysis, plain(analysis.study.noun[0].capitalize()))
with middle:
    second = choices.pick_unit(analysis, "Against", "rival", besides=first)
with right:
    node = view.pick_node()
cautions.show(analysis, brief=True)

duel = findings.duel(analysis, first, second, node)
with st.container(border=True):
    st.markdown(f"**{plain(duel.verdict)}**")
    with st.container(horizontal=True):
        st.metric(f"{plain(first)} ahead", percent(duel.wins))
        if duel.ties:
            st.metric("Level", percent(duel.ties))
        st.metric(f"{plain(second)} ahead", percent(duel.losses))
    st.caption("  \n".join(plain(findings.standing(analysis, unit, node)) for unit in (first, second)))

st.header("What makes the gap", anchor=False)
charts.show(figures.gap(analysis, first, second, node), "gap")
if duel.outcomes:
    st.header("A weighting for either outcome", anchor=False)
    charts.show(figures.outcomes(analysis, first, second, node), "outcomes")
    if not is_probable(max(duel.wins, duel.losses)):
        layout.link("judgements", "Add a judgement on these two")
layout.next_step("importance", "what counts most?")
