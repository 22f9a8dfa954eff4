import streamlit as st

from dor_core.reports import html_brief, slide_deck, weights_csv, workbook
from dor_core.reports.topics.pairs import paired_count
from dor_ui import current, layout, view
from dor_ui.downloads import offer, offer_report
from dor_ui.results import cautions
from dor_ui.sharing.publishing import offer_names
from dor_ui.text import plain
from dor_ui.whatif import scenarios

layout.header("What will you take to the meeting?", "Each file stands alone and opens without DOR or the internet.")
scenarios.remind()
analysis = current.analysis()
study, units = analysis.study, list(analysis.overall.ranking.index)
noun, plural = map(plain, study.noun)

report, slides = st.columns(2, border=True)
with report:
    st.header("The report", anchor=False)
    st.markdown(
        "Its first page has the ranking and three findings; the detail and the method follow. Open it in a browser to "
        "read it, print it or save it as a PDF."
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        button = st.container(width="content")
        with_audit = st.checkbox("With the full audit", help="Refits under other choices. It can take a few minutes.")
    with button:
        offer_report(analysis, audit=with_audit)
with slides:
    st.header("Slides", anchor=False)
    st.markdown("A short PowerPoint deck with the findings, the ranking and what counts. You can edit all of it.")
    offer("the slides", "slides.pptx", analysis, lambda: slide_deck(analysis))

brief, tables = st.columns(2, border=True)
with brief:
    st.header("A one-page brief", anchor=False)
    st.markdown(f"Where one {noun} stands, how sure that is, why, and what it would take to rise.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        unit = view.pick(plain(study.noun[0].capitalize()), "unit", units)
        offer("the brief", "brief.html", analysis, lambda: html_brief(analysis, unit).encode(), about=unit)
with tables:
    st.header("Every table, for Excel", anchor=False)
    st.markdown("The rankings, the shares behind them, the judgements and the data. Analysts can have each draw (CSV).")
    if (paired := paired_count(analysis)) < len(units):
        st.caption(f"This study is large, so the tables by pair cover the first {paired} of {len(units):,} {plural}.")
    with st.container(horizontal=True):
        offer("the workbook", "tables.xlsx", analysis, lambda: workbook(analysis))
        offer("the sampled weights", "weights.csv", analysis, lambda: weights_csv(analysis).encode("utf-8-sig"))

if study.people and not study.show_names:
    st.caption("In these files people are numbered, and their comments are left out.")
offer_names(current.study())
cautions.show(analysis, brief=True)
layout.next_step("share", "share the study itself")
