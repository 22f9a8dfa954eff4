"""Buttons for the files that a result is taken away in. A file is made only when it is asked for."""

import re
from collections.abc import Callable

import streamlit as st

from dor_core import Analysis

_QUICK = 1_500
"""Up to this many units times parameters, a file is made while its download starts."""
_TYPES = {
    "html": "text/html",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def offer(
    what: str, name: str, analysis: Analysis, make: Callable[[], bytes], *, about: str = "", primary: bool = False
) -> None:
    """The file is called after the study, or after what it is `about`, and ends with `name`."""
    content: bytes | Callable[[], bytes] = make
    look: dict = {"type": "primary" if primary else "secondary", "icon": ":material/download:"}
    slot, scope = st.empty(), (analysis.study.digest, about)
    if len(analysis.overall.units) * analysis.problem.size > _QUICK:
        # A download cannot show progress or be stopped, so long work is done on the page first.
        ready = st.session_state.setdefault("_files", {})
        if ready.get(name, [None])[0] != scope:
            ready.pop(name, None)
            if not slot.button(f"Prepare {what}", type=look["type"]):
                return
            with slot, st.spinner(f"Preparing {what}…", show_time=True):
                ready[name] = scope, make()
        content = ready[name][1]
    stem = "-".join(re.findall(r"\w+", (about or analysis.study.title).lower()))[:60] or "dor"
    kind = _TYPES[name.rpartition(".")[2]]
    slot.download_button(f"Download {what}", content, f"{stem}-{name}", kind, on_click="ignore", **look)
