"""The one way in which a chart reaches the page."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st

from dor_core.figures import style
from dor_core.figures.chart import CONFIG, PICTURE_SCRIPT, Chart
from dor_core.findings.about import source_of
from dor_core.study.people import whose_results
from dor_ui import current
from dor_ui.text import plain

_BUTTONS = "".join(
    f'<button value="{kind.lower()}" aria-label="Download the chart as {kind}">{kind}</button>'
    for kind in ("PNG", "SVG")
)
_PICTURES: dict[str, Any] = {
    "html": f'{_BUTTONS}<span role="status"></span>',
    "css": """
        button { min-height: 2.5rem; padding: 0 1rem 0 0; border: 0; background: none; color: inherit; font: inherit; }
        button:hover { cursor: pointer; text-decoration: underline; }
        button, span { font-size: 0.875rem; }""",
    "js": PICTURE_SCRIPT + Path(__file__).with_name("pictures.js").read_text(encoding="utf-8"),
}


def show(chart: Chart, key: str, on_click: Callable[[str], None] | None = None, hint: str = "") -> None:
    """The finding, the figure, how to read it, and its downloads. `key` also names the file of numbers.

    `on_click` gets the `customdata` of the point that was clicked, and `hint` tells the visitor so.
    """
    st.markdown(f"**{plain(chart.title)}**")
    figure = style.on_dark(chart.figure) if st.context.theme.type == "dark" else chart.figure
    points = []
    options: dict[str, Any] = {"config": CONFIG, "key": _widget("chart", key), "alt": f"Chart: {chart.title}"}
    if on_click:
        points = st.plotly_chart(figure, on_select="rerun", selection_mode="points", **options).selection.points
    else:
        st.plotly_chart(figure, **options)
    if note := f"{hint} {chart.note}".strip():
        st.caption(plain(note))
    with st.container(horizontal=True, vertical_alignment="center"):
        download(chart, key)
        _offer_pictures(chart, key)
    if on_click and points and (clicked := points[0].get("customdata")):
        on_click(clicked[0] if isinstance(clicked, list) else clicked)


def download(chart: Chart, key: str) -> None:
    st.download_button(
        "Numbers (CSV)",
        # The mark at the start tells Excel that the file is UTF-8.
        lambda: chart.to_csv().encode("utf-8-sig"),
        f"{key}.csv",
        "text/csv",
        key=f"csv_{key}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def _offer_pictures(chart: Chart, key: str) -> None:
    source = source_of(current.study())
    if person := current.person_in_view():
        source = f"{whose_results(current.study(), person)} {source}"
    about = {"chart": f"st-key-{_widget('chart', key)}", "about": chart.picture(source)}
    st.components.v2.component("pictures", **_PICTURES)(key=_widget("pictures", key), data=about, width="content")


def _widget(kind: str, key: str) -> str:
    """A key that is also a CSS class as it stands, and that a component accepts."""
    return re.sub(r"[^A-Za-z0-9]+", "_", f"{kind}_{key}")
