"""What the host has chosen. Streamlit copies its top-level secrets into the environment, so those count too."""

import os
from collections.abc import Mapping
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

import streamlit as st

from dor_core import DorError, Study, load_example
from dor_core.examples import EXAMPLES
from dor_core.store import settings
from dor_core.store.keys import ID
from dor_ui.hosting.analyses import AnalysisCache

if TYPE_CHECKING:
    from dor_core.store import Store


def read_secrets() -> None:
    """Streamlit copies no true or false into the environment, and passes over a file that it cannot parse."""
    try:
        secrets = dict(st.secrets)
    except FileNotFoundError as error:
        if error.__cause__ is None:
            return
        raise DorError(f"Streamlit's secrets cannot be read, so DOR's settings may be missing. {error}") from None
    for name, value in secrets.items():
        if isinstance(value, Mapping):
            if misplaced := [key for key in value if key.startswith("DOR_")]:
                raise DorError(f"{misplaced[0]} stands under [{name}] in the secrets. Move it above every section.")
        elif name.startswith("DOR_"):
            os.environ[name] = str(value)


def store() -> "Store":
    return _store(settings.database_url(), settings.store_bytes())


def analyses() -> AnalysisCache:
    return _analyses(settings.size_setting("DOR_CACHE_MB", 500))


def opening_study() -> Study:
    """What a visitor without a link sees: DOR_START_STUDY is a study file, an example or a stored version's id."""
    name = os.environ.get("DOR_START_STUDY", "").strip() or "italy"
    try:
        return _opening_study(name, Path(name).stat().st_mtime_ns if Path(name).is_file() else None)
    except (DorError, OSError) as error:
        raise DorError(f"DOR_START_STUDY cannot be opened. {error}") from None


def is_common(study: Study) -> bool:
    """Whether strangers start from this very study, so that what each makes of it is a study of their own."""
    with suppress(DorError):
        # Asked first, so that the first page need not load every example.
        if study.digest == opening_study().digest:
            return True
    return study.digest in _example_digests()


@cache
def _store(url: str, max_bytes: int) -> "Store":
    from dor_core.store import Store  # The first page needs no database.

    return Store(url, max_bytes=max_bytes)


_analyses = cache(AnalysisCache)


@lru_cache(maxsize=1)
def _opening_study(name: str, modified: int | None) -> Study:
    if modified is None and name in EXAMPLES:
        return load_example(name)
    if modified is None and ID.fullmatch(name):
        return store().load(name)
    return Study.load(name)


@cache
def _example_digests() -> frozenset[str]:
    return frozenset(load_example(name).digest for name in EXAMPLES)
