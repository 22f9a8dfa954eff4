"""One visitor's versions in the store."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from threading import Lock
from typing import Literal

from dor_core import DorError, Study
from dor_core.store import StoreFull, settings
from dor_ui.hosting import host
from dor_ui.sharing.owner import Owner

log = logging.getLogger("dor")
_PAUSE_FACTOR = 10


@dataclass
class _Lineage:
    """What the visitor has made of one study. Its versions are deleted together."""

    ids: dict[str, str | None] = field(default_factory=dict)
    """By digest. The untouched opening study has None."""
    parent: str | None = None
    """The version that the next one is made from."""
    parent_is_common: bool = False
    owner: Owner = field(default_factory=Owner)


class Saving:
    """Remembers the id of each version, so that undo goes back to the earlier link and stores nothing."""

    def __init__(self, study: Study, version: str | None) -> None:
        self.version = version
        """The id for the address: the study's on screen, or while saving fails, that of the last one saved."""
        self.trouble: Literal["full", "down", "deleted"] | None = None
        self._lineages: dict[str, _Lineage] = {}
        self._made: set[str] = set()
        self._not_before = 0.0
        # An interrupted run may still be saving when the next one starts.
        self._lock = Lock()
        self.arrive(study, version)

    def arrive(self, study: Study, version: str | None) -> None:
        """The study came from the address, so it needs no saving."""
        with self._lock:
            known = self._lineages.get(study.digest)
            if known is None or study.digest not in known.ids or version not in (None, known.ids[study.digest]):
                self._lineages[study.digest] = _Lineage({study.digest: version})
            self._settle(study)

    def derive(self, new: Study, old: Study | None) -> None:
        """`new` is an edit of `old`, or with None, a study that the user has begun."""
        with self._lock:
            self._lineages[new.digest] = _Lineage() if old is None else self._lineages[old.digest]

    def resume(self, study: Study, parent: str | None) -> None:
        """`study` was never saved. It is an edit of the stored version `parent`, if there is one."""
        with self._lock:
            self._lineages[study.digest], self.version = _Lineage(parent=parent), parent

    def parent_of(self, study: Study) -> str | None:
        lineage = self._lineages[study.digest]
        return None if lineage.parent_is_common else lineage.parent

    @property
    def is_pausing(self) -> bool:
        """Whether the store has just been slow to fail, so that a page should do without it."""
        return time.monotonic() < self._not_before

    def keep(self, study: Study, *, insist: bool = False) -> None:
        """Save `study` unless it is saved. Only `insist` saves an opening or a deleted study, or retries at once."""
        with self._lock:
            ids = self._lineages[study.digest].ids
            may_ask = settings.storage_is_on() and (insist or not self.is_pausing)
            if study.digest in ids:
                version = ids[study.digest]
                if (version, "deleted") != (self.version, self.trouble):
                    self._settle(study)
                if may_ask and version:
                    self._look_for(version)
                if not insist or (version and self.trouble is None):
                    return
            if may_ask:
                self._save(study)

    def owner(self, study: Study) -> Owner:
        return self._lineages[study.digest].owner

    def made_here(self, version: str) -> bool:
        return version in self._made

    def _look_for(self, version: str) -> None:
        # A store that is down has lost nothing, so it is no cause for alarm here.
        with suppress(DorError), self._pausing_after_failure():
            self.trouble = None if host.store().holds(version) else "deleted"

    def _save(self, study: Study) -> None:
        lineage = self._lineages[study.digest]
        try:
            with self._pausing_after_failure():
                version = host.store().save(study, parent=_parent(lineage), owner=lineage.owner.key)
            lineage.ids[study.digest] = version
            self._made.add(version)
        except DorError as error:
            if self.trouble is None:
                log.warning("A visitor's changes are not being saved. %s", error)
            self.trouble = "full" if isinstance(error, StoreFull) else "down"
        else:
            self._settle(study)

    @contextmanager
    def _pausing_after_failure(self) -> Iterator[None]:
        """A store that takes seconds to fail must not take them at every click."""
        began, self._not_before = time.monotonic(), 0.0
        try:
            yield
        except DorError:
            if (spent := time.monotonic() - began) > 0.5:
                self._not_before = time.monotonic() + _PAUSE_FACTOR * spent
            raise

    def _settle(self, study: Study) -> None:
        lineage = self._lineages[study.digest]
        self.version, self.trouble = lineage.ids[study.digest], None
        lineage.parent, lineage.parent_is_common = self.version, host.is_common(study)


def _parent(lineage: _Lineage) -> str | None:
    """Strangers share an example, so what each makes of it is a study of their own, unless their links lead to it."""
    if lineage.parent is None or not lineage.parent_is_common:
        return lineage.parent
    owner = lineage.owner
    return (
        lineage.parent if owner.has_links and host.store().owners.rights(lineage.parent, owner.key).has_links else None
    )
