"""How real values become scores: for the whole study, and for one indicator with its before-and-after plot."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from dor_core import Study
from dor_core.figures.preparation import before_and_after
from dor_core.preparation import Prepared, set_indicators
from dor_core.preparation.goalposts import ends_of
from dor_core.preparation.indicators import column_titles, without_six_sigma
from dor_core.preparation.scales import NORMALIZATIONS
from dor_core.study import Criterion
from dor_core.wording import listed
from dor_ui import charts, current, layout, view, widgets
from dor_ui.data import edits
from dor_ui.indicators import ends
from dor_ui.indicators.gaps import fill_choice, fill_choices
from dor_ui.text import plain

_SAME, _NOTHING = "As for the whole study", ""
_SAID_ELSEWHERE = ("gaps_filled", "data_caution", "not_ranked_in_period")
_WAYS = {"higher": "Higher is better", "lower": "Lower is better", "target": "A target or a band is best"}
_METHODS: dict[str, str] = {method: title for method, (title, _) in NORMALIZATIONS.items()}


def show() -> None:
    prepared = edits.prepared()
    study, tree = prepared.study, prepared.study.criteria
    left, right = st.columns([2, 3], gap="medium", vertical_alignment="bottom")
    with left:
        widgets.bound(
            st.selectbox,
            "How values become scores (normalisation)",
            "normalization",
            study.normalization,
            lambda study, method: study.replace(normalization=method),
            options=list(_METHODS),
            format_func=_METHODS.get,
        )
    right.caption(NORMALIZATIONS[study.normalization][1])
    with st.container():
        if own := [leaf for leaf in tree.leaves if prepared.scales[leaf.name].method != study.normalization]:
            st.markdown(plain(f"Scored in another way: {listed(leaf.title for leaf in own)}."))
            st.button("Score them like the rest", on_click=lambda: _set([x.name for x in own], normalization=None))
        notices = [notice for notice in prepared.notices if notice.code not in _SAID_ELSEWHERE]
        layout.show_notices(notices)
        if any(notice.code == "values_clipped" and not notice.is_remark for notice in notices):
            st.button("Score from worst to best (min-max) instead", on_click=current.edit, args=(without_six_sigma,))
    with st.expander("Goalposts and logarithms, in one table", key="ends_fold", on_change="rerun") as fold:
        if fold.open:
            ends.show(prepared)

    with st.container(border=True):
        left, right = st.columns([2, 3], gap="medium")
        with left:
            titles = {leaf.name: leaf.title for leaf in tree.leaves}
            leaf = tree.find(view.pick("One indicator", "indicator", list(titles), titles.__getitem__))
            _settings(prepared, leaf)
        with right:
            charts.show(before_and_after(prepared, leaf.name), "before_and_after")
    if len(tree.leaves) > 1:
        with st.expander("Divide several indicators at once", key="divide", on_change="rerun") as fold:
            if fold.open:
                _divide_several(study)


def _set(names: list[str], **keys: Any) -> None:
    current.edit(lambda study: set_indicators(study, names, **keys))


def _settings(prepared: Prepared, leaf: Criterion) -> None:
    for part in (_direction, _denominator, _own_fill, _extremes, _scoring):
        part(prepared, leaf)


def _bound(
    leaf: Criterion, widget: Any, label: str, key: str, value: Any, keys: Callable[[Any], dict[str, Any]], **more: Any
) -> None:
    """A widget whose new value `keys` turns into keys of the leaf."""

    def apply(study: Study, new: Any) -> Study:
        return set_indicators(study, [leaf.name], **keys(new))

    widgets.bound(widget, label, f"leaf_{key}", value, apply, **more)


def _direction(prepared: Prepared, leaf: Criterion) -> None:
    def turned(way: str) -> dict[str, Any]:
        if way != "target":
            return {"better": way}
        values = prepared.raw[leaf.name].dropna()
        return {"best": float(f"{values.median():.3g}") if len(values) else 0.0}

    way = "target" if leaf.best else leaf.better or "higher"
    _bound(
        leaf, st.radio, "Direction", "better", way, turned, options=list(_WAYS), format_func=_WAYS.get, horizontal=True
    )
    if leaf.best:
        low, high = leaf.best
        number = partial(_bound, leaf, st.number_input, format="%g")
        with st.container(horizontal=True):
            # An end that passes the other takes it along, so that they can be typed in either order.
            number("Best from", "best_from", low, lambda start: {"best": (start, max(start, high))})
            number("Best up to", "best_to", high, lambda end: {"best": (min(low, end), end)})
        st.caption("For a single target, make the two equal. The score falls with the distance on either side.")


def _denominator(prepared: Prepared, leaf: Criterion) -> None:
    select = partial(_bound, leaf, st.selectbox)
    select(
        "Divide by",
        "denominator",
        leaf.denominator or _NOTHING,
        lambda column: {"denominator": column or None},
        help="A count favours whatever is large. Dividing by the population or the area makes it comparable.",
        **_denominators(prepared.study, leaf.name),
    )
    if leaf.denominator:
        select("Then multiply by", "per", leaf.per or 1.0, lambda per: {"per": per}, **_factors(leaf.per))


def _own_fill(prepared: Prepared, leaf: Criterion) -> None:
    if leaf.fill or prepared.filled[leaf.name].any() or prepared.raw[leaf.name].isna().any():
        fills, fill = fill_choices(prepared.study), fill_choice(leaf.fill, _SAME)
        select = partial(_bound, leaf, st.selectbox, options=[_SAME, *fills])
        select("Fill its gaps", "fill", fill, lambda way: {"fill": fills.get(way)})


def _extremes(_: Prepared, leaf: Criterion) -> None:
    low, high = leaf.winsorize or (0, 0)
    hint = "That many extreme values are pulled in to the next (winsorising)."
    number = partial(_bound, leaf, st.number_input, min_value=0, step=1, help=hint)
    with st.container(horizontal=True):
        number("Cap the lowest", "low", low, lambda count: _capped(count, high))
        number("Cap the highest", "high", high, lambda count: _capped(low, count))
    if not leaf.best:
        hint = "Doubling then counts the same wherever it starts from, as is usual for income."
        _bound(leaf, st.toggle, "Take the logarithm", "log", bool(leaf.log), lambda on: {"log": on or None}, help=hint)


def _scoring(prepared: Prepared, leaf: Criterion) -> None:
    start, end = ends_of(prepared.study, leaf.name)
    _bound(
        leaf,
        st.selectbox,
        "How it is scored",
        "method",
        "goalposts" if leaf.goalposts else leaf.normalization or _SAME,
        lambda way: {"goalposts": (start, end)} if way == "goalposts" else {"normalization": _method(way)},
        options=[_SAME, *_METHODS],
        format_func=lambda way: _METHODS.get(way, way),
    )
    if prepared.scales[leaf.name].method == "goalposts":
        first, second = (0, 0) if leaf.best else (1, 0) if leaf.better == "lower" else (0, 1)
        number = partial(_bound, leaf, st.number_input, format="%g")
        with st.container(horizontal=True):
            number(f"Low end (scores {first})", "from", start, lambda low: {"goalposts": (low, end)})
            number(f"High end (scores {second})", "to", end, lambda high: {"goalposts": (start, high)})


def _method(choice: str) -> str | None:
    return None if choice == _SAME else choice


def _capped(lowest: int, highest: int) -> dict[str, Any]:
    return {"winsorize": (lowest, highest) if lowest or highest else None}


def _denominators(study: Study, but: str = "") -> dict[str, Any]:
    titles = {_NOTHING: "Nothing"} | {name: title for name, title in column_titles(study).items() if name != but}
    return {"options": list(titles), "format_func": lambda name: titles.get(name, name)}


def _factors(own: float | None = None) -> dict[str, Any]:
    return {"options": sorted({1.0, 1e2, 1e3, 1e4, 1e5, 1e6, own or 1.0}), "format_func": "{:,.12g}".format}


def _divide_several(study: Study) -> None:
    def divide() -> None:
        state = st.session_state
        _set(state["divided"], denominator=state["divisor"] or None, per=state["factor"])

    titles = {leaf.name: leaf.title for leaf in study.criteria.leaves}
    with st.form("divide_form", border=False):
        st.multiselect("Indicators", list(titles), format_func=titles.__getitem__, key="divided")
        st.selectbox("Divide them by", key="divisor", **_denominators(study))
        st.selectbox("Then multiply them by", key="factor", **_factors())
        st.form_submit_button("Divide", on_click=divide)
