"""Drawing up an invitation: the levels, their cards, and the kind of link."""

import streamlit as st

from dor_core import DorError, Study, limits
from dor_core.advice import suggest_references
from dor_core.elicitation import Scoring
from dor_core.elicitation.questionnaire import NAME_LENGTH, Questionnaire
from dor_core.preparation.prepared import draft
from dor_ui.sharing import owning
from dor_ui.text import plain

_OPEN, _PERSONAL = "One open link, with a QR code", "A personal link for each person"
_USUAL_CAP = 200
_QUICK_CARDS = 15
"""About as many as a person lays in three minutes."""


def show(study: Study) -> None:
    what, who = st.columns(2, gap="large")
    with what:
        questions = _choose_cards(study)
        context = st.text_input(
            "A line of context for the people you invite",
            placeholder=study.title,
            max_chars=limits.COMMENT,
            key="invite_context",
        )
    with who:
        organiser = st.text_input(
            "Who is asking? People are told who will see their answers.", max_chars=NAME_LENGTH, key="invite_organiser"
        )
        names = None
        if st.radio("How do you invite them?", [_OPEN, _PERSONAL], key="invite_kind") == _PERSONAL:
            names = st.text_area("Their names, one on each line", key="invite_names").splitlines()
        with st.expander("More choices"):
            cap = st.number_input("The most answers to take", 1, limits.PEOPLE, _USUAL_CAP, key="invite_cap")
            shows_ranking = st.checkbox(
                f"After sending, people may see how their own cards rank all {plain(study.noun[1])}",
                value=True,
                key="invite_ranking",
            )
        if not st.button("Create the invitation", type="primary", icon=":material/forward_to_inbox:"):
            return
        asked = {"questions": questions, "context": context, "organiser": organiser, "shows_ranking": shows_ranking}
        with owning.acting(makes_link=True) as (store, version, key):
            store.invitations.create(version, key, Questionnaire.from_dict(asked), names=names, cap=cap)


def _choose_cards(study: Study) -> list[dict[str, object]]:
    titles = {node.name: node.title for node in study.criteria.inner_nodes}
    # A choice that was made for another table must not outlive it.
    scope, nodes = study.data.digest[:12], list(titles)[:1]
    if len(titles) > 1:
        nodes = st.multiselect(
            "Which levels do you ask about?",
            list(titles),
            nodes,
            format_func=titles.__getitem__,
            key=f"invite_levels_{scope}",
        )
    cards = {
        node: st.multiselect(
            f"The cards for {plain(titles[node])}: {plain(study.noun[1])} that everyone knows",
            study.data.alternatives,
            _first_cards(study, node),
            max_selections=limits.REFERENCES_PER_NODE,
            key=f"invite_cards_{scope}_{list(titles).index(node)}",
        )
        for node in nodes
    }
    if (count := sum(map(len, cards.values()))) > _QUICK_CARDS:
        st.caption(f"That makes {count} cards to lay. More than about {_QUICK_CARDS} is a lot to ask on a phone.")
    return [{"criterion": node, "units": units} for node, units in cards.items()]


def _first_cards(study: Study, node: str) -> list[str]:
    """The organiser's own, so that the answers compare with theirs. Otherwise a handful from across the field."""
    for entry in study.preferences_on(node):
        if isinstance(entry, Scoring):
            return sorted(entry.units())
    try:
        return sorted(suggest_references(draft(study), node))
    except DorError:
        return []
