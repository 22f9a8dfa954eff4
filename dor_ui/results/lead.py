"""What the Overview says of its ranking: whose it is, on which figures, and where its weights come from."""

import streamlit as st

from dor_core import Analysis, Study
from dor_core.findings import about
from dor_core.wording import capital
from dor_ui import current, layout
from dor_ui.text import plain


def show(study: Study) -> None:
    st.markdown(about.basis_of(study))
    figures = about.figures_of(study)
    lines = [figures and plain(f"{capital(figures)}.")]
    # A presentation has its title and note above every page.
    if not current.is_presenting():
        lines = [study.title.strip() and f"**{plain(study.title)}.**", *lines, plain(study.note)]
    if any(lines):
        st.caption(" ".join(filter(None, lines)))


def show_panel(analysis: Analysis) -> None:
    if analysis.panel:
        from dor_core.findings.panel import who_counts  # Most first pages have no people.

        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":material/groups: {plain(who_counts(analysis))}", width="content")
            layout.link("people", "Where they agree")
