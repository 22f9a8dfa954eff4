"""Equal or typed weights beside the judgements."""

import pandas as pd
import streamlit as st

from dor_core import DorError, Study
from dor_core.figures.whatif import fixed_ranks
from dor_core.whatif import FixedIndex, equal_weights, fixed_index, nested_weights
from dor_core.wording import counted
from dor_ui import charts, current, view
from dor_ui.results import cautions
from dor_ui.text import plain

_KINDS = {
    "nested": "Equal within each pillar",
    "equal": "Equal for all indicators",
    "typed": "Typed for each indicator",
    "typed_nested": "Typed within each pillar",
}
_AT_ONCE = 4


def show() -> None:
    st.markdown(
        "Most indices use fixed weights, often equal ones. See their ranking, and whether it fits your judgements."
    )
    study = current.study()
    analysis = current.analysis()
    kinds = [kind for kind in _KINDS if study.criteria.depth > 2 or "nested" not in kind]
    left, right = st.columns(2)
    with left:
        kind = view.pick("Weights", "weights", kinds, _KINDS.__getitem__)
    with right:
        node = view.pick_node()
    cautions.show(analysis, brief=True)
    left, right = st.columns([2, 3], gap="large")
    with left:
        try:
            index = fixed_index(analysis, _weights(study, kind), node)
        except DorError as error:
            st.error(plain(error), icon=":material/error:")
            return
        _say_verdict(analysis.study, index)
        with st.expander("Each indicator's share of the whole"):
            titles = pd.Index([leaf.title for leaf in study.criteria.leaves], name="Indicator")
            shares = index.weights.set_axis(titles).to_frame("Share")
            st.dataframe(shares, column_config={"Share": st.column_config.NumberColumn(format="percent")})
    with right:
        chart = fixed_ranks(analysis, index, node)
        charts.show(chart, "fixed_ranks")
    with st.expander("Every score and rank, as a table", icon=":material/table:"):
        st.dataframe(chart.table)


def _weights(study: Study, kind: str) -> pd.Series:
    tree = study.criteria
    if not kind.startswith("typed"):
        return equal_weights(tree, within_parents=kind == "nested")
    nested, paths = kind == "typed_nested", tree.paths()
    nodes = list(tree.walk())[1:] if nested else list(tree.leaves)
    typed = st.session_state.setdefault(f"_weights_{kind}", {})
    # An editor keeps its edits by row number and forgets them off screen, so they are kept here by name.
    key = f"weights_{kind}_{hash(tuple(node.name for node in nodes))}"

    def remember() -> None:
        edits = st.session_state[key]["edited_rows"]
        typed.update({nodes[int(row)].name: cells["Weight"] for row, cells in edits.items()})

    titles = ["\u2003" * len(paths[node.name]) * nested + node.title for node in nodes]
    weights = pd.Series({node.name: typed.get(node.name, 1.0) for node in nodes}, dtype=float)
    st.caption("Type any numbers: only their proportions count" + (", among those of one pillar." if nested else "."))
    st.data_editor(
        pd.DataFrame({"Name": titles, "Weight": weights.to_numpy()}),
        hide_index=True,
        height="content" if len(nodes) <= 16 else 500,
        disabled=["Name"],
        column_config={"Weight": st.column_config.NumberColumn(min_value=0.0, required=True, width="small")},
        key=key,
        on_change=remember,
    )
    return nested_weights(tree, weights.to_dict()) if nested else weights


def _say_verdict(study: Study, index: FixedIndex) -> None:
    verdict = index.verdict
    if not study.judgements and not study.panel:
        st.markdown("Without judgements, any weights fit.")
    elif verdict.fits and not verdict.broken:
        st.success("These weights fit all your judgements. They are one choice among all that do.")
    else:
        whose = "your" if not study.panel else "everyone's" if verdict.fits else "anyone's"
        st.warning(f"These weights do not fit {whose} judgements.", icon=":material/warning:")
        lines = [f"- {plain(line)}\n" for line in verdict.broken]
        st.markdown("".join(lines[:_AT_ONCE]))
        if rest := lines[_AT_ONCE:]:
            st.expander(counted(len(rest), "more point")).markdown("".join(rest))
        if verdict.fits_as_importance and not verdict.fits:
            st.info(
                "That holds for a plain weighted sum. With the curves or interactions that your model allows, the "
                "indicators can have these shares and still fit."
            )
