import streamlit as st

from dor_core.store import StoreUnavailable
from dor_ui import current, layout
from dor_ui.asking import arrivals, handing_out, looking_after, roster, setup

study = current.study()
layout.header("Whose view should count?", "Invite people to lay the cards on their own phones. They need no account.")

invitation, is_reachable = None, not current.saving().trouble
try:
    invitation = arrivals.find()
except StoreUnavailable:
    is_reachable = False

if not current.is_stored():
    st.info(
        "Invitations need the server to store the answers, and this one stores nothing. You can still enter each "
        "person's cards by hand, and the study file keeps them.",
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

if study.people:
    st.header("The people in this study", anchor=False)
    roster.show(study)
roster.offer_deleting(study, invitation)
if invitation:
    looking_after.show(study, invitation)
layout.next_step("overview", "see the result")
