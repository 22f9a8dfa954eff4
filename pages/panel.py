import streamlit as st

from dor_core import Study
from dor_core.store import StoreUnavailable
from dor_core.store.invitations import Invitation
from dor_ui import current, layout
from dor_ui.asking import arrivals, by_hand, handing_out, looking_after, roster, setup
from dor_ui.results import choices
from dor_ui.sharing import publishing

TABS = {"invite": "Invitation", "paper": "Answers on paper", "roster": "Names, groups and weights"}


def show_invitation(study: Study, invitation: Invitation | None, is_reachable: bool) -> None:
    if not current.is_stored():
        st.info(
            "Invitations need the server to store the answers, and this one stores nothing. You can still enter each "
            "person's cards under “Answers on paper”, and the study file keeps them.",
            icon=":material/link_off:",
        )
    elif not is_reachable:
        st.info("Invitations need the server's storage. They are back as soon as the study can be saved again.")
    elif invitation is None:
        setup.show(study)
    else:
        left, right = st.columns(2, gap="large")
        with left:
            handing_out.show(invitation)
        with right:
            arrivals.show(invitation)
        looking_after.show(study, invitation)


study = current.study()
layout.header("Whose view should count?", "Invite people to lay the cards on their own phones. They need no account.")

invitation, is_reachable = None, not current.saving().trouble
try:
    invitation = arrivals.find()
except StoreUnavailable:
    is_reachable = False

name, tab = choices.tabs("asking", TABS)
with tab:
    if name == "invite":
        show_invitation(study, invitation, is_reachable)
    elif name == "paper":
        by_hand.show(study, invitation)
    else:
        roster.show(study)
        publishing.offer_names(study)
        roster.offer_deleting(study, invitation)
if study.panel:
    layout.next_step("people", "see where they agree")
