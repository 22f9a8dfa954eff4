"""The things worth fixing, each with its button."""

import streamlit as st

from dor_core import Analysis, Study
from dor_core.audit.fixes import Fix, fixes
from dor_core.preparation import Revision
from dor_core.wording import counted
from dor_ui.data import edits
from dor_ui.text import plain

_AT_ONCE = 3


def show(analysis: Analysis) -> None:
    worth = fixes(analysis)
    st.markdown("**Worth fixing**" if worth else "**Nothing was found that an edit would fix.**")
    edits.show_notes()
    for place, fix in enumerate(worth[:_AT_ONCE]):
        show_fix(fix, f"fix_{place}")
    if rest := worth[_AT_ONCE:]:
        with st.expander(counted(len(rest), "more thing")):
            for place, fix in enumerate(rest, _AT_ONCE):
                show_fix(fix, f"fix_{place}")


def show_fix(fix: Fix, key: str) -> None:
    with st.container(border=True):
        finding, action = st.columns([4, 1], vertical_alignment="center")
        finding.markdown(plain(fix.text))
        action.button(plain(fix.action), key, width="stretch", wrap=True, on_click=edits.revise, args=(_apply, fix))


def _apply(study: Study, fix: Fix) -> Revision:
    mended = fix.apply(study)
    return Revision(mended.study, (fix.done, *mended.notes))
