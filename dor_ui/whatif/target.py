"""What it would take to reach a rank."""

import pandas as pd
import streamlit as st

from dor_core.figures.targets import describe_answer, needed_changes, rounded_enough
from dor_core.whatif import Mover
from dor_core.whatif.moving import CONFIDENCE, rank_within_reach
from dor_core.wording import ordinal, percent, span
from dor_ui import charts
from dor_ui.text import plain
from dor_ui.whatif import moving

_CONFIDENCES = (0.5, 0.75, 0.9, 0.95, 0.99, 1.0)
_LISTED = 12


def show() -> None:
    st.markdown("**What would it take?** Choose a rank, and see the smallest change on one indicator that gets there.")
    mover = moving.pick_mover()
    ranking = mover.analysis[mover.node].ranking
    left, right = st.columns(2)
    now, first, last = map(int, ranking.loc[mover.unit, ["rank", "rank_from", "rank_to"]])
    rank = left.number_input(
        f"Target rank, or better (now {ordinal(now)}, likely {span(first, last)})",
        1,
        len(ranking),
        rank_within_reach(ranking, mover.unit),
        key=f"target_{mover.unit}_{mover.node}_{len(ranking)}",
        persist_state="session",
    )
    confidence = right.selectbox(
        "How sure: share of the sampled weightings",
        _CONFIDENCES,
        _CONFIDENCES.index(CONFIDENCE),
        format_func=percent,
        key="confidence",
        persist_state="session",
    )
    answers = mover.what_it_takes(rank, confidence)
    chart = needed_changes(mover, rank, confidence, answers)
    if (answers.change == 0).any():
        st.success(f"{plain(chart.title)}. Choose a better rank, or ask to be surer.")
        return
    if answers.needed.isna().all():
        st.info(f"{plain(chart.title)}. Choose a nearer rank, or move several under “New values”.")
    else:
        charts.show(chart, "needed_changes")
    for name in answers.index[:_LISTED]:
        _answer(mover, name, answers.loc[name], rank)
    if len(answers) > _LISTED and (rest := st.expander("The other indicators", key="rest", on_change="rerun")).open:
        with rest:
            for name in answers.index[_LISTED:]:
                _answer(mover, name, answers.loc[name], rank)
    moving.say_what_stays(mover)


def _answer(mover: Mover, name: str, row: pd.Series, rank: int) -> None:
    title = mover.analysis.study.criteria.find(name).title
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{plain(title)}**: {plain(describe_answer(mover, row))}.", width="stretch")
        if pd.notna(row.needed):
            needed = float(rounded_enough(row.now, row.needed))
            st.button("Try it", f"try_value_{name}", on_click=moving.try_value, args=(mover, name, needed, rank))
