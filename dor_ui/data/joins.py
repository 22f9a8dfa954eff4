"""Several tables as one, and the pairing of the units that did not match."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from dor_core.preparation.renewal import pairs_among
from dor_core.reading import Table, join_tables
from dor_ui.data import edits
from dor_ui.data.sources import intake
from dor_ui.text import plain


def joined(tables: Sequence[Table]) -> Table:
    if len(tables) == 1:
        return tables[0]
    if len({table.name for table in tables}) < len(tables):
        tables = [replace(table, name=table.options.sheet or table.name) for table in tables]
    whole = join_tables(tables, pairs_among(tables, intake().pairs))
    # The files may be for different periods, and then no one year can be stated.
    periods = {table.options.period for table in tables}
    shared = {
        "period": periods.pop() if len(periods) == 1 else None,
        "ratings": {column: words for table in tables for column, words in table.options.ratings.items()},
    }
    return replace(whole, options=tables[0].options.model_copy(update=shared))


def cautions(table: Table) -> list[str]:
    return [doubt.text for doubt in table.doubts] or ["The tables match row for row."]


def show_notes(table: Table) -> None:
    """What the join has to say, without its cautions and the notes that it repeats from each table."""
    titles, said = tuple(f"{title}: " for title in table.unmatched), cautions(table)
    if notes := [note for note in table.notes if not note.startswith(titles) and note not in said]:
        with st.expander("How the tables were matched"):
            st.markdown(edits.bullets(notes))


def suggestions(table: Table) -> dict[str, str]:
    return {later: earlier for later, earlier in table.suggested_pairs.items() if later not in intake().settled}


def ask(later: str, earlier: str) -> None:
    answers = {"Yes, pair them": partial(_pair, later, earlier), "No": partial(intake().settled.add, later)}
    edits.row(f"Is “{later}” the same as “{earlier}”?", f"pair_{later}", answers)


def show_pairing(table: Table) -> None:
    """The pairs made so far, and a way to make any other."""
    for later, earlier in intake().pairs.items():
        edits.row(f"“{later}” is paired with “{earlier}”.", f"paired_{later}", {"Part them": partial(_part, later)})
    lists = {title: units for title, units in table.unmatched.items() if units}
    if len(lists) < 2:
        return
    titles = list(lists)
    with st.expander("Pair the unmatched yourself"), st.container(horizontal=True, vertical_alignment="bottom"):
        later = _unit(titles[1:], lists, "later")
        earlier = _unit(titles[:-1], lists, "earlier", "is the same as, in")
        st.button("Pair them", on_click=_pair, args=(later, earlier), disabled=not (later and earlier))


def _unit(titles: Sequence[str], lists: dict[str, list[str]], key: str, lead: str = "In") -> str:
    units = sorted({unit for title in titles for unit in lists[title]})
    label = plain(f"{lead} {' or '.join(titles)}")
    return st.selectbox(label, units, None, key=f"unmatched_{key}_{len(intake().pairs)}") or ""


def _pair(later: str, earlier: str) -> None:
    intake().pairs[later] = earlier


def _part(later: str) -> None:
    intake().pairs.pop(later, None)
