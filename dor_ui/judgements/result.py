"""The ranking and the fit, beside whatever changes them."""

from contextlib import suppress
from pathlib import Path

import streamlit as st

from dor_core import DorError, Study
from dor_ui import layout, widgets
from dor_ui.judgements import offers, ranking, verdict
from dor_ui.judgements.outcome import ROUGH_SAMPLES, Outcome, rough_analysis

_ROUGH_PARAMETERS = 60
"""Past this, a literal sampler spends its time on warming up, and few draws come no sooner than many."""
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
        self._details = beside.container(gap="xsmall")
        self._slot: st.delta_generator.DeltaGenerator | None = None

    def show_first_look(self, study: Study, node: str) -> None:
        """Call it before anything else is drawn: it is what the user waits for after a move."""
        is_refined = st.session_state.get("_refined") == study.digest
        if is_refined or study.samples <= ROUGH_SAMPLES or study.panel:
            return
        with suppress(DorError):  # The full analysis will say what is wrong.
            rough = rough_analysis(study)
            if study.inference != "literal" or rough.problem.size <= _ROUGH_PARAMETERS:
                self._draw(ranking.html(rough, node, is_rough=True))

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
        st.session_state["_refined"] = outcome.study.digest
        with self._details:
            ranking.download(outcome.analysis, node)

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
