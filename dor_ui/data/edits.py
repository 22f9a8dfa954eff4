"""What the Data and Indicators pages share: the draft, what an edit cost, and a table that edits."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from dor_core import Study
from dor_core.preparation import Prepared, Revision
from dor_core.preparation.prepared import draft
from dor_core.study.naming import with_names
from dor_ui import current
from dor_ui.text import plain

Cell = tuple[str, str, Any]
"""An edit to a table: the row's label, the column, and the new value."""


def prepared() -> Prepared:
    """The current study, prepared as far as its gaps allow."""
    return _draft(current.study().digest, current.study())


@st.cache_resource(max_entries=8, show_spinner=False)
def _draft(digest: str, _study: Study) -> Prepared:
    return draft(_study)


def noted(revision: Revision) -> Study:
    """The revised study. Its notes are shown for as long as it is the current one."""
    st.session_state["_revision"] = with_names(revision.study).digest, revision.notes
    return revision.study


def revise(make: Callable[..., Revision], *arguments: Any) -> None:
    """For callbacks: `current.edit`, for a function that gives a `Revision`."""
    current.edit(lambda study: noted(make(study, *arguments)))


def notes() -> tuple[str, ...]:
    digest, lines = st.session_state.get("_revision", ("", ()))
    return lines if digest == current.study().digest else ()


def show_notes() -> None:
    slot = st.empty()
    if lines := notes():
        slot.info(f"{bullets(lines)}\n\nUndo, in the sidebar, takes the change back.", icon=":material/info:")


def row(text: str, key: str, buttons: Mapping[str, Callable[[], None]], detail: str = "") -> None:
    """A finding or a question, with a button for each answer."""
    left, right = st.columns([5, 3], vertical_alignment="center")
    left.markdown(plain(text) + f"  \n:small[{plain(detail)}]" * bool(detail))
    with right.container(horizontal=True, horizontal_alignment="right"):
        for label, action in buttons.items():
            st.button(plain(label), f"check_{key}_{label}", on_click=action, wrap=True)


def bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"- {plain(line)}" for line in lines)


def editor(table: pd.DataFrame, key: str, apply: Callable[[list[Cell]], None], **options: Any) -> None:
    """A table whose edited cells go to `apply`. What it shows is always `table`.

    Streamlit lays a widget's past edits over its data, and a new key scrolls it back to the top. So the key changes
    only when an edit no longer holds: after a refusal, an undo or a change elsewhere.
    """
    version, rows = st.session_state.get(f"_{key}", (0, []))

    def news() -> list[Cell]:
        edited = st.session_state.get(f"{key}_{version}", {}).get("edited_rows", {})
        cells = [(table.index[int(row)], *change) for row, changes in edited.items() for change in changes.items()]
        return [(row, column, value) for row, column, value in cells if _differs(value, table.loc[row, column])]

    def pass_on() -> None:
        # Streamlit also reports a change when it forgets edits that the table has taken in.
        if cells := news():
            apply(cells)

    if rows != list(table.index) or news():
        version += 1
    st.session_state[f"_{key}"] = version, list(table.index)
    st.data_editor(table, key=f"{key}_{version}", on_change=pass_on, hide_index=True, placeholder="", **options)


def _differs(typed: Any, shown: Any) -> bool:
    return typed != shown and not (pd.isna(typed) and pd.isna(shown))


def height(rows: int, most: int = 14) -> int:
    """Room for a table of this many rows, up to `most` of them."""
    return 35 * (min(rows, most) + 1) + 3
