"""What the browser remembers: each study that it made or opened, and its key to each."""

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import streamlit as st

from dor_core import DorError
from dor_core.store import keys
from dor_ui import current
from dor_ui.hosting import host

_JS = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_MOST_LISTED = 500


@dataclass(frozen=True)
class Remembered:
    mark: str
    version: str
    key: str
    title: str
    date: str


@st.fragment
def note_study() -> None:
    """A fragment, so that the browser's reply neither stops nor repeats a page that it changes nothing on."""
    saving, study = current.saving(), current.study()
    with st.container(key="unseen_remembering"), suppress(DorError):
        version, owner = saving.version, current.owner()
        if version is None or saving.trouble or not (mark := _mark(version)):
            return
        held = st.session_state.get("remembering", {}).get("held")
        if isinstance(held, dict) and (held.get("mark"), held.get("instead")) == (mark, owner.key):
            had_links = owner.has_links
            owner.hear_of(str(held.get("key")), version)
            if owner.has_links != had_links:
                st.rerun()
        data = {
            "mark": mark,
            "version": version,
            "title": study.title,
            "made": saving.made_here(version),
            "key": owner.key,
            "replaces": owner.replaces,
            # An example that nobody has touched is not.
            "worthALine": owner.has_links or not host.is_common(study),
        }
        _component()(key="remembering", data=data, on_held_change=lambda: None)


def studies() -> list[Remembered] | None:
    """The latest first. None until the browser has answered."""
    given = st.session_state.get("remembered", {}).get("studies")
    entries = [entry for entry in given if isinstance(entry, dict)] if isinstance(given, list) else None
    forgotten = st.session_state.get("_forgotten", set())
    known = None if entries is None else ",".join(str(entry.get("version")) for entry in entries)
    with st.container(key="unseen_remembered"):
        data = {"forget": sorted(forgotten), "known": known}
        _component()(key="remembered", data=data, on_studies_change=lambda: None)
    if entries is None:
        return None
    # Once the browser has dropped an entry, opening that study again may list it again.
    forgotten &= {entry.get("mark") for entry in entries}
    found = [Remembered(*(str(entry.get(part, "")) for part in Remembered.__annotations__)) for entry in entries]
    return [each for each in found if keys.ID.fullmatch(each.version) and each.mark not in forgotten][:_MOST_LISTED]


def forget(entry: Remembered) -> None:
    st.session_state.setdefault("_forgotten", set()).add(entry.mark)


def _component() -> Any:
    return st.components.v2.component("remembering", js=_JS)


@lru_cache(maxsize=1024)
def _mark(version: str) -> str | None:
    return host.store().owners.mark(version)
