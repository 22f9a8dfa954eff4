import streamlit as st

from dor_ui import layout
from dor_ui.data import edits, preview, table, upload
from dor_ui.data.sources import intake
from dor_ui.indicators import gaps

if intake().open:
    layout.header("Is this what the file says?", year=False)
    with st.container(key="preview"):
        preview.show()
    upload.show()
else:
    layout.header("What do you want to rank?")
    with st.container(key="study_data"):
        upload.show()
        with st.container():
            edits.show_notes()
            gaps.show_obstacle()
        table.show()
    layout.next_step("indicators", "say which way is better, and group the indicators")
