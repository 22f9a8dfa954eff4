import streamlit as st

from dor_ui import current, layout, view
from dor_ui.results import certainty, choices

layout.header("How sure is it?", "Which places and which comparisons hold, and which depend on the weights.")
analysis = current.analysis()
left, right = st.columns(2)
with left:
    node = view.pick_node()
with right if len(analysis) > 1 else left:
    units = choices.pick_units(analysis, node)

name, tab = choices.tabs("sure", certainty.tabs(analysis, node))
with tab:
    if units:
        certainty.show(name, analysis, node, units)
    else:
        st.info("Choose some names above to see them here.")
layout.next_step("profile", "look at one closely")
