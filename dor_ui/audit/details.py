"""The three parts of an audit in detail."""

import streamlit as st

from dor_core import Analysis
from dor_core.audit.choices import choices
from dor_core.audit.verdict import fate, on_coherence
from dor_core.figures import audit
from dor_core.wording import capital, counted, quoted
from dor_ui import charts, view
from dor_ui.data.edits import bullets
from dor_ui.results.choices import pick_unit
from dor_ui.text import plain


def show_coherence(analysis: Analysis) -> None:
    st.markdown(bullets(on_coherence(analysis)))
    node = view.pick_node("Look inside")
    left, right = st.columns(2, gap="large")
    with left:
        charts.show(audit.correlations(analysis, node), "correlations")
    with right:
        charts.show(audit.weight_and_influence(analysis, node), "influence")
    with st.expander("Each pillar: Cronbach's alpha and principal components", icon=":material/table:"):
        st.dataframe(audit.pillars_table(analysis).round(2))
    with st.expander("Each indicator: correlations, weight and influence", icon=":material/table:"):
        st.dataframe(audit.criteria_table(analysis).round(3))


def show_choices(analysis: Analysis) -> None:
    tried, lines = choices(analysis), []
    for claim in tried.claims:
        fails = f"It fails under {quoted(claim.broken_by, 2)}." * bool(claim.broken_by)
        lines.append(f"- **“{plain(claim.text)}”** {plain(fate(claim, tried))}. {plain(fails)}")
    st.markdown("\n".join(lines))
    if tried.failed:
        with st.expander(f"{counted(len(tried.failed), 'variant')} could not run", icon=":material/block:"):
            st.markdown(bullets(f"{label}: {why}" for label, why in tried.failed.items()))
    left, right = st.columns(2, gap="large")
    with left:
        charts.show(audit.choice_effects(analysis, tried), "choices")
    with right:
        charts.show(ranges := audit.ranges_over_choices(analysis, tried), "ranges_over_choices")
    with st.expander(f"Each {plain(analysis.study.noun[0])}'s rank under every variant", icon=":material/table:"):
        st.dataframe(ranges.table)


def show_sources(analysis: Analysis) -> None:
    unit = pick_unit(analysis, plain(capital(analysis.study.noun[0])))
    charts.show(audit.doubt_by_source(analysis, unit), "sources_of_doubt")
