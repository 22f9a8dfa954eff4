"""A change between two years: the findings, and a tab for each way to look at it."""

import streamlit as st

from dor_core import Analysis, maps
from dor_core.analysis.groups import has_groups
from dor_core.analysis.years import Change
from dor_core.figures import years as figures
from dor_core.figures.choropleth import spans_the_world
from dor_core.figures.rings import can_be_mapped
from dor_core.figures.timelines import COLOURS
from dor_core.findings import years as findings
from dor_ui import charts, layout, view
from dor_ui.results import choices
from dor_ui.text import plain
from dor_ui.years import groups, tables

_ICONS = {
    "improved": "verified",
    "risers": "trending_up",
    "fallers": "trending_down",
    "unclear": "swap_vert",
    "overtaken": "low_priority",
    "field": "unfold_less",
    "filled": "format_color_fill",
    "formula": "function",
}
_TAB = "trend"


def show(analysis: Analysis, change: Change) -> None:
    tabs = {
        "all": ("Risers and fallers", _risers_and_fallers),
        "one": (f"One {plain(analysis.study.noun[0])} over time", _one_unit),
        "field": ("The whole field", _field),
    }
    if has_groups(analysis):
        tabs["groups"] = ("Groups", lambda analysis, change: groups.show(analysis, change.node, over_time=True))
    name, tab = choices.tabs(_TAB, {name: label for name, (label, _) in tabs.items()})
    with tab:
        tabs[name][1](analysis, change)
    st.caption(plain(" ".join(findings.change_caveats(analysis, change))))
    layout.link("indicators", "Set a base year, or fill gaps in the series", setup="Years")


def _risers_and_fallers(analysis: Analysis, change: Change) -> None:
    with st.container(border=True, key="findings", gap="xxsmall"):
        for finding in findings.change_summary(analysis, change):
            st.markdown(f":material/{_ICONS[finding.kind]}: {plain(finding.text)}")
    placement, hint = maps.locate(analysis.study), "Click one to follow it over time."
    has_map = can_be_mapped(analysis.study, change.table.index)
    is_beside = bool(placement and has_map and not spans_the_world(placement))
    first, second = st.columns(2, gap="medium") if is_beside else (st.container(), st.container())
    if has_map:
        with first:
            charts.show(figures.change_map(analysis, change), "change_map", _follow, hint)
    with second:
        chart = figures.risers_and_fallers(analysis, change)
        charts.show(chart, "risers_and_fallers", _follow, "" if has_map else hint)
    with st.expander(plain(f"All {len(chart.table):,} {analysis.study.noun[1]}, as a table"), icon=":material/table:"):
        tables.show(chart.table, "Every change")


def _follow(unit: str) -> None:
    view.put("unit", unit)
    view.put(_TAB, "one")
    st.rerun()


def _one_unit(analysis: Analysis, change: Change) -> None:
    # A unit that is not ranked in the year in view still has a past.
    scored = analysis.prepared.all_values.index.unique("unit")
    everyone = list(dict.fromkeys([*analysis.overall.ranking.index, *scored]))
    for_unit, for_others = st.columns([1, 2])
    with for_unit:
        unit = view.pick(plain(analysis.study.noun[0].capitalize()), "unit", everyone)
    with for_others:
        others = view.pick_some("Beside", "beside", [name for name in everyone if name != unit], len(COLOURS) - 1)
    verdict, *details = findings.unit_change(analysis, change, unit)
    st.markdown(f"**{plain(verdict)}** {plain(' '.join(details))}")
    left, right = st.columns(2, gap="medium")
    with left:
        charts.show(figures.score_trend(analysis, [unit, *others], change.node), "score_trend")
    with right:
        charts.show(figures.rank_trend(analysis, [unit, *others], change.node), "rank_trend")
    if unit in change.table.index:
        charts.show(figures.contributions(analysis, change, unit), "contributions")


def _field(analysis: Analysis, change: Change) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        charts.show(figures.field(analysis, change), "field")
    with right:
        charts.show(figures.contributions(analysis, change), "contributions")
