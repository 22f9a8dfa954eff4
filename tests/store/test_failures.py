import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, nullcontext, suppress
from pathlib import Path

import pytest

from dor_core.store import Store, StoreFull, StoreUnavailable, database, postgres
from tests import services
from tests.store.inspection import assert_consistent, random_study

ROOT = Path(__file__).parents[2]
WRITER = """
import sys
from dor_core.store import Store
from tests.store.inspection import random_study

store, study, version = Store(sys.argv[1]), random_study(0), None
print("ready", flush=True)
input()
for seed in range(10):
    version = store.save(study.replace(seed=seed), parent=version)
    print(version)
"""
# With a small page cache, SQLite has half written the file itself when the process dies.
INTERRUPTED_WRITER = """
import sys
import sqlalchemy as sa
from dor_core.store import Store
from tests.store.inspection import random_study

@sa.event.listens_for(sa.Engine, "after_cursor_execute")
def stall(connection, cursor, statement, *_):
    if statement == "BEGIN IMMEDIATE":
        cursor.execute("PRAGMA cache_size = 5")
    if statement.startswith(sys.argv[2]):
        print("ready", flush=True)
        input()

Store(sys.argv[1]).save(random_study(2, units=5000))
"""


def start(script, *arguments):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen([sys.executable, "-c", script, *arguments], cwd=ROOT, text=True, **pipes)


def test_processes_that_start_together_on_an_empty_database(store, url):
    with ExitStack() as stack:
        writers = [stack.enter_context(start(WRITER, url)) for _ in range(3)]
        assert [writer.stdout.readline() for writer in writers] == ["ready\n"] * 3
        for writer in writers:
            print(file=writer.stdin, flush=True)
        written = [writer.stdout.read().split() for writer in writers]
    assert [[store.load(version).seed for version in ids] for ids in written] == [list(range(10))] * 3
    assert store.usage()[:2] == (3, 30)
    assert_consistent(url)


def test_concurrent_writers_do_not_pass_the_cap(url):
    def write(seed):
        with Store(url, max_bytes=40_000) as replica, suppress(StoreFull):
            return replica.save(random_study(seed))

    with ThreadPoolExecutor(8) as pool:
        saved = [version for version in pool.map(write, range(8)) if version]
    assert len(saved) == 3
    assert_consistent(url)


@pytest.mark.parametrize("moves", [True, False])
def test_a_writer_waits_as_long_as_the_queue_moves(tmp_path, moves):
    queued = database.Database(f"sqlite:///{tmp_path}/studies.db")

    class ThreeLongWaits:
        waits = 0

        def acquire(self, timeout):
            self.waits += 1
            queued._served += moves
            return self.waits > 3

        def release(self):
            pass

    queued._queue = ThreeLongWaits()
    with nullcontext() if moves else pytest.raises(StoreUnavailable, match="busy"), queued.writing():
        pass
    assert queued._queue.waits > 3 if moves else queued._queue.waits == 1


def test_deleting_never_takes_a_table_that_another_writer_is_saving(url):
    study = random_study(0)

    def churn(_):
        with Store(url) as replica:
            for _ in range(10):
                version = replica.save(study)
                assert replica.load(version) == study
                replica.delete(version)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(churn, range(4)))
    assert_consistent(url)


@pytest.mark.parametrize("after", ["INSERT INTO dor_parts", "INSERT INTO dor_uses"])
def test_a_process_killed_in_the_middle_of_a_write(store, url, after):
    version = store.save(random_study(1))
    before = store.usage()
    with start(INTERRUPTED_WRITER, url, after) as writer:
        assert writer.stdout.readline() == "ready\n"
        writer.kill()
        assert writer.wait() == -signal.SIGKILL
    assert store.usage() == before
    assert store.load(version) == random_study(1)
    assert store.load(store.save(random_study(2, units=5000))) == random_study(2, units=5000)
    assert_consistent(url)


@pytest.mark.postgres
def test_postgres_crashes_and_comes_back(cluster, italy):
    with Store(cluster.emptied_database()) as store:
        version = store.save(italy)
        cluster.stop()
        try:
            with pytest.raises(StoreUnavailable) as refusal:
                store.save(italy)
        finally:
            cluster.start()
        assert cluster.password not in str(refusal.value)
        assert store.load(version) == italy


