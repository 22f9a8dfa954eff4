"""What it would take to reach a rank or a class."""

import pandas as pd
import streamlit as st

from dor_core.figures import Chart
from dor_core.figures.targets import describe_answer, needed_changes, needed_for_class, rounded_enough
from dor_core.findings.scope import terms
from dor_core.whatif import Mover
from dor_core.whatif.moving import CONFIDENCE, class_within_reach, rank_within_reach
from dor_core.wording import ordinal, percent, span
from dor_ui import charts
from dor_ui.text import plain
from dor_ui.whatif import moving

_CONFIDENCES = (0.5, 0.75, 0.9, 0.95, 0.99, 1.0)
_LISTED = 12


def show() -> None:
    st.markdown("**What would it take?** Choose a goal, and see the smallest change on one indicator that gets there.")
    mover = moving.pick_mover()
    has_classes = mover.analysis[mover.node].classes is not None
    if has_classes and st.radio("To reach", ["A rank", "A class"], horizontal=True, key="goal") == "A class":
        show_for_class(mover, can_try=True)
    else:
        _show_for_rank(mover)


def _show_for_rank(mover: Mover) -> None:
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
    with right:
        confidence = _ask_confidence(mover)
    answers = mover.what_it_takes(rank, confidence)
    _show_answers(mover, needed_changes(mover, rank, confidence, answers), answers, "rank", rank, can_try=True)


def show_for_class(mover: Mover, *, can_try: bool) -> None:
    """`can_try` offers to open each answer under “New values”, which only the What if page has."""
    classes = mover.classes
    left, right = st.columns(2)
    name = left.selectbox(
        f"Target class, or better (now {plain(classes.assigned()[mover.unit])})",
        classes.names[:-1],
        classes.place_of(class_within_reach(classes, mover.unit)),
        key=f"target_class_{mover.unit}_{hash(classes.definition)}_{mover.analysis.prepared.period}",
    )
    with right:
        confidence = _ask_confidence(mover)
    answers = mover.what_it_takes_for_class(name, confidence)
    _show_answers(mover, needed_for_class(mover, name, confidence, answers), answers, "class", None, can_try=can_try)


def _ask_confidence(mover: Mover) -> float:
    return st.selectbox(
        f"How sure: share of {terms(mover.analysis.study).drawn}",
        _CONFIDENCES,
        _CONFIDENCES.index(CONFIDENCE),
        format_func=percent,
        key="confidence",
        persist_state="session",
    )


def _show_answers(
    mover: Mover, chart: Chart, answers: pd.DataFrame, goal: str, rank: int | None, *, can_try: bool
) -> None:
    def answer(name: str) -> None:
        row, title = answers.loc[name], mover.analysis.study.criteria.find(name).title
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{plain(title)}**: {plain(describe_answer(mover, row))}.", width="stretch")
            if can_try and pd.notna(row.needed):
                needed = float(rounded_enough(row.now, row.needed))
                st.button("Try it", f"try_value_{name}", on_click=moving.try_value, args=(mover, name, needed, rank))

    if (answers.change == 0).any():
        st.success(f"{plain(chart.title)}. Choose a better {goal}, or ask to be surer.")
        return
    if answers.needed.isna().all():
        otherwise = "move several under “New values”" if can_try else "ask to be less sure"
        st.info(f"{plain(chart.title)}. Choose a nearer {goal}, or {otherwise}.")
    else:
        charts.show(chart, "needed_changes")
    for name in answers.index[:_LISTED]:
        answer(name)
    if len(answers) > _LISTED and (rest := st.expander("The other indicators", key="rest", on_change="rerun")).open:
        with rest:
            for name in answers.index[_LISTED:]:
                answer(name)
    moving.say_what_stays(mover)
