"""Throwaway PostgreSQL, PgBouncer and nginx, from the system's programs, on loopback. A missing one fails the test."""

import base64
import hashlib
import os
import re
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import psycopg

from tests.browser.harness import free_port

NGINX_RECIPE = Path(__file__).resolve().parents[1] / "deploy" / "nginx.conf"
SIGN_IN = {"username": "official", "password": "only-for-this-test"}
direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def program(name, *folders):
    found = shutil.which(name, path=os.pathsep.join([os.environ["PATH"], *map(str, folders)]))
    assert found, f"This test needs the program '{name}'. Install it, or deselect the test by its mark."
    return found


def wait_for(process, log, attempt, failure):
    for _ in range(1200):
        assert process.poll() is None, log.read_text()
        try:
            return attempt().close()
        except failure:
            time.sleep(0.05)
    raise TimeoutError(log.read_text())


class Postgres:
    def __init__(self, folder):
        self.folder, self.port, self.password = folder, free_port(), secrets.token_hex(8)
        self._reused = None
        self.programs = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
        (folder / "password").write_text(self.password)
        # PostgreSQL refuses to run as root.
        self.owner = {"user": "postgres", "group": "postgres", "extra_groups": []} if os.geteuid() == 0 else {}
        initdb = program("initdb", *self.programs)
        for path in (folder, folder / "password") if self.owner else ():
            shutil.chown(path, "postgres")
        options = ["--username=dor", "--pwfile=password", "--auth=scram-sha-256", "--no-sync", "--no-locale", "-EUTF8"]
        subprocess.run([initdb, *options, "data"], cwd=folder, check=True, stdout=subprocess.DEVNULL, **self.owner)

    def start(self):
        # Without fsync (-F), which only a crash of the whole machine would miss.
        options = ["-F", "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        command = [program("postgres", *self.programs), *options]
        log = self.folder / "log"
        with log.open("a") as output:
            self.process = subprocess.Popen(command, cwd=self.folder, stderr=output, **self.owner)
        wait_for(self.process, log, lambda: psycopg.connect(self.url("postgres")), psycopg.OperationalError)

    def stop(self):
        """As in a crash: it recovers from its log at the next start."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    @contextmanager
    def frozen(self):
        """As on a machine that has stalled: connections stay open, and nothing answers."""
        server = psutil.Process(self.process.pid)
        server.suspend()
        workers = server.children()
        try:
            for worker in workers:
                with suppress(psutil.NoSuchProcess):
                    worker.suspend()
            yield
        finally:
            for process in (*workers, server):
                with suppress(psutil.NoSuchProcess):
                    process.resume()

    def url(self, database):
        return f"postgresql://dor:{self.password}@127.0.0.1:{self.port}/{database}"

    def new_database(self):
        name = f"test_{secrets.token_hex(4)}"
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def emptied_database(self):
        """The same one each time, since a database is 300 files to make and to delete."""
        self._reused = self._reused or self.new_database()
        with psycopg.connect(self._reused, autocommit=True) as connection:
            others = "FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
            connection.execute(f"SELECT pg_terminate_backend(pid) {others}")
            connection.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
        return self._reused


@contextmanager
def postgres():
    # Not under pytest's own folder, which the postgres user may not enter.
    with tempfile.TemporaryDirectory(prefix="dor-postgres-") as folder:
        cluster = Postgres(Path(folder))
        cluster.start()
        try:
            yield cluster
        finally:
            cluster.stop()


@contextmanager
def pgbouncer(cluster):
    """A transaction pooler that keeps no prepared statements, as many hosted services run. Yields an empty database."""
    port, folder = free_port(), cluster.folder
    pooler = program("pgbouncer", "/usr/sbin")
    release = re.search(r"(\d+)\.(\d+)", subprocess.check_output([pooler, "--version"], text=True))
    keeps_statements = (int(release[1]), int(release[2])) >= (1, 21)
    (folder / "users").write_text(f'"dor" "{cluster.password}"\n')
    (folder / "pgbouncer.ini").write_text(
        f"[databases]\n* = host=127.0.0.1 port={cluster.port}\n"
        f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
        "auth_type = scram-sha-256\nauth_file = users\n"
        "pool_mode = transaction\ndefault_pool_size = 2\nserver_round_robin = 1\n"
        + ("max_prepared_statements = 0\n" if keeps_statements else "")
    )
    log = folder / "pgbouncer.log"
    with log.open("w") as output:
        process = subprocess.Popen([pooler, "pgbouncer.ini"], cwd=folder, stderr=output, **cluster.owner)
    try:
        wait_for(process, log, lambda: socket.create_connection(("127.0.0.1", port)), OSError)
        yield cluster.emptied_database().replace(f":{cluster.port}/", f":{port}/")
    finally:
        process.kill()
        process.wait()


@contextmanager
def nginx(folder, replica_ports):
    """Run the recipe that ships, with only its ports and paths changed. Yields the dashboard's address."""
    port, recipe = free_port(), NGINX_RECIPE.read_text()
    for old, new in {
        "listen 80;": f"listen 127.0.0.1:{port};",
        "127.0.0.1:8501;": f"127.0.0.1:{replica_ports[0]};",
        "127.0.0.1:8502;": f"127.0.0.1:{replica_ports[1]};",
        "/var/log/nginx/": f"{folder}/",
        "/etc/nginx/": f"{folder}/",
    }.items():
        assert old in recipe
        recipe = recipe.replace(old, new)
    hashed = base64.b64encode(hashlib.sha1(SIGN_IN["password"].encode()).digest()).decode()
    (folder / "dor.htpasswd").write_text(f"{SIGN_IN['username']}:{{SHA}}{hashed}\n")
    scratch = "".join(f"{use}_temp_path {use};" for use in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    (folder / "nginx.conf").write_text(
        f"{'user root;' if os.geteuid() == 0 else ''} daemon off; pid nginx.pid; events {{}}\n"
        f"http {{ access_log off; {scratch}\n{recipe} }}"
    )
    log = folder / "nginx-errors.log"
    with log.open("w") as output:
        command = [program("nginx", "/usr/sbin"), "-p", str(folder), "-c", "nginx.conf", "-e", "stderr"]
        process = subprocess.Popen(command, stderr=output)
    try:
        wait_for(process, log, lambda: socket.create_connection(("127.0.0.1", port)), OSError)
        yield f"http://127.0.0.1:{port}/dor"
    finally:
        process.terminate()
        process.wait()
