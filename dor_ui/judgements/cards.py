"""The deck of cards: the table, and the few controls around it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from dor_core import limits
from dor_core.advice.dividers import dividers_of, may_divide, with_dividers
from dor_core.elicitation import Cards
from dor_ui import current, layout
from dor_ui.judgements import verdict
from dor_ui.judgements.outcome import Outcome
from dor_ui.judgements.sheet import Answers, Form, Sheet, hold
from dor_ui.judgements.table import Deck, Remarks, Rules, card_table
from dor_ui.text import plain

_READINGS = {
    "cardinal": ("As amounts", "Each card is one equal step, so the counts measure the gaps."),
    "differences": ("Only as larger and smaller differences", "More cards mean a wider gap, but not how much wider."),
    "ratios": ("Only as larger and smaller ratios", "More cards mean more times as good. This needs the zero card."),
}


class CardsForm(Form):
    """Its answers are the `deck` on the table, and its `reading`."""

    method = Cards
    work = "cards"

    def read(self, judgement: Cards) -> Answers:
        return {"deck": Deck.of(judgement), "reading": judgement.reading}

    def build(self, node: str, units: Sequence[str], answers: Answers) -> Cards | None:
        return answers.get("deck", Deck()).to_cards(node, reading=answers.get("reading", "cardinal"))

    def show_tools(self, sheet: Sheet, outcome: Outcome) -> None:
        _deal(sheet, outcome)

    def show(self, sheet: Sheet, outcome: Outcome) -> None:
        study, laid = outcome.study, _laid(sheet)
        dividers = dividers_of(study, laid)
        deck = _deck(sheet, outcome).holding(sheet.units).with_dividers(dividers)
        faces = outcome.faces(sheet.node, sheet.units, sheet.period(study))
        rules = Rules(sheet.answers.get("reading", "cardinal"), outcome.is_literal, may_divide(study, laid))
        with st.container(key="card_table"):
            card_table(sheet.key, deck, faces, partial(_play, sheet), rules=rules, remarks=_remarks(laid, outcome))
        with st.container():
            if dividers:
                layout.link("classes", "Name the classes, and see who falls in each", node=sheet.node)
        _ask_reading(sheet, outcome)


def _laid(sheet: Sheet) -> Cards | None:
    """The study's deck, if it is the one on the table."""
    return sheet.seen if sheet.in_use and isinstance(sheet.seen, Cards) else None


def _deck(sheet: Sheet, outcome: Outcome) -> Deck:
    # Read as estimates the zero card is not used, so a new deck has none.
    return sheet.answers.get("deck", Deck(zero=outcome.is_literal))


def _play(sheet: Sheet, deck: Deck) -> None:
    sheet.follow(current.study())
    moves_dividers = deck.dividers != dividers_of(current.study(), _laid(sheet))
    divide = partial(with_dividers, node=sheet.node, dividers=deck.dividers) if moves_dividers else None
    sheet.write({"deck": deck}, [*deck.hand, *deck.laid], then=divide)


def _deal(sheet: Sheet, outcome: Outcome) -> None:
    study, key, period = outcome.study, f"{sheet.key}_add", sheet.period(outcome.study)

    def add(units: list[str]) -> None:
        sheet.units = list(dict.fromkeys([*sheet.units, *filter(None, units)]))[: limits.REFERENCES_PER_NODE]
        st.session_state[key] = None

    taken = set(sheet.units)
    others = [unit for unit in outcome.units_in(period) if unit not in taken]
    full = len(taken) >= limits.REFERENCES_PER_NODE
    st.selectbox(
        f"Add {plain(study.noun[1])} to your hand",
        others,
        index=None,
        key=key,
        on_change=lambda: add([st.session_state[key]]),
        placeholder=f"Full at {len(taken)} cards" if full else f"Add {study.noun[1]}",
        label_visibility="collapsed",
        disabled=full,
    )
    st.button(
        "Suggest",
        on_click=lambda: add(outcome.suggested(sheet.node, period, avoid=sheet.units)),
        help="Adds a handful from across the field, each with different strengths.",
        disabled=full or not others,
    )


def _remarks(deck: Cards | None, outcome: Outcome) -> Remarks:
    if deck is None:
        return Remarks()
    study = outcome.study
    off = {gap.upper: gap.off_by for gap in outcome.gaps_off.itertuples() if study.scorings[gap.deck] == deck}
    classes = study.classes_on(deck.criterion)
    return Remarks(
        verdict=verdict.headline(outcome),
        marks=outcome.marks(deck),
        is_grave=outcome.is_contradictory,
        notes=[_note(off.get(level.alternatives[0])) for level in deck.levels],
        classes=classes.names if classes else (),
    )


def _note(off_by: float | None) -> str:
    return f"Closest fit: {abs(off_by):,.1f} {'more' if off_by > 0 else 'fewer'} cards" if off_by else ""


def _ask_reading(sheet: Sheet, outcome: Outcome) -> None:
    key, reading = f"{sheet.key}_reading", sheet.answers.get("reading", "cardinal")

    def choose() -> None:
        chosen, deck = st.session_state[key], _deck(sheet, outcome)
        sheet.write({"reading": chosen, "deck": replace(deck, zero=chosen == "ratios" or deck.zero)})

    label = "Keys, and other ways to read the cards"
    fold = st.expander(label, expanded=reading != "cardinal", key=f"{sheet.key}_more", on_change="rerun")
    if not fold.open:
        return
    hold(key, reading)
    fold.radio(
        "How should the blank cards be read?",
        list(_READINGS),
        format_func=lambda name: _READINGS[name][0],
        captions=[meaning for _, meaning in _READINGS.values()],
        key=key,
        on_change=choose,
    )
    fold.markdown(
        "**Keys.** `Enter` lays a card from your hand. On the table it picks a card up, `↑` `↓` choose a place, "
        "`Enter` puts it down and `Esc` cancels. `+` and `-` change the blank cards below it, and `Delete` takes it "
        "back. `Ctrl+Z` undoes; `Ctrl+Y` redoes."
    )
