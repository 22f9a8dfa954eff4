"""The tables, and the steps that bring an older database up to them."""

from collections.abc import Callable

import sqlalchemy as sa

from dor_core.store.errors import StoreUnavailable

_metadata = sa.MetaData()

ledger = sa.Table(
    "dor_ledger",
    _metadata,
    sa.Column("schema_version", sa.Integer, primary_key=True, autoincrement=False),
    # A running total, so that checking the cap costs the same however much is stored.
    sa.Column("bytes", sa.BigInteger, nullable=False),
)
versions = sa.Table(
    "dor_versions",
    _metadata,
    sa.Column("id", sa.String(32), primary_key=True),
    sa.Column("parent", sa.String(32)),
    # The id of the study's first version.
    sa.Column("family", sa.String(32), nullable=False, index=True),
    sa.Column("created", sa.DateTime(timezone=True), nullable=False),
    sa.Column("body", sa.LargeBinary, nullable=False),
    sa.Column("bytes", sa.BigInteger, nullable=False),
)
parts = sa.Table(
    "dor_parts",
    _metadata,
    sa.Column("digest", sa.String(64), primary_key=True),
    sa.Column("bytes", sa.BigInteger, nullable=False),
    sa.Column("content", sa.LargeBinary, nullable=False),
)
uses = sa.Table(
    "dor_uses",
    _metadata,
    sa.Column("version", sa.ForeignKey(versions.c.id, ondelete="CASCADE"), primary_key=True),
    sa.Column("part", sa.ForeignKey(parts.c.digest), primary_key=True, index=True),
)

# In the tables below, `owner` is the digest of an owner's key, and a row goes when its version does.
owners = sa.Table(
    "dor_owners",
    _metadata,
    sa.Column("family", sa.ForeignKey(versions.c.id, ondelete="CASCADE"), primary_key=True),
    sa.Column("owner", sa.String(64), nullable=False),
)
views = sa.Table(
    "dor_views",
    _metadata,
    sa.Column("id", sa.String(32), primary_key=True),
    sa.Column("version", sa.ForeignKey(versions.c.id, ondelete="CASCADE"), nullable=False, index=True),
    sa.Column("owner", sa.String(64)),
    sa.Column("published", sa.DateTime(timezone=True), nullable=False),
    sa.Column("bytes", sa.BigInteger, nullable=False),
)
invitations = sa.Table(
    "dor_invitations",
    _metadata,
    sa.Column("id", sa.String(32), primary_key=True),
    sa.Column("version", sa.ForeignKey(versions.c.id, ondelete="CASCADE"), nullable=False, index=True),
    sa.Column("owner", sa.String(64), nullable=False),
    # Null when only personal links are given out.
    sa.Column("open_key", sa.String(32), unique=True),
    sa.Column("cap", sa.Integer, nullable=False),
    sa.Column("round", sa.Integer, nullable=False),
    sa.Column("closed", sa.Boolean, nullable=False),
    sa.Column("created", sa.DateTime(timezone=True), nullable=False),
    sa.Column("questions", sa.LargeBinary, nullable=False),
    sa.Column("bytes", sa.BigInteger, nullable=False),
)
seats = sa.Table(
    "dor_seats",
    _metadata,
    # The id goes into the study, to tell people apart. Only the key opens the answer.
    sa.Column("id", sa.String(32), primary_key=True),
    sa.Column("key", sa.String(32), nullable=False, unique=True),
    sa.Column("invitation", sa.ForeignKey(invitations.c.id, ondelete="CASCADE"), nullable=False, index=True),
    sa.Column("place", sa.Integer, nullable=False),
    # The name that the organiser gave to a personal link. Null for someone who came by the open link.
    sa.Column("invited_as", sa.Text),
    sa.Column("answer", sa.LargeBinary),
    sa.Column("revision", sa.Integer, nullable=False),
    sa.Column("round", sa.Integer),
    sa.Column("sent", sa.DateTime(timezone=True)),
    sa.Column("bytes", sa.BigInteger, nullable=False),
)


def _add_owners_views_and_invitations(connection: sa.Connection) -> None:
    for table in (owners, views, invitations, seats):
        table.create(connection)


# To change the tables above, append the function that turns the last schema into the new one.
_UPGRADES: list[Callable[[sa.Connection], None]] = [_add_owners_views_and_invitations]


def newest() -> int:
    return 1 + len(_UPGRADES)


def version_of(connection: sa.Connection) -> int | None:
    """None for a database that DOR has not written to."""
    if not sa.inspect(connection).has_table(ledger.name):
        return None
    found: int = connection.execute(sa.select(ledger.c.schema_version)).scalar_one()
    refuse_newer(found)
    return found


def refuse_newer(found: int) -> None:
    if found > newest():
        raise StoreUnavailable(
            f"The store has schema {found}, and this DOR reads up to {newest()}. Upgrade to a newer DOR."
        )


def bring_up_to_date(connection: sa.Connection) -> None:
    """Call it with the write lock held, since replicas may start at the same moment."""
    if (found := version_of(connection)) is None:
        _metadata.create_all(connection)
        connection.execute(ledger.insert().values(schema_version=newest(), bytes=0))
        return
    for upgrade in _UPGRADES[found - 1 :]:
        upgrade(connection)
    connection.execute(ledger.update().values(schema_version=newest()))
