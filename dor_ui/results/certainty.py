"""The tabs of "How sure is it?". Each draws some of the units on one node."""

from collections.abc import Sequence

import streamlit as st

from dor_core import Analysis, DorError, figures
from dor_core.figures.matrices import settles_nothing
from dor_core.findings.scope import IF_EXACT, terms
from dor_core.notices import without_remedy
from dor_core.solver import ZERO
from dor_core.wording import capital, counted
from dor_ui import charts, current
from dor_ui.results import cautions
from dor_ui.text import plain

_SAMPLED = {
    "places": (figures.rank_acceptability, "How often each takes each place (rank acceptability)."),
    "wins": (figures.pairwise_winning, "How often one is ahead of another (pairwise winning)."),
    "pillars": (figures.pillar_ranks, "The ranks on all pillars, side by side."),
    "averages": (figures.expected_rank, "Does another way of averaging give the same order?"),
}


def tabs(analysis: Analysis, node: str) -> dict[str, str]:
    """Proofs that rest on the cards are labelled so. Under estimates they have a tab beside those that do not."""
    said, exact = terms(analysis.study), capital(IF_EXACT)
    labels = {"places": "Places", "wins": "Who beats whom", "certain": exact if said.proviso else "What is certain"}
    if said.regardless:
        labels["exact"] = exact
    if len(analysis.study.criteria.find(node).inner_nodes) > 1:
        labels["pillars"] = "By pillar"
    return labels | {"averages": "Average rank"}


def show(tab: str, analysis: Analysis, node: str, units: Sequence[str]) -> None:
    cautions.show(analysis, brief=True)
    if tab == "certain":
        _certain(analysis, node, units)
    elif tab == "exact":
        _if_exact(node, units)
    else:
        draw, lead = _SAMPLED[tab]
        st.markdown(lead)
        charts.show(draw(analysis, node, units=units), draw.__name__)
        _precision(analysis)


def _certain(analysis: Analysis, node: str, units: Sequence[str]) -> None:
    said, proved = terms(analysis.study), figures.relation(analysis, node, units=units)
    if settles_nothing(proved) and len(units) > 1:
        st.markdown(
            f"**{plain(proved.title)}.** A proof must cover every {said.any_weighting}, however extreme. "
            "“Who beats whom” shows what is likely."
        )
    else:
        st.markdown(f"What every {said.any_weighting} agrees on{said.regardless}, as a table and as a Hasse diagram.")
        left, right = st.columns([3, 2])
        with left:
            charts.show(proved, "relation")
        with right:
            charts.show(figures.hasse_diagram(analysis, node, units=units), "hasse_diagram")
    if not said.regardless:
        tables = st.expander("The necessary and the possible matrix", key="matrices", on_change="rerun")
        if tables.open:
            with tables:
                _matrices(analysis, node, units)


def _if_exact(node: str, units: Sequence[str]) -> None:
    st.markdown(
        "The paper's necessary and possible matrices, which take each judgement literally. People misjudge a little, "
        "so these claim more than the other tabs do."
    )
    try:
        literal = current.analysis(current.study().replace(inference="literal", data_doubt=False))
    except DorError as refusal:
        st.info(
            "Taken literally, these judgements leave no weighting to compare, so there are no such matrices. That is "
            "common, and the other tabs still hold: they allow for slips.",
            icon=":material/info:",
        )
        with st.expander("Why"):
            st.markdown(plain(without_remedy(str(refusal))))
        return
    if literal.fit.error > ZERO or literal.conflict:
        st.info("No weighting meets every judgement exactly, so these cover the closest ones.", icon=":material/info:")
    elif any(notice.code == "single_function" for notice in literal.fit_warnings):
        st.info("Taken literally, the judgements leave very little room, or none.", icon=":material/info:")
    if literal.panel and literal.panel.unsolved:
        absent = counted(len(literal.panel.unsolved), "person", "people")
        st.info(f"This leaves out {absent} whose judgements cannot be taken literally.", icon=":material/info:")
    _matrices(literal, node, units)


def _matrices(analysis: Analysis, node: str, units: Sequence[str]) -> None:
    left, right = st.columns(2)
    with left:
        charts.show(figures.necessary(analysis, node, units=units), "necessary")
    with right:
        charts.show(figures.possible(analysis, node, units=units), "possible")


def _precision(analysis: Analysis) -> None:
    drawn = analysis.convergence
    if drawn.dimension:
        st.caption(
            f"Based on {drawn.samples:,} draws from {terms(analysis.study).drawn}, worth about "
            f"{round(drawn.effective_samples, -1):,.0f} independent ones. Chance alone may move a share by up to "
            f"{200 * drawn.monte_carlo_error:.1f} percentage points (twice the Monte Carlo error)."
            + " Each draw also varies the figures that are in doubt."
            * bool(analysis.draws.doubt)
        )