@pytest.mark.postgres
@pytest.mark.pgbouncer
def test_every_save_and_load_works_behind_a_transaction_pooler(cluster):
    # With two parts, a save inserts many rows at once, which the driver would prepare straight away.
    study = random_study(0, units=5).replace(note="long " * 500)
    with services.pgbouncer(cluster) as url, Store(url) as store:

        def round_trip(seed):
            return store.load(store.save(study.replace(seed=seed))).seed

        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(round_trip, range(100))) == list(range(100))


@pytest.mark.postgres
def test_a_frozen_database_is_given_up_and_used_again_once_it_thaws(cluster, italy):
    with Store(cluster.emptied_database()) as store, ThreadPoolExecutor(1) as pool:
        version = store.save(italy)
        with cluster.frozen():
            # The wait only keeps a failure from hanging the suite.
            assert isinstance(pool.submit(store.save, italy).exception(timeout=40), StoreUnavailable)
        assert store.load(store.save(italy, parent=version)) == italy


@pytest.mark.postgres
def test_a_database_that_freezes_in_the_middle_of_a_save(cluster, italy, monkeypatch):
    url = cluster.emptied_database()
    with Store(url) as store, ThreadPoolExecutor(1) as pool:
        store.save(italy)
        with ExitStack() as stack, monkeypatch.context() as patch:

            def freeze(*_):
                patch.setattr(postgres, "WORKING_SECONDS", 0.5)
                stack.enter_context(cluster.frozen())

            patch.setattr("dor_core.store.store.family_of", freeze)
            assert "did not answer" in str(pool.submit(store.save, italy, parent="0" * 32).exception(timeout=40))
        assert store.usage().versions == 1
    assert_consistent(url)


@pytest.mark.parametrize("password", ["top@secret", "top@secret/secret", "top@secret?secret", "@secret:5"])
def test_a_password_with_an_at_sign_is_neither_printed_nor_taken_for_a_host(password):
    with pytest.raises(StoreUnavailable, match="Write it as") as refusal:
        Store(f"postgresql://me:{password}@127.0.0.1/never_contacted")
    assert "secret" not in str(refusal.value)


@pytest.mark.parametrize(
    "address",
    ["me:top%40secret@127.0.0.1/db", "me@office:secret@127.0.0.1/db", "me:secret@127.0.0.1/db?application_name=a@b"],
)
def test_an_at_sign_where_it_may_stand(address):
    assert "secret" not in str(Store(f"postgresql://{address}"))


def test_a_file_that_is_no_database_is_left_alone(tmp_path, italy):
    (tmp_path / "minutes.txt").write_text("Minutes of the meeting. " * 50)
    with Store(f"sqlite:///{tmp_path}/minutes.txt") as store, pytest.raises(StoreUnavailable, match="not a database"):
        store.save(italy)
    assert (tmp_path / "minutes.txt").read_text() == "Minutes of the meeting. " * 50


@pytest.mark.parametrize("url", ["studies.db", "sqlite://", "mysql://me:secret@/db", "postgresql://me:secret@:port/db"])
def test_an_address_that_will_not_do(url):
    with pytest.raises(StoreUnavailable, match="Write it as") as refusal:
        Store(url)
    assert "secret" not in str(refusal.value)


def test_a_missing_driver_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    monkeypatch.delitem(sys.modules, "dor_core.store.postgres")
    monkeypatch.delattr("dor_core.store.postgres")
    with pytest.raises(StoreUnavailable, match="'postgres' extra"):
        Store("postgres://127.0.0.1/never_contacted")


def test_a_restore_after_a_crash_does_not_replay_the_old_journal(tmp_path):
    url = f"sqlite:///{tmp_path}/studies.db"
    with Store(url) as store:
        kept = store.save(random_study(1))
        store.back_up(tmp_path / "copy.db")
        later = store.save(random_study(3))
        with start(INTERRUPTED_WRITER, url, "INSERT INTO dor_uses") as writer:
            assert writer.stdout.readline() == "ready\n"
            writer.kill()
        assert (tmp_path / "studies.db-journal").exists()
        replaced = store.restore(tmp_path / "copy.db")
        assert (store.load(kept), store.usage().versions) == (random_study(1), 1)
    assert_consistent(url)
    with Store(f"sqlite:///{replaced}") as old:
        assert old.load(later) == random_study(3)
