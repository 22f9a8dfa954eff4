"""The goalposts and logarithms of all indicators in one table, as an official index states them."""

import pandas as pd
import streamlit as st

from dor_core.preparation import Prepared, set_indicators
from dor_core.preparation.goalposts import ends_of
from dor_core.study import Study
from dor_ui import current
from dor_ui.data import edits


def show(prepared: Prepared) -> None:
    leaves, config = prepared.study.criteria.leaves, st.column_config
    rows = [(leaf.title, *(leaf.goalposts or (None, None)), bool(leaf.log)) for leaf in leaves]
    table = pd.DataFrame(rows, [leaf.name for leaf in leaves], ["title", "low", "high", "log"])
    edits.editor(
        table.astype({"low": float, "high": float}),
        "ends",
        lambda cells: current.edit(lambda study: edited(study, cells)),
        disabled=["title"],
        height=edits.height(len(table), 10),
        column_config={
            "title": config.Column("Indicator", width=400),
            "low": config.NumberColumn("Low end", format="%,.10g"),
            "high": config.NumberColumn("High end", format="%,.10g"),
            "log": config.CheckboxColumn("Logarithm"),
        },
    )
    st.caption("Type one end, and the other starts at the data's own. Empty a cell to take the goalposts off.")


def edited(study: Study, cells: list[edits.Cell]) -> Study:
    for name, key, value in cells:
        if key == "log":
            study = set_indicators(study, [name], log=value or None)
        elif value is None:
            study = set_indicators(study, [name], goalposts=None)
        else:
            low, high = ends_of(study, name)
            study = set_indicators(study, [name], goalposts=(value, high) if key == "low" else (low, value))
    return study
