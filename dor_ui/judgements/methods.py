"""The choice of a method for one node. Looking at another method changes nothing until the user says so."""

import streamlit as st

from dor_core import DorError, Study
from dor_ui import current
from dor_ui.judgements.best_worst import BestWorstForm
from dor_ui.judgements.cards import CardsForm
from dor_ui.judgements.desk import Desk
from dor_ui.judgements.outcome import Outcome
from dor_ui.judgements.pairs import AhpForm, MacbethForm
from dor_ui.judgements.rating import RatingForm
from dor_ui.judgements.sheet import Form, Seat, Sheet, hold, scorings_on
from dor_ui.text import plain

FORMS: dict[str, Form] = {
    form.method.title: form for form in (CardsForm(), RatingForm(), AhpForm(), BestWorstForm(), MacbethForm())
}


def show(outcome: Outcome, node: str) -> None:
    study = outcome.study
    desk = Desk.of(study, node)
    judgement = desk.seat.judgement(study)
    tools = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with tools:
        method = _pick(desk.seat, judgement.title if judgement else None)

    def first_units() -> list[str]:
        laid = {unit for entry in scorings_on(study, node) for unit in entry.units()}
        return sorted(outcome.suggested(node, study.period_in_view, avoid=laid))

    # The sheet of the method in use is opened too, so that its answers are still there after another replaces it.
    sheets = {
        title: desk.open_sheet(study, FORMS[title], first_units)
        for title in (judgement.title if judgement else method, method)
    }
    with tools:
        FORMS[method].show_tools(sheets[method], outcome)
        desk.pick_deck()
    _show_standing(sheets[method], "above")
    with st.container():
        FORMS[method].show(sheets[method], outcome)
    _offer_year_in_view(desk.seat, study)
    if sheets[method].answers:
        # A form is longer than the screen, and the user ends at its foot.
        _show_standing(sheets[method], "below")


def _pick(seat: Seat, in_use: str | None) -> str:
    """The method on screen. It follows the study when an undo brings another method back."""
    if in_use and in_use != seat.method_in_use:
        seat.method_shown = in_use
    seat.method_in_use, shown = in_use, seat.method_shown or next(iter(FORMS))
    hold(key := f"method_{seat.node}_{seat.serial}", shown)
    st.selectbox(
        "How would you like to judge?",
        list(FORMS),
        format_func="Method: {}".format,
        label_visibility="collapsed",
        key=key,
        on_change=lambda: setattr(seat, "method_shown", st.session_state[key]),
    )
    return shown


def _offer_year_in_view(seat: Seat, study: Study) -> None:
    judgement, in_view, slot = seat.judgement(study), study.period_in_view, st.empty()
    if judgement and (period := study.period_of(judgement)) != in_view:
        with slot.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"You judged these on the figures of {plain(period)}.", width="content")
            st.button(
                f"Judge them on those of {plain(in_view)}",
                on_click=current.edit,
                args=(lambda study: seat.filled(study, judgement.replace(period=in_view)),),
            )


def _show_standing(sheet: Sheet, place: str) -> None:
    """Say so whenever the ranking does not rest on the answers on screen."""
    slot = st.empty()
    if sheet.in_use:
        return
    try:
        ready, missing = sheet.build() is not None, ""
    except DorError as error:
        ready, missing = False, plain(error)
    work, key = sheet.form.work, f"standing_{place}"
    if sheet.rival:
        other, box = FORMS[sheet.rival.title].work, slot.container()
        box.info(
            f"The ranking still uses your {other} on this level. If you replace them, Undo brings them back. {missing}"
        )
        box.button(f"Use these {work} instead", key=key, on_click=sheet.use, disabled=not ready, type="primary")
    elif sheet.seen:
        box = slot.container()
        box.info(f"The ranking still uses your earlier {work}. {missing}")
        if ready:
            box.button(f"Use these {work}", key=f"{key}_use", on_click=sheet.use, type="primary")
        box.button(f"Back to the earlier {work}", key=key, on_click=sheet.reset)
    elif missing:
        slot.info(f"These answers do not count yet. {missing}")
    elif ready:
        slot.button(f"Use these {work}", key=key, on_click=sheet.use, type="primary")
