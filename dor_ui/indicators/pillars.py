"""The tree: its pillars, and a table of the indicators in which each can be renamed, turned, moved or dropped."""

from collections.abc import Iterable
from typing import Any

import pandas as pd
import streamlit as st

from dor_core import Study, preparation
from dor_core.preparation import Revision
from dor_core.preparation.proposal import why_unused
from dor_core.preparation.recipe import own_steps
from dor_core.preparation.tree import unused
from dor_core.study import Criterion
from dor_core.wording import counted
from dor_ui import current, view, widgets
from dor_ui.data import edits
from dor_ui.indicators import splitting
from dor_ui.text import plain


def show() -> None:
    study = current.study()
    is_flat = len(study.criteria.inner_nodes) == 1
    left, right = st.columns(2, gap="medium")
    with left, st.container(height=300 if len(study.criteria.inner_nodes) > 20 else "content", border=False):
        st.markdown(_outline(study.criteria))
        if is_flat:
            st.caption("A pillar is a group of indicators that gets a ranking of its own. You can do without any.")
    with right:
        with st.expander("New pillar", icon=":material/add:", key="new_pillar", on_change="rerun") as fold:
            if fold.open:
                _new_pillar(study.criteria)
        if not is_flat:
            with st.expander("Change a pillar", icon=":material/edit:", key="change_pillar", on_change="rerun") as fold:
                if fold.open:
                    _change_pillar(study.criteria)
    with st.container():
        if is_flat:
            splitting.show(study)
    _indicators(study)


def _outline(node: Criterion, depth: int = 0) -> str:
    """A list in Markdown. The lowest pillars share a line, so that the table stays on the first screen."""
    pillars = [child for child in node.children or () if child.children]
    lowest = [pillar for pillar in pillars if len(pillar.inner_nodes) == 1]
    line = f"{'    ' * depth}- **{plain(node.title)}** :gray[{counted(len(node.leaves), 'indicator')}]"
    if lowest:
        line += "  \n" + " · ".join(f"{plain(pillar.title)} :gray[({len(pillar.leaves)})]" for pillar in lowest)
    return "\n".join([line, *(_outline(pillar, depth + 1) for pillar in pillars if pillar not in lowest)])


def _titles(nodes: Iterable[Criterion]) -> dict[str, Any]:
    titles = {node.name: node.title for node in nodes}
    return {"options": list(titles), "format_func": lambda name: titles.get(name, name)}


def _new_pillar(tree: Criterion) -> None:
    def create() -> None:
        state, before = st.session_state, current.study()
        edits.revise(preparation.add_pillar, state["pillar_name"], state["pillar_members"], state.get("pillar_home"))
        # After a refusal the form keeps what was typed.
        if current.study() is not before:
            state.update(pillar_name="", pillar_members=[])

    with st.form("pillar_form", border=False, enter_to_submit=False):
        st.text_input("Name of the pillar", key="pillar_name", max_chars=200)
        members = _titles([*tree.leaves, *tree.inner_nodes[1:]])
        st.multiselect("What goes in it", key="pillar_members", placeholder="Indicators, or other pillars", **members)
        if len(tree.inner_nodes) > 1:
            st.selectbox("Under", key="pillar_home", **_titles(tree.inner_nodes))
        st.form_submit_button("Create the pillar", on_click=create, type="primary")


def _change_pillar(tree: Criterion) -> None:
    name = view.pick("Pillar", "pillar", *_titles(tree.inner_nodes[1:]).values())
    node, paths = tree.find(name), tree.paths()

    def renamed(study: Study, title: str) -> Study:
        new = edits.noted(preparation.rename(study, name, title))
        view.put("pillar", title.strip())
        return new

    widgets.bound(st.text_input, "Name", "pillar_title", node.title, renamed, max_chars=1000)
    inside = {part.name for part in node.walk()}
    widgets.bound(
        st.selectbox,
        "Lies under",
        "pillar_parent",
        (tree.name, *paths[name])[-1],
        lambda study, home: edits.noted(preparation.move(study, [name], home)),
        **_titles(other for other in tree.inner_nodes if other.name not in inside),
    )
    widgets.bound(
        st.multiselect,
        "Move indicators into it",
        "pillar_additions",
        [],
        lambda study, names: edits.noted(preparation.move(study, names, name)),
        placeholder="Choose indicators",
        **_titles(leaf for leaf in tree.leaves if paths[leaf.name][-1:] != (name,)),
    )
    with st.container(horizontal=True):
        for label, hint, change, argument in (
            ("Ungroup", "The pillar goes, and its indicators stay.", preparation.dissolve_pillar, name),
            ("Drop", "The pillar and its indicators leave the ranking.", preparation.drop, [name]),
            ("Study it alone", "This pillar becomes a study of its own. Undo returns.", preparation.branch, name),
        ):
            st.button(label, help=hint, on_click=edits.revise, args=(change, argument))


