"""The tab keeps a study that is not being saved, since the server forgets a visitor who is offline for long."""

import base64
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

import streamlit as st

from dor_core import DorError, Study, limits
from dor_core.store import keys
from dor_ui import current
from dor_ui.sharing import address, doors
from dor_ui.steps import STEPS

_JS = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_MOST_CHARACTERS = 2_500_000  # Browsers allow a tab about 5 MB, at two bytes each.
_MOST_CELLS = 1_000_000


def recover() -> None:
    """On a visit whose address speaks of work that the server no longer has: resume it, or else say so and stop."""
    doors.enter()
    if "_study" in st.session_state or doors.shows_results_only() or address.DRAFT not in address.read():
        return
    text = st.session_state.get("draft_found", {}).get("text")
    current.resume(*(_unpacked(text) or _stop_without_it(text)))


def _stop_without_it(text: object) -> NoReturn:
    st.navigation([step.page() for step in STEPS], position="hidden")
    _component()(key="draft_found", data={"asking": text is None}, on_text_change=lambda: None)
    if text is None:
        st.caption("Bringing back your work…")
    else:
        st.title("This work is not here", anchor=False)
        st.error(
            "The server did not save it, and this tab has no copy. If you downloaded the study file, or were sent one, "
            "go on and drop it on the Data page.",
            icon=":material/cloud_off:",
        )
    label = "Open the last saved version" if address.STUDY in address.read() else "Start again"
    st.button(label, on_click=_drop_draft, icon=":material/home:")
    st.stop()


def _drop_draft() -> None:
    st.query_params.pop(address.DRAFT, None)


def keep_in_tab() -> bool:
    """Returns whether the study is small enough."""
    study = current.study()
    if st.session_state.get("_draft", ("", ""))[0] != study.digest:
        st.session_state["_draft"] = study.digest, _packed(study, current.saving().parent_of(study))
    text = st.session_state["_draft"][1]
    address.put(address.DRAFT, "1")
    with st.container(key="unseen_draft"):
        _component()(key="draft_kept", data={"text": text})
    return bool(text)


def _packed(study: Study, parent: str | None) -> str:
    """Empty for a study that is too large."""
    if len(study.data.alternatives) * len(study.data.columns) > _MOST_CELLS:
        return ""
    text = base64.b64encode(zlib.compress(study.model_dump_json(exclude_none=True).encode(), 3)).decode()
    return f"{parent or ''}:{text}" if len(text) <= _MOST_CHARACTERS else ""


def _unpacked(text: object) -> tuple[Study, str | None] | None:
    parent, _, packed = str(text).partition(":")
    with suppress(ValueError, zlib.error, DorError):
        study = Study.from_json(zlib.decompressobj().decompress(base64.b64decode(packed), limits.STUDY_BYTES))
        return study, parent if keys.ID.fullmatch(parent) else None
    return None


def _component() -> Any:
    return st.components.v2.component("drafts", js=_JS)
