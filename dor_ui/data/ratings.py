"""Columns of words, such as low, medium and high, which become indicators once the user has put them in order."""

from collections.abc import Mapping, Sequence
from functools import partial

import streamlit as st

from dor_core.wording import listed
from dor_ui import current
from dor_ui.data import edits
from dor_ui.data.sources import Source, intake
from dor_ui.text import plain

_MOST_WORDS, _ONE_BY_ONE = 12, 4

Rating = tuple[Sequence[str], Sequence[str]]
"""Columns, and the words that they share."""


def unasked(source: Source) -> list[Rating]:
    """The columns that look like ratings and have no answer yet, with their words from low to high."""
    found = source.table.choices.ratings if source.table else {}
    answered = {*source.given.get("ratings", ()), *intake().settled}
    return _grouped({column: words for column, words in found.items() if column not in answered})


def _grouped(orders: Mapping[str, tuple[str, ...]]) -> list[Rating]:
    """Many columns on one scale, such as a sheet of traffic lights, make one question."""
    longest_first = sorted(dict.fromkeys(orders.values()), key=len, reverse=True)
    by_scale: dict[tuple[str, ...], list[str]] = {}
    for column, words in orders.items():
        scale = next(scale for scale in longest_first if tuple(word for word in scale if word in words) == words)
        by_scale.setdefault(scale, []).append(column)
    ratings: list[Rating] = []
    for scale, columns in by_scale.items():
        is_one_question = len(columns) > _ONE_BY_ONE
        ratings += [(columns, scale)] if is_one_question else [([column], orders[column]) for column in columns]
    return ratings


def ask(source: Source, columns: Sequence[str], words: Sequence[str]) -> None:
    answers = {
        f"“{words[-1]}” is best": partial(source.rate, columns, words),
        f"“{words[0]}” is best": partial(source.rate, columns, words[::-1]),
        "Do not use": partial(intake().settled.update, columns),
    }
    is_single = len(columns) == 1
    text = f"{_named(columns)} {'is a rating' if is_single else 'are ratings'}: {', '.join(words)}. Which end is best?"
    detail = "" if is_single else "You can then untick or turn each one in the list below."
    edits.row(text, f"rate_{source.id}_{columns[0]}", answers, detail)
    if len(words) > 2:
        with st.popover("Another order", type="tertiary", key=f"reorder_{source.id}_{columns[0]}"):
            _order(source, columns, words, "asked")


def _named(columns: Sequence[str]) -> str:
    return listed((f"“{column}”" for column in columns), 3)


def show_answers(source: Source) -> None:
    for columns, words in _grouped(source.given.get("ratings", {})):
        text = f"{_named(columns)}, in equal steps from worst to best: {', '.join(words)}."
        edits.row(text, f"rated_{source.id}_{columns[0]}", {"Change": partial(source.rate, columns, None)})


def show_others(source: Source) -> None:
    """For words that the reader does not know as ratings."""
    groups = source.reading.last_good.groups
    words = {name: list(dict.fromkeys(filter(None, labels))) for name, labels in groups.items()}
    if columns := [name for name, own in words.items() if 2 <= len(own) <= _MOST_WORDS]:
        column = st.selectbox("Rank on a column of words", columns, None, key=f"words_{source.id}", placeholder="None")
        if column:
            _order(source, [column], words[column], "other")


def order_as_before(source: Source) -> None:
    """Next year's file has the same ratings as the study, and needs no second answer."""
    known = {leaf.name: leaf.levels for leaf in current.study().criteria.leaves if leaf.levels}
    if known and (table := source.table):
        for column in known.keys() & table.groups.keys():
            if {word.casefold() for word in table.groups[column] if word} <= set(map(str.casefold, known[column])):
                source.rate([column], known[column])


def _order(source: Source, columns: Sequence[str], words: Sequence[str], place: str) -> None:
    key = f"order_{place}_{source.id}_{columns[0]}"
    order = st.pills("Click the words from worst to best", words, selection_mode="multi", format_func=plain, key=key)
    st.caption(plain(f"From worst to best: {', '.join(order)}" if order else "Nothing is chosen yet."))
    st.button(
        "Use this order", f"use_{key}", on_click=source.rate, args=(columns, order), disabled=len(order) < len(words)
    )
