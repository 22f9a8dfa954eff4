"""What is in view (year, node, unit, tab). It follows the user from page to page and stands in the address."""

from collections.abc import Callable, Sequence

import streamlit as st

from dor_core.analysis.years import in_view
from dor_ui import current, widgets
from dor_ui.sharing import address

_YEAR = "year"


def enter(*, editing: bool) -> None:
    """Say which kind of page is being drawn."""
    st.session_state["_editing"] = editing
    address.put(_YEAR, year())


def year() -> str | None:
    """An editor's year is the study's, so that cards and tables follow it too. A reader's stands in the address."""
    if "_editing" not in st.session_state:
        return None  # An invitation's form has no study.
    study, asked = current.study(), address.kept().get(_YEAR)
    return asked if current.is_presenting() and asked in (study.data.periods or ()) else study.period_in_view


def pick_year() -> None:
    options = {"options": (current.study().data.periods or ())[::-1], "label_visibility": "collapsed", "width": 110}
    if not current.is_presenting():
        widgets.bound(st.selectbox, "Year in view", "view_year", year(), in_view, **options)
        return
    st.session_state["view_year"] = year()
    st.selectbox(
        "Year in view", key="view_year", on_change=lambda: put(_YEAR, st.session_state["view_year"]), **options
    )


def get(key: str, options: Sequence[str]) -> str:
    """The value in view, or the first option if that is not among them."""
    value = address.kept().get(_part(key), address.kept().get(key))
    return value if value is not None and value in options else options[0]


def put(key: str, value: str) -> None:
    address.put(_part(key), value)


def _part(key: str) -> str:
    """The pillar that is being edited has its own place, so that judging one does not turn the results to it."""
    return "editing" if key == "node" and st.session_state.get("_editing") else key


def pick(label: str, key: str, options: Sequence[str], shown: Callable[[str], str] = str) -> str:
    """A select box on one part of the view."""
    widget = f"view_{key}"
    st.session_state[widget] = get(key, options)
    st.selectbox(label, options, format_func=shown, key=widget, on_change=lambda: put(key, st.session_state[widget]))
    return get(key, options)


def pick_node(label: str = "Ranking on") -> str:
    """The inner node in view. With only one there is nothing to ask."""
    titles = {node.name: node.title for node in current.study().criteria.inner_nodes}
    return pick(label, "node", list(titles), titles.__getitem__) if len(titles) > 1 else next(iter(titles))
