"""From the files as they were understood to a study: a look at the table, the directions, and one button."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from dor_core import DorError, Study
from dor_core.maps import locate
from dor_core.maps.atlas import BUILT_IN
from dor_core.preparation import Revision, renew, study_from_table
from dor_core.preparation.building import first_guess, with_answers
from dor_core.preparation.gaps import remedies
from dor_core.preparation.guesses import noun_for
from dor_core.preparation.renewal import beside, matching_columns, matching_units
from dor_core.reading import Table, join_tables
from dor_core.wording import counted, listed
from dor_ui import current, steps
from dor_ui.data import corrections, edits
from dor_ui.data.sources import intake
from dor_ui.text import plain

_NEW, _REPLACE, _ADD = "Start a new study", "Replace the current study's figures", "Add to the current study"
_SHOWN_CELLS = 200_000


def show() -> None:
    st.header("Is this what the file says?", anchor=False)
    for source in intake().sources:
        corrections.show(source)
    try:
        if table := _table():
            _propose(table)
            return
    except DorError as error:
        st.error(plain(corrections.in_page_words(error)), icon=":material/error:")
    st.button("Cancel, and keep the study as it is", on_click=intake().clear)


def _table() -> Table | None:
    sources = intake().sources
    if any(source.error for source in sources):
        return None
    if sum(bool(source.metadata) for source in sources if not source.table) > 1:
        raise DorError("There are several metadata tables. Remove all but one.")
    tables = [source.table for source in sources if source.table]
    if not tables:
        st.info("This file describes the indicators. Add the file with their values above.", icon=":material/info:")
        return None
    if len(tables) == 1:
        return tables[0]
    if len({table.name for table in tables}) < len(tables):
        tables = [replace(table, name=table.options.sheet or table.name) for table in tables]
    joined = join_tables(tables)
    own = [note for note in joined.notes if not any(note.startswith(f"{table.name}: ") for table in tables)]
    st.markdown(edits.bullets(own or [f"The {len(tables)} tables match row for row."]))
    # The files may be for different periods, and then no one year can be stated.
    periods = {table.options.period for table in tables}
    shared = {"period": periods.pop() if len(periods) == 1 else None}
    return replace(joined, options=tables[0].options.model_copy(update=shared))


def _propose(table: Table) -> None:
    old = current.study()
    metadata = next((source.metadata for source in intake().sources if source.metadata), None)
    read = _named_by_the_map(study_from_table(table, metadata))
    _numbers(read.study)
    purpose = _purpose(old, read.study)
    if purpose == _ADD:
        read = study_from_table(beside(old, table), metadata)
    known = set() if purpose == _NEW else set(matching_columns(old, read.study).values())
    new = _directions(read.study, known, guess=metadata is None)
    revision = Revision(new) if purpose == _NEW else renew(old, new)
    notes = (*read.notes, *revision.notes)
    if notes:
        st.info(edits.bullets(notes), icon=":material/info:")
    _finish(Revision(revision.study, notes), is_new=purpose == _NEW)


def _named_by_the_map(read: Revision) -> Revision:
    """Where the heading does not say what the rows are, the map that holds them may."""
    if read.study.noun == noun_for("") and (placement := locate(read.study)):
        return Revision(read.study.replace(noun=noun_for(BUILT_IN[placement.kind])), read.notes)
    return read


def _numbers(study: Study) -> None:
    data = study.data
    size = f"{counted(len(data.alternatives), *study.noun)} and {counted(len(data.columns), 'column')} of numbers"
    st.header(plain(size), anchor=False)
    numbers = data.to_frame().head(_SHOWN_CELLS // len(data.columns))
    config = {"_index": st.column_config.Column(study.noun[0].capitalize(), width=180)}
    for name, values in numbers.items():
        # Streamlit's own width may cut off a number's first digits, which would show another number.
        longest = max(len(f"{value:,.10g}") for value in values)
        config[name] = st.column_config.NumberColumn(format="%,.10g", width=24 + 7 * max(longest, min(len(name), 40)))
    st.dataframe(numbers, height=edits.height(len(numbers), 7), placeholder="missing", column_config=config)
    if len(numbers) < len(data.alternatives):
        st.caption(f"These are the first {len(numbers):,} rows.")


def _purpose(old: Study, new: Study) -> str:
    matched = matching_columns(old, new)
    shared = sum(leaf.name in matched for leaf in old.criteria.leaves)
    fewer = min(len(old.data.alternatives), len(new.data.alternatives))
    title = plain(old.title or "the current study")
    captions = {_NEW: f"Nothing is carried over from “{title}”."}
    if shared:
        captions[_REPLACE] = f"The pillars and the judgements of “{title}” stay, where they still apply."
    if len(matching_units(old.data, new.data)) >= 0.7 * fewer and not old.data.columns.keys() & new.data.columns:
        captions[_ADD] = f"These columns join those of “{title}”, whose judgements stay."
    if len(captions) == 1:
        return _NEW
    usual = int(shared > len(old.criteria.leaves) / 2)
    return st.radio("What is this data for?", list(captions), usual, captions=list(captions.values()))


def _directions(study: Study, known: set[str], guess: bool) -> Study:
    """Ask about the indicators that the current study does not know already."""
    leaves, ticks = [leaf for leaf in study.criteria.leaves if leaf.name not in known], intake().ticks
    if not leaves:
        return study
    guessed = first_guess(leaves, by_name=guess)
    answers = guessed.copy()
    for (name, question), answer in ticks.items():
        if name in answers.index:
            answers.loc[name, question] = answer
    st.header("Which way is better?", anchor=False)
    st.markdown(
        "Higher counts as better unless you tick **Lower is better**. A wrong direction gives a wrong ranking, so "
        "please go through the list."
    )
    paths = study.criteria.paths()
    about = {
        "Indicator": [leaf.title for leaf in leaves],
        "Pillar": [" › ".join(paths[leaf.name]) for leaf in leaves],
        "Unit of measure": [leaf.unit or "" for leaf in leaves],
    }
    table = answers.join(pd.DataFrame({name: cells for name, cells in about.items() if any(cells)}, answers.index))
    edits.editor(
        table,
        "directions",
        lambda cells: ticks.update({(name, question): bool(answer) for name, question, answer in cells}),
        disabled=[name for name in about if name in table],
        height=edits.height(len(table), 10),
        column_config={
            "use": st.column_config.CheckboxColumn("Use", width=65),
            "lower": st.column_config.CheckboxColumn("Lower is better", width=135),
        },
    )
    lower = [leaf.title for leaf in leaves if guessed["lower"][leaf.name] and not leaf.better]
    unused = [leaf.title for leaf in leaves if not guessed["use"][leaf.name]]
    if lower:
        st.caption(plain(f"Guessed from the name alone, as better when lower: {listed(lower, 4)}."))
    if unused:
        st.caption(plain(f"Guessed to be a rank or a size, and so not used: {listed(unused, 4)}."))
    return with_answers(study, answers)


def _finish(revision: Revision, *, is_new: bool) -> None:
    study, ready = revision.study, revision
    if remedy := next(iter(remedies(study).values()), None):
        ready = remedy.apply(study)
        st.markdown("**Some values are missing.** To get a first ranking, the button below will:")
        st.markdown(edits.bullets([*remedy.describe(study), *ready.notes]))
        st.caption("You can change this at any time under Indicators.")
    with st.container(horizontal=True):
        if st.button(plain(f"Rank the {study.noun[1]}"), type="primary", icon=":material/leaderboard:"):
            _go("overview", Revision(ready.study, tuple(dict.fromkeys(revision.notes + ready.notes))), is_new)
        if st.button("Set up the indicators first"):
            _go("indicators", revision, is_new)
        st.button("Cancel", on_click=intake().clear, type="tertiary")


def _go(page: str, revision: Revision, is_new: bool) -> None:
    take = current.begin if is_new else current.change
    take(edits.noted(revision))
    intake().open = False
    st.switch_page(steps.page(page))
