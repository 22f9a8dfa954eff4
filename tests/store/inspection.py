"""Looking at the database from outside the store."""

import numpy as np
import sqlalchemy as sa

from dor_core import Study


def engine_for(url):
    return sa.create_engine(url.replace("postgresql:", "postgresql+psycopg:"), poolclass=sa.NullPool)


def sql(url, statement, **values):
    with engine_for(url).begin() as connection:
        result = connection.execute(sa.text(statement), values)
        return result.all() if result.returns_rows else None


def assert_consistent(url):
    """The running total is right, every version has its parts, and no part is left over."""
    [(counted,)] = sql(url, "SELECT bytes FROM dor_ledger")
    tables = ("versions", "parts", "views", "invitations", "seats")
    assert counted == sum(size for table in tables for (size,) in sql(url, f"SELECT bytes FROM dor_{table}"))
    assert set(sql(url, "SELECT part FROM dor_uses")) == set(sql(url, "SELECT digest FROM dor_parts"))
    assert set(sql(url, "SELECT version FROM dor_uses")) == set(sql(url, "SELECT id FROM dor_versions"))


def random_study(seed, units=500):
    """Its table takes about 19 bytes a unit, however it is compressed."""
    columns = dict(zip("ab", np.random.default_rng(seed).random((2, units)).tolist(), strict=True))
    data = {"alternatives": [f"unit {number}" for number in range(units)], "columns": columns}
    return Study.from_dict({"data": data, "criteria": {"name": "All", "children": [{"name": "a"}, {"name": "b"}]}})
