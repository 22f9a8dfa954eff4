import streamlit as st

from dor_core.store import StoreUnavailable
from dor_ui import current, layout
from dor_ui.hosting import host
from dor_ui.results import choices
from dor_ui.sharing import owning, remembering
from dor_ui.sharing.remembering import Remembered
from dor_ui.text import plain


def show_study(entry: Remembered, is_owner: bool | None) -> None:
    """`is_owner` is None for a study that the server no longer has."""
    whose = {True: "Yours", False: "Opened from a link", None: "No longer on this server"}[is_owner]
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                f"**{plain(entry.title) or 'Untitled study'}**  \n{plain(entry.date)} · {whose}", width="stretch"
            )
            is_opened = is_owner is not None and st.button("Open", key=f"open_{entry.mark}")
            if is_owner:
                offer_deleting(entry)
            else:
                st.button("Take off this list", key=f"forget_{entry.mark}", on_click=remembering.forget, args=(entry,))
        if is_opened:
            with owning.reporting():
                current.open_version(entry.version, entry.key)
                choices.go("overview")


def offer_deleting(entry: Remembered) -> None:
    with st.popover("Delete", icon=":material/delete:", key=f"ask_{entry.mark}"):
        st.markdown(
            "This deletes every version of it from the server, colleagues' versions too, with its view links, "
            "invitations and answers. It cannot be undone."
        )
        if st.button("Delete for good", type="primary", key=f"delete_{entry.mark}"):
            with owning.reporting():
                host.store().delete(entry.version, owner=entry.key)
                remembering.forget(entry)


layout.header("My studies", "Those that this browser made or opened. The server keeps no list of them.", year=False)
if not current.is_stored():
    st.info("This server keeps no studies, so there are none to list. Keep your work as a file.")
    layout.link("share", "Download the study file")
elif (entries := remembering.studies()) == []:
    st.info("None yet. A study is listed here once you change an example, bring your own data or open a link.")
    layout.link("data", "Use your own data")
elif entries:
    try:
        ownership = host.store().owners.ownership((entry.version, entry.key) for entry in entries)
    except StoreUnavailable:
        st.error("The server's storage cannot be reached. Your list is safe: try again in a moment.")
    else:
        for entry in entries:
            show_study(entry, ownership.get(entry.version))
