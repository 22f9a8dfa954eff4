"""The ranking and the fit, beside whatever changes them."""

import time
from contextlib import suppress
from pathlib import Path

import streamlit as st

from dor_core import DorError, Study
from dor_core.advice.first_look import first_look
from dor_ui import current, layout, widgets
from dor_ui.judgements import offers, ranking, verdict
from dor_ui.judgements.outcome import Outcome

_SENDING_SECONDS = 0.012
"""The thread that sends to the browser needs the interpreter too, and would otherwise queue behind the sampler."""
_READINGS = (
    "On: people misjudge, so DOR allows for that, never refuses a card, and gives ranges that should hold the truth. "
    "Off: every judgement is taken as exactly right, as in the paper (the literal reading)."
)


class Result:
    """The page's two columns. `left` is the page's own, and `waiting` is the place for a progress bar."""

    def __init__(self) -> None:
        st.html(Path(__file__).with_name("page.css"))
        self.left, right = st.columns([2, 1], gap="medium")
        beside = right.container(key="beside", gap="xsmall")
        # A progress bar above the table would shift the cards under the user's hand.
        self.waiting = right.container()
        self._verdict = beside.container(gap="xsmall")
        self._offers = beside.container(key="offers", gap="xsmall")
        self._ranking = beside.container(key="live_ranking")
        self._onward = beside.container(
            key="next_step", horizontal=True, horizontal_alignment="distribute", vertical_alignment="center", gap=None
        )
        self._details = beside.container(gap="xsmall")
        self._slot: st.delta_generator.DeltaGenerator | None = None

    def show_first_look(self, study: Study, node: str) -> None:
        """Call it before anything else is drawn: it is what the user waits for after a move."""
        with suppress(DorError):  # The full analysis will say what is wrong.
            analysis = current.analysis(study)
            if (table := first_look(analysis, node)) is not None:
                self._draw(ranking.html(analysis, node, rough=table))
                time.sleep(_SENDING_SECONDS)

    def show(self, outcome: Outcome, node: str) -> None:
        with self._verdict:
            _ask_reading(outcome.study)
            verdict.show(outcome)
        self._show_ranking(outcome, node)
        with self._details:
            verdict.show_details(outcome)
        with self._offers:
            offers.show(outcome)

    def _show_ranking(self, outcome: Outcome, node: str) -> None:
        if outcome.analysis is None:
            return
        try:
            self._draw(ranking.html(outcome.analysis, node, is_too_sure=verdict.looks_too_sure(outcome, node)))
        except DorError as error:
            with (self._slot or self._ranking).container():
                layout.show_obstacle(error)
            return
        with self._onward:
            ranking.download(outcome.analysis, node)
            layout.link("overview", "Next: see the results")

    def _draw(self, html: str) -> None:
        # An empty slot made in advance would blank the old ranking while the new one is worked out.
        self._slot = (self._slot or self._ranking).html(html)


def _ask_reading(study: Study) -> None:
    widgets.bound(
        st.toggle,
        "Read judgements as estimates",
        "as_estimates",
        study.inference == "fallible",
        lambda study, on: study.replace(inference="fallible" if on else "literal"),
        help=_READINGS,
    )
