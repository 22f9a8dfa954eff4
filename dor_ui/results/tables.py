"""Results as tables that can be sorted and searched."""

import pandas as pd
import streamlit as st

from dor_core import Analysis, findings
from dor_core.figures import Chart
from dor_core.findings.about import grades
from dor_core.findings.rivalry import ABOVE, BELOW, BESIDE, TOO_CLOSE, by_standing, what_never_means
from dor_core.wording import capital, listed, percent, span
from dor_ui.text import plain

_SIDES = {"Ahead of it": ABOVE[::-1], "Close to it": BESIDE[::-1], "Behind it": BELOW}
_NAMED = 8


def whole_ranking(chart: Chart) -> None:
    numbers = {"Average rank": st.column_config.NumberColumn(format="%.1f")}
    numbers["Score"] = st.column_config.NumberColumn(format="%.3f")
    st.dataframe(chart.table, column_config=numbers, alt="The whole ranking")


def rivals(analysis: Analysis, unit: str, node: str) -> None:
    groups = by_standing(analysis, unit, node)
    for column, (side, standings) in zip(st.columns(3, border=True), _SIDES.items(), strict=True):
        present = {standing: groups[standing] for standing in standings if standing in groups}
        column.markdown(f"**{side}: {sum(map(len, present.values())):,}**")
        for standing, rows in present.items():
            names = list(rows.index)
            if standing == TOO_CLOSE:
                names = [f"{name} (ahead in {percent(share)})" for name, share in rows["behind"].items()]
            column.markdown(f"*{capital(standing)}:* {plain(listed(names, _NAMED))}")
    st.caption(plain(f"Nearest first. {grades(analysis.study)} {what_never_means(analysis, unit, node)}"))
    table = findings.rivals(analysis, unit, node)
    with st.expander("The whole list"):
        columns = {
            "Rank": table["rank"],
            "Likely": list(map(span, table["rank_from"], table["rank_to"])),
            "Standing": table["standing"].map(capital),
            "Ahead of it in": table["behind"].map(percent),
        }
        st.dataframe(pd.DataFrame(columns))
