"""Pin a baseline, change the study, and see who moves."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from dor_core import DorError, Study
from dor_core.figures import Chart
from dor_core.figures.whatif import rank_moves
from dor_core.findings.scope import terms
from dor_core.models import MODELS
from dor_core.preparation.scales import NORMALIZATIONS
from dor_core.preparation.tree import drop
from dor_core.whatif import Comparison, differences, drop_scenario, keep_scenario, pin_baseline, use_scenario
from dor_core.whatif.scenarios import find_scenario, present_scenario
from dor_core.wording import VERY_LIKELY, counted, listed, ordinal, span
from dor_ui import charts, current, layout, view, widgets
from dor_ui.results import cautions, choices
from dor_ui.text import plain


def show() -> None:
    study = current.study()
    st.markdown("Change the study, here or on any page, and see who moves against a **baseline**.")
    _quick_changes(study)
    if study.baseline is None:
        st.button("Pin this study as the baseline", on_click=current.edit, args=(pin_baseline,), type="primary")
        st.caption("A change made above pins the baseline for you. Pin it yourself before you change other pages.")
    else:
        _against_baseline(study, study.baseline)
    _kept(study)


def remind() -> None:
    """A change that was only tried is easily forgotten, and every other answer rests on it."""
    study = current.study()
    if study.baseline and (changes := differences(find_scenario(study, study.baseline), study)):
        more = f" And {counted(len(changes) - 1, 'more change')}." * (len(changes) > 1)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(plain(f"This is the changed study, not “{study.baseline}”. {changes[0]}{more}"), width="stretch")
            _go_back(study.baseline)


def _go_back(baseline: str) -> None:
    hint = "Drops the changes, any to the data too. Undo brings them back."
    st.button(
        "Go back to the baseline", help=hint, on_click=_edit, args=(use_scenario, baseline), icon=":material/undo:"
    )


def _quick_changes(study: Study) -> None:
    def quick(label: str, key: str, value: str | None, titles: dict[Any, str], apply: Callable, **more: Any) -> None:
        def change(study: Study, choice: str) -> Study:
            return apply(study if study.baseline else pin_baseline(study), choice)

        widgets.bound(st.selectbox, label, key, value, change, options=list(titles), format_func=titles.get, **more)

    models = {model.model_fields["kind"].default: model.title for model in MODELS}
    has_goalposts = all(leaf.goalposts or leaf.normalization for leaf in study.criteria.leaves)
    scales = {name: title for name, (title, _) in NORMALIZATIONS.items() if name != "goalposts" or has_goalposts}
    leaves = {leaf.name: leaf.title for leaf in study.criteria.leaves}
    first, second, third = st.columns(3)
    with first:
        quick("Model", "try_model", study.model.kind, models, lambda study, kind: study.replace(model={"kind": kind}))
    with second:
        scales.setdefault(study.normalization, NORMALIZATIONS[study.normalization][0])
        quick(
            "Normalisation",
            "try_scale",
            study.normalization,
            scales,
            lambda study, name: study.replace(normalization=name),
        )
    with third:
        options = {"index": None, "placeholder": "Choose one", "disabled": len(leaves) < 2}
        quick(
            "Leave out an indicator",
            "try_without",
            None,
            leaves,
            lambda study, name: drop(study, [name]).study,
            **options,
        )


def _against_baseline(study: Study, baseline: str) -> None:
    changes = differences(find_scenario(study, baseline), study)
    if not changes:
        st.info(
            f"The study is the same as its baseline, “{plain(baseline)}”. Change something above, or lay other cards."
        )
        layout.link("judgements", "Change the judgements")
        return
    with st.container(border=True):
        st.markdown(f"**What differs from “{plain(baseline)}”**\n" + "".join(f"\n- {plain(line)}" for line in changes))
        with st.container(horizontal=True):
            _go_back(baseline)
            st.button("Make this the baseline", on_click=current.edit, args=(pin_baseline,), icon=":material/keep:")
    try:
        before = current.analysis(use_scenario(study, baseline))
    except DorError as error:
        st.error(f"The baseline has no result to compare with. {plain(error)}", icon=":material/error:")
        return
    try:
        after = current.analysis()
        with st.container(width=320):
            node = view.pick_node()
        if node in before or node == after.overall.name:
            _compare(Comparison(before, after, node), baseline)
        else:
            st.info("The baseline has no such pillar. Choose another one to compare on.")
    except DorError as error:
        layout.show_obstacle(error)


def _compare(comparison: Comparison, baseline: str) -> None:
    noun = comparison.after.study.noun
    chart = rank_moves(comparison, baseline)
    cautions.show(comparison.after, brief=True)
    for doubt in comparison.doubts:
        st.warning(plain(doubt), icon=":material/warning:")
    left, right = st.columns([3, 2], gap="large")
    with left:
        charts.show(chart, "rank_moves")
    with right:
        clear = comparison.moves.index[comparison.moves.clear]
        st.markdown("**Which moves are clear**")
        st.markdown(
            f"The likely ranks before and after do not overlap for {plain(listed(clear))}."
            if len(clear)
            else f"None: the likely ranks before and after overlap for every {plain(noun[0])}."
        )
        _certainty(comparison, chart)
        _one_unit(comparison)


def _certainty(comparison: Comparison, chart: Chart) -> None:
    study, pairs, covered = comparison.after.study, comparison.pairs, len(comparison.paired_units)
    (before, after, total), said = comparison.certain_pairs, terms(study)
    likely_before, likely, turned = comparison.likely_pairs
    st.markdown("**What became certain or uncertain**")
    st.markdown(
        f"Of {counted(total, 'pair')} of {plain(study.noun[1])}, **{likely:,}** now have a very likely order (in "
        f"{VERY_LIKELY}% of {said.drawn}). In the baseline, {likely_before:,} did."
        + (f" For {turned:,}, it is now the other way round." if turned else "")
    )
    st.markdown(
        f"**{after:,}** have the same order under every {said.any_weighting}{said.regardless}{said.proviso}. In the "
        f"baseline, {before:,} did."
        + "".join(f"\n- {counted(count, 'pair')} {change}" for change, count in pairs.change.value_counts().items())
    )
    if comparison.provisos:
        st.caption(plain(" ".join(comparison.provisos)))
    if any(notice.code == "single_function" for notice in comparison.after.warnings):
        st.markdown("**Do not rely on this.** The judgements leave the weights no room, which only looks certain.")
    if covered < len(comparison.moves):
        st.caption(f"There are too many to compare pair by pair, so this covers the first {covered}.")
    if len(pairs):
        charts.download(replace(chart, table=pairs.set_index("change")), "changed_pairs")


def _one_unit(comparison: Comparison) -> None:
    unit = choices.pick_unit(comparison.after, plain(f"What changes for one {comparison.after.study.noun[0]}"))
    move = comparison.moves.loc[unit]
    now, before = (
        f"{ordinal(move[f'rank{side}'])} (likely {span(move[f'rank_from{side}'], move[f'rank_to{side}'])})"
        for side in ("", "_before")
    )
    lines = [f"Now {now}. In the baseline, {before}.", *comparison.changes_for(unit)]
    st.markdown("".join(f"- {plain(line)}\n" for line in lines))


def _kept(study: Study) -> None:
    st.header("Scenarios kept in this study", anchor=False)
    st.caption("A scenario holds the indicators, the judgements and the model. The baseline also keeps its data.")
    present = present_scenario(study)
    for place, scenario in enumerate(study.scenarios):
        name, is_baseline = scenario.name, scenario.name == study.baseline
        with st.container(border=True, key=f"scenario_{place}"):
            with st.container(horizontal=True, vertical_alignment="center"):
                badges = " :blue-badge[pinned]" * is_baseline + " :green-badge[in use]" * (name == present)
                badges += " :gray-badge[keeps its own data]" * bool(scenario.data)
                st.markdown(f"**{plain(name)}**{badges}", width="stretch")
                st.button("Use", f"use_{place}", on_click=_edit, args=(use_scenario, name), disabled=name == present)
                st.button("Compare with", f"pin_{place}", on_click=_edit, args=(_pin, name), disabled=is_baseline)
                st.button("Delete", f"delete_{place}", on_click=_edit, args=(drop_scenario, name))
            try:
                use_scenario(study, name)
            except DorError as error:
                st.warning(plain(error), icon=":material/warning:")
            if study.baseline and not is_baseline:
                changes = differences(find_scenario(study, study.baseline), scenario)
                st.caption(plain(" ".join(changes) or "The same as the baseline."))
    # Above the form: below it, the message could lie just off the screen.
    slot = st.empty()
    if refusal := st.session_state.pop("_not_kept", None):
        slot.error(f"That was not kept. {plain(refusal)}", icon=":material/block:")
    with st.form("keep", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("Keep the present settings under a name", key="scenario_name", max_chars=100)
        st.form_submit_button("Keep", on_click=_keep)


def _keep() -> None:
    state = st.session_state
    _edit(keep_scenario, state["scenario_name"])
    state["_not_kept"] = current.take_refusal()
    if not state["_not_kept"]:
        state["scenario_name"] = ""


def _pin(study: Study, name: str) -> Study:
    return study.replace(baseline=name)


def _edit(action: Callable[[Study, str], Study], name: str) -> None:
    current.edit(lambda study: action(study, name))
