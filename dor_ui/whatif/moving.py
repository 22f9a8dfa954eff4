"""Move one unit's indicators and see its ranks respond."""

import math

import streamlit as st

from dor_core.figures.targets import class_response
from dor_core.figures.whatif import rank_response
from dor_core.whatif import Mover
from dor_core.wording import amount, capital
from dor_ui import charts, current, view
from dor_ui.results import cautions, choices
from dor_ui.text import plain

_AT_FIRST = 3


def pick_mover() -> Mover:
    """The unit and the node in view, asked for side by side."""
    analysis = current.analysis()
    unit, node = choices.pick_unit_and_node(analysis)
    cautions.show(analysis, brief=True)
    return Mover(analysis, unit, node)


def say_what_stays(mover: Mover) -> None:
    st.caption(
        f"The weightings and the normalisation stay as they are, so the other {plain(mover.analysis.study.noun[1])}' "
        "scores do not move. Your data is not changed."
    )


def try_value(mover: Mover, name: str, value: float, target: int | None) -> None:
    """Open this part of the page with one indicator moved."""
    _moves(mover).clear()
    _moves(mover)[name] = value
    st.session_state["_movable"] = [name]
    st.session_state["_target"] = {(mover.unit, mover.node): target}
    view.put("ask", "values")


def show() -> None:
    st.markdown("Type new values in real units, and see where that would lead.")
    mover = pick_mover()
    tree, moves, known = mover.analysis.study.criteria, _moves(mover), mover.indicators
    left, right = st.columns([2, 3], gap="large")
    with left:
        chosen = _pick_indicators(mover)
        for name in chosen:
            _ask_value(mover, name)
        values = {name: moves[name] for name in chosen if moves.get(name, known.now[name]) != known.now[name]}
        st.button("Back to the actual values", on_click=moves.clear, disabled=not values, icon=":material/undo:")
    with right:
        target = st.session_state.get("_target", {}).get((mover.unit, mover.node))
        charts.show(rank_response(mover, values, target), "rank_response")
        if mover.analysis[mover.node].classes:
            st.markdown(plain(class_response(mover, values)))
        for name in mover.outside(values):
            leaf = tree.find(name)
            message = f"{leaf.title} at {amount(values[name], leaf.unit)} is outside the range that was observed."
            if mover.is_capped(name, values[name]):
                message += " The scale ends before that, so going further makes no difference."
            st.warning(plain(message), icon=":material/warning:")
        say_what_stays(mover)


def _pick_indicators(mover: Mover) -> list[str]:
    names, tree = list(mover.indicators.index), mover.analysis.study.criteria
    chosen = [name for name in st.session_state.get("_movable", ()) if name in names] or names[:_AT_FIRST]
    st.session_state["movable"] = chosen
    st.multiselect(
        "Indicators to move",
        names,
        format_func=lambda name: tree.find(name).title,
        key="movable",
        on_change=lambda: st.session_state.update(_movable=st.session_state["movable"]),
    )
    return chosen


def _ask_value(mover: Mover, name: str) -> None:
    leaf, moves, key = mover.analysis.study.criteria.find(name), _moves(mover), f"move_{name}"
    now, filled, lowest, highest = mover.indicators.loc[name]
    st.session_state[key] = float(moves.get(name, now))
    st.number_input(
        plain(f"{leaf.title} ({leaf.unit})" if leaf.unit else leaf.title),
        step=10.0 ** math.floor(math.log10((highest - lowest) / 5 or 1)),
        format="%.10g",
        key=key,
        on_change=lambda: moves.update({name: st.session_state[key]}),
    )
    origin = "Missing, and filled in as" if filled else "Actual value:"
    if name in mover.drawn:
        origin = "Missing, so each draw guesses it until you type another value. The best estimate is"
    st.caption(f"{origin} {amount(now)}. Observed: {amount(lowest)} to {amount(highest)}. {capital(leaf.direction)}.")


def _moves(mover: Mover) -> dict[str, float]:
    """What was typed for this unit. It is forgotten when the real values change."""
    study = mover.analysis.study
    scope = study.data.digest, study.period_in_view, study.criteria.model_dump_json(), mover.unit
    return st.session_state.setdefault("_moves", {}).setdefault(scope, {})
