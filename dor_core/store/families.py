"""The versions of one study are a family, which is known by the id of the first."""

from datetime import UTC, datetime

import sqlalchemy as sa

from dor_core.store.errors import BrokenLink
from dor_core.store.schema import versions


def family_of(connection: sa.Connection, version: str) -> str | None:
    return connection.scalar(sa.select(versions.c.family).where(versions.c.id == version))


def require_family(connection: sa.Connection, version: str) -> str:
    if (family := family_of(connection, version)) is None:
        raise unknown_version()
    return family


def relatives(version: str) -> sa.Select:
    """The ids of all versions of the same study."""
    known = versions.alias()
    family = sa.select(known.c.family).where(known.c.id == version).scalar_subquery()
    return sa.select(versions.c.id).where(versions.c.family == family)


def unknown_version() -> BrokenLink:
    return BrokenLink(
        "No study is stored under this link. It may have been deleted, or belong to another server. "
        "Ask its sender for a new link, or for the study file."
    )


def in_utc(moment: datetime) -> datetime:
    """SQLite forgets the time zone, and PostgreSQL answers in its own."""
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