def _indicators(study: Study) -> None:
    tree, paths = study.criteria, study.criteria.paths()
    pillars = {node.name: node.title for node in tree.inner_nodes}
    entries: dict[str, tuple[Criterion, str | None]]
    entries = {leaf.name: (leaf, (tree.name, *paths[leaf.name])[-1]) for leaf in tree.leaves}
    entries |= {name: (entry.indicator, None) for name, entry in unused(study).items()}
    # In the order of the file, so that no row jumps away while it is being edited.
    rows = {
        name: (home is not None, leaf.better == "lower", leaf.title, home, leaf.unit, _remark(study, leaf, home))
        for name in study.data.columns
        for leaf, home in [entries[name]]
    }
    table = pd.DataFrame(list(rows.values()), list(rows), ["use", "lower", "title", "pillar", "unit", "steps"])
    table = table.fillna({"unit": "", "pillar": ""})
    column = st.column_config
    edits.editor(
        table if table["steps"].any() else table.drop(columns="steps"),
        "indicators",
        _apply,
        disabled=["steps"] if table["steps"].any() else [],
        height=edits.height(len(table)),
        column_config={
            "use": column.CheckboxColumn("Use", width=65),
            "title": column.TextColumn("Indicator", required=True, max_chars=1000, width=350),
            "lower": column.CheckboxColumn("Lower is better", width=135),
            "pillar": column.SelectboxColumn(
                "Pillar", options=list(pillars), format_func=lambda name: pillars[str(name)], width=180
            ),
            "unit": column.TextColumn("Unit of measure", max_chars=1000),
            "steps": column.TextColumn("Note"),
        },
    )
    st.caption(
        "Tick or untick a box, or double-click a name, a pillar or a unit to change it. "
        "Under Scores, an indicator can be best at a target or within a band."
    )


def _remark(study: Study, leaf: Criterion, home: str | None) -> str:
    return (home is None and why_unused(study, leaf.name)) or "; ".join(own_steps(leaf))


def _apply(cells: list[edits.Cell]) -> None:
    before = current.study()
    edits.revise(edited, cells)
    # The table is long, and the messages at the top of the page may be out of sight.
    if current.study() is before:
        st.toast("That change was not made. The reason is at the top of the page.", icon=":material/block:")
    elif notes := edits.notes():
        st.toast(plain(notes[0]), icon=":material/info:")


def edited(study: Study, cells: list[edits.Cell]) -> Revision:
    notes: list[str] = []
    for name, column, value in cells:
        spare = name in unused(study)
        if column == "use":
            step = (preparation.bring_back if value else preparation.drop)(study, [name])
        else:
            inside = preparation.bring_back(study, [name]) if spare else Revision(study)
            step = _set(inside.study, name, column, value)
            # An unused column can be set up without coming in, but giving it a pillar brings it in.
            if spare and column != "pillar":
                step = Revision(preparation.drop(step.study, [name]).study)
            else:
                notes += inside.notes
        study, notes = step.study, [*notes, *step.notes]
    return Revision(study, tuple(dict.fromkeys(notes)))


def _set(study: Study, name: str, column: str, value: Any) -> Revision:
    if column == "title":
        return preparation.rename(study, name, value or "")
    if column == "pillar":
        return preparation.move(study, [name], value or study.criteria.name)
    keys = {"better": "lower" if value else "higher"} if column == "lower" else {"unit": (value or "").strip() or None}
    return Revision(preparation.set_indicators(study, [name], **keys))
