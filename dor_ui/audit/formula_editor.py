"""An official recipe on one screen: its means, weights and goalposts, and the columns to check it against."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from dor_core import DorError, Study
from dor_core.formula.editing import with_end, with_geometric, with_keys, with_weight
from dor_core.formula.index import formula_of
from dor_core.formula.means import shares_of_whole
from dor_core.preparation import set_indicators
from dor_core.preparation.tree import unused
from dor_core.study.formula import MOST_DECIMALS
from dor_ui import current, layout, widgets
from dor_ui.data import edits

_ENDS = ("Low goalpost", "High goalpost")
_GAPS = {"fill": "Counts as filled in", "skip": "Is left out of its mean"}


def show(study: Study) -> None:
    formula, titles = formula_of(study), {node.name: node.title for node in study.criteria.inner_nodes}
    left, right = st.columns([5, 2], gap="medium")
    with left:
        _table(study)
        st.caption(
            "A weight counts against the others in its pillar. Goalposts are the values that score 0 and 1. They and "
            "the logarithm set the indicator's scale on every page."
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            layout.link("indicators", "Group indicators into pillars", setup="Pillars and directions")
            remove = partial(Study.replace, formula=None)
            st.button(
                "Remove the formula", on_click=current.edit, args=(remove,), type="tertiary", icon=":material/delete:"
            )
    with right:
        geometric = [name for name in titles if formula.on(name).mean == "geometric"]
        options = {"options": list(titles), "format_func": titles.get, "placeholder": "Nowhere: all are arithmetic"}
        hint = "Under a geometric mean, a good score cannot fully make up for a bad one."
        widgets.bound(
            st.multiselect, "Geometric mean on", "formula_means", geometric, with_geometric, help=hint, **options
        )
        _choice(
            study,
            "Round to",
            "decimals",
            {None: "No rounding"} | {n: f"{n} decimals" for n in range(MOST_DECIMALS + 1)},
        )
        with st.expander("Gaps, zeros and published columns"):
            _choice(study, "A missing value", "gaps", _GAPS)
            floors = dict.fromkeys([None, 0.001, 0.01, 0.05, 0.1, formula.floor])
            shown = {floor: f"Counts as {floor:g}" if floor else "Makes the mean zero" for floor in floors}
            _choice(study, "A zero under a geometric mean", "floor", shown)
            spare = [*unused(study), *filter(None, (formula.published_index, formula.published_rank))]
            columns = {None: "None"} | {name: name for name in spare}
            _choice(study, "The file's own index", "published_index", columns)
            _choice(study, "The file's own ranks", "published_rank", columns)


def _choice(study: Study, label: str, key: str, titles: dict[Any, str]) -> None:
    """By its place in the list, since a select box takes None to mean that nothing is chosen."""
    values = list(titles)
    widgets.bound(
        st.selectbox,
        label,
        f"formula_{key}",
        values.index(getattr(formula_of(study), key)),
        lambda study, place: with_keys(study, **{key: values[place]}),
        options=range(len(values)),
        format_func=list(titles.values()).__getitem__,
    )


def _table(study: Study) -> None:
    formula, tree = formula_of(study), study.criteria
    paths, shares = tree.paths(), shares_of_whole(formula, tree)
    rows = {
        node.name: (
            "\u2003" * len(paths[node.name]) + node.title,
            formula.on((tree.name, *paths[node.name])[-1]).weight_of(node.name),
            100 * shares[node.name],
            *(node.goalposts or (None, None)),
            bool(node.log),
        )
        for node in list(tree.walk())[1:]
    }
    table = pd.DataFrame.from_dict(rows, "index", columns=["Name", "Weight", "Share", *_ENDS, "Log"])
    columns = st.column_config
    edits.editor(
        table.astype(dict.fromkeys(_ENDS, float)),
        "formula_table",
        lambda cells: current.edit(partial(_with_cells, cells=cells)),
        height=edits.height(len(table), 9),
        disabled=["Name", "Share"],
        column_config={
            "Name": columns.TextColumn(width=210),
            "Weight": columns.NumberColumn(min_value=0.0, required=True, width=65),
            "Share": columns.NumberColumn(format="%.1f%%", width=60, help="Its share of the whole."),
            **{end: columns.NumberColumn(width=105) for end in _ENDS},
            "Log": columns.CheckboxColumn(width=45, help="Take the logarithm first."),
        },
    )


def _with_cells(study: Study, cells: list[edits.Cell]) -> Study:
    for name, column, value in cells:
        node = study.criteria.find(name)
        if column == "Weight":
            study = with_weight(study, name, float(value or 0))
        elif node.children and value is not None:
            raise DorError(f"{node.title} is a pillar, which has only a weight. Set that on its indicators.")
        elif column == "Log":
            study = set_indicators(study, [name], log=value or None)
        elif not node.children:
            study = with_end(study, name, _ENDS.index(column), value)
    return study
