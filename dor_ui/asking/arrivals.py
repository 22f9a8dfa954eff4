"""Answers as they arrive. They join the study only at the organiser's word, so no figure moves under a meeting."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

import pandas as pd
import streamlit as st

from dor_core import DorError, Study
from dor_core.asking import FEWEST_FOR_GROUP_VIEW, answers_on_paper, collect, person_at, waiting, with_group_view
from dor_core.wording import counted
from dor_ui import current
from dor_ui.hosting import host
from dor_ui.results import choices
from dor_ui.sharing import owning
from dor_ui.text import plain

if TYPE_CHECKING:
    from dor_core.store.invitations import Invitation, Seat

_LOOK_SECONDS = 3
_ROW_PIXELS, _ROWS_SHOWN = 35, 6


def find() -> Invitation | None:
    """This visitor's invitation for the study on screen."""
    saving = current.saving()
    if saving.version is None or saving.trouble or not current.owner().has_links:
        return None
    return host.store().invitations.of(saving.version, current.owner().key)


def show(invitation: Invitation) -> None:
    st.fragment(_show_latest, run_every=None if invitation.closed else _LOOK_SECONDS)()


def remind(*, on_own_page: bool) -> None:
    """On the other pages, which would otherwise show a result without these answers and not say so."""
    # The slot is always there, or the page below would be rebuilt whenever the message came or went.
    slot = st.empty()
    invitation, notes = None, st.session_state.pop("_collecting_notes", ())
    with suppress(DorError):
        invitation = None if on_own_page or current.saving().is_pausing else find()
    if notes:
        slot.warning("  \n".join(map(plain, notes)), icon=":material/warning:")
    elif invitation and (new := waiting(current.study(), invitation.seats)):
        with slot.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":material/mark_email_unread: **Not in these figures yet:** {_news(new)}.")
            st.button("Add to the study", on_click=take_in, args=(invitation,), key="take_in_anywhere")


def take_in(invitation: Invitation) -> None:
    def with_answers(study: Study) -> Study:
        levels = [question.criterion for question in invitation.questionnaire.questions]
        collected = collect(study, invitation.seats, levels)
        st.session_state["_collecting_notes"] = collected.notes
        return collected.study

    current.edit(with_answers)


def _news(seats: list[Seat]) -> str:
    return counted(len(seats), "new answer")


def _show_latest() -> None:
    try:
        invitation = find()
    except DorError:
        st.warning("The server's storage cannot be reached. Answers that were sent are safe.")
        return
    if invitation is None:
        st.rerun()
    study, seats = current.study(), invitation.seats
    answered = sum(seat.revision > 0 and seat.round == invitation.round for seat in seats)
    expected = f" of {len(seats):,}" if invitation.open_key is None or invitation.round > 1 else ""
    state = f"Round {invitation.round} is {'closed' if invitation.closed else 'open'}"
    by_hand = sum(not seat.revision and person_at(study.people, seat) is not None for seat in seats)
    on_paper = f", and {by_hand:,} on paper" if by_hand else ""
    st.header(f"{state}: {answered:,}{expected} answered{on_paper}", anchor=False)
    if invitation.open_key and len(seats) >= invitation.cap:
        st.warning(f"The cap of {invitation.cap:,} is reached, so nobody new can answer. Raise it below.")
    new = waiting(study, seats)
    if seats:
        latest_first = sorted(seats, key=lambda seat: -seat.sent.timestamp() if seat.sent else 0)
        rows = [
            {"Name": name_of(study, seat), "Answer": _standing(study, seat, invitation, seat in new)}
            for seat in latest_first
        ]
        height = _ROW_PIXELS * (1 + min(len(rows), _ROWS_SHOWN)) + 3
        st.dataframe(pd.DataFrame(rows), hide_index=True, height=height, alt="Who has answered")
    elif not invitation.closed:
        st.markdown("Answers appear here as they arrive.")
    buttons = st.container(horizontal=True)
    # One key, so that a click still counts when another answer arrives under the pointer.
    if new and buttons.button(f"Add {_news(new)} to the study", type="primary", key="take_in"):
        take_in(invitation)
        st.rerun()
    if study.panel and not new and buttons.button("See the result", type="primary", key="see_result"):
        choices.go("people")
    if not invitation.closed:
        if buttons.button("Close the round", icon=":material/lock:"):
            _close()
        return
    if buttons.button("Reopen it", icon=":material/lock_open:"):
        with owning.acting() as (store, version, key):
            store.invitations.set_closed(version, key, False)
    if buttons.button(f"Start round {invitation.round + 1}", icon=":material/replay:", disabled=not answered + by_hand):
        _start_next_round(invitation)
    st.caption(
        "A new round uses the same links. Each person starts from their own cards and sees where the group put each "
        f"card, without names, if at least {FEWEST_FOR_GROUP_VIEW} people laid them all."
    )


def _close() -> None:
    with owning.acting() as (store, version, key):
        store.invitations.set_closed(version, key, True)
        if invitation := store.invitations.of(version, key):
            take_in(invitation)


def _start_next_round(invitation: Invitation) -> None:
    take_in(invitation)
    study = current.study()
    questionnaire = with_group_view(invitation.questionnaire, study)
    with owning.acting() as (store, version, key):
        store.invitations.next_round(version, key, questionnaire, answers_on_paper(invitation, study))


def name_of(study: Study, seat: Seat) -> str:
    person = person_at(study.people, seat)
    return person.name if person else seat.name or "No name given"


def _standing(study: Study, seat: Seat, invitation: Invitation, is_new: bool) -> str:
    if not seat.revision:
        return "Entered by hand" if person_at(study.people, seat) else "Not yet"
    if seat.round != invitation.round:
        return f"Not yet (their answer from round {seat.round} stands)"
    return "Arrived" if is_new else "In the study"
