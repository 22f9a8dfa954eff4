"""Doubt about the data: whether the results cover it, and each indicator's stated error."""

from typing import Any

import pandas as pd
import streamlit as st

from dor_core import DorError, Study
from dor_core.preparation import set_indicators
from dor_core.preparation.recipe import ERROR_KINDS
from dor_core.preparation.tree import unused
from dor_core.wording import counted
from dor_ui import current, widgets
from dor_ui.data import edits

_NO_COLUMN = "–"


def show() -> None:
    study = current.study()
    widgets.bound(
        st.toggle,
        "Let the rank ranges allow for filled values and stated errors",
        "data_doubt",
        study.data_doubt,
        lambda study, doubted: study.replace(data_doubt=doubted),
        help="Each filled value is then drawn from the other figures, and each stated error widens its indicator.",
    )
    stated = sum(leaf.error is not None for leaf in study.criteria.leaves)
    label, is_open = f"Stated errors ({counted(stated, 'indicator')})", st.session_state.get("errors_fold", False)
    with st.expander(label, is_open, key="errors_fold", on_change="rerun") as fold:
        if fold.open:
            _table(study)


def _table(study: Study) -> None:
    st.caption("How far a published value may be off: by a percentage of it, or as a column of the file says.")
    rows = {
        leaf.name: (leaf.title, error.percent, error.column or _NO_COLUMN, ERROR_KINDS[error.kind])
        if (error := leaf.error)
        else (leaf.title, None, _NO_COLUMN, ERROR_KINDS["standard_error"])
        for leaf in study.criteria.leaves
    }
    table = pd.DataFrame(list(rows.values()), list(rows), ["title", "percent", "column", "kind"])
    columns, config = dict.fromkeys([_NO_COLUMN, *table["column"], *unused(study)]), st.column_config
    edits.editor(
        table.astype({"percent": float}),
        "errors",
        lambda cells: current.edit(lambda study: edited(study, cells)),
        disabled=["title"],
        height=edits.height(len(table), 8),
        column_config={
            "title": config.Column("Indicator", width=340),
            "percent": config.NumberColumn("Percent of the value", min_value=0.0, max_value=100.0, format="%g%%"),
            "column": config.SelectboxColumn("Or a column", options=list(columns)),
            "kind": config.SelectboxColumn("It is a", options=list(ERROR_KINDS.values()), required=True),
        },
    )


def edited(study: Study, cells: list[edits.Cell]) -> Study:
    """Stating an error is asking for it to count, so it also turns the doubt on."""
    kinds = {words: kind for kind, words in ERROR_KINDS.items()}
    for name, key, value in cells:
        old = study.criteria.find(name).error
        error: dict[str, Any] | None
        if key == "kind":
            if old is None:
                raise DorError("Give the error first, as a percentage or a column, and then say what kind it is.")
            error = old.to_dict() | {"kind": kinds[value]}
        elif value and value != _NO_COLUMN:
            error = {key: value if key == "column" else float(value), "kind": old.kind if old else "standard_error"}
        else:
            error = None
        study = set_indicators(study, [name], error=error).replace(data_doubt=study.data_doubt or error is not None)
    return study
