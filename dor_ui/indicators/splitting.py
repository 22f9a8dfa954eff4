"""All the pillars of a plain table in one go: how many, what each is called, and where it starts."""

import streamlit as st

from dor_core import Study
from dor_core.preparation.splitting import even_starts, runs, split, ungrouped
from dor_core.wording import listed
from dor_ui.data import edits
from dor_ui.text import plain

_MOST = 8


def show(study: Study) -> None:
    indicators = ungrouped(study)
    counts = range(2, min(len(indicators) - 1, _MOST) + 1)
    if not counts or not (count := st.segmented_control("Split the indicators into pillars", counts, key="split")):
        return
    titles = {leaf.name: leaf.title for leaf in study.criteria.leaves}
    names, starts, captions = [], [], []
    for number, start in enumerate(even_starts(indicators, count), 1):
        left, middle, right = st.columns([2, 3, 4], vertical_alignment="bottom")
        default = f"Pillar {number}"
        name = left.text_input(f"Name of pillar {number}", key=f"split_{number}", placeholder=default)
        names.append(name.strip() or default)
        first = indicators.index(start)
        key = f"split_{count}_start_{number}"
        starts.append(middle.selectbox(f"{default} starts at", indicators, first, titles.__getitem__, key=key))
        captions.append(right)
    for caption, members in zip(captions, runs(indicators, starts), strict=True):
        caption.caption(plain(listed((titles[member] for member in members), 4)))
    # Not a callback, whose arguments would lack a name that was typed just before the click.
    if st.button(f"Create the {count} pillars", type="primary"):
        edits.revise(split, names, starts)
        st.rerun()
