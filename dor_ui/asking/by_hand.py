"""Entering the cards of someone who answered on paper, or correcting a person's."""

import streamlit as st

from dor_core import DorError, Study
from dor_core.advice.faces import card_faces
from dor_core.asking import person_at
from dor_core.elicitation import Cards
from dor_core.store.invitations import Invitation
from dor_core.study.people import enter_decks
from dor_ui import current
from dor_ui.asking import dealing
from dor_ui.judgements.table import Deck, card_table
from dor_ui.text import plain


def show(study: Study, invitation: Invitation | None) -> None:
    entry = st.session_state.get("_entries_by_hand", 0)
    left, right = st.columns([2, 3], gap="large")
    with left:
        if saved := st.session_state.get("_saved_by_hand"):
            st.success(f"The cards of {plain(saved)} are in the study.")
        name = st.selectbox(
            "Whose cards?",
            _known_names(study, invitation),
            None,
            placeholder="Type a new name, or choose one",
            accept_new_options=True,
            key=f"by_hand_name_{entry}",
            on_change=lambda: st.session_state.pop("_saved_by_hand", None),
        )
        hands = _asked(study, invitation) or dealing.choose(study, "by_hand")
    person = next((person for person in study.people if person.name == name), None)
    own = {
        cards.criterion: cards for cards in reversed(person.preferences if person else ()) if isinstance(cards, Cards)
    }
    # Cards that were laid before the name was typed stay. Choosing someone who is in the study brings theirs.
    scope = f"{entry}_{study.people.index(person) if person else 'new'}_{study.digest[:12]}"
    if st.session_state.get("_moved_by_hand", [None])[0] != scope:
        st.session_state["_moved_by_hand"] = scope, {}
    moved: dict[str, Deck] = st.session_state["_moved_by_hand"][1]
    with right:
        for place, node in enumerate(study.criteria.inner_nodes):
            if node.name in hands or node.name in own:
                st.header(plain(node.title), anchor=False)
                _show_table(study, node.name, hands.get(node.name, []), own.get(node.name), moved, f"{place}_{scope}")
        if st.button("Save these cards", type="primary", key="save_by_hand"):
            _save(study, name or "", moved, own)


def _known_names(study: Study, invitation: Invitation | None) -> list[str]:
    seats = invitation.seats if invitation else ()
    invited = [seat.invited_as for seat in seats if seat.invited_as and not person_at(study.people, seat)]
    return list(dict.fromkeys([*invited, *(person.name for person in study.people)]))


def _asked(study: Study, invitation: Invitation | None) -> dict[str, list[str]]:
    """The invitation's cards, as far as the study still has them."""
    nodes, units = {node.name for node in study.criteria.inner_nodes}, set(study.data.alternatives)
    questions = invitation.questionnaire.questions if invitation else ()
    return {
        asked.criterion: [unit for unit in asked.units if unit in units]
        for asked in questions
        if asked.criterion in nodes
    }


def _show_table(study: Study, node: str, hand: list[str], own: Cards | None, moved: dict[str, Deck], key: str) -> None:
    def on_deck(deck: Deck) -> None:
        moved[node] = deck

    deck = Deck.of(moved[node].to_cards(node) if node in moved else own, hand=sorted(hand, key=str.casefold))
    faces = card_faces(study, node, [*deck.laid, *deck.hand], _period(study, node, own))
    card_table(f"by_hand_{key}", deck, faces, on_deck, simple=True)


def _period(study: Study, node: str, own: Cards | None) -> str | None:
    return study.period_of(own) if own else study.period_to_judge(node)


def _save(study: Study, name: str, moved: dict[str, Deck], own: dict[str, Cards]) -> None:
    decks = {node: deck.to_cards(node, _period(study, node, own.get(node))) for node, deck in moved.items()}
    try:
        current.change(enter_decks(study, name, decks))
    except DorError as error:
        st.error(plain(error), icon=":material/block:")
        return
    st.session_state.update(_saved_by_hand=name, _entries_by_hand=st.session_state.get("_entries_by_hand", 0) + 1)
    st.rerun()
