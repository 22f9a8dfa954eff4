"""The running total of what is stored, and the cap on it."""

import sqlalchemy as sa

from dor_core.store import settings
from dor_core.store.errors import StoreFull
from dor_core.store.schema import ledger

ROW_BYTES = 400  # About what a row and its index entries take beside the content.


def charge(connection: sa.Connection, added: int, max_bytes: int) -> None:
    """Call it within the transaction that writes, which a refusal then rolls back."""
    if _add(connection, added) > max_bytes and added > 0:
        raise StoreFull(
            f"The store is full: this would take it past {max_bytes / settings.MEGABYTE:g} MB. "
            "Raise DOR_STORE_MB, or delete a study."
        )


def remove(connection: sa.Connection, table: sa.Table, *conditions: sa.ColumnElement[bool]) -> int:
    """Delete rows, and free the room that they took. Returns how many there were."""
    sizes = connection.scalars(table.delete().where(*conditions).returning(table.c.bytes)).all()
    _add(connection, -sum(sizes))
    return len(sizes)


def _add(connection: sa.Connection, added: int) -> int:
    return connection.scalars(ledger.update().values(bytes=ledger.c.bytes + added).returning(ledger.c.bytes)).one()
