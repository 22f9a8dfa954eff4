"""Choosing what to look at: a tab, a unit, or some of many units."""

from collections.abc import Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dor_core import Analysis, limits
from dor_core.figures.subset import READABLE, best_first
from dor_ui import current, steps, view
from dor_ui.sharing import address
from dor_ui.text import plain

_BY_NAME, _ALL = "named", "all"


def tabs(key: str, labels: dict[str, str]) -> tuple[str, DeltaGenerator]:
    """The open tab's name, and its container. Only that one is computed."""
    widget, names = f"tabs_{key}", {label: name for name, label in labels.items()}
    name = view.get(key, list(labels))
    st.session_state[widget] = labels[name]
    containers = st.tabs(list(names), key=widget, on_change=lambda: view.put(key, names[st.session_state[widget]]))
    return name, containers[list(labels).index(name)]


def pick_unit(analysis: Analysis, label: str, key: str = "unit", besides: str | None = None) -> str:
    """In the overall order, so that a change of pillar keeps the unit. A rival is at first the nearest one."""
    order = list(analysis.overall.ranking.index)
    if besides is not None:
        place = order.index(besides)
        order.remove(besides)
        order.insert(0, order.pop(max(place - 1, 0)))
    return view.pick(label, key, order)


def pick_unit_and_node(analysis: Analysis) -> tuple[str, str]:
    for_unit, for_node = st.columns(2)
    with for_unit:
        unit = pick_unit(analysis, plain(analysis.study.noun[0].capitalize()))
    with for_node:
        return unit, view.pick_node()


def pick_units(analysis: Analysis, node: str) -> Sequence[str] | None:
    """As many units as a chart can label, or all of them if it can draw them. None while nothing is chosen."""
    order, plural = best_first(analysis, node), current.study().noun[1]
    if len(order) <= READABLE:
        return order
    windows = {str(start + 1): order[start : start + READABLE] for start in range(0, len(order), READABLE)}
    labels = {first: f"Places {first} to {int(first) + len(units) - 1}" for first, units in windows.items()}
    others = {_BY_NAME: "Choose by name"} | ({_ALL: f"All {len(order)}"} if len(order) <= limits.PAIRWISE_UNITS else {})
    labels = {"1": labels["1"]} | others | labels
    choice = view.pick(f"Which {plain(plural)}", "among", list(labels), labels.__getitem__)
    if choice != _BY_NAME:
        return windows.get(choice, order)
    return view.pick_some(f"Up to {2 * READABLE} {plain(plural)}", "rows", order, 2 * READABLE) or None


def open_profile(unit: str) -> None:
    if unit in current.study().data.alternatives:
        view.put("unit", unit)
        go("profile")


def go(page: str) -> None:
    st.switch_page(steps.page(page), query_params=address.kept())
