"""The card table as a Streamlit component. The scripts beside this file make one module, in the order of `_SCRIPTS`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from dor_core import limits
from dor_core.advice.faces import Faces
from dor_core.elicitation.base import Reading
from dor_ui.judgements.table.deck import Deck

__all__ = ["Deck", "Remarks", "Rules", "card_table"]

_SCRIPTS = ("deck.js", "parts.js", "faces.js", "drag.js", "view.js", "table.js")


@dataclass(frozen=True)
class Rules:
    """What the table offers besides an order and blank cards."""

    reading: Reading = "cardinal"
    zero: bool = False
    """Whether the zero card has any effect. A deck keeps its own while it is hidden."""
    dividers: bool = False


@dataclass(frozen=True)
class Remarks:
    """What the fit says of the deck."""

    verdict: str = ""
    marks: Mapping[str, str] = field(default_factory=dict)
    """A word or two on a unit's card."""
    is_grave: bool = False
    notes: Sequence[str] = ()
    """On the gap under each level."""
    classes: Sequence[str] = ()
    """The names of the classes that its dividers make, best first."""


def card_table(
    key: str,
    deck: Deck,
    faces: Faces,
    on_deck: Callable[[Deck], None],
    *,
    simple: bool = False,
    rules: Rules | None = None,
    remarks: Remarks | None = None,
) -> None:
    """Draw the table. `on_deck` gets the deck after each move, once and in order.

    A `simple` table has no ranges, and no card can be put away.
    """
    seen = f"_seen_{key}"

    def unplayed() -> list[tuple[str, dict[str, Any]]]:
        moves = st.session_state.get(key, {}).get("moves") or {"table": "", "pending": []}
        table, serial = st.session_state.get(seen, ("", 0))
        return [
            (moves["table"], move) for move in moves["pending"] if moves["table"] != table or move["serial"] > serial
        ]

    def receive() -> None:
        for table, move in unplayed():
            on_deck(Deck.from_browser(move["deck"]))
            st.session_state[seen] = table, move["serial"]

    # A newer run can stop the callback halfway, and Streamlit does not call it again for the same value.
    if unplayed():
        receive()
        st.rerun()
    sizes = {"cards": limits.CARDS, "references": limits.REFERENCES_PER_NODE, "classes": limits.CLASSES}
    data = {
        "deck": deck.for_browser(),
        "faces": vars(faces),
        "rules": vars(rules or Rules()) | sizes | {"simple": simple},
        "remarks": vars(remarks or Remarks()),
        "seen": st.session_state.get(seen, ("", 0)),
    }
    component = st.components.v2.component("card_table", js=_source(*_SCRIPTS), css=_source("table.css"))
    component(key=key, data=data, on_moves_change=receive)


@cache
def _source(*names: str) -> str:
    return "\n".join((Path(__file__).parent / name).read_text(encoding="utf-8") for name in names)
