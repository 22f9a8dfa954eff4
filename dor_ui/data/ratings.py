"""Columns of words, such as low, medium and high, which become indicators once the user has put them in order."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from dor_ui import current
from dor_ui.data import edits
from dor_ui.data.sources import Source, intake
from dor_ui.text import plain

_MOST_WORDS = 12


def unasked(source: Source) -> dict[str, tuple[str, ...]]:
    """The columns that look like ratings and have no answer yet, each with its words from low to high."""
    found = source.table.choices.ratings if source.table else {}
    answered = {*source.given.get("ratings", ()), *intake().settled}
    return {column: words for column, words in found.items() if column not in answered}


def ask(source: Source, column: str, words: Sequence[str]) -> None:
    answers = {
        f"“{words[-1]}” is best": partial(source.rate, column, words),
        f"“{words[0]}” is best": partial(source.rate, column, words[::-1]),
        "Do not use it": partial(intake().settled.add, column),
    }
    edits.row(f"“{column}” is a rating: {', '.join(words)}. Which end is best?", f"rate_{source.id}_{column}", answers)
    if len(words) > 2:
        with st.popover("Another order", type="tertiary", key=f"reorder_{source.id}_{column}"):
            _order(source, column, words, "asked")


def show_answers(source: Source) -> None:
    for column, words in source.given.get("ratings", {}).items():
        text = f"“{column}” counts in equal steps, from worst to best: {', '.join(words)}."
        edits.row(text, f"rated_{source.id}_{column}", {"Change": partial(source.rate, column, None)})


def show_others(source: Source) -> None:
    """For words that the reader does not know as ratings."""
    groups = source.reading.last_good.groups
    words = {name: list(dict.fromkeys(filter(None, labels))) for name, labels in groups.items()}
    if columns := [name for name, own in words.items() if 2 <= len(own) <= _MOST_WORDS]:
        column = st.selectbox("Rank on a column of words", columns, None, key=f"words_{source.id}", placeholder="None")
        if column:
            _order(source, column, words[column], "other")


def order_as_before(source: Source) -> None:
    """Next year's file has the same ratings as the study, and needs no second answer."""
    known = {leaf.name: leaf.levels for leaf in current.study().criteria.leaves if leaf.levels}
    if known and (table := source.table):
        for column in known.keys() & table.groups.keys():
            if {word.casefold() for word in table.groups[column] if word} <= set(map(str.casefold, known[column])):
                source.rate(column, known[column])


def _order(source: Source, column: str, words: Sequence[str], place: str) -> None:
    key = f"order_{place}_{source.id}_{column}"
    order = st.pills("Click the words from worst to best", words, selection_mode="multi", format_func=plain, key=key)
    st.caption(plain(f"From worst to best: {', '.join(order)}" if order else "Nothing is chosen yet."))
    st.button(
        "Use this order", f"use_{key}", on_click=source.rate, args=(column, order), disabled=len(order) < len(words)
    )
