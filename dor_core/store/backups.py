"""Copying a SQLite store to a backup, and back. Neither upgrades the schema, so a backup can come before an upgrade."""

import os
import shutil
import sqlite3
from contextlib import closing, suppress
from datetime import UTC, datetime
from pathlib import Path

from dor_core.errors import DorError
from dor_core.store import schema

# SQLite applies these to whatever file bears the store's name, so they must go wherever that file goes.
_COMPANIONS = ("-journal", "-wal", "-shm")


def back_up(store: Path, target: Path) -> int:
    """Returns the number of versions copied. An empty store is refused, since that is what a wrong address gives."""
    if not _versions_in(store):
        raise DorError(f"There are no studies at {store}, so nothing was copied. Check DOR_DATABASE_URL.")
    _copy(store, target)
    return _versions_in(target)


def restore(backup: Path, store: Path) -> Path | None:
    """Put a checked copy of `backup` in the store's place. Returns where the old store now is, if there was one."""
    if not _versions_in(backup):
        raise DorError(f"There are no studies at {backup}, so nothing was changed. Name a file that DOR backed up.")
    stamp = f"{datetime.now(UTC):%Y%m%d-%H%M%S-%f}"
    fresh, aside = Path(f"{store}.restoring-{stamp}"), Path(f"{store}.replaced-{stamp}")
    store.parent.mkdir(parents=True, exist_ok=True)
    _copy(backup, fresh)
    try:
        _check_whole(fresh, backup)
        if store.exists():
            _take_owner(fresh, store)
        for ending in ("", *_COMPANIONS):
            with suppress(FileNotFoundError):
                Path(f"{store}{ending}").rename(f"{aside}{ending}")
        fresh.rename(store)
    finally:
        fresh.unlink(missing_ok=True)
    return aside if aside.exists() else None


def _versions_in(file: Path) -> int:
    if not file.is_file():
        return 0
    try:
        with closing(sqlite3.connect(file)) as database:
            if not database.execute("SELECT 1 FROM sqlite_master WHERE name = ?", [schema.versions.name]).fetchone():
                return 0
            return database.execute(f"SELECT count(*) FROM {schema.versions.name}").fetchone()[0]
    except sqlite3.Error as error:
        raise DorError(f"Cannot read '{file}': {error}. Check the path.") from None


def _copy(source: Path, target: Path) -> None:
    try:
        target.touch(mode=0o600, exist_ok=False)
    except OSError as error:
        raise DorError(f"Cannot write '{target}': {error.strerror}. Choose another name.") from None
    try:
        with closing(sqlite3.connect(source)) as original, closing(sqlite3.connect(target)) as copy:
            original.backup(copy)
    except BaseException:
        target.unlink()
        raise


def _check_whole(copy: Path, backup: Path) -> None:
    with closing(sqlite3.connect(copy)) as database:
        try:
            whole = database.execute("PRAGMA integrity_check").fetchone() == ("ok",)
        except sqlite3.DatabaseError:
            whole = False
        if not whole:
            raise DorError(f"'{backup}' is damaged, so nothing was changed. Restore another backup.")
        schema.refuse_newer(database.execute(f"SELECT schema_version FROM {schema.ledger.name}").fetchone()[0])


def _take_owner(new: Path, old: Path) -> None:
    """The server must still be able to open a store that an administrator has restored."""
    shutil.copymode(old, new)
    if hasattr(os, "chown"):
        with suppress(PermissionError):
            os.chown(new, old.stat().st_uid, old.stat().st_gid)
