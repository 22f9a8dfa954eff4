"""The tree of levels, showing which have judgements."""

import streamlit as st

from dor_core import Study
from dor_ui import view
from dor_ui.text import plain


def pick(study: Study) -> str:
    root = study.criteria
    titles, paths = {node.name: node.title for node in root.inner_nodes}, root.paths()
    if len(titles) == 1:
        return root.name
    judged = {entry.criterion for entry in study.judgements}
    # The marks are part of the key, since a select box keeps showing the label that it had when it was chosen.
    key = f"level_{''.join(str(int(name in judged)) for name in titles)}"

    def label(node: str) -> str:
        return "✓ " * (node in judged) + " › ".join(titles[name] for name in (*paths.get(node, ()), node))

    st.session_state[key] = node = view.get("node", names := list(titles))
    st.selectbox(
        "Which level are you judging? Any may be skipped.",
        names,
        format_func=label,
        key=key,
        on_change=lambda: view.put("node", st.session_state[key]),
        label_visibility="collapsed",
    )
    following = names[(names.index(node) + 1) % len(names)]
    hint = f"Go on to {plain(titles[following])}. Any level may be skipped."
    st.button("Next level", on_click=view.put, args=("node", following), help=hint)
    return node
