"""What deserves a second look, each with its remedy."""

from functools import partial

import streamlit as st

from dor_core.audit.directions import doubtful_directions
from dor_core.preparation import Prepared, drop, set_indicators, treat_outliers
from dor_core.preparation.diagnosis import near_duplicates, skewed
from dor_core.preparation.recipe import own_steps
from dor_core.preparation.scales import is_constant
from dor_core.wording import counted, listed
from dor_ui import current
from dor_ui.data import edits

_MOST_ROWS = 15


def show() -> None:
    prepared = edits.prepared()
    for check in (_constant, _directions, _extremes, _duplicates):
        check(prepared)


def _passed(text: str) -> None:
    st.markdown(f":green[:material/check:] {text}")


def _rest(count: int) -> None:
    if count > _MOST_ROWS:
        st.caption(f"These are the clearest {_MOST_ROWS} of {count:,}.")


def _constant(prepared: Prepared) -> None:
    leaves = prepared.study.criteria.leaves
    if flat := [leaf for leaf in leaves if is_constant(prepared.values[leaf.name].dropna().to_numpy())]:
        with st.container(border=True):
            st.markdown("**Indicators that tell nothing apart**")
            remove = partial(edits.revise, drop, [leaf.name for leaf in flat])
            edits.row(f"All have the same score on {listed(leaf.title for leaf in flat)}.", "flat", {"Drop": remove})


def _directions(prepared: Prepared) -> None:
    tree, found = prepared.study.criteria, doubtful_directions(prepared)
    found = found.drop([leaf.name for leaf in tree.leaves if leaf.best], errors="ignore")
    if found.empty:
        _passed("No indicator runs clearly against the rest of its pillar. Only you can say that a direction is right.")
        return
    with st.container(border=True):
        st.markdown("**Is the direction right?**")
        st.caption(
            "These score high where the rest of their pillar scores low. "
            "It may be a real trade-off: turn one only if it was set wrongly."
        )
        for name in found.index[:_MOST_ROWS]:
            leaf = tree.find(name)
            now, other = ("lower", "higher") if leaf.better == "lower" else ("higher", "lower")
            turn = partial(current.edit, partial(set_indicators, names=[name], better=other))
            edits.row(f"{leaf.title}: {now} counts as better.", f"turn_{name}", {f"Make {other} better": turn})
        _rest(len(found))


def _extremes(prepared: Prepared) -> None:
    study, found = prepared.study, skewed(prepared)
    if found.empty:
        _passed("No indicator is dominated by a few extreme values.")
    else:
        with st.container(border=True):
            st.markdown(f"**Extreme values in {counted(len(found), 'indicator')}**")
            st.caption(
                "A few far-out values squeeze all the other scores together (skewness beyond ±2 and kurtosis above "
                "3.5). Check first that they are no typing errors, and that a count should not be divided by a size."
            )
            treated = treat_outliers(study)
            steps = {name: own_steps(treated.criteria.find(name)) for name in found.index}
            mended = {name for name in steps if treated.criteria.find(name) != study.criteria.find(name)}
            table = found.assign(
                title=[study.criteria.find(name).title for name in found.index],
                remedy=[steps[name][-1] if name in mended else "none helps: try the percentile rank" for name in steps],
            )
            config = {"title": "Indicator", "extreme": "Furthest out", "remedy": "Remedy"}
            numbers = {
                key: st.column_config.NumberColumn(key.capitalize(), format="%.1f") for key in ("skew", "kurtosis")
            }
            shown = table[[*config, *numbers]]
            st.dataframe(shown, hide_index=True, column_config=config | numbers, height=edits.height(len(table), 8))
            if mended:
                st.button("Apply these remedies", on_click=current.edit, args=(treat_outliers,), type="primary")


def _duplicates(prepared: Prepared) -> None:
    tree, found = prepared.study.criteria, near_duplicates(prepared)
    if found.empty:
        _passed("No two indicators were found to say nearly the same (this needs eight rows or more).")
        return
    with st.container(border=True):
        st.markdown("**Indicators that say nearly the same**")
        st.caption("Keeping both counts one thing twice. If they run in opposite ways, one direction may be wrong.")
        for number, first, second, correlation in found.head(_MOST_ROWS).itertuples():
            text = f"“{tree.find(first).title}” and “{tree.find(second).title}” (correlation {correlation:.2f})"
            pair = {"Drop the first": first, "Drop the second": second}
            edits.row(
                text, f"pair_{number}", {label: partial(edits.revise, drop, [name]) for label, name in pair.items()}
            )
        _rest(len(found))
