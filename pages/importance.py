import streamlit as st

from dor_core import figures
from dor_core.findings.importance import has_interactions
from dor_core.findings.scope import terms
from dor_ui import charts, current, layout, view
from dor_ui.results import cautions, choices

CURVES_AT_ONCE = 12

layout.header("What counts, and how much?", "The weights that the judgements imply, and how much room they leave.")
analysis = current.analysis()
node = view.pick_node("Within")
cautions.show(analysis, brief=True)
branch = analysis.study.criteria.find(node)

labels = {"weights": "Importance", "curves": "Value curves"}
name, tab = choices.tabs("counts", labels | ({"pairs": "Interactions"} if has_interactions(analysis, node) else {}))
with tab:
    if name == "weights":
        if len(branch.inner_nodes) > 1:
            charts.show(figures.importance(analysis, node), "importance_of_pillars")
        charts.show(figures.importance(analysis, node, indicators=True), "importance_of_indicators")
    elif name == "pairs":
        charts.show(figures.interactions(analysis, node), "interactions")
    else:
        st.markdown(
            "What each level of an indicator adds to the score (its marginal value). The line is the average, the "
            f"band holds 95% of {terms(analysis.study).drawn}, and the ticks are the observed values."
            + " The other indicators are held at their medians."
            * has_interactions(analysis)
        )
        titles = {leaf.name: leaf.title for leaf in branch.leaves}
        shown = list(titles)
        if len(shown) > CURVES_AT_ONCE:
            shown = [view.pick("Indicator", "curve", shown, titles.__getitem__)]
        curves = figures.value_curves(analysis, shown)
        for start in range(0, len(shown), 3):
            for place, column in enumerate(st.columns(min(3, len(shown)))[: len(shown) - start], start):
                with column:
                    charts.show(curves[place], f"value_curve_{place + 1}")
layout.next_step("what_if", "what would change it?")
