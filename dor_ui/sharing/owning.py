"""Acting on the store with the visitor's key."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import streamlit as st

from dor_core import DorError
from dor_core.store import BrokenLink, StoreFull, StoreUnavailable
from dor_ui import current
from dor_ui.hosting import host
from dor_ui.sharing import address, copying, links
from dor_ui.text import plain

if TYPE_CHECKING:
    from dor_core.store import Store

log = logging.getLogger("dor")


@contextmanager
def reporting() -> Iterator[None]:
    """For what a button does to the store: the page is drawn anew, or the refusal stands where the button is."""
    try:
        yield
    except StoreUnavailable as error:
        # Its message is for the host, and may name machines.
        log.warning("%s", error)
        reason = "is full. Tell whoever runs it" if isinstance(error, StoreFull) else "cannot be reached. Try again"
        st.error(f"That was not done. The server's storage {reason}.", icon=":material/cloud_off:")
    except DorError as error:
        st.error(plain(error), icon=":material/block:")
    else:
        st.rerun()


@contextmanager
def acting(*, makes_link: bool = False) -> Iterator[tuple[Store, str, str]]:
    """As `reporting`, with the store, the version on screen and the visitor's key to it."""
    current.keep(insist=makes_link)
    saving = current.saving()
    # The last version that was saved must not be published in place of the one on screen.
    is_unsaved = makes_link and saving.trouble is not None
    with reporting():
        try:
            yield host.store(), "" if is_unsaved else saving.version or "", current.owner().key
        except BrokenLink:
            if is_unsaved:
                raise (StoreFull if saving.trouble == "full" else StoreUnavailable)("A study was not saved.") from None
            raise
        current.owner().has_links |= makes_link


def offer_owners_link(page: str) -> None:
    saving = current.saving()
    with st.expander("Manage this from another browser"):
        st.markdown(
            "Only this browser holds your key, and it loses that if its data is cleared. This link holds it too, so "
            "keep it somewhere safe. Whoever has it can read the answers, publish in your place and delete the study."
        )
        query = {address.STUDY: saving.version or "", address.OWNER: current.owner().key}
        copying.show("The owner's link", links.to_page(links.root_of(st.context.url or ""), page, query), "copy_owner")
