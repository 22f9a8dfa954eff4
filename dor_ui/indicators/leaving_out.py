"""The units that are not ranked, and what leaving one out did to the order of the others."""

from collections.abc import Iterable

import streamlit as st

from dor_core import DorError, Study
from dor_core.preparation import leave_out, prepare
from dor_core.preparation.goalposts import with_scales_of
from dor_core.preparation.reordering import overtakes, scales_moved
from dor_core.wording import listed
from dor_ui import current, widgets
from dor_ui.data import edits
from dor_ui.text import plain


def show_choice(study: Study, likeliest: Iterable[str]) -> None:
    out = [row.name for row in study.data.left_out]
    widgets.bound(
        st.multiselect,
        plain(f"{study.noun[1].capitalize()} left out of the ranking"),
        "left_out",
        out,
        _leave_out,
        options=list(dict.fromkeys([*out, *likeliest, *study.data.alternatives])),
        placeholder="None",
        select_all=False,
    )


def _leave_out(study: Study, units: list[str]) -> Study:
    fewer = edits.noted(leave_out(study, units))
    st.session_state["_left_out"] = fewer.digest, study
    return fewer


def show_effect(study: Study) -> None:
    slot = st.container()
    digest, before = st.session_state.get("_left_out", ("", None))
    if digest != study.digest or not scales_moved(before, study):
        return
    try:
        pairs = overtakes(*(current.analysis(one).overall.ranking["rank"] for one in (before, study)))
    except DorError:
        return  # The results pages say why there is no ranking.
    if not pairs:
        slot.caption("The overall order of the others is as it was.")
        return
    examples = listed((f"{ahead} now comes before {behind}" for ahead, behind in pairs[:3]), 3)
    slot.info(plain(f"That changed the order of the others: {examples}."), icon=":material/swap_vert:")
    if held := with_scales_of(study, prepare(before)):
        hint = "Each indicator gets goalposts at the ends of its earlier scale."
        slot.button("Keep the scales as they were", on_click=current.edit, args=(lambda _: held,), help=hint)
