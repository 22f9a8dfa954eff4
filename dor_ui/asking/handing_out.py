"""An invitation's links, as the organiser hands them out."""

import io

import pandas as pd
import segno
import streamlit as st

from dor_core.figures.chart import csv_text
from dor_core.store.invitations import Invitation
from dor_ui.sharing import address, copying, links, owning


def show(invitation: Invitation) -> None:
    root = links.root_of(st.context.url or "")
    if invitation.open_key:
        _show_open_link(links.to_root(root, {address.INVITE: invitation.open_key}))
    personal = {
        seat.name: links.to_root(root, {address.INVITE: seat.personal_key})
        for seat in invitation.seats
        if seat.personal_key
    }
    if personal:
        _show_personal_links(personal)
    with st.expander("Invite more people by name" if personal else "Give someone a personal link"):
        names = st.text_area("Their names, one on each line", key=f"more_names_{len(personal)}")
        if st.button("Make their links"):
            with owning.acting() as (store, version, key):
                store.invitations.add_people(version, key, names.splitlines())
    if links.is_local(root):
        st.caption(
            ":material/computer: These links open only on this computer. For other people's phones, start DOR with "
            "`dor serve --host 0.0.0.0` and use this computer's network address, or use a DOR on a server."
        )


def _show_open_link(link: str) -> None:
    copying.show("The open link", link, "copy_invitation")
    picture = io.BytesIO()
    segno.make_qr(link, error="m").save(picture, kind="png", scale=20)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.image(picture.getvalue(), width=220, output_format="PNG", alt="QR code of the open link")
        with st.container():
            st.markdown("Anyone who has this link or scans the code can answer while a round is open.")
            st.download_button(
                "QR code for a slide",
                picture.getvalue(),
                "invitation.png",
                "image/png",
                on_click="ignore",
                icon=":material/download:",
            )


def _show_personal_links(personal: dict[str, str]) -> None:
    st.markdown("Send each person their own link. Whoever has it can read and change that person's answer.")
    name = st.selectbox("The link for", list(personal), key="personal_link")
    copying.show("The personal link", personal[name], "copy_personal")
    table = pd.DataFrame({"Link": personal}).rename_axis("Name")
    st.download_button(
        "All links, for a mail merge (CSV)",
        csv_text(table).encode("utf-8-sig"),
        "personal-links.csv",
        "text/csv",
        on_click="ignore",
        icon=":material/download:",
    )
