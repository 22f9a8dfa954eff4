"""The work in progress on one node, which may have several decks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import streamlit as st

from dor_core import Study
from dor_ui.judgements.sheet import Form, Seat, Sheet, hold, scorings_on

_ANOTHER = -1


@dataclass
class Desk:
    """A seat for each of the node's decks in the study's order, and at most one more for a deck not begun yet."""

    node: str
    seats: list[Seat] = field(default_factory=list)
    chosen: Seat | None = None
    serials: count = field(default_factory=count)

    @classmethod
    def of(cls, study: Study, node: str) -> "Desk":
        desk = st.session_state.setdefault("_desks", {}).setdefault(node, cls(node))
        decks = len(scorings_on(study, node))
        del desk.seats[decks + 1 :]
        while len(desk.seats) <= decks:
            desk.seats.append(Seat(node, next(desk.serials), desk.seats))
        if desk.chosen not in desk.seats:
            desk.chosen = desk.seats[0]
        return desk

    @property
    def seat(self) -> Seat:
        assert self.chosen is not None
        return self.chosen

    def pick_deck(self) -> None:
        """With no deck there is nothing to choose from, and nothing to add another to."""
        key, spare = f"deck_{self.node}", len(self.seats) - 1
        if not spare:
            st.empty()
            return
        places = [*range(spare), spare if self.seat.place == spare else _ANOTHER]
        hold(key, self.seat.place)

        def choose() -> None:
            self.chosen = self.seats[min(st.session_state[key], len(self.seats) - 1)]

        def label(place: int) -> str:
            return "\\+ Deck" if place == _ANOTHER else f"{'Deck ' * (not place or spare < 3)}{place + 1}"

        options: dict[str, Any] = {"format_func": label, "required": True, "label_visibility": "collapsed"}
        st.segmented_control("Which deck of this level?", places, key=key, on_change=choose, **options)

    def open_sheet(self, study: Study, form: Form, first_units: Callable[[], Sequence[str]]) -> Sheet:
        seat = self.seat
        sheet = seat.sheets.get(form.work)
        if sheet is None or not set(sheet.units) <= set(study.data.alternatives):
            judgement = seat.judgement(study)
            sheet = seat.sheets[form.work] = Sheet(seat, form, list(judgement.units() if judgement else first_units()))
        sheet.follow(study)
        return sheet
