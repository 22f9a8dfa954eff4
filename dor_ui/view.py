"""What is in view (year, node, unit, tab). It follows the user from page to page and stands in the address."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from dor_core import Study
from dor_core.analysis.years import in_view, scored_periods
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
    """A page of results offers the years that have scores. One that edits offers all, to mend what they lack."""
    study = current.study()
    periods = study.data.periods or ()
    if not st.session_state["_editing"]:
        figures = study.model_dump_json(include={"criteria", "fill", "series_fill"})
        scored = _scored_periods(study.data.digest, figures, study)
        periods = tuple(period for period in periods if period in scored or period == year())
    options: dict[str, Any] = {"options": periods[::-1], "label_visibility": "collapsed", "width": 110}
    if not current.is_presenting():
        widgets.bound(st.selectbox, "Year in view", "view_year", year(), in_view, **options)
        return
    st.session_state["view_year"] = year()
    st.selectbox(
        "Year in view", key="view_year", on_change=lambda: put(_YEAR, st.session_state["view_year"]), **options
    )


@st.cache_data(max_entries=256, show_spinner=False)
def _scored_periods(digest: str, figures: str, _study: Study) -> tuple[str, ...]:
    return scored_periods(_study)


def get(key: str, options: Sequence[str]) -> str:
    """The value in view, or the first option if that is not among them."""
    value = address.kept().get(_part(key), address.kept().get(key))
    if value is not None and value in options:
        return value
    # An older link has a unit's code, where the options now have "Name (code)".
    return next((option for option in options if option.endswith(f" ({value})")), options[0])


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


def pick_some(label: str, key: str, units: Sequence[str], most: int) -> list[str]:
    """A few of these units. The address holds their rows in the data, which are short enough for it."""
    widget, everyone = f"view_{key}", current.study().data.alternatives
    by_row, offered = {str(row): unit for row, unit in enumerate(everyone)}, set(units)
    asked = dict.fromkeys(by_row.get(row) for row in address.kept().get(key, "").split("."))
    st.session_state[widget] = [unit for unit in asked if unit in offered][:most]

    def remember() -> None:
        address.put(key, ".".join(str(everyone.index(unit)) for unit in st.session_state[widget]) or None)

    return st.multiselect(label, units, key=widget, max_selections=most, on_change=remember, select_all=False)


def pick_node(label: str = "Ranking on") -> str:
    """The inner node in view. With only one there is nothing to ask."""
    titles = {node.name: node.title for node in current.study().criteria.inner_nodes}
    return pick(label, "node", list(titles), titles.__getitem__) if len(titles) > 1 else next(iter(titles))
