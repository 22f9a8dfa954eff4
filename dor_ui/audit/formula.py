"""A fixed formula beside the judgements. Until the study has one, equal weights stand in."""

import streamlit as st

from dor_core import Analysis, DorError, Study
from dor_core.audit.fixes import formula_fixes
from dor_core.figures.whatif import EQUAL_WEIGHTS, fixed_ranks, formula_league, formula_ranks, formula_tables
from dor_core.formula import FormulaIndex, formula_index
from dor_core.formula.editing import begin_formula
from dor_core.formula.index import formula_of
from dor_core.formula.recipe import describe_formula
from dor_core.whatif import equal_weights, fixed_index
from dor_core.whatif.compatibility import Verdict, describe_verdict
from dor_core.whatif.weights import formula_ranking, formula_verdict
from dor_core.wording import counted
from dor_ui import charts, current, layout, view
from dor_ui.audit import formula_editor
from dor_ui.audit.fixes import show_fix
from dor_ui.data import edits
from dor_ui.results import cautions
from dor_ui.text import plain

_AT_ONCE, _ROWS = 4, 10
_MENDS = {"nearly_reproduced": "formula_differs", "geometric_zero": "geometric_zero"}


def show() -> None:
    if current.study().formula is None:
        _equal_weights()
        return
    findings = st.container()
    if current.is_presenting():
        st.expander("The formula").markdown(edits.bullets(describe_formula(current.study())))
    else:
        is_open = st.session_state.get("_entering_formula", False)
        with st.expander("The formula: weights, means and goalposts", is_open, icon=":material/edit:"):
            formula_editor.show(current.study())
    # After the editor, so that a formula that gives no result can still be mended.
    analysis = current.analysis()
    try:
        index = formula_index(analysis.study, analysis.prepared)
    except DorError as error:
        findings.error(plain(layout.for_visitor(str(error))), icon=":material/error:")
        return
    with findings:
        _checks(analysis, index)
    edits.show_notes()
    _beside_judgements(analysis, index)


def _equal_weights() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            "Most indices have a fixed formula, often with equal weights, as below. Enter the official one, or your "
            "own weights, to set it beside the judgements.",
            width="stretch",
        )
        if not current.is_presenting():
            st.button("Enter a formula", type="primary", on_click=_begin)
    analysis = current.analysis()
    left, right = st.columns([2, 3], gap="large")
    with left:
        node = view.pick_node()
        index = fixed_index(analysis, equal_weights(analysis.study.criteria), node)
        _say_verdict(analysis.study, index.verdict)
        cautions.show(analysis, brief=True)
    with right:
        charts.show(fixed_ranks(analysis, index, node, subject=EQUAL_WEIGHTS), "fixed_ranks")


def _begin() -> None:
    st.session_state["_entering_formula"] = True
    edits.revise(begin_formula)


def _checks(analysis: Analysis, index: FormulaIndex) -> None:
    if matching := [check.text for check in index.checks if check.matches]:
        st.success(plain(" ".join(matching)), icon=":material/check_circle:")
    offered = () if current.is_presenting() else formula_fixes(analysis)
    # A fix says what is wrong itself.
    mended = {_MENDS[fix.code] for fix in offered}
    if messages := [layout.for_visitor(each.message) for each in index.warnings if each.code not in mended]:
        st.warning(plain(" ".join(messages)), icon=":material/warning:")
    for fix in offered:
        show_fix(fix, fix.code)


def _beside_judgements(analysis: Analysis, index: FormulaIndex) -> None:
    left, right = st.columns([2, 3], gap="large")
    with left:
        node = view.pick_node()
        ranking = formula_ranking(analysis, index, node)
        decimals = formula_of(analysis.study).decimals
        st.dataframe(
            formula_league(analysis.study, ranking),
            height=edits.height(len(ranking), _ROWS),
            column_config={"Score": st.column_config.NumberColumn(format=f"%.{4 if decimals is None else decimals}f")},
        )
        if verdict := formula_verdict(analysis):
            _say_verdict(analysis.study, verdict)
        else:
            st.markdown("This formula is no plain weighted sum, so some of the difference comes from its form.")
        cautions.show(analysis, brief=True)
        layout.link("audit", "Audit this formula")
    with right:
        charts.show(formula_ranks(analysis, ranking, node), "formula_ranks")
    for name, (note, table) in formula_tables(analysis.study, index).items():
        with st.expander(name, icon=":material/table:"):
            st.caption(plain(note))
            st.dataframe(table)


def _say_verdict(study: Study, verdict: Verdict) -> None:
    st.markdown(f"**{describe_verdict(study, verdict)}**")
    if verdict.broken:
        st.markdown(edits.bullets(verdict.broken[:_AT_ONCE]))
    if rest := verdict.broken[_AT_ONCE:]:
        st.expander(counted(len(rest), "more point")).markdown(edits.bullets(rest))
    if verdict.fits_as_importance and not verdict.fits:
        st.info(
            "That holds for a plain weighted sum. With the curves or interactions that the model allows, the "
            "indicators can have these shares and still fit."
        )
