"""With storage off, the visitor's tab keeps the study, since the server forgets a visitor who is offline for long."""

import base64
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

import streamlit as st

from dor_core import DorError, Study, limits
from dor_ui import current
from dor_ui.sharing import address
from dor_ui.steps import STEPS

_JS = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_MOST_CHARACTERS = 2_500_000  # Browsers allow a tab about 5 MB, at two bytes each.
_MOST_CELLS = 1_000_000


def recover() -> Study | None:
    """On a visit whose address speaks of work that the server no longer has: that work, or else a page that says so."""
    if "_study" in st.session_state or address.DRAFT not in address.read():
        return None
    text = st.session_state.get("draft_found", {}).get("text")
    return _unpacked(text) or _stop_without_it(text)


def _stop_without_it(text: object) -> NoReturn:
    st.navigation([step.page() for step in STEPS], position="hidden")
    _component()(key="draft_found", data={"asking": text is None}, on_text_change=lambda: None)
    if text is None:
        st.caption("Bringing back your work…")
    else:
        st.title("This work is not here", anchor=False)
        st.error(
            "This server saves nothing, and this tab has no copy of the study. If you downloaded the study file, or "
            "were sent one, start again and drop it on the Data page.",
            icon=":material/cloud_off:",
        )
    st.button("Start again", on_click=st.query_params.clear, icon=":material/home:")
    st.stop()


def keep_in_tab() -> None:
    """For the sidebar."""
    if not (current.can_undo() or address.DRAFT in address.kept()):
        st.caption("This server saves nothing. To keep your work, download it from the Share page.")
        return
    study = current.study()
    if st.session_state.get("_draft", ("", ""))[0] != study.digest:
        st.session_state["_draft"] = study.digest, _packed(study)
    text = st.session_state["_draft"][1]
    address.put(address.DRAFT, "1")
    kept = "This tab keeps your work until you close it" if text else "This study is too large for the tab to keep"
    st.caption(f"This server saves nothing. {kept}, so download it from the Share page.")
    with st.container(key="unseen_draft"):
        _component()(key="draft_kept", data={"text": text})


def _packed(study: Study) -> str:
    """Empty for a study that is too large."""
    if len(study.data.alternatives) * len(study.data.columns) > _MOST_CELLS:
        return ""
    text = base64.b64encode(zlib.compress(study.model_dump_json(exclude_none=True).encode(), 3)).decode()
    return text if len(text) <= _MOST_CHARACTERS else ""


def _unpacked(text: object) -> Study | None:
    if isinstance(text, str):
        with suppress(ValueError, zlib.error, DorError):
            return Study.from_json(zlib.decompressobj().decompress(base64.b64decode(text), limits.STUDY_BYTES))
    return None


def _component() -> Any:
    return st.components.v2.component("drafts", js=_JS)
