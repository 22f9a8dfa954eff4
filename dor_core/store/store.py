"""Saving, loading and deleting versions."""

from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple, Self

import sqlalchemy as sa

from dor_core.errors import DorError
from dor_core.store import keys, ledger, schema, settings
from dor_core.store.database import Database
from dor_core.store.errors import BrokenLink
from dor_core.store.families import family_of, require_family, unknown_version
from dor_core.store.forms import Forms
from dor_core.store.invitations import Invitations, remove_invitations
from dor_core.store.owners import Owners
from dor_core.store.packing import pack, unpack
from dor_core.store.schema import invitations, owners, parts, uses, versions, views
from dor_core.store.views import Views
from dor_core.study import Study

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
        self.owners = Owners(self._database)
        self.views = Views(self._database, self.max_bytes, self.load)
        self.invitations = Invitations(self._database, self.max_bytes)
        self.forms = Forms(self._database, self.max_bytes)

    def __str__(self) -> str:
        return str(self._database)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._database.close()

    def save(self, study: Study, *, parent: str | None = None, owner: str | None = None) -> str:
        """Store a new version and return its id. With the id of a `parent`, it is a version of the same study.

        If it begins a new study, the secret text `owner` becomes the key that may delete it.
        """
        packed, new = pack(study), keys.new_key()
        # Compressing a large table takes seconds, which other writers should not have to wait for.
        with self._database.reading() as connection:
            absent = _absent(connection, list(packed.parts))
        contents = {digest: packed.parts[digest]() for digest in absent}
        with self._database.writing() as connection:
            added = size = len(packed.body) + ledger.ROW_BYTES
            for digest in _absent(connection, list(packed.parts)):
                content = contents.get(digest) or packed.parts[digest]()
                connection.execute(parts.insert().values(digest=digest, content=content, bytes=len(content)))
                added += len(content)
            ledger.charge(connection, added, self.max_bytes)
            family = family_of(connection, parent) if parent else None
            lineage = {"parent": parent if family else None, "family": family or new}
            connection.execute(
                versions.insert().values(id=new, created=datetime.now(UTC), body=packed.body, bytes=size, **lineage)
            )
            connection.execute(uses.insert(), [{"version": new, "part": digest} for digest in packed.parts])
            if owner and not family:
                connection.execute(owners.insert().values(family=new, owner=keys.fingerprint(owner)))
        return new

    def load(self, version: str) -> Study:
        keys.check(version)
        # One statement, so that a deletion at the same moment cannot make the version look damaged.
        query = sa.select(versions.c.body, parts.c.digest, parts.c.content).where(versions.c.id == version)
        with self._database.reading() as connection:
            rows = connection.execute(query.select_from(versions.outerjoin(uses).outerjoin(parts))).all()
        if not rows:
            raise unknown_version()
        if (content := unpack(rows[0].body, {row.digest: row.content for row in rows})) is None:
            raise BrokenLink("The study behind this link is damaged. Ask its sender for the study file.")
        try:
            return Study.from_dict(content)
        except DorError as error:
            raise BrokenLink(f"The study behind this link cannot be read. {error}") from None

    def delete(self, version: str, *, onward: bool = False, owner: str | None = None) -> int:
        """Delete every version of the study, or with `onward` only this one and those made from it. Returns how many.

        Their view links, invitations and answers go too, and so does a data table that no other study has.
        For a visitor, give their key as `owner`: any but the owner's is refused.
        """
        keys.check(version)
        with self._database.writing() as connection:
            family = require_family(connection, version)
            known_owner = connection.scalar(sa.select(owners.c.owner).where(owners.c.family == family))
            if owner is not None and known_owner != keys.fingerprint(owner):
                raise DorError("Only whoever began this study can delete it. Ask them, or whoever runs this server.")
            rows = connection.execute(sa.select(versions.c.id, versions.c.parent).where(versions.c.family == family))
            parents = {row.id: row.parent for row in rows}
            doomed = _descendants(version, parents) if onward else list(parents)
            for first in range(0, len(doomed), _BATCH):
                batch = doomed[first : first + _BATCH]
                remove_invitations(connection, invitations.c.version.in_(batch))
                ledger.remove(connection, views, views.c.version.in_(batch))
                ledger.remove(connection, versions, versions.c.id.in_(batch))
            ledger.remove(connection, parts, ~sa.exists().where(uses.c.part == parts.c.digest))
        return len(doomed)

    def usage(self) -> Usage:
        """How much is stored. `bytes` is what the cap applies to."""
        total = sa.select(schema.ledger.c.bytes).scalar_subquery()
        query = sa.select(sa.func.count(versions.c.family.distinct()), sa.func.count(versions.c.id), total)
        with self._database.reading() as connection:
            return Usage(*connection.execute(query).one())

    def holds(self, version: str) -> bool:
        """Whether this version is still there. It costs far less than loading it."""
        with self._database.reading() as connection:
            return family_of(connection, version) is not None

    def exists(self) -> bool:
        """Whether there is a store at the address. Saving and loading would create one."""
        return self._database.exists()

    def back_up(self, path: str | Path) -> int:
        """Copy a SQLite store to a new file, while it is in use. Returns the number of versions."""
        return self._database.copy_to(Path(path))

    def restore(self, path: str | Path) -> Path | None:
        """Put a backup in the place of a SQLite store that is not in use. Returns where the old one is kept."""
        return self._database.restore_from(Path(path))


def _absent(connection: sa.Connection, digests: list[str]) -> set[str]:
    return set(digests).difference(connection.scalars(sa.select(parts.c.digest).where(parts.c.digest.in_(digests))))


def _descendants(version: str, parents: dict[str, str | None]) -> list[str]:
    children: dict[str | None, list[str]] = {}
    for child, parent in parents.items():
        children.setdefault(parent, []).append(child)
    found = [version]
    for member in found:
        found.extend(children.get(member, ()))
    return found
