"""What an organiser seldom needs: the cap, the way back from another browser, and withdrawing the invitation."""

import streamlit as st

from dor_core import Study, limits
from dor_core.asking import waiting
from dor_core.store.invitations import Invitation
from dor_core.wording import counted, listed
from dor_ui.sharing import owning
from dor_ui.text import plain


def show(study: Study, invitation: Invitation) -> None:
    titles = {node.name: node.title for node in study.criteria.inner_nodes}
    with st.expander("What was asked, the cap, and withdrawing the invitation"):
        for question in invitation.questionnaire.questions:
            title = titles.get(question.criterion, question.criterion)
            st.markdown(f"**{plain(title)}:** {plain(listed(question.units, limits.REFERENCES_PER_NODE))}")
        st.caption("The cards show the figures as they stood when you made the invitation.")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            cap = st.number_input("The most answers to take", 1, limits.PEOPLE, invitation.cap, key="cap", width=220)
            is_set = st.button("Set the cap", disabled=cap == invitation.cap)
        if is_set:
            with owning.acting() as (store, version, key):
                store.invitations.set_cap(version, key, cap)
        with st.popover("Withdraw the invitation", icon=":material/link_off:"):
            st.markdown("Its links stop working for good. People who are in the study stay there.")
            if new := waiting(study, invitation.seats):
                st.warning(f"This erases {counted(len(new), 'answer')} that you have not added to the study.")
            if st.button("Withdraw it", type="primary"):
                with owning.acting() as (store, version, key):
                    store.invitations.withdraw(version, key)
    owning.offer_owners_link("panel")
