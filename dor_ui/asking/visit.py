"""One invited person's visit: their key, and the cards that they have not sent yet.

The browser keeps both, so that a phone that slept, or scans the code again, carries on where it was.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st

from dor_core import DorError
from dor_core.elicitation.questionnaire import Answer, Question
from dor_core.store import keys
from dor_core.store.forms import Form
from dor_ui.judgements.table import Deck

_JS = Path(__file__).with_name("memory.js").read_text(encoding="utf-8")


@dataclass
class Visit:
    key: str
    """From the address. It stays there, so that passing an open link on never passes an answer on."""
    own_key: str = field(default_factory=keys.new_key)
    decks: dict[str, Deck] = field(default_factory=dict)
    """The levels on which they have moved a card since they last sent."""
    is_changing: bool = False
    is_sending: bool = False
    warned_of: list[str] = field(default_factory=list)
    """The cards that they were told had no place, when they last tried to send."""
    turn: int = 0
    """Counts the people at a shared screen, so that each gets fresh widgets."""
    form: Form | None = None
    """As the store last gave it."""
    session: str = field(default_factory=keys.new_key)
    has_heard_browser: bool = False

    def deck(self, question: Question, form: Form) -> Deck:
        moved = self.decks.get(question.criterion)
        if moved and set(moved.laid) <= set(question.units):
            cards = moved.to_cards(question.criterion)
        else:
            cards = form.answer.deck_on(question.criterion) if form.answer else None
        # By name, since any other order would hint at a ranking.
        return Deck.of(cards, hand=sorted(question.units, key=str.casefold))

    def is_answering(self, form: Form) -> bool:
        return self.is_changing or bool(self.decks) or form.answered_round != form.round

    def ask_to_send(self) -> None:
        self.is_sending = True

    def take_cards_out(self) -> None:
        self.is_changing = True

    def put_cards_away(self) -> None:
        self.decks, self.is_changing, self.warned_of = {}, False, []

    def start_afresh(self) -> None:
        """For the next person at a shared screen."""
        self.put_cards_away()
        self.own_key, self.has_heard_browser, self.turn = keys.new_key(), True, self.turn + 1

    def listen_to_browser(self) -> None:
        kept = st.session_state.get("memory", {}).get("kept")
        if self.has_heard_browser or not isinstance(kept, dict) or kept.get("session") != self.session:
            return
        self.has_heard_browser = True
        if keys.ID.fullmatch(str(kept.get("key"))):
            self.own_key = kept["key"]
        with suppress(DorError):  # A draft that another release wrote must not keep anyone from answering.
            self.decks = {cards.criterion: Deck.of(cards) for cards in Answer.from_dict(kept.get("draft", {})).decks}

    def tell_browser(self, form: Form) -> None:
        draft = Answer(decks=tuple(filter(None, (deck.to_cards(node) for node, deck in self.decks.items()))))
        worth_keeping = bool(self.decks or (form.answer and form.is_open_link))
        data: dict[str, Any] = {
            "slot": keys.fingerprint(self.key),
            "session": self.session,
            "heard": self.has_heard_browser,
            "value": {"key": self.own_key, "draft": draft.to_dict()} if worth_keeping else None,
        }
        with st.container(key="unseen_memory"):
            st.components.v2.component("answer_memory", js=_JS)(key="memory", data=data, on_kept_change=lambda: None)
