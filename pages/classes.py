import streamlit as st

from dor_core import DorError
from dor_ui import current, layout
from dor_ui.classes import results, setup
from dor_ui.text import plain

study = current.study()
layout.header(f"Which class is each {plain(study.noun[0])} in?")
if current.is_presenting() and not study.classes:
    st.info("This study has no classes.", icon=":material/category:")
    layout.link("overview", "See the ranking")
else:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        node = setup.pick_node(study)
        is_setting = setup.is_asked_for(study, node)
    try:
        analysis = current.analysis()
        if classes := analysis[node].classes:
            classes.assigned()
    except DorError as error:
        # The classes themselves may be at fault, so the way to change them stands open.
        layout.show_obstacle(error)
        if study.classes_on(node):
            setup.show(study, node, None)
    else:
        if is_setting:
            setup.show(study, node, analysis)
        if classes:
            results.show(analysis, classes)
            layout.next_step("report", "take the result away")
        elif study.classes_on(node):
            st.info("These classes rest on the organiser's examples. Go back to the whole panel to see them.")
