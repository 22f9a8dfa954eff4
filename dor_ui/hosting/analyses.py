"""Analyses, shared between visitors within a bound on memory."""

import hashlib
from collections import OrderedDict
from threading import Lock, Thread, current_thread
from typing import Any
from weakref import WeakValueDictionary

from dor_core import Analysis, DorError, Study
from dor_core.lazy import lazy
from dor_core.preparation import Prepared, prepare
from dor_ui.hosting.footprint import footprint

# Keys that no figure depends on. A new key is taken to matter until it is listed here.
_INCIDENTAL = {"title", "note", "scenarios", "baseline", "map", "formula", "show_names"}
# Keys with no bearing on the prepared table, its warnings or the tables drawn from it. The model bears on warnings.
_JUDGING = {"preferences", "people", "classes", "inference", "tolerance", "card_floor"}
_VARIANTS_KEPT = 32
_UNSEEN_BYTES = 300_000  # For each analysis: small objects, and findings that are remembered elsewhere.


class AnalysisCache:
    """The least recently used go first.

    One analysis that is larger than the whole bound is kept besides, so that its visitor neither waits at every click
    nor empties the cache for everyone else.
    """

    def __init__(self, max_bytes: int) -> None:
        self._max_bytes = max_bytes
        self._entries: OrderedDict[str, _Entry] = OrderedDict()
        self._tables: WeakValueDictionary[str, _Table] = WeakValueDictionary()
        self._in_use: dict[Thread, set[_Entry]] = {}
        self._lock = Lock()

    def get(self, study: Study) -> Analysis:
        """Raises `DorError` if the study has no analysis."""
        of_table = _digest(study.data.digest + study.model_dump_json(exclude={"data", *_INCIDENTAL, *_JUDGING}))
        key = _digest(of_table + study.model_dump_json(include=_JUDGING))
        with self._lock:
            if key not in self._entries:
                blank = _without(study, _INCIDENTAL)
                self._entries[key] = _Entry(blank, self._tables.setdefault(of_table, _Table(blank)))
            self._entries.move_to_end(key)
            entry = self._entries[key]
            self._in_use.setdefault(current_thread(), set()).add(entry)
        return entry.variant(study)

    def trim(self) -> None:
        """Call it when this thread has done with its analyses. Results are lazy, so only then is their size known."""
        with self._lock:
            done = [thread for thread in self._in_use if thread is current_thread() or not thread.is_alive()]
            grown = {entry for thread in done for entry in self._in_use.pop(thread)}
        for entry in grown:
            entry.bytes = _UNSEEN_BYTES + footprint(entry)
        with self._lock:
            room, outsize_kept = self._max_bytes, False
            for key, entry in reversed(list(self._entries.items())):
                if entry.bytes > self._max_bytes:
                    keep, outsize_kept = not outsize_kept, True
                else:
                    room -= entry.bytes
                    keep = room >= 0
                if not keep:
                    del self._entries[key]


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def _without(study: Study, keys: set[str]) -> Study:
    return study.replace(**{name: Study.model_fields[name].default for name in keys})


class _Table:
    """Shared by studies that differ only in their judgements, so that a move of a card prepares nothing again."""

    def __init__(self, study: Study) -> None:
        self._study = study

    @lazy
    def prepared(self) -> Prepared:
        return prepare(_without(self._study, _JUDGING))


class _Entry:
    def __init__(self, blank: Study, table: _Table) -> None:
        self.bytes = 0
        self._blank, self._table = blank, table
        self._variants: dict[str, Analysis] = {}
        self._lock = Lock()

    @lazy
    def _outcome(self) -> Analysis | DorError:
        """A refusal is kept too: finding the judgements that conflict is work."""
        try:
            return Analysis(self._blank, self._table.prepared)
        except DorError as refusal:
            return refusal

    def variant(self, study: Study) -> Analysis:
        """The same object for the same study, since findings are remembered by their analysis."""
        if isinstance(self._outcome, DorError):
            raise _afresh(self._outcome)
        with self._lock:
            found = self._variants.pop(study.digest, None) or _Variant(self._outcome, study)
            self._variants[study.digest] = found
            if len(self._variants) > _VARIANTS_KEPT:
                del self._variants[next(iter(self._variants))]
        return found


class _Variant(Analysis):
    """One visitor's study over shared results, which are computed from a study that holds nobody's words."""

    def __init__(self, shared: Analysis, study: Study) -> None:
        self._shared, self.study = shared, study

    def __getattribute__(self, name: str) -> Any:
        if isinstance(getattr(Analysis, name, None), lazy):
            return getattr(self._shared, name)
        return super().__getattribute__(name)

    def __getattr__(self, name: str) -> Any:
        return getattr(super().__getattribute__("_shared"), name)


def _afresh(refusal: DorError) -> DorError:
    """Raising the kept one would tie each visitor's stack to it, out of the bound's sight."""
    refusal.__traceback__ = None
    copy = type(refusal).__new__(type(refusal), *refusal.args)
    vars(copy).update(vars(refusal))
    return copy
