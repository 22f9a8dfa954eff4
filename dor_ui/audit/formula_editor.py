"""An official recipe on one screen: its means, weights and goalposts, and the columns to check it against."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from dor_core import DorError, Study
from dor_core.formula.editing import checked_against, in_pillar, with_end, with_geometric, with_keys, with_weight
from dor_core.formula.index import formula_of
from dor_core.formula.means import shares_of_whole
from dor_core.preparation import Revision, set_indicators
from dor_core.preparation.indicators import column_titles
from dor_core.preparation.scales import NORMALIZATIONS
from dor_core.study.formula import MOST_DECIMALS
from dor_core.wording import counted
from dor_ui import current, widgets
from dor_ui.data import edits

_ENDS = ("Low goalpost", "High goalpost")
_SCALES = ("min_max", "six_sigma", "percentile_rank", "none")
_GAPS = {"fill": "Counts as filled in", "skip": "Is left out of its mean"}


def show(study: Study) -> None:
    left, right = st.columns([3, 1], gap="medium")
    with left:
        _table(study)
        st.caption(
            "Type a pillar's name to group indicators. A weight counts against the others in its pillar. Goalposts are "
            "the values that score 0 and 1. Pillars, goalposts and logarithms apply on every page."
        )
    with right:
        _means(study)
        roundings = {places: counted(places, "decimal") for places in range(MOST_DECIMALS + 1)}
        _choice(study, "Round to", "decimals", {None: "No rounding"} | roundings)
    with st.container(horizontal=True):
        _more_choices(study)
        remove = partial(Study.replace, formula=None)
        st.button(
            "Remove the formula", on_click=current.edit, args=(remove,), type="tertiary", icon=":material/delete:"
        )


def _means(study: Study) -> None:
    titles = {node.name: node.title for node in study.criteria.inner_nodes}
    geometric = [name for name in titles if formula_of(study).on(name).mean == "geometric"]
    options = {"options": list(titles), "format_func": titles.get, "placeholder": "None: arithmetic"}
    hint = "Under a geometric mean, a good score cannot fully make up for a bad one."
    widgets.bound(st.multiselect, "Geometric mean on", "formula_means", geometric, with_geometric, help=hint, **options)


def _more_choices(study: Study) -> None:
    formula, columns = formula_of(study), {None: "None"} | column_titles(study)
    with st.expander("Scores, gaps, zeros, and the columns to check against"):
        left, right = st.columns(2)
        with left:
            scales = {
                key: title for key, (title, _) in NORMALIZATIONS.items() if key in (*_SCALES, study.normalization)
            }
            widgets.bound(
                st.selectbox,
                "Scores, where there are no goalposts",
                "formula_scale",
                study.normalization,
                lambda study, name: study.replace(normalization=name),
                options=list(scales),
                format_func=scales.get,
            )
            _choice(study, "A missing value", "gaps", _GAPS)
            floors = dict.fromkeys([None, 0.001, 0.01, 0.05, 0.1, formula.floor])
            shown = {floor: f"Counts as {floor:g}" if floor else "Makes the mean zero" for floor in floors}
            _choice(study, "A zero under a geometric mean", "floor", shown)
        with right:
            _choice(study, "The file's own index", "published_index", columns)
            _choice(study, "The file's own ranks", "published_rank", columns)


def _choice(study: Study, label: str, key: str, titles: dict[Any, str]) -> None:
    """By its place in the list, since a select box takes None to mean that nothing is chosen."""
    values = list(titles)

    def choose(study: Study, place: int) -> Study:
        if key.startswith("published_"):
            return edits.noted(checked_against(study, key, values[place]))
        return with_keys(study, **{key: values[place]})

    widgets.bound(
        st.selectbox,
        label,
        f"formula_{key}",
        values.index(getattr(formula_of(study), key)),
        choose,
        options=range(len(values)),
        format_func=list(titles.values()).__getitem__,
    )


def _table(study: Study) -> None:
    formula, tree = formula_of(study), study.criteria
    paths, shares = tree.paths(), shares_of_whole(formula, tree)
    rows = {
        node.name: (
            "\u2003" * len(paths[node.name]) + node.title,
            tree.find(paths[node.name][-1]).title if paths[node.name] else "",
            formula.on((tree.name, *paths[node.name])[-1]).weight_of(node.name),
            100 * shares[node.name],
            *(node.goalposts or (None, None)),
            bool(node.log),
        )
        for node in list(tree.walk())[1:]
    }
    table = pd.DataFrame.from_dict(rows, "index", columns=["Name", "Pillar", "Weight", "Share", *_ENDS, "Log"])
    columns = st.column_config
    edits.editor(
        table.astype(dict.fromkeys(_ENDS, float)),
        "formula_table",
        partial(edits.revise, _with_cells),
        height=edits.height(len(table), 9),
        disabled=["Name", "Share"],
        column_config={
            "Name": columns.TextColumn(width=185),
            "Pillar": columns.TextColumn(width=90),
            "Weight": columns.NumberColumn(min_value=0.0, required=True, width=65),
            "Share": columns.NumberColumn(format="%.1f%%", width=60, help="Its share of the whole."),
            **{end: columns.NumberColumn(width=105) for end in _ENDS},
            "Log": columns.CheckboxColumn(width=45, help="Take the logarithm first."),
        },
    )


def _with_cells(study: Study, cells: list[edits.Cell]) -> Revision:
    notes = list[str]()
    for name, column, value in cells:
        node = study.criteria.find(name)
        if column == "Pillar":
            moved = in_pillar(study, name, value or "")
            study, notes = moved.study, [*notes, *moved.notes]
        elif column == "Weight":
            study = with_weight(study, name, float(value or 0))
        elif node.children and value is not None:
            raise DorError(f"{node.title} is a pillar, which has only a weight. Set that on its indicators.")
        elif column == "Log":
            study = set_indicators(study, [name], log=value or None)
        elif not node.children:
            study = with_end(study, name, _ENDS.index(column), value)
    return Revision(study, tuple(notes))
