"""Choosing the levels to ask about, and the cards for each."""

import streamlit as st

from dor_core import DorError, Study, limits
from dor_core.advice import suggest_references
from dor_core.elicitation import Scoring
from dor_core.preparation.prepared import draft
from dor_ui.text import plain

_QUICK_CARDS = 15
"""About as many as a person lays in three minutes."""


def choose(study: Study, key: str) -> dict[str, list[str]]:
    """The cards by level."""
    titles = {node.name: node.title for node in study.criteria.inner_nodes}
    # A choice that was made for another table must not outlive it.
    scope, nodes = f"{key}_{study.data.digest[:12]}", list(titles)[:1]
    if len(titles) > 1:
        question = "Which levels do you ask about?"
        nodes = st.multiselect(question, list(titles), nodes, titles.__getitem__, f"levels_{scope}", wrap=True)
    cards = {
        node: st.multiselect(
            f"The cards for {plain(titles[node])}: {plain(study.noun[1])} that everyone knows",
            study.data.alternatives,
            _first_cards(study, node),
            max_selections=limits.REFERENCES_PER_NODE,
            wrap=True,
            key=f"cards_{scope}_{list(titles).index(node)}",
        )
        for node in nodes
    }
    if (count := sum(map(len, cards.values()))) > _QUICK_CARDS:
        st.caption(f"That makes {count} cards to lay. More than about {_QUICK_CARDS} is a lot to ask on a phone.")
    return cards


def _first_cards(study: Study, node: str) -> list[str]:
    """Those that someone has laid already, so that the answers compare. Otherwise a handful from across the field."""
    for entry in (*study.preferences, *(entry for person in study.people for entry in person.preferences)):
        if isinstance(entry, Scoring) and entry.criterion == node and len(entry.units()) > 1:
            return sorted(entry.units())
    try:
        return sorted(suggest_references(draft(study), node))
    except DorError:
        return []
