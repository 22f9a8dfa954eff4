"""Results as tables that can be sorted and searched."""

import pandas as pd
import streamlit as st

from dor_core import Analysis, findings
from dor_core.figures import Chart
from dor_core.robust.prover import ALWAYS_EQUAL, DEPENDS, NEVER_BETTER, NEVER_WORSE
from dor_core.wording import listed, percent, span
from dor_ui.text import plain

_GROUPS = {NEVER_BETTER: "Never behind it", DEPENDS: "Too close to call", NEVER_WORSE: "Never ahead of it"}
_NAMED = 12


def whole_ranking(chart: Chart) -> None:
    numbers = {"Average rank": st.column_config.NumberColumn(format="%.1f")}
    numbers["Score"] = st.column_config.NumberColumn(format="%.3f")
    st.dataframe(chart.table, column_config=numbers, alt="The whole ranking")


def _how_often(share: float) -> str:
    """Of a pair that is proved to go either way, even if the draws never showed it."""
    return {0.0: "hardly ever", 1.0: "nearly always"}.get(share, percent(share))


def rivals(analysis: Analysis, unit: str, node: str) -> None:
    table = findings.rivals(analysis, unit, node)
    for column, (state, heading) in zip(st.columns(3, border=True), _GROUPS.items(), strict=True):
        group = table[table["relation"] == state]
        names = list(group.index[::-1] if state == NEVER_BETTER else group.index)
        if state == DEPENDS:
            closest = (group["ahead"] - group["behind"]).abs().sort_values(kind="stable").index
            names = [f"{name} ({_how_often(group.at[name, 'behind'])})" for name in closest]
        column.markdown(f"**{heading}: {len(group):,}**  \n{plain(listed(names, _NAMED)) or 'None'}")
    if len(level := table.index[table["relation"] == ALWAYS_EQUAL]):
        st.markdown(f"**Always level with it:** {plain(listed(level, _NAMED))}")
    st.caption(
        "Nearest first. *Never* is proved: no weighting that fits reverses the order, though one may leave the two "
        f"level. In brackets: how often the other is ahead of {plain(unit)}."
    )
    if table["relation"].value_counts().max() > _NAMED:
        with st.expander("The whole list"):
            rows = {
                "Rank": table["rank"],
                "Likely": list(map(span, table["rank_from"], table["rank_to"])),
                "Standing": table["relation"].map(_GROUPS | {ALWAYS_EQUAL: "Always level"}),
                "Ahead of it in": table["behind"].map(percent),
            }
            st.dataframe(pd.DataFrame(rows))
