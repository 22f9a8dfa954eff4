"""The data of the current study: each real value beside its score."""

import numpy as np
import pandas as pd
import streamlit as st

from dor_core.figures.style import BLUE, ORANGE_BAND
from dor_core.preparation import Prepared, describe_preparation
from dor_core.study import Criterion
from dor_core.wording import counted, listed
from dor_ui import view
from dor_ui.data import edits, pillar_ticks
from dor_ui.data.sources import intake
from dor_ui.text import plain

# Colouring cells costs a call for each, so a larger table marks its filled values in words only.
_COLOURED_CELLS = 20_000
_SHOWN_CELLS = 400_000


def show() -> None:
    prepared = edits.prepared()
    study, tree = prepared.study, prepared.study.criteria
    size = f"{counted(len(prepared.raw), *study.noun)}, {counted(len(tree.leaves), 'indicator')}"
    size += f", in {prepared.period}" if prepared.period else ""
    st.header(plain(f"{study.title or 'This study'}: {size}"), anchor=False)
    if study.note:
        st.caption(plain(study.note))
    pillar_ticks.show_for_study()
    with st.container(width=360):
        node = tree.find(view.pick_node("Indicators of"))
    _values(prepared, node)
    with st.expander("How the data was read and prepared"):
        st.markdown(edits.bullets([*study.data.notes, *describe_preparation(study)]))
        if study.data.set_aside:
            st.markdown(plain(f"Rows of the file that are not ranked: {listed(study.data.set_aside, 100)}."))
    if sources := intake().sources:
        label = f"Back to the preview: {listed(dict.fromkeys(source.name for source in sources), 3)}"
        st.button(plain(label), on_click=intake().reopen, icon=":material/replay:", wrap=True)


def arrowed(leaf: Criterion) -> str:
    return f"{'◎' if leaf.best else '↓' if leaf.better == 'lower' else '↑'} {leaf.title}"


def _values(prepared: Prepared, node: Criterion) -> None:
    leaves = node.leaves
    units = prepared.raw.index[: _SHOWN_CELLS // (2 * len(leaves))]
    filled = prepared.filled.loc[units, [leaf.name for leaf in leaves]]
    columns, config = {}, {"_index": st.column_config.Column(prepared.study.noun[0].capitalize(), pinned=True)}
    if filled.any(axis=None):
        titles = np.array([leaf.title for leaf in leaves])
        columns["Filled in"] = pd.Series([listed(titles[row].tolist(), 3) for row in filled.to_numpy()], units)
        config["Filled in"] = st.column_config.Column(width=130)
    for leaf in leaves:
        about = ", ".join(filter(None, [leaf.title, leaf.unit, leaf.year, leaf.direction]))
        value, score = f"{leaf.name} (value)", f"{leaf.name} (score)"
        columns[value], columns[score] = prepared.raw[leaf.name], prepared.values[leaf.name]
        heading = arrowed(leaf)
        config[value] = st.column_config.NumberColumn(
            heading,
            help=plain(f"{about} is better"),
            format=_format(columns[value]),
            width=min(max(7 * len(heading) + 10, 90), 260),
        )
        config[score] = (
            st.column_config.NumberColumn("Score", format=_format(columns[score]))
            if prepared.scales[leaf.name].method == "none"
            else st.column_config.ProgressColumn("Score", format="%.2f", min_value=0, max_value=1, width=90, color=BLUE)
        )
    table = pd.DataFrame(columns).loc[units]
    shown, legend = table, "↑ higher is better, ↓ lower is better. A higher score is always better."
    legend += " ◎ is best at a target." * any(leaf.best for leaf in leaves)
    if "Filled in" in table:
        legend += " The column “Filled in” names the values that stand in for a gap."
        if table.size <= _COLOURED_CELLS:
            marks = filled.add_suffix(" (value)").map(lambda mark: f"background-color: {ORANGE_BAND}" if mark else "")
            shown = table.style.apply(lambda _: marks, axis=None, subset=list(marks))
            legend += " They are shaded orange."
    st.dataframe(shown, column_config=config, height=edits.height(len(table), 20), placeholder="missing")
    st.caption(legend + (f" These are the first {len(units):,} rows." if len(units) < len(prepared.raw) else ""))


def _format(values: pd.Series) -> str:
    """As many decimals as the column has, but no more than its smaller values need for four digits."""
    sizes = values.abs().loc[lambda size: size > 0]
    most = int(np.clip(3 - np.floor(np.log10(sizes.quantile(0.25))), 0, 12)) + 1 if len(sizes) else 0
    return f"%,.{next((places for places in range(most) if sizes.round(places).equals(sizes)), most)}f"
