"""Which kind of link the visitor came by. It decides, on the server, all that their session can reach."""

import streamlit as st

from dor_ui.sharing import address

_WHOLE_STUDY = (address.STUDY, "")


def enter() -> None:
    """Call it first in every run. Nothing that one kind of link opened stays in the session of another."""
    if "_door" in st.session_state and not address.came_by_history():
        return
    door = _door_of(address.read())
    if st.session_state.get("_door", door) != door:
        st.session_state.clear()
    st.session_state["_door"] = door


def leave() -> None:
    """Drop a link that does not open."""
    st.query_params.clear()
    if shows_results_only():
        st.session_state.clear()


def invitation() -> str | None:
    return _key_of(address.INVITE)


def view() -> str | None:
    return _key_of(address.VIEW)


def shows_results_only() -> bool:
    return st.session_state.get("_door", _WHOLE_STUDY) != _WHOLE_STUDY


def _key_of(kind: str) -> str | None:
    came_by, key = st.session_state.get("_door", _WHOLE_STUDY)
    return key if came_by == kind else None


def _door_of(parts: dict[str, str]) -> tuple[str, str]:
    """Of several keys in one address, the one that opens least counts."""
    for kind in (address.INVITE, address.VIEW):
        if kind in parts:
            return kind, parts[kind]
    return (address.PRESENT, "") if parts.get(address.PRESENT) == "1" else _WHOLE_STUDY
