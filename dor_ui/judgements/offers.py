"""Changes that mend a conflict or a misfit. Each has been tried before it is offered."""

from collections.abc import Callable
from functools import partial
from typing import Literal, TypeVar

import streamlit as st

from dor_core import DorError, Study
from dor_core.advice import Repair, remedies, repairs
from dor_core.advice.remedies import as_estimates
from dor_ui import current
from dor_ui.judgements import verdict
from dor_ui.judgements.outcome import Outcome
from dor_ui.text import plain

T = TypeVar("T")


def show(outcome: Outcome) -> None:
    """The switch to estimates comes first. The rest take solving, so they wait to be asked for."""
    study, analysis = outcome.study, outcome.analysis
    if outcome.is_contradictory:
        find = partial(repairs, study)
    elif analysis is not None and outcome.is_literal and (verdict.traps(outcome) or analysis.fit.error):
        find = partial(remedies, analysis)
    else:
        return
    place = st.container(gap="xsmall")
    if switch := remembered("switch", study, lambda: as_estimates(study)):
        with place:
            _button(switch, study, "offer_estimates", is_first=True)
        place = st.expander("Or keep them literal, and mend them", key="literal_offers", on_change="rerun")
        if not place.open:
            return
    found = remembered("offers", study, find)
    with place:
        for number, offer in enumerate(found):
            _button(offer, study, f"offer_{number}", is_first=not (number or switch))
        if not found:
            st.caption("No single change mends this. Undo your last step, or loosen a judgement.")


def _button(offer: Repair, study: Study, key: str, *, is_first: bool) -> None:
    def take(now: Study) -> Study:
        # The page may be about the organiser's judgements alone.
        if now.replace(people=study.people).digest != study.digest:
            raise DorError("The judgements changed after it was offered. Choose from the new offers.")
        return offer.study.replace(people=now.people)

    kind: Literal["primary", "secondary"] = "primary" if is_first else "secondary"
    st.button(plain(offer.text), key=key, on_click=current.edit, args=(take,), type=kind, width="stretch", wrap=True)


def remembered(name: str, study: Study, compute: Callable[[], T]) -> T:
    """Advice on the study on screen. Streamlit's caches cannot hold work that draws a progress bar."""
    key = f"_advice_{name}"
    if st.session_state.get(key, ("", None))[0] != study.digest:
        st.session_state[key] = study.digest, compute()
    return st.session_state[key][1]
