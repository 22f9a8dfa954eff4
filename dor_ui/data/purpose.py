"""What a new table is for: a new study, or new figures, years or columns for the current one."""

from enum import StrEnum

import streamlit as st

from dor_core import Study
from dor_core.preparation.extension import periods_of
from dor_core.preparation.renewal import matching_columns, matching_units
from dor_ui.text import plain

_SAME_UNITS = 0.7


class Purpose(StrEnum):
    NEW = "Start a new study"
    REPLACE = "Replace the current study's figures"
    YEARS = "Add a year to the current study"
    COLUMNS = "Add columns to the current study"


def ask(old: Study, new: Study) -> Purpose:
    """Only what the two have in common makes a question of it."""
    matched = matching_columns(old, new)
    shared = sum(leaf.name in matched for leaf in old.criteria.leaves)
    fewer = min(len(old.data.alternatives), len(new.data.alternatives))
    same_units = len(matching_units(old.data, new.data)) >= _SAME_UNITS * fewer
    had, has = periods_of(old), periods_of(new)
    brings_years = bool(set(has) - set(had))

    title = plain(old.title or "the current study")
    captions = {Purpose.NEW: f"Nothing is carried over from “{title}”."}
    if shared:
        captions[Purpose.REPLACE] = "Its pillars and judgements stay, where they still apply."
    if shared and same_units and (brings_years or not (had and has) or len(had) > 1):
        captions[Purpose.YEARS] = "All else stays, and you get trends."
    if same_units and not old.data.columns.keys() & new.data.columns:
        captions[Purpose.COLUMNS] = "Its judgements stay."
    if len(captions) == 1:
        return Purpose.NEW

    usual = Purpose.NEW
    if shared > len(old.criteria.leaves) / 2 and same_units:
        would_lose_years = len(had) > 1 and bool(set(had) - set(has))
        is_next = Purpose.YEARS in captions and ((had and brings_years) or would_lose_years)
        usual = Purpose.YEARS if is_next else Purpose.REPLACE
    labels = [purpose.value for purpose in captions]
    question = "What is this data for?"
    return Purpose(st.radio(question, labels, labels.index(usual), captions=list(captions.values()), horizontal=True))


def ask_years(old: Study, new: Study) -> dict[str, str | None]:
    """The arguments of `add_years`. A table without a column of periods has its year typed, or guessed in sight."""
    years: dict[str, str | None] = {}
    with st.container(horizontal=True):
        for key, study, label in (("year", old, "Year of the study's figures"), ("new_year", new, "Year of the new")):
            if not study.data.periods:
                years[key] = st.text_input(label, "".join(periods_of(study)), max_chars=20, width=220)
    return years
