"""The people of the study: naming, grouping, weighing, leaving out and deleting them."""

from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from dor_core import DorError, Study, limits
from dor_core.asking import person_at
from dor_core.store.invitations import Invitation, Seat
from dor_core.study.people import edit_person, remove_person, with_organiser_as_person
from dor_core.study.person import Person
from dor_ui import current
from dor_ui.asking.arrivals import name_of
from dor_ui.sharing import owning
from dor_ui.text import plain

_COLUMNS = {
    "Name": st.column_config.TextColumn(required=True),
    "Group": st.column_config.TextColumn(help="Such as “regions” or “ministry”. Groups are compared in the results."),
    "Weight": st.column_config.NumberColumn(
        min_value=0, max_value=limits.PERSON_WEIGHT, required=True, help="Someone with 2 counts as two people with 1."
    ),
    "Counts": st.column_config.CheckboxColumn(help="Untick to leave someone out of the results, and keep their cards."),
    "Comment": st.column_config.TextColumn(disabled=True, width="large"),
}


@dataclass
class _Sheet:
    """The table stays in place from edit to edit, or it would lose its scroll and its cursor at each one.

    It reports all its edits every time, so they apply to the study that it was opened on.
    """

    opened_on: Study
    shows: str | None
    """The digest of the study that its edits give. Any other, as after Undo or a refusal, needs a new table."""
    key: str = field(default_factory=lambda: f"roster_{uuid4().hex}")

    def apply(self) -> None:
        try:
            if current.study().digest != self.shows:
                raise DorError("The study changed at the same moment. Make the change again.")
            current.change(_with_edits(self.opened_on, st.session_state[self.key]["edited_rows"]))
            self.shows = current.study().digest
        except DorError as error:
            self.shows, st.session_state["_roster_refusal"] = None, str(error)


def show(study: Study) -> None:
    if not study.people:
        st.markdown("Nobody is in the study yet. Add the answers that have arrived, or enter some from paper.")
        return
    sheet = st.session_state.get("_roster")
    if sheet is None or sheet.shows != study.digest or sheet.key not in st.session_state:
        sheet = st.session_state["_roster"] = _Sheet(study, study.digest)
    rows = [
        (person.name, person.group or "", person.weight, not person.left_out, person.comment or "")
        for person in _everyone(sheet.opened_on)
    ]
    table = pd.DataFrame(rows, columns=list(_COLUMNS))
    st.data_editor(table, column_config=_COLUMNS, hide_index=True, key=sheet.key, on_change=sheet.apply)
    if refusal := st.session_state.pop("_roster_refusal", None):
        st.error(f"That change was not made. {plain(refusal)}", icon=":material/block:")
    own = f" “{plain(study.organiser.name)}” stands for the study's own judgements." if study.organiser else ""
    st.caption(f"Double-click a cell to change it.{own}")


def _with_edits(study: Study, edited_rows: dict[int, dict[str, Any]]) -> Study:
    people = _everyone(study)
    for row, cells in edited_rows.items():
        person = people[int(row)]
        if person == study.organiser:
            study = with_organiser_as_person(study)
        changes: dict[str, Any] = {}
        if "Name" in cells:
            changes["name"] = cells["Name"] or ""
        if "Group" in cells:
            changes["group"] = " ".join((cells["Group"] or "").split()) or None
        if "Weight" in cells:
            if not cells["Weight"]:
                raise DorError(f"A weight must be above zero. To leave {person.name} out, untick “Counts”.")
            changes["weight"] = cells["Weight"]
        if "Counts" in cells:
            changes["left_out"] = not cells["Counts"]
        study = edit_person(study, person.name, **changes)
    return study


def offer_deleting(study: Study, invitation: Invitation | None) -> None:
    """Someone who is invited, or whose answer waits, can be deleted before they ever reach the study."""
    seats = invitation.seats if invitation else ()
    seated = {person.name: seat for seat in seats if (person := person_at(study.people, seat))}
    choices: dict[str, tuple[str, Person | None, Seat | None]] = {
        f"person {person.name}": (person.name, person, seated.get(person.name)) for person in study.people
    }
    for seat in seats:
        if seat not in seated.values():
            state = "answer not added yet" if seat.revision else "invited"
            choices[f"seat {seat.id}"] = f"{name_of(study, seat)} ({state})", None, seat
    if not choices:
        return
    with st.expander("Delete a person"):
        chosen = st.selectbox("Who?", list(choices), None, lambda key: choices[key][0], key="delete_person")
        st.caption(
            "Any answer that they sent is erased from the server, and their own link stops working. Earlier versions "
            "of the study keep what they held, until you delete the study."
        )
        if st.button("Delete this person", disabled=chosen is None, icon=":material/delete:") and chosen:
            _delete(*choices[chosen][1:])


def _delete(person: Person | None, seat: Seat | None) -> None:
    def leave_the_study() -> None:
        if person:
            current.edit(lambda study: remove_person(study, person.name))

    if seat is None:
        leave_the_study()
        st.rerun()
    with owning.acting() as (store, version, key):
        store.invitations.remove_person(version, key, seat.id)
        leave_the_study()


def _everyone(study: Study) -> list[Person]:
    return [*study.people, *filter(None, [study.organiser])]
