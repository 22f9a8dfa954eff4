"""Buttons for the files that a result is taken away in. A file is made only when it is asked for."""

from collections.abc import Callable
from typing import Any
from uuid import uuid4

import streamlit as st

from dor_core import Analysis
from dor_core.figures.chart import file_stem

_QUICK = 1_500
"""Up to this many units times parameters, a file is made while its download starts."""
_TYPES = {
    "html": "text/html",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "pptx": "application/vnd.openxmlformats-officedocument.presentationml.presentation",
}
# Presses a button as soon as it is on the page, once for each file that was made.
_PRESS = """
export default function ({ data, parentElement }) {
  const timer = setInterval(() => {
    const button = document.querySelector(`.st-key-${data.button} button:enabled`);
    if (!button) return;
    clearInterval(timer);
    if (parentElement.pressedFor !== data.made) button.click();
    parentElement.pressedFor = data.made;
  }, 50);
  return () => clearInterval(timer);
}"""


def offer(
    what: str,
    name: str,
    analysis: Analysis,
    make: Callable[[], bytes],
    *,
    about: str = "",
    primary: bool = False,
    slow: bool = False,
) -> None:
    """The file is called after the study, or after what it is `about`, and ends with `name`."""
    label, key = f"Download {what}", name.replace(".", "_")
    look: dict[str, Any] = {"type": "primary" if primary else "secondary", "icon": ":material/download:"}
    parts = (file_stem(about or analysis.study.title), analysis.prepared.period, name)
    file_name, mime = "-".join(filter(None, parts)), _TYPES[name.rpartition(".")[2]]
    file: dict[str, Any] = {"file_name": file_name, "mime": mime, "on_click": "ignore"}
    if not slow and len(analysis.overall.units) * analysis.problem.size <= _QUICK:
        st.download_button(label, make, key=f"get_{key}", **file, **look)
        return
    # A download cannot show progress or be stopped, so long work is done on the page first.
    slot = st.empty()
    if slot.button(label, key=f"make_{key}", **look):
        with slot, st.spinner(f"Preparing {what}…", show_time=True):
            content = make()
        with slot.container(width="content"):
            st.download_button(label, content, key=f"get_{key}", **file, **look)
            with st.container(key=f"unseen_{key}"):
                press = st.components.v2.component("press", js=_PRESS)
                press(data={"button": f"get_{key}", "made": uuid4().hex})


def offer_report(analysis: Analysis, *, audit: bool = False) -> None:
    def make() -> bytes:
        from dor_core.reports import html_report  # The Overview offers it, and should not wait for these imports.

        return html_report(analysis, audit=audit).encode()

    offer("the report", "report.html", analysis, make, primary=True, slow=audit)
