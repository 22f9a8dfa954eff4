"""From the files as they were understood to a study: one button, a look at the table, and the doubtful guesses."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from dor_core import DorError
from dor_core.maps import locate
from dor_core.maps.atlas import BUILT_IN
from dor_core.preparation import Revision, add_years, renew, study_from_table
from dor_core.preparation.gaps import remedies
from dor_core.preparation.guesses import noun_for
from dor_core.preparation.prepared import draft
from dor_core.preparation.proposal import first_guess, with_answers, with_defaults, with_suspects_unused
from dor_core.preparation.renewal import beside, matching_columns
from dor_core.reading import Table
from dor_core.study.naming import with_names
from dor_core.wording import counted
from dor_ui import current, steps
from dor_ui.data import columns, corrections, edits, joins, purpose, questions, ratings
from dor_ui.data.purpose import Purpose
from dor_ui.data.sources import intake
from dor_ui.sharing import address
from dor_ui.text import plain


@dataclass(frozen=True)
class Proposal:
    read: Revision
    """The table as a study of its own."""
    join: Table | None
    purpose: Purpose
    answers: pd.DataFrame
    """On the columns that are the user's to decide: those that the current study does not have."""
    years: dict[str, str | None]

    def outcome(self) -> Revision:
        old, read = current.study(), self.read.study
        if self.purpose == Purpose.YEARS:
            return add_years(old, read, **self.years)
        # What the current study knows keeps its own set-up, whatever is answered here.
        everything = self.answers.reindex(list(read.data.columns)).fillna({"use": True, "lower": False})
        new = with_answers(read, everything)
        return Revision(with_defaults(new)) if self.purpose == Purpose.NEW else renew(old, new)


def show() -> None:
    for source in intake().sources:
        corrections.show_choices(source)
    with st.container():
        if proposal := _ask():
            _propose(proposal)
        else:
            st.button("Cancel, and keep the study as it is", on_click=intake().clear)
    for source in intake().sources:
        corrections.show_details(source)


def _show_error(error: DorError) -> None:
    st.error(plain(corrections.in_page_words(error)), icon=":material/error:")


def _ask() -> Proposal | None:
    readings = [source.reading for source in intake().sources]
    if any(reading.error for reading in readings):
        return None
    if not (tables := [reading.table for reading in readings if reading.table]):
        st.info("This file describes the indicators. Add the file with their values below.", icon=":material/info:")
        return None
    if not any(table.columns for table in tables) and (asked := list(questions.on_the_files(None))):
        st.markdown("The table has words, and no numbers. Put a rating in order to rank on it.")
        questions.show(asked)
        return None
    try:
        if sum(bool(reading.metadata) for reading in readings if not reading.table) > 1:
            raise DorError("There are several metadata tables. Remove all but one.")
        return _proposal(tables, next((reading.metadata for reading in readings if reading.metadata), None))
    except DorError as error:
        _show_error(error)
        return None


def _proposal(tables: list[Table], metadata: dict[str, object] | None) -> Proposal:
    old, table = current.study(), joins.joined(tables)
    read, join = _as_study(table, metadata), table if len(tables) > 1 else None
    chosen = purpose.ask(old, read.study)
    if chosen == Purpose.COLUMNS:
        join = beside(old, table, intake().pairs)
        read = _as_study(join, metadata)
    guesses = first_guess(read.study)
    if chosen != Purpose.NEW:
        guesses = guesses.drop(list(matching_columns(old, read.study).values()))
    if chosen == Purpose.REPLACE:
        guesses = guesses.assign(use=False, why=guesses["why"].replace("", "new to this study"))
    if chosen == Purpose.YEARS:
        return Proposal(read, join, chosen, guesses.head(0), purpose.ask_years(old, read.study))
    return Proposal(read, join, chosen, columns.answered(guesses), {})


def _as_study(table: Table, metadata: dict[str, object] | None) -> Revision:
    read = study_from_table(table, metadata)
    study = with_names(read.study)
    # Where the heading does not say what the rows are, the map that holds them may.
    if study.noun == noun_for("") and (placement := locate(study)):
        study = study.replace(noun=noun_for(BUILT_IN.get(placement.kind, placement.kind)))
    return Revision(study if metadata else with_suspects_unused(study), read.notes)


def _propose(proposal: Proposal) -> None:
    read = proposal.read.study
    heading, buttons = st.columns([5, 6], vertical_alignment="center")
    size = f"{counted(len(read.data.alternatives), *read.noun)} and {counted(len(read.data.columns), 'column')}"
    heading.header(plain(size), anchor=False)
    asked = list(questions.on_the_files(proposal.join))
    table, lines = st.container(), st.container()
    revision: Revision | None
    ready: Revision | None
    try:
        revision = proposal.outcome()
        ready, done = _with_gaps_closed(revision)
        asked += questions.on_directions(draft(ready.study), proposal.answers.index)
    except DorError as error:
        revision = ready = None
        with lines:
            _show_error(error)
    with buttons.container(horizontal=True, horizontal_alignment="right"):
        _buttons(proposal, ready)
    with table:
        columns.show_numbers(revision.study if revision and proposal.purpose == Purpose.NEW else read)
    if ready:
        with lines:
            _say(proposal, ready, done, len(asked))
    columns.show_pillars(read, proposal.answers)
    with st.container():
        questions.show(asked)
        for source in intake().sources:
            ratings.show_answers(source)
        if proposal.join:
            joins.show_pairing(proposal.join)
    columns.show_list(read, proposal.answers)
    if proposal.join:
        joins.show_notes(proposal.join)


def _with_gaps_closed(revision: Revision) -> tuple[Revision, list[str]]:
    """The study as the buttons give it, and what that does about its gaps."""
    if not (remedy := next(iter(remedies(revision.study).values()), None)):
        return revision, []
    closed = remedy.apply(revision.study)
    return Revision(closed.study, revision.notes + closed.notes), remedy.describe(revision.study)


def _say(proposal: Proposal, ready: Revision, done: list[str], asked: int) -> None:
    """All that was decided for the user."""
    study, lines = ready.study, columns.guesses_in_words(proposal.read.study, proposal.answers)
    if proposal.purpose == Purpose.NEW and (periods := study.data.periods):
        filled = " Gaps in a series are filled from the years around them, and marked." * bool(study.series_fill)
        lines.append(f"{study.data.period} is in view, of {periods[0]} to {periods[-1]}.{filled}")
    if done:
        lines.append(f"Some values are missing. Unless you choose otherwise under Indicators: {' '.join(done)}")
    if proposal.join:
        lines += joins.cautions(proposal.join)
    pointer = [f"{counted(asked, 'question')} below may change the ranking."] * bool(asked)
    st.markdown(edits.bullets([*pointer, *lines, *proposal.read.notes]))
    if ready.notes:
        st.info(edits.bullets(ready.notes), icon=":material/info:")


def _buttons(proposal: Proposal, ready: Revision | None) -> None:
    label = plain(f"Rank the {(ready or proposal.read).study.noun[1]}")
    if st.button(label, "rank", type="primary", icon=":material/leaderboard:", disabled=not ready) and ready:
        _go("overview", ready, proposal)
    if st.button("Set up the indicators first", "set_up", disabled=not ready) and ready:
        _go("indicators", ready, proposal)
    st.button("Cancel", on_click=intake().clear, type="tertiary")


def _go(page: str, revision: Revision, proposal: Proposal) -> None:
    take = current.begin if proposal.purpose == Purpose.NEW else current.change
    take(edits.noted(revision))
    intake().open = False
    address.put("setup", None)  # The Indicators page starts at its first tab.
    st.switch_page(steps.page(page))
