"""Runs before every page: the current study, the navigation, and a plain message for whatever a user can mend."""

# ruff: noqa: E402
import streamlit as st

from dor_ui.hosting import startup

st.set_page_config(page_title="DOR", page_icon="🃏", layout="wide", initial_sidebar_state=250)
waiting = st.empty()
if not startup.is_ready():
    waiting.html(f"<p>Starting…</p>{startup.chart_script()}", unsafe_allow_javascript=True)
startup.import_libraries()
waiting.empty()

from itertools import groupby
from pathlib import Path

from dor_core.errors import DorError
from dor_ui import current, layout, view, widgets
from dor_ui.asking import arrivals
from dor_ui.hosting import host
from dor_ui.people import whose
from dor_ui.sharing import doors, drafts, remembering, status
from dor_ui.steps import STEPS
from dor_ui.text import plain

st.html(Path(__file__).with_name("shell.css"))
widgets.keep_lists_open()
try:
    analyses = host.analyses()
    # Before the navigation, so that a change of page makes one entry in the browser's history, with the whole address.
    drafts.recover()
    current.start()
except DorError as error:
    st.navigation([step.page() for step in STEPS], position="hidden")
    status.show_unopened(error)
    st.stop()

if (invitation := doors.invitation()) is not None:
    from dor_ui.asking import form

    key: str = invitation
    st.navigation([st.Page(lambda: form.show(key), title="Your view")], position="hidden").run()
    st.stop()

study = current.study()
if current.is_presenting():
    page = st.navigation([step.page(study) for step in STEPS if layout.is_reachable(step.name)], position="top")
    st.caption("  \n".join(filter(None, [study.title.strip() and f"**{plain(study.title)}**", plain(study.note)])))
else:
    by_section = groupby(STEPS, lambda step: step.section)
    page = st.navigation(
        {section: [step.page(study) for step in steps] for section, steps in by_section}, expanded=True
    )
    with st.sidebar:
        st.caption(plain(study.title or "Untitled study"))
        with st.container(horizontal=True, key="history"):
            st.button(
                "Undo", icon=":material/undo:", on_click=current.undo, disabled=not current.can_undo(), key="undo"
            )
            st.button(
                "Redo", icon=":material/redo:", on_click=current.redo, disabled=not current.can_redo(), key="redo"
            )
        status.show_in_sidebar()
    remembering.note_study()

view.enter(editing=any(step.name == page.url_path and step.section == "Your study" for step in STEPS))
status.show_trouble()
status.keep_watch()
layout.show_refusal()
arrivals.remind(on_own_page=page.url_path == "panel")
whose.show(study, page.title)
with layout.progress():
    try:
        page.run()
    except DorError as error:
        layout.show_obstacle(error)
    finally:
        analyses.trim()
