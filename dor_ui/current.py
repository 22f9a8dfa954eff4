"""The study on screen. It is the only state: it changes through `edit`, `change` and `begin`, which also store it."""

from collections.abc import Callable

import streamlit as st

from dor_core import Analysis, DorError, Study
from dor_core.analysis.years import in_view
from dor_core.store import BrokenLink, settings
from dor_core.study.naming import with_names
from dor_core.study.people import as_published, view_of
from dor_ui.hosting import host
from dor_ui.sharing import address, doors
from dor_ui.sharing.owner import Owner
from dor_ui.sharing.saving import Saving

_UNDO_STEPS = 100


def start() -> None:
    """Bring the study and the address into step. Raises `DorError` while the address names what cannot be opened."""
    doors.enter()
    host.read_secrets()
    if doors.invitation() is not None:
        return  # It opens a form, and never a study.
    if (view := doors.view()) is not None:
        _open_view(view)
    elif address.is_news() or "_unopened" in st.session_state:
        parts = st.session_state["_unopened"] = address.read()
        _open(parts.get(address.STUDY))
        if (key := parts.pop(address.OWNER, None)) and saving().version:
            # It leaves the address at once, since the address is what people copy.
            owner().hear_of(key, saving().version or "")
        address.replace(parts)
        del st.session_state["_unopened"]
    keep()


def resume(unsaved: Study, parent: str | None) -> None:
    """Start the session from work that only the browser still had. It needs no store."""
    resumed = Saving(unsaved, None)
    resumed.resume(unsaved, parent)
    address.replace(address.read())
    st.session_state.update(_past=[], _future=[], _saving=resumed, _study=unsaved)


def open_version(version: str, key: str) -> None:
    """Go to a stored study, as one step that can be undone. `key` is the browser's to it."""
    _open(version)
    owner().hear_of(key, version)
    address.replace({address.STUDY: version})


def _open_view(link: str) -> None:
    """At every run, so that a withdrawal holds at once. The session never has a version's id, or hidden names."""
    _require_storage()
    state, view = st.session_state, host.store().views.find(link)
    if state.get("_published") != view.published:
        found = host.store().views.load(view)
        state.update(_study=found, _past=[], _future=[], _saving=Saving(found, None), _published=view.published)
    if address.is_news():
        address.replace(address.read())
    address.put(address.VIEW, link)


def _require_storage() -> None:
    if not is_stored():
        raise BrokenLink("This server keeps no studies, so it opens no links. Ask the sender for the study file.")


def _open(version: str | None) -> None:
    state = st.session_state
    if "_saving" in state and version == saving().version:
        return  # Only the page or the view differs, and edits that could not be saved stay.
    if version is not None:
        _require_storage()
    found = with_names(host.opening_study() if version is None else host.store().load(version))
    if is_presenting():
        found = as_published(found)
    if "_study" not in state:
        state.update(_study=found, _past=[], _future=[])
    if "_saving" not in state:
        state["_saving"] = Saving(found, version)
        return
    saving().arrive(found, version)
    # Back and Forward move along the steps of Undo and Redo, where the two agree.
    for source, target in (("_past", "_future"), ("_future", "_past")):
        if state[source] and state[source][-1].digest == found.digest:
            _step(source, target)
    _push(found)


def study() -> Study:
    return st.session_state["_study"]


def change(new: Study) -> None:
    """Make `new` the next version of the current study, as one step that can be undone."""
    _require_editing()
    new = with_names(new)
    saving().derive(new, study())
    _push(new)
    keep()


def begin(new: Study) -> None:
    """Like `change`, for another study: one from new data, a file or an example. It is stored and deleted apart."""
    _require_editing()
    new = with_names(new)
    saving().derive(new, None)
    _push(new)
    keep()


def _require_editing() -> None:
    if is_presenting():
        raise DorError("This link shows results, and cannot change them.")


def _push(new: Study) -> None:
    past, future, leaving = st.session_state["_past"], st.session_state["_future"], study()
    if new.digest != leaving.digest:
        # Streamlit may stop a run wherever it touches the session's state, so only one step does.
        st.session_state["_study"] = new
        past[:] = [*past, leaving][-_UNDO_STEPS:]
        future.clear()


def edit(make: Callable[[Study], Study]) -> None:
    """For callbacks: apply `make` to the study. If it refuses, the study stays and the reason is shown."""
    try:
        change(make(study()))
    except DorError as error:
        refuse(error)


def refuse(error: DorError) -> None:
    st.session_state["_refusal"] = str(error)


def take_refusal() -> str | None:
    return st.session_state.pop("_refusal", None)


def can_undo() -> bool:
    return bool(st.session_state["_past"])


def can_redo() -> bool:
    return bool(st.session_state["_future"])


def undo() -> None:
    _step("_past", "_future")
    keep()


def redo() -> None:
    _step("_future", "_past")
    keep()


def _step(source: str, target: str) -> None:
    state = st.session_state
    origin, destination, leaving = state[source], state[target], study()
    if origin:
        state["_study"] = origin[-1]
        origin.pop()
        destination.append(leaving)


def analysis(of: Study | None = None) -> Analysis:
    """The cached analysis of the current study or another, for whoever is in view. Raises `DorError` if none."""
    whole, person = of or study(), person_in_view()
    # A reader cannot edit the study, so their year in view stands only in the address.
    if is_presenting() and (year := address.kept().get("year")) in (whole.data.periods or ()):
        whole = in_view(whole, str(year))
    if person is None:
        return host.analyses().get(whole)
    if person not in {known.name for known in (*whole.people, *whole.panel)}:
        raise DorError(f"{person} is not among its people. Go back to the whole panel.")
    return host.analyses().get(view_of(whole, person))


def look_at(person: str | None) -> None:
    """Until the next run, analyses are this person's alone. With None they are the whole study's."""
    st.session_state["_person"] = person


def person_in_view() -> str | None:
    return st.session_state.get("_person")


def saving() -> Saving:
    return st.session_state["_saving"]


def owner() -> Owner:
    """The visitor's key to the study on screen."""
    return saving().owner(study())


def keep(*, insist: bool = False) -> None:
    """Store the study if it is new, and put its id in the address."""
    if doors.view() is not None:
        return
    saving().keep(study(), insist=insist)
    address.put(address.STUDY, saving().version)


def is_stored() -> bool:
    """Whether this host keeps studies, their data included, on the server."""
    return settings.storage_is_on()


def is_presenting() -> bool:
    """Whether the visitor came by a view link or a presentation link, which shows results and no way to edit."""
    return doors.shows_results_only()
