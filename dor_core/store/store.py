"""Saving, loading and deleting versions."""

import re
import secrets
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple, Self

import sqlalchemy as sa

from dor_core.errors import DorError
from dor_core.store import settings
from dor_core.store.database import Database
from dor_core.store.errors import BrokenLink, StoreFull
from dor_core.store.packing import pack, unpack
from dor_core.store.schema import ledger, parts, uses, versions
from dor_core.study import Study

ID = re.compile(r"[0-9a-f]{32}")
_ROW_BYTES = 400  # About what a row and its index entries take beside the content.
_BATCH = 500


class Usage(NamedTuple):
    studies: int
    versions: int
    bytes: int


class Store:
    """A version never changes, and its id is the only way to it. Threads and processes may share one database.

    `url` and `max_bytes` default to the host's settings, DOR_DATABASE_URL and DOR_STORE_MB.
    """

    def __init__(self, url: str | None = None, *, max_bytes: int | None = None) -> None:
        self.max_bytes = settings.store_bytes() if max_bytes is None else max_bytes
        self._database = Database(url or settings.database_url())

    def __str__(self) -> str:
        return str(self._database)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._database.close()

    def save(self, study: Study, *, parent: str | None = None) -> str:
        """Store a new version and return its id. With the id of a `parent`, it is a version of the same study."""
        packed, new = pack(study), secrets.token_hex(16)
        # Compressing a large table takes seconds, which other writers should not have to wait for.
        with self._database.reading() as connection:
            absent = _absent(connection, list(packed.parts))
        contents = {digest: packed.parts[digest]() for digest in absent}
        with self._database.writing() as connection:
            added = size = len(packed.body) + _ROW_BYTES
            for digest in _absent(connection, list(packed.parts)):
                content = contents.get(digest) or packed.parts[digest]()
                connection.execute(parts.insert().values(digest=digest, content=content, bytes=len(content)))
                added += len(content)
            if _account(connection, added) > self.max_bytes:
                raise StoreFull(
                    f"The store is full: this study would take it past {self.max_bytes / settings.MEGABYTE:g} MB. "
                    "Raise DOR_STORE_MB, or delete a study."
                )
            family = _family(connection, parent) if parent else None
            lineage = {"parent": parent if family else None, "family": family or new}
            connection.execute(
                versions.insert().values(id=new, created=datetime.now(UTC), body=packed.body, bytes=size, **lineage)
            )
            connection.execute(uses.insert(), [{"version": new, "part": digest} for digest in packed.parts])
        return new

    def load(self, version: str) -> Study:
        _check(version)
        # One statement, so that a deletion at the same moment cannot make the version look damaged.
        query = sa.select(versions.c.body, parts.c.digest, parts.c.content).where(versions.c.id == version)
        with self._database.reading() as connection:
            rows = connection.execute(query.select_from(versions.outerjoin(uses).outerjoin(parts))).all()
        if not rows:
            raise _unknown()
        if (content := unpack(rows[0].body, {row.digest: row.content for row in rows})) is None:
            raise BrokenLink("The study behind this link is damaged. Ask its sender for the study file.")
        try:
            return Study.from_dict(content)
        except DorError as error:
            raise BrokenLink(f"The study behind this link cannot be read. {error}") from None

    def delete(self, version: str, *, onward: bool = False) -> int:
        """Delete every version of the study, or with `onward` only this one and those made from it. Returns how many.

        A data table goes too, unless another study has the same one.
        """
        _check(version)
        with self._database.writing() as connection:
            if (family := _family(connection, version)) is None:
                raise _unknown()
            rows = connection.execute(sa.select(versions.c.id, versions.c.parent).where(versions.c.family == family))
            parents = {row.id: row.parent for row in rows}
            doomed, freed = _descendants(version, parents) if onward else list(parents), 0
            for first in range(0, len(doomed), _BATCH):
                batch = versions.delete().where(versions.c.id.in_(doomed[first : first + _BATCH]))
                freed += sum(connection.scalars(batch.returning(versions.c.bytes)))
            unused = parts.delete().where(~sa.exists().where(uses.c.part == parts.c.digest))
            _account(connection, -freed - sum(connection.scalars(unused.returning(parts.c.bytes))))
        return len(doomed)

    def usage(self) -> Usage:
        """How much is stored. `bytes` is what the cap applies to."""
        total = sa.select(ledger.c.bytes).scalar_subquery()
        query = sa.select(sa.func.count(versions.c.family.distinct()), sa.func.count(versions.c.id), total)
        with self._database.reading() as connection:
            return Usage(*connection.execute(query).one())

    def holds(self, version: str) -> bool:
        """Whether this version is still there. It costs far less than loading it."""
        with self._database.reading() as connection:
            return _family(connection, version) is not None

    def exists(self) -> bool:
        """Whether there is a store at the address. Saving and loading would create one."""
        return self._database.exists()

    def back_up(self, path: str | Path) -> int:
        """Copy a SQLite store to a new file, while it is in use. Returns the number of versions."""
        return self._database.copy_to(Path(path))

    def restore(self, path: str | Path) -> Path | None:
        """Put a backup in the place of a SQLite store that is not in use. Returns where the old one is kept."""
        return self._database.restore_from(Path(path))


def _check(version: str) -> None:
    if not ID.fullmatch(version):
        raise BrokenLink("This link is incomplete or has been altered. Copy the whole of it, or ask for it again.")


def _unknown() -> BrokenLink:
    return BrokenLink(
        "No study is stored under this link. It may have been deleted, or belong to another server. "
        "Ask its sender for a new link, or for the study file."
    )


def _absent(connection: sa.Connection, digests: list[str]) -> set[str]:
    return set(digests).difference(connection.scalars(sa.select(parts.c.digest).where(parts.c.digest.in_(digests))))


def _family(connection: sa.Connection, version: str) -> str | None:
    return connection.scalar(sa.select(versions.c.family).where(versions.c.id == version))


def _account(connection: sa.Connection, added: int) -> int:
    return connection.scalars(ledger.update().values(bytes=ledger.c.bytes + added).returning(ledger.c.bytes)).one()


def _descendants(version: str, parents: dict[str, str | None]) -> list[str]:
    children: dict[str | None, list[str]] = {}
    for child, parent in parents.items():
        children.setdefault(parent, []).append(child)
    found = [version]
    for member in found:
        found.extend(children.get(member, ()))
    return found
