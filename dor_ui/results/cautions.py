"""What a reader must know before trusting a result, each with the way to its remedy."""

import streamlit as st

from dor_core import Analysis
from dor_core.findings.scope import judgements_of
from dor_core.notices import Notice
from dor_core.wording import counted
from dor_ui import layout
from dor_ui.text import plain

# The gravest first.
_MISLEADING = (
    "person_not_counted",
    "order_not_met",
    "single_function",
    "poor_convergence",
    "error_shrinks",
    "many_free_weights",
)
_TOO_SURE = {"single_function", "many_free_weights"}
_OPEN = 2
_UNJUDGED = "**No judgements yet.** "
_NO_PROOF = "Your own priorities may give another order. Only what is called *sure* holds under any weights."
_AVERAGED_OUT = (
    "Shares and likely ranks look surer than they are: with so many weights, most weightings are nearly even."
)


def show(analysis: Analysis, *, brief: bool = False) -> None:
    """What makes the result mislead stands open, unless `brief`, and other warnings are folded."""
    notices = sorted(analysis.warnings, key=lambda notice: (*_MISLEADING, notice.code).index(notice.code))
    if remarks := [notice.message for notice in notices if notice.is_remark]:
        st.caption(f":material/info: {plain(' '.join(map(layout.for_visitor, remarks)))}")
    notices = [notice for notice in notices if not notice.is_remark]
    links, room = {}, 0 if brief else _OPEN
    if not judgements_of(analysis.study):
        many = [notice for notice in notices if notice.code == "many_free_weights"]
        st.info(_UNJUDGED + (_AVERAGED_OUT if many else _NO_PROOF), icon=":material/style:")
        notices = [notice for notice in notices if notice not in many]
        if not brief:
            links, room = {"judgements": "Give your judgements"}, room - 1
    opened = [notice for notice in notices if notice.code in _MISLEADING][:room]
    _with_remedies(analysis, opened, links)
    if folded := notices[len(opened) :]:
        label = counted(len(folded), "more warning" if opened else "warning") + " about this result"
        if any(notice.code in _TOO_SURE for notice in folded):
            label += ": it looks more certain than it is"
        with st.expander(label, icon=":material/warning:"):
            _with_remedies(analysis, folded, {})


def _with_remedies(analysis: Analysis, notices: list[Notice], links: dict[str, str]) -> None:
    layout.show_notices(notices)
    if remedies := dict(_remedy(analysis, notice) for notice in notices) | links:
        with st.container(horizontal=True):
            for page, label in remedies.items():
                layout.link(page, label)


def _remedy(analysis: Analysis, notice: Notice) -> tuple[str, str]:
    if notice in analysis.prepared.notices or len(analysis.study.criteria.leaves) == 1:
        return "indicators", "Review the indicators"
    if notice.code.startswith("person_") and "as estimates" not in notice.message:
        return "panel", "Review the people"
    if notice.code in ("poor_convergence", "tolerance_raised"):
        return "model", "Review the model"
    return "judgements", "Review the judgements"
