"""Tables of scores and chances, which keep their numbers so that they sort."""

from typing import Literal

import pandas as pd
import streamlit as st

from dor_core.wording import capital

_ROWS = 15


def show(table: pd.DataFrame, alt: str) -> None:
    """A column whose heading starts with "Chance" is shown as a percentage."""
    looks = {
        name: st.column_config.NumberColumn(format="percent" if name.startswith("Chance") else "%.3f", step=0.001)
        for name in table.select_dtypes(float)
    }
    names = st.column_config.TextColumn(capital(table.index.name), width="medium")
    height: Literal["content"] | int = "content" if len(table) <= _ROWS else 560
    st.dataframe(table, column_config={"_index": names} | looks, height=height, alt=alt)
