import streamlit as st

from dor_core.reports import html_brief, html_report, weights_csv, workbook
from dor_core.reports.topics.pairs import paired_count
from dor_ui import current, layout, view
from dor_ui.downloads import offer
from dor_ui.text import plain
from dor_ui.whatif import scenarios

layout.header("What will you take to the meeting?", "Each file stands alone and opens without DOR or the internet.")
scenarios.remind()
analysis = current.analysis()
study, units = analysis.study, list(analysis.overall.ranking.index)
noun, plural = map(plain, study.noun)

report, brief = st.columns(2, border=True)
with report:
    st.header("The report", anchor=False)
    st.markdown(
        "The findings and their charts, with the judgements, the treatment of the data, any warnings and a note on "
        "the method. Open it in a browser to read it, print it or save it as a PDF."
    )
    offer("the report", "report.html", analysis, lambda: html_report(analysis).encode(), primary=True)
with brief:
    st.header("A one-page brief", anchor=False)
    st.markdown(f"Where one {noun} stands, how sure that is, why, and what it would take to rise.")
    unit = view.pick(plain(study.noun[0].capitalize()), "unit", units)
    offer("the brief", "brief.html", analysis, lambda: html_brief(analysis, unit).encode(), about=unit)

tables, draws = st.columns(2, border=True)
with tables:
    st.header("Every table, for Excel", anchor=False)
    st.markdown("The ranking on each pillar, the shares behind it, the judgements and the data, each on its own sheet.")
    if (paired := paired_count(analysis)) < len(units):
        st.caption(f"This study is large, so the tables by pair cover the first {paired} of {len(units):,} {plural}.")
    offer("the workbook", "tables.xlsx", analysis, lambda: workbook(analysis))
with draws:
    st.header("For analysts", anchor=False)
    st.markdown(f"The {study.samples:,} sampled weightings that fit the judgements, one on each row (CSV).")
    offer("the sampled weights", "weights.csv", analysis, lambda: weights_csv(analysis).encode("utf-8-sig"))

if analysis.warnings:
    st.markdown("The report, the brief and the workbook carry these warnings:")
    layout.show_notices(analysis.warnings)
layout.next_step("share", "share the study itself")
