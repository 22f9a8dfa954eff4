"""The units that a form asks about, and their figures."""

import pandas as pd
import streamlit as st

from dor_core import limits
from dor_core.advice.faces import Faces, Line
from dor_ui.judgements.outcome import Outcome
from dor_ui.judgements.sheet import Sheet, hold
from dor_ui.text import plain


def choose(sheet: Sheet, outcome: Outcome) -> list[str]:
    key, study = f"{sheet.key}_units", outcome.study
    period = sheet.period(study)
    hold(key, list(sheet.units))
    st.multiselect(
        f"Which {plain(study.noun[1])} do you know well enough to judge?",
        list(dict.fromkeys([*outcome.units_in(period), *sheet.units])),
        key=key,
        on_change=lambda: sheet.write({}, st.session_state[key]),
        max_selections=max(limits.REFERENCES_PER_NODE, len(sheet.units)),
    )
    if sheet.units:
        with st.expander("Their figures", expanded=len(study.criteria.find(sheet.node).children or ()) <= 4):
            show_figures(outcome.faces(sheet.node, sheet.units, period))
    return sheet.units


def show_figures(faces: Faces) -> None:
    """What the cards would show, with a column for each unit and the best figure of each row in bold."""
    titles = [plain(line.title + f" ({line.measure})" * bool(line.measure)) for line in faces.parts]
    cells = pd.DataFrame([_cells(line) for line in faces.parts], titles, [plain(unit) for unit in faces.units])
    year = f"Figures of {plain(faces.period)}. " if faces.period else ""
    st.table(cells.rename_axis(f"{year}Best in bold"), border="horizontal")
    if faces.legend:
        st.caption(faces.legend)


def _cells(line: Line) -> list[str]:
    standings = {figure.standing for figure in line.figures if figure.standing is not None}
    best = max(standings) if len(standings) > 1 else -1
    texts = [plain(figure.text) + " (filled in)" * figure.is_filled for figure in line.figures]
    return [
        f"**{text}**" if figure.standing == best else text for figure, text in zip(line.figures, texts, strict=True)
    ]
