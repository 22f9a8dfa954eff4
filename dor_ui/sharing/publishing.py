"""The view link, as its owner publishes, renews and withdraws it."""

from functools import lru_cache

import streamlit as st

from dor_core import Study
from dor_ui import current, widgets
from dor_ui.hosting import host
from dor_ui.sharing import address, copying, links, owning
from dor_ui.text import plain


def show(study: Study, root: str, page: str) -> None:
    saving = current.saving()
    view = host.store().views.of(saving.version or "", current.owner().key) if current.owner().has_links else None
    st.markdown("Readers see the results, with no way to edit them or to get the study file.")
    if view is None:
        _offer_publishing("Publish the results")
        return
    query = {address.VIEW: view.id}
    copying.show("Link to view", links.to_page(root, page, query), "copy_view")
    if view.version != saving.version:
        stale = f"This link still shows the version that you published on {plain(f'{view.published:%d %b %Y}')}."
        if not study.show_names and _names_people(view.version):
            st.warning(f"{stale} That version shows people's names and comments.", icon=":material/visibility:")
        else:
            st.info(stale, icon=":material/history:")
        _offer_publishing("Publish this version under the same link")
    with st.popover("Withdraw the link", icon=":material/link_off:"):
        st.markdown("It stops working for good, on websites too. If you publish again, you get another link.")
        if st.button("Withdraw it", type="primary"):
            with owning.acting() as (store, _, _):
                store.views.withdraw(view.id)
    with st.expander("Put the results on your own website"):
        st.markdown("Give this to whoever edits the site.")
        frame = links.frame(links.to_page(root, page, {"embed": "true", **query}), study.title)
        copying.show("Code for the website", frame, "copy_frame", "Copy code")
    owning.offer_owners_link("share")


def offer_names(study: Study) -> None:
    if study.people:
        widgets.bound(
            st.checkbox,
            "Show people's names and comments in published results and reports",
            "show_names",
            study.show_names,
            lambda old, shown: old.replace(show_names=shown),
        )


@lru_cache(maxsize=256)
def _names_people(version: str) -> bool:
    published = host.store().load(version)
    return published.show_names and bool(published.people)


def _offer_publishing(label: str) -> None:
    if st.button(label, type="primary", icon=":material/public:", key="publish"):
        with owning.acting(makes_link=True) as (store, version, key):
            store.views.publish(version, owner=key)
