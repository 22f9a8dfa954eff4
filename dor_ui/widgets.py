"""Widgets that show a part of the study and edit it."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st

from dor_core import Study
from dor_ui import current

_LISTS = f"<script>{Path(__file__).with_name('lists.js').read_text(encoding='utf-8')}</script>"


def keep_lists_open() -> None:
    """For every select box on the page. The script says why."""
    st.container(key="unseen_lists").html(_LISTS, unsafe_allow_javascript=True)


def bound(
    widget: Callable[..., Any],
    label: str,
    key: str,
    value: Any,
    apply: Callable[[Study, Any], Study],
    /,
    **options: Any,
) -> None:
    """Draw `widget` at `value`, which the study decides, so that undo and links move it too."""
    st.session_state[key] = value
    widget(label, key=key, on_change=lambda: current.edit(lambda study: apply(study, st.session_state[key])), **options)
