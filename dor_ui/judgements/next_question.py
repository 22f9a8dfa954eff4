"""The comparison whose answer would settle the most."""

import streamlit as st

from dor_core import Analysis, DorError
from dor_core.advice import Question, answer, mean_rank_range, next_questions
from dor_core.advice.questions import period_to_ask
from dor_ui import current
from dor_ui.judgements import references, statements, verdict
from dor_ui.judgements.outcome import Outcome
from dor_ui.text import plain


def show(outcome: Outcome, node: str) -> None:
    analysis = outcome.analysis
    if analysis is None or outcome.is_contradictory:
        st.info("A question can be suggested once there is a ranking. See what stands in its way, beside this.")
        return
    skipped: set[frozenset[str]] = st.session_state.setdefault("_skipped", {}).setdefault(node, set())
    try:
        questions = next_questions(analysis, node, len(skipped) + 1)
    except DorError as error:
        st.info(plain(error))
        return
    _show_progress(analysis, node)
    if question := next((each for each in questions if _pair(each) not in skipped), None):
        _ask(question, outcome, analysis, node, skipped)
    elif questions:
        st.info("You have passed on every question that is worth asking.")
        st.button("Ask them again", on_click=skipped.clear)
    elif verdict.looks_too_sure(outcome, node):
        st.info("Your judgements leave room for one weighting only, so nothing is left to ask. Take a remedy first.")
    else:
        st.success("No comparison on this level is in real doubt any more.")
    statements.show_made(outcome.study, node)


def _pair(question: Question) -> frozenset[str]:
    return frozenset((question.first, question.second))


def _show_progress(analysis: Analysis, node: str) -> None:
    # Keyed by the study that each answer led to, so the figure stays true through undo and redo.
    now, before = mean_rank_range(analysis, node), _ranges_before().get((analysis.study.digest, node))
    st.metric(
        "Average range of ranks",
        f"{now:.1f} places",
        None if before is None else f"{now - before:+.1f} with your last answer, from {before:.1f}",
        delta_color="inverse",
        help="How far apart the best and the worst likely rank lie, on average. Each answer should narrow it.",
    )


def _ranges_before() -> dict[tuple[str, str], float]:
    return st.session_state.setdefault("_ranges_before", {})


def _ask(question: Question, outcome: Outcome, analysis: Analysis, node: str, skipped: set[frozenset[str]]) -> None:
    def reply(better: str, worse: str) -> None:
        current.edit(lambda study: answer(study, node, better, worse))
        _ranges_before()[current.study().digest, node] = mean_rank_range(analysis, node)

    # In alphabetical order, so that the layout does not hint at an answer.
    first, second = sorted(_pair(question))
    with st.container(border=True, key="question"):
        st.header(f"Which is better, {plain(first)} or {plain(second)}?", anchor=False)
        st.caption(
            f"Of all comparisons on {plain(outcome.study.criteria.find(node).title)}, this one would settle the most. "
            f"Your answer should narrow the ranges by about {max(question.expected_narrowing, 0.01):.0%}."
        )
        with st.container(horizontal=True):
            for pair in ((first, second), (second, first)):
                st.button(f"{plain(pair[0])} is better", key=f"reply_{pair}", on_click=reply, args=pair, type="primary")
            st.button("I can't say", on_click=skipped.add, args=(_pair(question),))
        references.show_figures(outcome.faces(node, [first, second], period_to_ask(outcome.study, node)))
