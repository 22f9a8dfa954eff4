"""From the schema of 1.0.0, on the databases that it wrote."""

from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa

from dor_core import DorError
from dor_core.elicitation.questionnaire import Questionnaire
from dor_core.store import Store, schema
from tests.panels import OWNER, answer
from tests.store.inspection import assert_consistent, engine_for, sql
from tests.store.test_released import RELEASED, install


def layout(url):
    database = sa.inspect(engine_for(url))
    return {
        table: (
            [(column["name"], str(column["type"]), column["nullable"]) for column in database.get_columns(table)],
            sorted((index["name"], index["column_names"], index["unique"]) for index in database.get_indexes(table)),
            sorted(str(key) for key in database.get_foreign_keys(table)),
        )
        for table in database.get_table_names()
    }


def test_replicas_that_start_together_upgrade_it_to_the_tables_of_a_new_store(url):
    links = install(RELEASED / "1.0.0", url)
    rows = [sql(url, f"SELECT * FROM dor_{table} ORDER BY 1, 2") for table in ("versions", "parts", "uses")]
    assert sql(url, "SELECT schema_version FROM dor_ledger") == [(1,)]

    def open_link(version):
        with Store(url) as replica:
            return replica.load(version).title

    with ThreadPoolExecutor(len(links)) as pool:
        assert list(pool.map(open_link, links.values())) == list(links)
    assert sql(url, "SELECT schema_version FROM dor_ledger") == [(schema.newest(),)]
    assert rows == [sql(url, f"SELECT * FROM dor_{table} ORDER BY 1, 2") for table in ("versions", "parts", "uses")]

    upgraded = layout(url)
    schema.ledger.metadata.drop_all(engine_for(url))
    with Store(url) as fresh:
        fresh.usage()
    assert layout(url) == upgraded


def test_an_old_study_takes_invitations_and_view_links_and_no_visitor_can_delete_it(url):
    version = install(RELEASED / "1.0.0", url)["choquet"]
    asked = Questionnaire.from_dict({"questions": [{"criterion": "All", "units": ["Aosta", "Bari"]}]})
    with Store(url) as store:
        [seat] = store.invitations.create(version, OWNER, asked, names=["Zoë"]).seats
        store.forms.send(seat.personal_key, sent := answer(["Bari", "Aosta"], criterion="All"))
        assert store.invitations.of(version, OWNER).seats[0].answer == sent
        assert store.views.load(store.views.find(store.views.publish(version))) == store.load(version)
        with pytest.raises(DorError, match="Only whoever began"):
            store.delete(version, owner=OWNER)
    assert_consistent(url)
