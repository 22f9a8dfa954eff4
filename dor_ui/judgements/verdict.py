"""How well the judgements fit, in words."""

import re

import pandas as pd
import streamlit as st

from dor_core.advice.doubts import Coherence, Doubt
from dor_core.elicitation.cards import describe_gap
from dor_core.notices import Notice
from dor_core.wording import counted
from dor_ui import layout
from dor_ui.judgements.outcome import Outcome
from dor_ui.text import plain

# The graver first.
_TRAPS = ("error_shrinks", "single_function", "tolerance_raised", "exact_gaps")


def traps(outcome: Outcome) -> list[Notice]:
    if outcome.analysis is None or len(outcome.study.criteria.leaves) == 1:
        return []
    return [notice for code in _TRAPS for notice in outcome.analysis.fit_warnings if notice.code == code]


def looks_too_sure(outcome: Outcome, node: str) -> bool:
    return any(notice.code == "single_function" and notice.criterion in (None, node) for notice in traps(outcome))


def headline(outcome: Outcome) -> str:
    if outcome.is_contradictory:
        return "These judgements cannot all hold."
    if outcome.analysis is None:
        return "There is no ranking yet."
    if outcome.study.panel:
        return "This is the whole panel's ranking."
    if not outcome.study.judgements:
        return "No judgements yet."
    if not outcome.is_literal:
        grade = outcome.coherence and outcome.coherence.grade
        return f"Your judgements hang together {grade}." if grade else "Your judgements count."
    codes, off = {notice.code for notice in traps(outcome)}, outcome.gaps_off["off_by"]
    if len(off):
        return f"The closest fit misses {counted(len(off), 'gap')}, by up to {off.abs().max():,.1f} cards."
    if outcome.analysis.fit.error or codes & {"tolerance_raised", "error_shrinks"}:
        return "Your judgements fit only roughly."
    return "Your judgements fit, but look surer than they are." if codes else "Your judgements fit exactly."


def show(outcome: Outcome) -> None:
    """The headline, with the gravest trap explained."""
    lead, analysis = f"**{headline(outcome)}**", outcome.analysis
    if outcome.is_contradictory:
        reason = outcome.conflict.message if outcome.conflict else outcome.obstacle
        level = " For now the ranking calls them level, by ignoring what sets them apart." * (analysis is not None)
        st.error(f"{lead} {plain(reason)}{level}")
    elif outcome.obstacle:
        layout.show_obstacle(outcome.obstacle, narrow=True)
        if outcome.study.judgements:
            st.markdown("Your judgements are kept, and you can go on with them.")
    elif outcome.study.panel:
        st.info(lead)
    elif not outcome.study.judgements:
        st.info(f"{lead} Order a few {plain(outcome.study.noun[1])} that you know, and the weights follow.")
    elif found := traps(outcome):
        st.warning(f"{lead} {plain(found[0].message)}")
    elif not outcome.is_literal:
        _show_coherence(lead, outcome.coherence)
    elif analysis is not None and analysis.fit.error:
        st.info(f"{lead} The ranges cover the weightings that come about as close.")
    else:
        st.success(f"{lead} The ranges cover the weightings that agree with them.")


def _show_coherence(lead: str, found: Coherence | None) -> None:
    """Never a warning: the ranges allow for error already, so nothing has to be mended."""
    if found is None or not found.grade:
        st.info(f"{lead} Each further one narrows the ranges.")
    elif found.doubts:
        st.info("\n\n".join([f"{lead} The ranges allow for error.", *map(_with_card_in_bold, found.doubts)]))
    else:
        st.success(f"{lead} The ranges allow for error.")


def _with_card_in_bold(doubt: Doubt) -> str:
    # Some names end in a bracket, which Markdown lets into bold only before a space or a comma.
    name = re.escape(plain(doubt.unit))
    return re.sub(rf"(?<= ){name}(?= above| level|\\,)", r"**\g<0>**", plain(doubt.message), count=1)


def show_details(outcome: Outcome) -> None:
    """The other warnings on the judgements, and each gap that is off."""
    if outcome.analysis is None:
        return
    said = {*traps(outcome)[: not outcome.is_contradictory], *outcome.analysis.prepared.notices}
    notices = [each for each in outcome.analysis.fit_warnings if each not in said and each.code != "order_not_met"]
    layout.show_notices(notices)
    if len(gaps := outcome.gaps_off):
        titles = {node.name: node.title for node in outcome.study.criteria.inner_nodes}
        rows = [
            {
                "Gap": plain(
                    f"{gap.upper} to {gap.lower or 'zero'}" + f", on {titles[gap.criterion]}" * (len(titles) > 1)
                ),
                "You laid": describe_gap(int(gap.fewest), None if gap.most == float("inf") else int(gap.most)),
                "Closest fit": f"{gap.implied:,.1f}",
                "Off by": f"{gap.off_by:+,.1f}",
            }
            for gap in gaps.itertuples()
        ]
        with st.expander("Which gaps are off"):
            st.table(pd.DataFrame(rows).set_index("Gap"), border="horizontal")
