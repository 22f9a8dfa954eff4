"""The columns of a new table: their numbers, and for each whether to use it and which way is better."""

from collections.abc import Collection

import pandas as pd
import streamlit as st

from dor_core import Study
from dor_core.preparation.building import READY_MADE
from dor_core.preparation.indicators import all_indicators
from dor_core.preparation.proposal import by_pillar
from dor_core.wording import capital, counted, listed
from dor_ui.data import edits, pillar_ticks
from dor_ui.data.sources import intake
from dor_ui.data.table import arrowed

_SHOWN_CELLS = 200_000
_SHOWN_ROWS = 4


def answered(guesses: pd.DataFrame) -> pd.DataFrame:
    """The table of `first_guess`, with the user's ticks in place of the guesses."""
    answers = guesses.copy()
    for (name, question), answer in intake().ticks.items():
        if name in answers.index:
            answers.loc[name, question] = answer
            if question == "lower":
                answers.loc[name, "guessed"] = False
    return answers


def show_numbers(study: Study) -> None:
    """The indicators come first, each with the arrow of its direction."""
    data, leaves = study.data, {leaf.name: leaf for leaf in study.criteria.leaves}
    numbers = data.to_frame().head(_SHOWN_CELLS // len(data.columns))[list(dict.fromkeys([*leaves, *data.columns]))]
    config = {"_index": st.column_config.Column(study.noun[0].capitalize(), width=200)}
    for name, values in numbers.items():
        heading = arrowed(leaves[str(name)]) if name in leaves else f"Unused: {name}"
        # Streamlit's own width may cut off a number's first digits, which would show another number.
        longest = max(len(f"{value:,.10g}") for value in values)
        width = 24 + 7 * max(longest, min(len(heading), 34))
        config[str(name)] = st.column_config.NumberColumn(heading, format="%,.10g", width=width)
    st.dataframe(numbers, height=edits.height(len(numbers), _SHOWN_ROWS), placeholder="missing", column_config=config)
    if len(numbers) < len(data.alternatives):
        st.caption(f"These are the first {len(numbers):,} rows.")


def guesses_in_words(study: Study, answers: pd.DataFrame) -> list[str]:
    titles = {name: entry.indicator.title for name, entry in all_indicators(study).items()}
    lines = []
    if lower := [titles[name] for name in answers.index[answers["use"] & answers["guessed"]]]:
        lines.append(f"Lower is taken as better (↓), going by the name, on {listed(lower, 3)}.")
    elif answers["use"].any() and not answers.loc[answers["use"], "lower"].any():
        lines.append("Higher is taken as better (↑) throughout.")
    unused = answers.loc[_suspects(study, answers) & ~answers["use"], "why"]
    is_index = unused.str.startswith(READY_MADE)
    if indices := [f"“{titles[name]}”" for name in unused.index[is_index]]:
        what = f"is {READY_MADE}" if len(indices) == 1 else "are ready-made indices"
        lines.append(f"{listed(indices, 3)} {what} of other columns, which would count twice: unticked below.")
    if reasons := [f"“{titles[str(name)]}” ({why})" for name, why in unused[~is_index].items()]:
        lines.append(f"Unticked below: {listed(reasons, 3)}.")
    return lines


def _suspects(study: Study, answers: pd.DataFrame) -> pd.Series:
    """The columns that were unticked for the user. Those without a value are named when the study is built."""
    return answers["why"].ne("") & study.data.to_frame()[answers.index].notna().any()


def show_pillars(study: Study, answers: pd.DataFrame) -> None:
    def tick(columns: Collection[str], wanted: bool) -> None:
        intake().tick(list(columns), "use", wanted)

    pillars = {pillar: names for pillar, names in by_pillar(study).items() if set(names) <= set(answers.index)}
    pillar_ticks.show(pillars, set(answers.index[answers["use"]]), tick, may_clear=True)


def show_list(study: Study, answers: pd.DataFrame) -> None:
    if answers.empty:
        return
    st.subheader("Which indicators, and which way is better?", anchor=False)
    st.caption(
        f"{capital(counted(int(answers['use'].sum()), 'is', 'are'))} in use. Higher counts as better unless you tick "
        "**Lower is better**. A wrong direction gives a wrong ranking. A target or a band is set under Indicators."
    )
    answers = answers.loc[_suspects(study, answers).sort_values(ascending=False, kind="stable").index]
    known = all_indicators(study)
    entries = [known[name] for name in answers.index]
    about = {
        "Indicator": [entry.indicator.title for entry in entries],
        "Pillar": [" › ".join(entry.pillars) for entry in entries],
        "Unticked at first, since it is": answers["why"].tolist(),
        "Unit of measure": [entry.indicator.unit or "" for entry in entries],
    }
    facts = pd.DataFrame({name: cells for name, cells in about.items() if any(cells)}, answers.index)
    edits.editor(
        answers[["use", "lower"]].join(facts),
        "directions",
        lambda cells: intake().ticks.update({(name, question): bool(answer) for name, question, answer in cells}),
        disabled=list(facts),
        height=edits.height(len(answers), 10),
        column_config={
            "use": st.column_config.CheckboxColumn("Use", width=65),
            "lower": st.column_config.CheckboxColumn("Lower is better", width=135),
            "Indicator": st.column_config.Column(width=340),
        },
    )
