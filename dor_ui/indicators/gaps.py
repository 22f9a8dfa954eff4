"""Missing values: where they are, and the remedies."""

import pandas as pd
import streamlit as st

from dor_core import DorError, Study
from dor_core.preparation import drop
from dor_core.preparation.gaps import ENOUGH, coverage, remedies
from dor_core.preparation.recipe import describe_fill
from dor_core.study.criteria import Fill
from dor_core.wording import counted
from dor_ui import current, widgets
from dor_ui.data import edits
from dor_ui.indicators import errors, leaving_out
from dor_ui.text import plain


def show_obstacle(*, narrow: bool = False) -> None:
    """While gaps stand in the way of a ranking, say so and offer each way out as one button."""
    slot, study = st.empty(), current.study()
    try:
        prepared = edits.prepared()
    except DorError as error:
        if not study.base_period:
            raise
        with slot.container(border=True):
            st.error(plain(str(error)), icon=":material/error:")
            st.button("Set the scales on all years", on_click=current.edit, args=(_without_base_year,), type="primary")
        st.stop()
    if not (count := int(prepared.raw.isna().sum(axis=None))):
        return
    with slot.container(border=True):
        missing = counted(count, "value is", "values are")
        st.warning(f"{missing} missing, so there is no ranking yet.", icon=":material/warning:")
        labels = {
            "years": "Use other years",
            "advised": "Close the gaps",
            "fill": "Fill them all",
            "units": f"Leave out {study.noun[1]}",
            "indicators": "Drop indicators",
        }
        ways = remedies(study)
        for number, (key, remedy) in enumerate(ways.items()):
            button, text = [st.container()] * 2 if narrow else st.columns([1, 4], vertical_alignment="center")
            button.button(
                plain(labels[key]),
                f"remedy_{key}",
                on_click=edits.revise,
                args=(lambda study, remedy: remedy.apply(study), remedy),
                type="secondary" if number else "primary",
                width="stretch",
                wrap=True,
            )
            # Said before the click, since not every page shows what an edit cost.
            costs = remedy.apply(study).notes if study.preferences or study.people or study.scenarios else ()
            text.markdown(plain(" ".join([*remedy.describe(study), *costs])))
        if not ways:
            st.markdown("No indicator has a value to go by. Bring in another indicator, or take a denominator off.")


def _without_base_year(study: Study) -> Study:
    return study.replace(base_period=None)


def fill_choices(study: Study) -> dict[str, Fill]:
    fills = [Fill(method="median"), Fill(method="mean")]
    fills += [Fill(method="group_mean", group=group) for group in study.data.groups]
    return {f"With {describe_fill(fill)}": fill for fill in fills}


def fill_choice(fill: Fill | None, otherwise: str) -> str:
    return f"With {describe_fill(fill)}" if fill else otherwise


def show() -> None:
    study = current.study()
    one, many = study.noun
    by_indicator, by_unit = coverage(study)
    if by_indicator.empty:
        st.success(plain(f"Every {one} has a value for every indicator."), icon=":material/check:")
    left, right = st.columns(2)
    with left:
        fills = fill_choices(study)
        widgets.bound(
            st.selectbox,
            "Fill the gaps",
            "fill",
            fill_choice(study.fill, "Not at all"),
            lambda study, choice: study.replace(fill=fills.get(choice)),
            options=["Not at all", *fills],
            help="A filled value is a guess, and stays marked. Under Scores, an indicator can have its own rule.",
        )
    with right:
        leaving_out.show_choice(study, by_unit.index)
    leaving_out.show_effect(study)
    errors.show()
    if not by_indicator.empty:
        _coverage(by_indicator, "indicator", "indicators")
        _coverage(by_unit, one, many)
        st.caption(f"With under {ENOUGH:.0%} of its values, a row rests too much on guesses, and is better left out.")
        names = {leaf.title: leaf.name for leaf in study.criteria.leaves}
        widgets.bound(
            st.selectbox,
            "Drop an indicator that has gaps",
            "drop_gappy",
            None,
            lambda study, title: edits.noted(drop(study, [names[title]] if title else [])),
            options=list(by_indicator.index),
            index=None,
            placeholder="You can bring it back in the first tab",
        )


def _coverage(table: pd.DataFrame, one: str, many: str) -> None:
    st.markdown(f"**{plain(counted(len(table), one, many))} with gaps**")
    config = {
        "_index": st.column_config.Column(one.capitalize(), width=280),
        "coverage": st.column_config.ProgressColumn(
            "Has values", format="%.0f%%", min_value=0, max_value=100, width=110
        ),
        "lacking": st.column_config.Column("Missing"),
    }
    # Rounded down, so that a row with a gap never reads 100%.
    shown = table.assign(coverage=(100 * table["coverage"] + 1e-9) // 1)
    st.dataframe(shown, column_config=config, height=edits.height(len(table), 7))
