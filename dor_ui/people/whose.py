"""Whose results the pages show: the whole panel's, or one person's."""

import streamlit as st

from dor_core import Study
from dor_ui import current, steps, view
from dor_ui.text import plain

_KEY, _ALL = "person", "all"


def show(study: Study, page_title: str) -> None:
    """Call it before a page runs. Only the pages that can show one person's results offer the choice, and follow it."""
    is_personal = any(step.title == page_title and step.is_personal for step in steps.STEPS)
    people = _by_number(study) if is_personal else {}
    name = people.get(view.get(_KEY, [_ALL, *people]))
    current.look_at(name)
    # The slot is always there, or the page below would be rebuilt whenever the notice came or went.
    slot = st.empty()
    if name is not None:
        with slot.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(f":material/person: This is the view of **{plain(name)}** alone.", width="stretch")
            with st.popover("Someone else", type="tertiary"):
                _pick(people)
            st.button("Back to the whole panel", on_click=view.put, args=(_KEY, _ALL), type="tertiary")
    elif people and not current.is_presenting():
        with st.sidebar:
            _pick(people)


def _pick(people: dict[str, str]) -> None:
    view.pick("Results for", _KEY, [_ALL, *people], lambda number: people.get(number, "The whole panel"))


def choose(study: Study, name: str) -> None:
    view.put(_KEY, next(number for number, known in _by_number(study).items() if known == name))


def _by_number(study: Study) -> dict[str, str]:
    """The address holds a number, so that no link gives a name away."""
    people = {str(number): person.name for number, person in enumerate(study.people, start=1)}
    return people | ({"own": study.organiser.name} if study.panel and study.organiser else {})
