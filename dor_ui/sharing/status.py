"""What a visitor is told when work is not being saved, or a link does not open."""

import logging
import re

import streamlit as st

from dor_core import DorError
from dor_core.store import BrokenLink, StoreUnavailable
from dor_ui import current
from dor_ui.sharing import address, doors, drafts
from dor_ui.text import plain

log = logging.getLogger("dor")
_RETRY_SECONDS, _IDLE_SECONDS = 30, 120
_TROUBLES = {
    "full": "**Your changes are not being saved.** The server's storage is full.",
    "down": "**Your changes are not being saved.** The server's storage cannot be reached.",
    "deleted": "**This study has been deleted from the server.** Only this tab still has it.",
}


def download_button(key: str, label: str = "Download the study file") -> None:
    study = current.study()
    name = "-".join(re.findall(r"\w+", study.title.lower()))[:60] or "study"
    st.download_button(
        label, study.to_json, f"{name}.json", "application/json", key=key, on_click="ignore", icon=":material/download:"
    )


def show_trouble() -> None:
    # The slot is always there, or the page below would be rebuilt whenever the message came or went.
    slot = st.empty()
    if trouble := current.saving().trouble:
        with slot.container():
            st.warning(
                f"{_TROUBLES[trouble]} You can go on working, but what you see goes when this tab is closed, and the "
                "address does not lead to it. Download the study file to keep it.",
                icon=":material/cloud_off:",
            )
            with st.container(horizontal=True):
                download_button("rescue")
                label = "Save it again" if trouble == "deleted" else "Try saving again"
                st.button(label, on_click=lambda: current.keep(insist=True), icon=":material/refresh:")


def keep_watch() -> None:
    """Retry a failed save, and notice a deletion, unasked.

    Besides, only a page with a timer asks to be run again after reconnecting.
    Without that run, a restarted server would not know the page's widgets, and would miss the next edit.
    """

    shown = current.saving().trouble
    drawing = [True]

    @st.fragment(run_every=_RETRY_SECONDS if shown else _IDLE_SECONDS)
    def watch() -> None:
        # A whole run has just asked the store.
        if not drawing:
            current.keep()
            if current.saving().trouble != shown:
                st.rerun()

    watch()
    drawing.clear()


def show_in_sidebar() -> None:
    saving = current.saving()
    if current.is_stored() and saving.trouble not in ("full", "down"):
        address.put(address.DRAFT, None)
        if saving.version and not saving.trouble:
            st.caption(":material/cloud_done: Saved. The address of this page brings it back.")
        return
    state = "Not saved." if current.is_stored() else "This server saves nothing."
    if not (current.can_undo() or address.DRAFT in address.kept()):
        st.caption(f"{state} To keep your work, download it from the Share page.")
    elif drafts.keep_in_tab():
        st.caption(f"{state} This tab keeps your work until you close it, so download it from the Share page.")
    else:
        st.caption(f"{state} This study is too large for the tab to keep, so download it from the Share page.")


def show_unopened(error: DorError) -> None:
    """No other study stands in for the one asked for, since its figures would be taken for the sender's."""
    linked = address.STUDY in address.read() or address.VIEW in address.read()
    if isinstance(error, BrokenLink):
        st.title("This link does not open", anchor=False)
        st.error(plain(error), icon=":material/link_off:")
    else:
        log.warning("%s", error)
        st.title("This study cannot be opened just now", anchor=False)
        if isinstance(error, StoreUnavailable):
            st.error("The server's storage cannot be reached. Keep the link, and try again in a moment.")
        else:
            st.error("A setting of this server is wrong. Tell whoever runs it: its log says which.")
    with st.container(horizontal=True):
        if not isinstance(error, BrokenLink):
            st.button("Try again", type="primary", icon=":material/refresh:")
        if linked:
            st.button("Open DOR without this link", on_click=doors.leave, icon=":material/home:")
