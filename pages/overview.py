from contextlib import nullcontext

import streamlit as st

from dor_core import figures, findings, maps
from dor_core.figures.choropleth import spans_the_world
from dor_core.figures.subset import READABLE
from dor_core.findings.scope import on
from dor_ui import charts, current, layout, view
from dor_ui.classes import entry
from dor_ui.results import cautions, choices, lead, map_choice, starts, tables
from dor_ui.text import plain

ICONS = {"sure": "verified", "first": "trophy", "contested": "swap_vert", "last": "south"}

study = current.study()
noun, plural = study.noun
# On a phone, shell.css moves the findings and the charts up within this container.
with st.container(key="overview"):
    with st.container(horizontal=True, vertical_alignment="bottom", key="top"):
        with st.container(key="heading"):
            layout.header(f"Where does each {plain(noun)} stand?")
        actions = st.container(horizontal=True, width="content", key="actions")
    if not current.is_presenting():
        with actions:
            starts.show(study)
    with st.container(horizontal=True, vertical_alignment="bottom", key="basis"):
        with st.container(key="lead", gap="xxsmall"):
            lead.show(study)
        with st.container(width=240, key="pillar") if len(study.criteria.inner_nodes) > 1 else nullcontext():
            node = view.pick_node()

    analysis = current.analysis()
    with st.container(border=True, key="findings", gap="xxsmall"):
        for finding in findings.headlines(analysis, node):
            st.markdown(f":material/{ICONS.get(finding.kind.split('_')[0], 'check')}: {plain(finding.text)}")
        lead.show_panel(analysis)
    with st.container(key="cautions", gap="xsmall"):
        cautions.show(analysis)
    with st.container(key="further"):
        entry.show_links(study)

    placement, ranking = maps.locate(study), figures.ranking(analysis, node)
    has_map = bool(placement and placement.areas)
    map_beside = bool(placement and has_map and not spans_the_world(placement))
    with st.container(key="charts"):
        above = st.container()
        left, right = st.columns(2, gap="medium")
    with left:
        charts.show(ranking, "ranking", choices.open_profile, "" if has_map else "Click a bar for a profile.")
    if has_map:
        with right if map_beside else above:
            charts.show(figures.rank_map(analysis, node), "map", choices.open_profile, "Click the map for a profile.")
    if not map_beside:
        with right:
            if len(ranking.table) > READABLE:
                charts.show(figures.rank_spread(analysis, node), "rank_spread", choices.open_profile)
            charts.show(figures.importance(analysis, node, most=12), "importance")

if not current.is_presenting():
    with actions:
        starts.offer_report(analysis)
entry.show_groups(analysis, node)
everyone = plain(f"All {len(ranking.table):,} {plural}{on(analysis, node)}, as a table")
if (fold := st.expander(everyone, icon=":material/table:", key="whole_ranking", on_change="rerun")).open:
    with fold:
        tables.whole_ranking(ranking)
map_choice.show(study, placement)
layout.next_step("ranking", "how sure is this ranking?")
