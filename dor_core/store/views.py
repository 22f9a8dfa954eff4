"""View links. Each points at one version of a study, and never gives that version's id to its readers."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime

import sqlalchemy as sa

from dor_core.store import keys, ledger
from dor_core.store.database import Database
from dor_core.store.errors import BrokenLink
from dor_core.store.families import in_utc, relatives, require_family
from dor_core.store.schema import views
from dor_core.study import Study
from dor_core.study.naming import with_names
from dor_core.study.people import as_published


@dataclass(frozen=True)
class View:
    """For its owner and the host. A reader is given only what `Views.load` returns."""

    id: str
    version: str
    published: datetime


class Views:
    def __init__(self, database: Database, max_bytes: int, load_version: Callable[[str], Study]) -> None:
        self._database, self._max_bytes, self._load_version = database, max_bytes, load_version

    def publish(self, version: str, *, owner: str | None = None) -> str:
        """Return the id of a link to the results of `version`.

        An `owner` has one link for each study, which moves to the version that they published last.
        """
        keys.check(version)
        with self._database.writing() as connection:
            require_family(connection, version)
            if owner and (view := connection.scalar(sa.select(views.c.id).where(*_owned(version, owner)))):
                _point(connection, view, version)
                return view
            view = keys.new_key()
            ledger.charge(connection, ledger.ROW_BYTES, self._max_bytes)
            row = {"id": view, "owner": owner and keys.fingerprint(owner), "bytes": ledger.ROW_BYTES}
            connection.execute(views.insert().values(**row, **_showing(version)))
        return view

    def update(self, view: str, version: str) -> None:
        """Make an existing link show `version`."""
        keys.check(view)
        keys.check(version)
        with self._database.writing() as connection:
            require_family(connection, version)
            _point(connection, view, version)

    def withdraw(self, view: str) -> None:
        """The link stops working for good. The study stays."""
        keys.check(view)
        with self._database.writing() as connection:
            if not ledger.remove(connection, views, views.c.id == view):
                raise _withdrawn()

    def find(self, view: str) -> View:
        keys.check(view)
        if (found := self._first(views.c.id == view)) is None:
            raise _withdrawn()
        return found

    def of(self, version: str, owner: str) -> View | None:
        """The link that `owner` has published for the study that `version` belongs to."""
        return self._first(*_owned(version, owner))

    def load(self, view: View) -> Study:
        """The study as readers may know it. What is taken out here, no page can show."""
        return as_published(with_names(self._load_version(view.version)))

    def _first(self, *conditions: sa.ColumnElement[bool]) -> View | None:
        with self._database.reading() as connection:
            row = connection.execute(sa.select(views).where(*conditions)).first()
        return None if row is None else View(row.id, row.version, in_utc(row.published))


def _owned(version: str, owner: str) -> list[sa.ColumnElement[bool]]:
    return [views.c.owner == keys.fingerprint(owner), views.c.version.in_(relatives(version))]


def _showing(version: str) -> dict[str, object]:
    return {"version": version, "published": datetime.now(UTC)}


def _point(connection: sa.Connection, view: str, version: str) -> None:
    if not connection.execute(views.update().where(views.c.id == view).values(_showing(version))).rowcount:
        raise _withdrawn()


def _withdrawn() -> BrokenLink:
    return BrokenLink(
        "No results are published under this link. It may have been withdrawn, or belong to another server. "
        "Ask its sender for a new one."
    )
