"""The parts that every page is made of."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import streamlit as st

from dor_core import DorError, on_progress
from dor_core.analysis import NotConverged
from dor_core.analysis.panel_notices import of_another
from dor_core.elicitation.macbeth import MacbethConflict
from dor_core.notices import Notice, without_remedy
from dor_core.preparation import GapsError
from dor_core.program.conflicts import ConflictError
from dor_ui import current, steps, view
from dor_ui.hosting import turns
from dor_ui.indicators import gaps
from dor_ui.sharing import address
from dor_ui.text import plain

_QUIET_SECONDS = 0.4


def header(question: str, lead: str = "", *, year: bool = True) -> None:
    """Both are Markdown: pass users' text through `plain`. A study with years gets the year in view beside it."""
    if year and view.year():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.title(question, anchor=False, width="content")
            view.pick_year()
    else:
        st.title(question, anchor=False)
    if lead:
        st.markdown(lead)


def next_step(name: str, label: str) -> None:
    if is_reachable(name):
        with st.container(key="next_step"):
            st.divider()
            link(name, f"Next: {label}")


def link(name: str, label: str, **in_view: str) -> None:
    if is_reachable(name):
        # With the address, the link also works when it is opened in a new tab.
        parts = address.kept() | in_view
        st.page_link(steps.page(name), label=label, icon=":material/arrow_forward:", query_params=parts)


def is_reachable(name: str) -> bool:
    """A presentation has only the results."""
    return not current.is_presenting() or any(step.name == name and step.section == "Results" for step in steps.STEPS)


def for_visitor(message: str) -> str:
    """Readers are told what is wrong, and spared a remedy that they cannot apply."""
    return without_remedy(message) if current.is_presenting() else message


def show_notices(notices: Iterable[Notice]) -> None:
    for notice in notices:
        if notice.is_remark:
            st.caption(plain(for_visitor(notice.message)))
        else:
            st.warning(plain(for_visitor(notice.message)), icon=":material/warning:")


def show_refusal() -> None:
    # The slot is always there, or the page below would be rebuilt whenever a message came or went.
    slot = st.empty()
    if refusal := current.take_refusal():
        slot.container(key="refusal").error(f"That change was not made. {plain(refusal)}", icon=":material/block:")


def show_obstacle(error: DorError, *, narrow: bool = False) -> None:
    """Why there is no result, and the way to the page that mends it."""
    if isinstance(error, GapsError) and is_reachable("indicators"):
        gaps.show_obstacle(narrow=narrow)
        link("indicators", "See where the gaps are", setup="Gaps")
        return
    is_conflict = isinstance(error, ConflictError | MacbethConflict)
    if is_conflict and current.person_in_view():
        st.error(plain(of_another(str(error))), icon=":material/error:")
        link("panel", "Correct their cards, or leave them out", asking="paper")
        return
    st.error(plain(for_visitor(str(error))), icon=":material/error:")
    if is_conflict:
        link("judgements", "See the repairs")
    elif isinstance(error, NotConverged):
        link("model", "Choose a simpler model, or more samples")
    else:
        link("indicators", "Check the indicators")
        link("model", "Check the model")


@contextmanager
def progress() -> Iterator[None]:
    """A bar for work that lasts. Streamlit can only stop a run when it draws, so this also lets an edit cut in."""
    slot, due = st.empty(), time.monotonic() + _QUIET_SECONDS

    def show(task: str, share_done: float) -> None:
        nonlocal due
        if time.monotonic() > due:
            slot.progress(share_done, text=f"{task}…")
            due = time.monotonic() + 0.15

    def listen(task: str, share_done: float) -> None:
        st.session_state.get("_study")  # Touching the session lets Streamlit stop a run that a newer one has replaced.
        show(task, share_done)
        turn.give_way(lambda: show(task, share_done))

    with turns.take() as turn, on_progress(listen):
        yield
    slot.empty()
