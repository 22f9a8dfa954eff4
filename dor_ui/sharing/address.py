"""The address bar, which is always a link to what is on screen."""

import streamlit as st

STUDY, PRESENT, DRAFT = "study", "present", "draft"
VIEW, INVITE, OWNER = "view", "invite", "owner"


def is_news() -> bool:
    """Whether the address leads: on arrival, and after the browser's Back or Forward.

    At other times it follows, since a quick second click still carries the address from before the first.
    """
    return "_address" not in st.session_state or came_by_history()


def came_by_history() -> bool:
    """Only Streamlit's internals tell. Should they change, Back moves between pages alone, and all else works."""
    try:
        from streamlit.runtime.scriptrunner import get_script_run_ctx
    except ImportError:
        return False
    return bool(getattr(get_script_run_ctx(), "is_history_navigation", False))


def read() -> dict[str, str]:
    return st.query_params.to_dict()


def kept() -> dict[str, str]:
    """The address as it should be. Streamlit clears the real one at each change of page."""
    return st.session_state["_address"]


def replace(parts: dict[str, str]) -> None:
    st.session_state["_address"] = parts


def put(key: str, value: str | None) -> None:
    if value is None:
        kept().pop(key, None)
    else:
        kept()[key] = value
    if read() != kept():
        st.query_params.from_dict(kept())
