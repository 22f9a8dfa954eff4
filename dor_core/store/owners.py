"""Who may delete a study. Its link does not say so, since colleagues and readers hold that too."""

from collections.abc import Iterable
from typing import NamedTuple

import sqlalchemy as sa

from dor_core.store import keys
from dor_core.store.database import Database
from dor_core.store.families import relatives
from dor_core.store.schema import invitations, owners, versions, views


class Rights(NamedTuple):
    """What one key holds in one study."""

    owns_study: bool
    has_links: bool
    """Whether a view link or an invitation was made with it."""


class Owners:
    def __init__(self, database: Database) -> None:
        self._database = database

    def mark(self, version: str) -> str | None:
        """The same for all versions of a study, and no key to any. None if the version is not stored."""
        with self._database.reading() as connection:
            family = connection.scalar(sa.select(versions.c.family).where(versions.c.id == version))
        return family and keys.fingerprint(family)

    def rights(self, version: str, key: str) -> Rights:
        def holds(table: sa.Table, column: sa.Column) -> sa.Exists:
            return sa.exists().where(table.c.owner == keys.fingerprint(key), column.in_(relatives(version)))

        has_links = holds(views, views.c.version) | holds(invitations, invitations.c.version)
        with self._database.reading() as connection:
            return Rights(*connection.execute(sa.select(holds(owners, owners.c.family), has_links)).one())

    def ownership(self, held: Iterable[tuple[str, str]]) -> dict[str, bool]:
        """For pairs of a version and a key: whether the key owns the study. Versions that are gone are left out."""
        given = dict(held)
        joined = versions.outerjoin(owners, owners.c.family == versions.c.family)
        query = sa.select(versions.c.id, owners.c.owner).select_from(joined).where(versions.c.id.in_(given))
        with self._database.reading() as connection:
            return {row.id: row.owner == keys.fingerprint(given[row.id]) for row in connection.execute(query)}
