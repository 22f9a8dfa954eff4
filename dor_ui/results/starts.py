"""The ways from the opening page to another study, and to the report."""

import streamlit as st

from dor_core import Analysis, Study
from dor_core.examples import EXAMPLES, load_example
from dor_ui import current, downloads
from dor_ui.results import choices
from dor_ui.text import plain

_UNDO = "Undo brings your study back."
_OTHER_OF_THE_PAPER = {
    "italy": ("italy_basic", "The paper's basic example"),
    "italy_basic": ("italy", "The paper's full example"),
}


def show(study: Study) -> None:
    """Beside an example they stand out. Beside the user's own study they keep out of the way."""
    example = _example(study)
    if example and st.button("Use your own data", type="primary", icon=":material/upload:", key="own_data"):
        choices.go("data")
    near, label = _OTHER_OF_THE_PAPER.get(example, ("", ""))
    if near:
        st.button(label, key=f"open_{near}", help=_UNDO, on_click=_open, args=(near,))
    with st.popover("More examples" if example else "Open an example"):
        for name, title in EXAMPLES.items():
            if name != near:
                st.button(plain(title), key=f"open_{name}", type="tertiary", on_click=_open, args=(name,))
        st.caption(_UNDO)


def offer_report(analysis: Analysis) -> None:
    """Beside an example, the way to the user's own data matters more."""
    if not _example(analysis.study):
        downloads.offer_report(analysis)


def _example(study: Study) -> str:
    return next((name for name, title in EXAMPLES.items() if title == study.title), "")


def _open(name: str) -> None:
    current.begin(load_example(name))
