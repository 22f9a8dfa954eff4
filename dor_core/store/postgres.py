"""PostgreSQL connections that work behind a pooler and never wait for ever. Importing this needs the driver."""

import time
from collections.abc import Generator
from typing import Any

import psycopg
import sqlalchemy as sa
from psycopg.pq import TransactionStatus

GREETING_SECONDS = 4.0
"""For a new connection, and for the first statement of a transaction, which never waits for a lock."""
WORKING_SECONDS = 12.0
"""Longer than a writer waits for its turn."""


def open_engine(url: sa.URL, *, pool_seconds: float) -> sa.Engine:
    patience = {"connect_timeout": f"{GREETING_SECONDS:.0f}", "tcp_user_timeout": f"{WORKING_SECONDS * 1000:.0f}"}
    engine = sa.create_engine(
        url.set(drivername="postgresql+psycopg", query={**patience, **url.query}),
        # A transaction pooler hands each transaction to another server, which lacks what an earlier one prepared.
        connect_args={"prepare_threshold": None},
        pool_pre_ping=True,
        pool_timeout=pool_seconds,
        isolation_level="READ COMMITTED",
        hide_parameters=True,
    )

    @sa.event.listens_for(engine, "do_connect")
    def connect(_dialect: object, _record: object, arguments: list[Any], options: dict[str, Any]) -> _Impatient:
        return _Impatient.connect(*arguments, **options)

    return engine


class _Impatient(psycopg.Connection[Any]):
    """Hangs up on a silent server. A frozen one enforces no timeout of its own, and its machine still answers TCP."""

    def wait(self, gen: Any, *args: Any, **kwargs: Any) -> Any:
        at_work = self.pgconn.transaction_status != TransactionStatus.IDLE
        seconds = WORKING_SECONDS if at_work else GREETING_SECONDS
        try:
            return super().wait(_until_silent(gen, seconds), *args, **kwargs)
        except TimeoutError:
            self.close()
            raise psycopg.OperationalError(f"it did not answer for {seconds:g} seconds") from None


def _until_silent(exchange: Generator[Any, Any, Any], seconds: float) -> Generator[Any, Any, Any]:
    """Pass the driver's exchange on. The driver resumes it at short intervals, with zero if nothing has moved."""
    last_heard = time.monotonic()
    try:
        wanted = next(exchange)
        while True:
            ready = yield wanted
            if ready:
                last_heard = time.monotonic()
            elif time.monotonic() - last_heard > seconds:
                raise TimeoutError
            wanted = exchange.send(ready)
    except StopIteration as end:
        return end.value
