import streamlit as st

from dor_core.audit.choices import choices, finished_choices
from dor_core.audit.verdict import verdict
from dor_core.findings.scope import judgements_of
from dor_ui import current, layout
from dor_ui.audit import details, fixes
from dor_ui.data.edits import bullets
from dor_ui.results import cautions
from dor_ui.results.choices import tabs
from dor_ui.text import plain

layout.header("Would it stand up to an audit?")
analysis = current.analysis()
summary = st.empty()


def show_verdict() -> None:
    whole = finished_choices(analysis)
    tried = whole or finished_choices(analysis, omissions=False)
    headline, *rest = verdict(analysis, tried)
    waiting = "" if whole else "\n\n:gray[The ranking is being refitted under other choices. You can read on.]"
    summary.markdown(f"**{plain(headline)}**\n\n{bullets(rest)}{waiting}")


show_verdict()
fixes.show(analysis)
if analysis.study.formula is None and judgements_of(analysis.study):
    cautions.show(analysis, brief=True)
layout.link("formula", "See the official formula" if analysis.study.formula else "Audit an official formula instead")
parts = {
    "indicators": ("Do the indicators agree?", details.show_coherence),
    "choices": ("Which choices matter?", details.show_choices),
    "unit": (f"One {plain(analysis.study.noun[0])}'s doubts", details.show_sources),
}
part, tab = tabs("audit", {name: title for name, (title, _) in parts.items()})
with tab:
    parts[part][1](analysis)
layout.next_step("report", "take the result away")
# Last, so that the page can be read meanwhile.
for omissions in (False, True):
    choices(analysis, omissions=omissions)
    show_verdict()
