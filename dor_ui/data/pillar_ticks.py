"""Whole pillars, ticked in or out."""

from collections.abc import Callable, Collection, Mapping, Sequence

import streamlit as st

from dor_core.preparation import bring_back, drop
from dor_core.preparation.proposal import by_pillar
from dor_ui import current
from dor_ui.data import edits
from dor_ui.text import plain

Tick = Callable[[Sequence[str], bool], None]
"""Takes these columns in, or out."""


def show(pillars: Mapping[str, Sequence[str]], used: Collection[str], tick: Tick, *, may_clear: bool = False) -> None:
    if len(pillars) < 2:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.markdown("**Pillars**", width="content")
        for pillar, columns in pillars.items():
            key, count = f"pillar_tick_{pillar}", sum(column in used for column in columns)
            st.session_state[key] = count > 0
            size = f"{count} of {len(columns)}" if 0 < count < len(columns) else len(columns)
            st.checkbox(f"{plain(pillar)} :gray[({size})]", key=key, on_change=_pass_on, args=(key, columns, tick))
        if may_clear and len(pillars) > 3:
            everything = [column for columns in pillars.values() for column in columns]
            is_empty = not any(column in used for column in everything)
            label = "Tick all" if is_empty else "Untick all"
            st.button(label, "pillar_ticks", on_click=tick, args=(everything, is_empty))


def _pass_on(key: str, columns: Sequence[str], tick: Tick) -> None:
    tick(columns, st.session_state[key])


def show_for_study() -> None:
    def tick(columns: Sequence[str], wanted: bool) -> None:
        used = current.study().criteria.paths()
        edits.revise(bring_back if wanted else drop, [name for name in columns if (name in used) != wanted])

    study = current.study()
    show(by_pillar(study), study.criteria.paths(), tick)
