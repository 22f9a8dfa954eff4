"""Tables of scores and chances, which keep their numbers so that they sort."""

import pandas as pd
import streamlit as st

_ROWS = 15


def show(table: pd.DataFrame, alt: str) -> None:
    """A column whose heading starts with "Chance" is shown as a percentage."""
    looks = {
        name: st.column_config.NumberColumn(format="percent" if name.startswith("Chance") else "%.3f", step=0.001)
        for name in table.select_dtypes(float)
    }
    st.dataframe(table, column_config=looks, height="content" if len(table) <= _ROWS else 560, alt=alt)
