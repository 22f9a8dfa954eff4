import streamlit as st

from dor_core import figures, findings
from dor_ui import charts, current, layout
from dor_ui.classes import entry
from dor_ui.results import cautions, choices, tables
from dor_ui.text import plain

# Up to here the exact search takes a moment; past it, the visitor decides whether to wait.
QUICK_UNITS, QUICK_PARAMETERS = 60, 100

layout.header("Where does it stand, and why?")
analysis = current.analysis()
unit, node = choices.pick_unit_and_node(analysis)
cautions.show(analysis, brief=True)

with st.container(border=True):
    st.markdown(f"**{plain(findings.standing(analysis, unit, node))}**")
    extremes = st.container()
    entry.show_for_unit(analysis, unit, node)

has_pillars = len(analysis.study.criteria.find(node).inner_nodes) > 1
columns = st.columns(1 + has_pillars, gap="medium")
with columns[0]:
    charts.show(figures.rank_distribution(analysis, unit, node), "rank_distribution")
if has_pillars:
    with columns[1]:
        charts.show(figures.profile_pillars(analysis, unit, node), "ranks_by_pillar")

st.header("Strong and weak points", anchor=False)
left, right = st.columns([2, 3], gap="medium")
for name, lines in zip(("Strong", "Weak"), findings.strong_and_weak(analysis, unit, node), strict=True):
    none = f"None: it is in the {'better' if name == 'Strong' else 'worse'} half on no indicator."
    left.markdown(f"**{name} points**\n\n" + ("\n".join(f"- {plain(line)}" for line in lines) or none))
with right:
    charts.show(figures.profile_indicators(analysis, unit, node), "indicators")

st.header("Who is ahead, and who behind", anchor=False)
tables.rivals(analysis, unit, node)
layout.next_step("compare", f"compare {plain(unit)} with another")

# Last, so that the rest of the page does not wait for it.
with extremes:
    is_quick = len(analysis.overall.units) <= QUICK_UNITS and len(analysis.barycenter) <= QUICK_PARAMETERS
    if is_quick or st.toggle("Find its exact best and worst rank (this may take some seconds)", key="exact_ranks"):
        with st.spinner("Searching all the weightings…"):
            sentence = findings.exact_range(analysis, unit, node)
        st.markdown(plain(sentence))
