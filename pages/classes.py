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
    node = setup.pick_node(study)
    form = st.container()
    try:
        analysis = current.analysis()
        if classes := analysis[node].classes:
            classes.assigned()
    except DorError as error:
        # The classes themselves may be at fault, so the way to change them stays open.
        layout.show_obstacle(error)
        setup.show(study, node, None, folded=False)
    else:
        with form:
            setup.show(study, node, analysis, folded=bool(study.classes_on(node)))
        if classes:
            results.show(analysis, classes)
            layout.next_step("report", "take the result away")
        elif study.classes_on(node):
            st.info("These classes rest on the organiser's examples. Go back to the whole panel to see them.")
