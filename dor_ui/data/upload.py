"""The ways in: a file, a pasted table, the template, an example."""

import streamlit as st

from dor_core import DorError, Study, load_example
from dor_core.examples import EXAMPLES
from dor_core.reading import template_workbook
from dor_core.reading.grid import MAX_BYTES
from dor_ui import current
from dor_ui.data import ratings
from dor_ui.data.sources import intake

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def show() -> None:
    # The files are taken over at once and the box is emptied, since Streamlit forgets them on leaving the page.
    key = f"upload_{st.session_state.get('_uploads', 0)}"
    st.file_uploader(
        "Add another file, to be joined on the names"
        if intake().open
        else "Drop in your spreadsheet as it is, or next year's for this study",
        accept_multiple_files=True,
        key=key,
        on_change=_take_files,
        args=(key,),
        max_upload_size=MAX_BYTES // 10**6,
        help="Excel, OpenDocument, CSV or TSV. Titles, notes and totals can stay in. Several files are joined on their "
        "names or codes. A COINr metadata table (iMeta) gives the pillars, and a saved DOR study opens as it is.",
    )
    with st.container(horizontal=True):
        with st.popover("Paste a table", icon=":material/content_paste:", key=f"paste_{key}"), _form("paste"):
            st.text_area("Copy the cells in your spreadsheet, with their headings, and paste them here", key="pasted")
            st.form_submit_button("Read this table", on_click=_take_paste)
        with st.popover("Open an example", icon=":material/public:", key=f"examples_{key}"):
            for name, title in EXAMPLES.items():
                st.button(title, on_click=_open_example, args=(name,), type="tertiary", key=f"example_{name}")
        st.download_button(
            "Template, if you want one",
            template_workbook,
            "dor-template.xlsx",
            _XLSX,
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )
    st.caption(_where_it_goes())


def _where_it_goes() -> str:
    if current.is_stored():
        return (
            "Data that you use in a study is kept on this server, so that the study has a link. Anyone with that link "
            "can read it. Do not bring confidential data to a server that you do not trust."
        )
    return "This server stores nothing: your data is held in its memory only, and has no link."


def _form(key: str) -> st.delta_generator.DeltaGenerator:
    return st.form(key, clear_on_submit=True, border=False)


def _reset() -> None:
    st.session_state["_uploads"] = st.session_state.get("_uploads", 0) + 1


def _take_files(key: str) -> None:
    for file in st.session_state[key]:
        if file.name.casefold().endswith(".json"):
            _open_study(file.getvalue())
        else:
            ratings.order_as_before(intake().add(file.name, file.getvalue()))
    _reset()


def _open_study(content: bytes) -> None:
    try:
        current.begin(Study.from_json(content))
    except DorError as error:
        current.refuse(error)
    intake().open = False


def _take_paste() -> None:
    if (text := st.session_state["pasted"]).strip():
        ratings.order_as_before(intake().add("Pasted table", text.encode()))
        _reset()


def _open_example(name: str) -> None:
    current.begin(load_example(name))
    intake().clear()
    _reset()
