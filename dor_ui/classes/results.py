"""A node's classes: the findings, and a tab for each question about them."""

import streamlit as st

from dor_core import Analysis, maps
from dor_core.analysis.classes import NodeClasses
from dor_core.figures.choropleth import spans_the_world
from dor_core.figures.classes import class_chances, class_map, classes_over_time
from dor_core.figures.rings import can_be_mapped
from dor_core.findings import classes as findings
from dor_core.whatif import Mover
from dor_core.wording import counted
from dor_ui import charts, view
from dor_ui.results import cautions, choices
from dor_ui.text import plain
from dor_ui.whatif import target
from dor_ui.years import span, tables

_TAB = "sorted"
_ICONS = {
    "borderline": "swap_vert",
    "tied": "equal",
    "overruled": "move_down",
    "unanchored": "help",
    "filled": "format_color_fill",
    "formula": "function",
}
_LISTED = 20
_QUICK_UNITS = 60
"""Up to here the search for the possible classes by size takes a moment."""


def show(analysis: Analysis, classes: NodeClasses) -> None:
    cautions.show(analysis, brief=True)
    noun = plain(analysis.study.noun[0])
    tabs = {"borderline": ("Classes and borderline cases", _borderline), "all": (f"Every {noun}", _everyone)}
    if analysis.prepared.history:
        tabs["moves"] = ("Who changed class", _moves)
    tabs["target"] = ("What would it take?", _what_it_takes)
    name, tab = choices.tabs(_TAB, {name: label for name, (label, _) in tabs.items()})
    with tab:
        tabs[name][1](analysis, classes)


def _borderline(analysis: Analysis, classes: NodeClasses) -> None:
    with st.container(border=True, key="findings", gap="xxsmall"):
        for finding in findings.class_summary(analysis, classes):
            st.markdown(f":material/{_ICONS.get(finding.kind, 'category')}: {plain(finding.text)}")
        st.caption(plain(findings.describe_rule(classes)))
    placement, hint = maps.locate(analysis.study), "Click one to see what it would take to move up."
    has_map = can_be_mapped(analysis.study, classes.assigned().index)
    above = st.container()
    left, right = st.columns(2, gap="medium")
    is_beside = bool(placement and has_map and not spans_the_world(placement))
    if has_map:
        with left if is_beside else above:
            charts.show(class_map(analysis, classes), "class_map", _open_target, hint)
    with right if is_beside else left:
        _list_borderline(analysis, classes)
    with right:
        charts.show(class_chances(analysis, classes), "class_chances", _open_target, "" if has_map else hint)


def _list_borderline(analysis: Analysis, classes: NodeClasses) -> None:
    table = findings.borderline_table(analysis, classes)
    if table.empty:
        st.markdown(f"**No {plain(analysis.study.noun[0])} is borderline.**")
        return
    scrolls = len(table) > _LISTED
    st.markdown(f"**Borderline: {plain(counted(len(table), *analysis.study.noun))}, the least sure first**")
    # A plain table, which a screen reader and the browser's search can read.
    with st.container(height=720 if scrolls else "content", border=scrolls):
        st.table(table.map(plain).rename(index=plain).rename_axis(plain(table.index.name)), border="horizontal")


def _open_target(unit: str) -> None:
    view.put("unit", unit)
    view.put(_TAB, "target")
    st.rerun()


def _everyone(analysis: Analysis, classes: NodeClasses) -> None:
    is_quick = not classes.definition.sizes or len(classes.assigned()) <= _QUICK_UNITS
    proved = is_quick or st.toggle("Prove which classes are possible at all (this may take half a minute)", key="prove")
    table = findings.class_table(analysis, classes, proved=proved and classes.can_be_proved)
    tables.show(table, "Every class")
    if proved:
        st.caption(plain(findings.proof_note(analysis, classes)))


def _moves(analysis: Analysis, classes: NodeClasses) -> None:
    with st.container(width=240):
        between = span.pick(analysis)
    if between is None:
        span.explain_lone_year(analysis)
        return
    st.markdown(f"**{plain(findings.movers_text(analysis, classes, *between))}**")
    if len(moved := findings.movers(classes, *between)):
        tables.show(findings.movers_table(analysis, moved, *between), "Who changed class")
    same = "sizes" if classes.definition.sizes else "thresholds"
    st.caption(f"The same scale, weightings and {same} serve both years.")
    if not classes.definition.sizes:
        charts.show(classes_over_time(analysis, classes), "classes_over_time")


def _what_it_takes(analysis: Analysis, classes: NodeClasses) -> None:
    # The least sure come first, since appeals come from them.
    order = list(dict.fromkeys([*findings.borderline(classes).index, *classes.table().index]))
    with st.container(width=320):
        unit = view.pick(plain(analysis.study.noun[0].capitalize()), "unit", order)
    st.markdown(f"**{plain(findings.unit_class(analysis, classes, unit))}**")
    target.show_for_class(Mover(analysis, unit, classes.node), can_try=False)
