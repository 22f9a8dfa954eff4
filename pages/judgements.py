import streamlit as st

from dor_ui import current, layout, view
from dor_ui.judgements import levels, methods, next_question, statements
from dor_ui.judgements.outcome import Outcome
from dor_ui.judgements.result import Result
from dor_ui.text import plain

WAYS = {"Judge a few": methods.show, "Best next question": next_question.show, "Statements": statements.show}

whole = current.study()
study = whole.replace(people=()) if whole.people else whole
result = Result()

with result.waiting, layout.progress():
    result.show_first_look(study, view.get("node", [node.name for node in study.criteria.inner_nodes]))
    with result.left.container(key="judging", gap="xsmall"):
        layout.header(f"Which {plain(study.noun[1])} do better?")
        if whole.panel:
            st.caption("This page shows your own judgements alone. If you give any, they count as one more person's.")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            node = levels.pick(study)
            ways = list(WAYS)
            way = st.segmented_control(
                "How to go on", ways, default=ways[0], required=True, key="way", label_visibility="collapsed"
            )
        outcome = Outcome.of(study)
        WAYS[way](outcome, node)
    result.show(outcome, node)
