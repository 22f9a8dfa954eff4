"""Single statements: which is better, which lead is larger, and what matters more."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from dor_core import DorError, Study
from dor_core.advice import answer
from dor_core.elicitation import Importance, Intensity, Judgement, Statements
from dor_ui import current
from dor_ui.judgements.outcome import Outcome
from dor_ui.text import plain


def show(outcome: Outcome, node: str) -> None:
    study = outcome.study
    st.caption("Optional. Statements count alongside any cards or scores, and each tells DOR more about the weights.")
    below = {each.name: each.title for each in study.criteria.find(node).walk() if each.name != node}
    whole = plain(study.criteria.find(node).title)
    unit = partial(st.selectbox, options=outcome.units_in(study.period_to_judge(node)), index=None)
    part = partial(st.selectbox, options=list(below), format_func=below.__getitem__, index=None)
    share = partial(st.number_input, min_value=0.0, max_value=100.0, value=None, step=1.0, format="%g")
    kinds: dict[str, tuple[Callable[..., Study], dict[str, Callable[..., Any]]]] = {
        "One is better than another": (answer, {"This one": unit, "is better than": unit}),
        "One lead is at least as large as another": (
            _add_lead,
            {"The lead of": unit, "over": unit, "is at least as large as the lead of": unit, "over this one": unit},
        ),
        "One pillar or indicator matters at least as much as another": (
            _add_order,
            {"This": part, "matters at least as much as": part},
        ),
        "A pillar or indicator counts for at least some share": (
            partial(_add_bound, "at_least"),
            {"This": part, f"counts for at least (% of {whole})": share},
        ),
        "A pillar or indicator counts for at most some share": (
            partial(_add_bound, "at_most"),
            {"This": part, f"counts for at most (% of {whole})": share},
        ),
        "Every indicator counts for something": (_add_floor, {f"Each counts for at least (% of {whole})": share}),
    }
    kind = st.radio("What would you like to say?", list(kinds), key="statement_kind")
    add, blanks = kinds[kind]
    keys = [f"statement_{node}_{kind}_{label}" for label in blanks]

    def submit() -> None:
        values = [st.session_state[key] for key in keys]
        try:
            current.change(add(current.study(), node, *_filled(values)))
        except DorError as error:
            st.session_state["_statement_refused"] = str(error)
        else:
            st.session_state.update(dict.fromkeys(keys))

    with st.form(f"statement_{node}_{kind}"):
        fields = list(zip(blanks.items(), keys, strict=True))
        for row in (fields[:2], fields[2:]):
            with st.container(horizontal=True, vertical_alignment="bottom"):
                for (label, widget), key in row:
                    widget(label, key=key)
        st.form_submit_button("Add this statement", on_click=submit, type="primary")
        if refusal := st.session_state.pop("_statement_refused", None):
            st.error(f"It was not added. {plain(refusal)}", icon=":material/block:")
    show_made(study, node)


def show_made(study: Study, node: str) -> None:
    titles = {each.name: each.title for each in study.criteria.walk()}
    made = [
        (entry, index, line)
        for entry in study.preferences_on(node)
        if isinstance(entry, Statements)
        for index, line in enumerate(entry.describe(titles))
    ]
    if made:
        st.markdown(f"**Your statements on {plain(titles[node])}**")
    for place, (entry, index, line) in enumerate(made):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(plain(line), width="stretch")
            take_back = partial(_swap, old=entry, new=entry.without_claim(index))
            st.button("Take back", key=f"take_back_{place}_{line}", on_click=current.edit, args=(take_back,))


def _filled(values: list[Any]) -> list[Any]:
    if None in values:
        raise DorError("Part of the statement is blank. Fill in every box.")
    return values


def _swap(study: Study, old: Judgement | None, new: Judgement | None) -> Study:
    """By content and not by slot: a file may hold several entries of one kind on a node."""
    entries = [new if entry == old else entry for entry in study.preferences] + [new] * (old is None)
    return study.replace(preferences=[entry for entry in entries if entry])


def _amend(study: Study, node: str, kind: type[Statements], key: str, change: Callable[[Any], Any]) -> Study:
    old = next((entry for entry in study.preferences_on(node) if isinstance(entry, kind)), None)
    content = old.to_dict() if old else {"criterion": node}
    new = kind.from_dict(content | {key: change(content.get(key))})
    return _swap(study, old, (new if old else study.dated(new)) if new.size else None)


def _with(names: tuple[str, ...]) -> Callable[[Any], Any]:
    return lambda earlier: list(dict.fromkeys([*map(tuple, earlier or ()), names]))


def _add_lead(study: Study, node: str, *units: str) -> Study:
    return _amend(study, node, Intensity, "comparisons", _with(units))


def _add_order(study: Study, node: str, *criteria: str) -> Study:
    return _amend(study, node, Importance, "comparisons", _with(criteria))


def _add_bound(side: str, study: Study, node: str, criterion: str, percent: float) -> Study:
    return _amend(study, node, Importance, side, lambda earlier: (earlier or {}) | {criterion: percent / 100})


def _add_floor(study: Study, node: str, percent: float) -> Study:
    count = len(study.criteria.find(node).leaves)
    if not 0 < percent * count <= 100:
        raise DorError(
            f"With {count} indicators, each can count for {100 / count:.3g}% at most. Give a share above 0, up to that."
        )
    return _amend(study, node, Importance, "each_indicator_at_least", lambda _: percent / 100)
