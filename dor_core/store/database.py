"""Connections and transactions. The rest of the store is the same for SQLite and PostgreSQL."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Lock

import sqlalchemy as sa
from sqlalchemy.exc import ArgumentError, SQLAlchemyError

from dor_core.errors import DorError
from dor_core.store import backups, schema
from dor_core.store.errors import StoreUnavailable

_WAIT_SECONDS = 10
_LOCK_KEY = int.from_bytes(b"DOR")
_OPTION_WITH_AT = re.compile(r"[?&](user|password|sslpassword|application_name|options)=[^&]*")
_EXAMPLES = "Write it as sqlite:////folder/studies.db or postgresql://user:password@host/database."


class Database:
    """It connects on first use, and again after a failure. Threads may share one."""

    def __init__(self, url: str) -> None:
        self._engine = _open(url)
        self._file = Path(self._engine.url.database or "") if self._engine.name == "sqlite" else None
        self._ready = False
        # SQLite's own waiting polls, which is slow and unfair when many threads write.
        self._queue = Lock()
        self._served = 0

    def __str__(self) -> str:
        # A password may stand in the query too.
        return str(self._file or self._engine.url.set(drivername="postgresql", query={}))

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        with self._usable(), self._engine.connect() as connection:
            self._limit_waits(connection)
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sa.Connection]:
        """One transaction, and the only writer: so the cap is exact, and no part goes while a version takes it up."""
        with self._usable(), self._locked() as connection:
            # A newer replica may have upgraded the schema since this one started.
            schema.refuse_newer(connection.execute(sa.select(schema.ledger.c.schema_version)).scalar_one())
            yield connection

    def exists(self) -> bool:
        """Whether DOR has written here. Unlike every other use, asking creates nothing."""
        with self._explained():
            if self._file and not self._file.exists():
                return False
            with self._engine.connect() as connection:
                return schema.version_of(connection) is not None

    def copy_to(self, target: Path) -> int:
        if self._file is None:
            raise DorError("This command copies SQLite stores only. Back PostgreSQL up with pg_dump.")
        with self._explained():
            return backups.back_up(self._file, target)

    def restore_from(self, backup: Path) -> Path | None:
        if self._file is None:
            raise DorError("This command restores SQLite stores only. Restore PostgreSQL with psql.")
        self._ready = False
        with self._explained():
            return backups.restore(backup, self._file)

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def _usable(self) -> Iterator[None]:
        with self._explained():
            if not self._ready:
                self._prepare()
            yield

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (SQLAlchemyError, sqlite3.Error, OSError) as error:
            self._ready = False
            reason = str(getattr(error, "orig", None) or error).partition("\n")[0].rstrip(".")
            raise StoreUnavailable(
                f"The store at {self} cannot be used: {reason}. Check the database, and DOR_DATABASE_URL."
            ) from None

    def _prepare(self) -> None:
        if self._file and not self._file.exists():
            # Whoever can read the file can read every study.
            self._file.parent.mkdir(parents=True, exist_ok=True)
            self._file.touch(mode=0o600)
        with self._engine.connect() as connection:
            found = schema.version_of(connection)
        if found != schema.newest():
            with self._locked() as connection:
                schema.bring_up_to_date(connection)
        self._ready = True

    @contextmanager
    def _locked(self) -> Iterator[sa.Connection]:
        self._wait_in_queue()
        try:
            with self._engine.begin() as connection:
                self._limit_waits(connection)
                if self._file:
                    connection.exec_driver_sql("PRAGMA foreign_keys = ON")
                    connection.exec_driver_sql("PRAGMA secure_delete = ON")
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                else:
                    connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_LOCK_KEY)))
                yield connection
            self._served += 1
        except DorError:
            self._served += 1  # A refusal is an answer too, unlike a failure of the database.
            raise
        finally:
            self._queue.release()

    def _wait_in_queue(self) -> None:
        """For as long as it moves. When a whole room sends at once, the last must wait and not be turned away."""
        served = self._served
        while not self._queue.acquire(timeout=_WAIT_SECONDS):
            if self._served == served:
                raise TimeoutError("other writers kept it busy")
            served = self._served

    def _limit_waits(self, connection: sa.Connection) -> None:
        if not self._file:
            # Set for each transaction, which a connection pooler allows. The second frees a frozen replica's lock.
            limits = {"lock_timeout": f"{_WAIT_SECONDS}s", "idle_in_transaction_session_timeout": "60s"}
            connection.execute(sa.select(*(sa.func.set_config(name, value, True) for name, value in limits.items())))


def _open(address: str) -> sa.Engine:
    try:
        url = sa.make_url(address)
    except (ArgumentError, ValueError):
        raise StoreUnavailable(f"DOR_DATABASE_URL is not a database address. {_EXAMPLES}") from None
    if url.get_backend_name() == "sqlite":
        if url.database in (None, "", ":memory:"):
            raise StoreUnavailable(f"DOR_DATABASE_URL names no file, so nothing would last. {_EXAMPLES}")
        file = sa.URL.create("sqlite", database=str(Path(url.database or "").expanduser().absolute()))
        waits = {"timeout": _WAIT_SECONDS}
        return sa.create_engine(file, poolclass=sa.NullPool, connect_args=waits, hide_parameters=True)
    if url.get_backend_name() not in ("postgres", "postgresql"):
        raise StoreUnavailable(f"DOR stores in SQLite or PostgreSQL, not in {url.get_backend_name()}. {_EXAMPLES}")
    if _password_spills(address, url):
        raise StoreUnavailable(
            f"DOR_DATABASE_URL has an @ too many. In a password or an option, @ is written %40. {_EXAMPLES}"
        )
    try:
        from dor_core.store import postgres

        return postgres.open_engine(url, pool_seconds=_WAIT_SECONDS)
    except ImportError:
        raise StoreUnavailable("PostgreSQL's driver is missing. Install DOR with its 'postgres' extra.") from None


def _password_spills(address: str, url: sa.URL) -> bool:
    """A password ends at its first @. The rest would be taken for the host, looked up, and printed in messages."""
    after_user = address.partition("://")[2].partition(":")[2]
    port_taken_for_password = _OPTION_WITH_AT.search(url.password or "") is not None
    return port_taken_for_password or _OPTION_WITH_AT.sub("", after_user).count("@") > 1
