import streamlit as st

from dor_core.findings import panel
from dor_ui import current, layout, view
from dor_ui.people import results
from dor_ui.results import cautions, choices
from dor_ui.text import plain

layout.header("Where do people agree?")
analysis = current.analysis()
if not analysis.panel:
    st.info("Nobody counts yet: this study has no people, or all of them are left out.", icon=":material/groups:")
    layout.link("panel", "Invite people, or bring some back")
else:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(gap="xxsmall"):
            st.markdown(plain(panel.who_counts(analysis)))
            st.caption("Each person's cards are read alone, and only then combined.")
        with st.container(width=200):
            node = view.pick_node()
    cautions.show(analysis)
    results.show_findings(analysis, node)
    name, tab = choices.tabs("people", results.TABS)
    with tab:
        results.show(name, analysis, node)
    layout.next_step("report", "take the result away")
