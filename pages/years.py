import streamlit as st

from dor_ui import current, layout, view
from dor_ui.results import cautions
from dor_ui.years import change, span

layout.header("Who is improving?")
if not view.year():
    st.info("This study holds one year. A file with several shows trends here.", icon=":material/timeline:")
    layout.link("data", "Read a file with several years")
else:
    analysis = current.analysis()
    node, between = span.pick_with_node(analysis)
    cautions.show(analysis, brief=True)
    if between:
        change.show(analysis, analysis[node].years.change(*between))
    else:
        span.explain_lone_year(analysis)
    if analysis.study.classes or not current.is_presenting():
        layout.next_step("classes", "which class is each one in?")
