"""From the command to the first chart in Chromium, against a bare Streamlit page with one Plotly chart."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import Any

from tests.browser.harness import LAPTOP, PATIENCE, ROOT, chromium, free_port

BARE = Path(__file__).with_name("peer_scripts") / "bare_page.py"
_FIRST_CHART = "document.querySelector('.js-plotly-plot .point, .js-plotly-plot .choroplethlocation')"


def run(rounds: int = 5) -> None:
    with chromium() as browser:
        # The first round is not counted: it fills the caches of the disk and of Python, as an installation does.
        times = [[_first_chart(browser, bare=bare) for bare in (False, True)] for _ in range(1 + rounds)][1:]
    ours, bare = (median(column) for column in zip(*times, strict=True))
    ratios = sorted(first / second for first, second in times)
    print(
        f"first chart {ours:.2f} s after the command, against {bare:.2f} s: {median(ratios):.2f} times as long "
        f"(median of {rounds} pairs, from {ratios[0]:.2f} to {ratios[-1]:.2f})"
    )


def _first_chart(browser: Any, *, bare: bool) -> float:
    """In a new profile, which has cached nothing."""
    with browser.new_context(viewport=LAPTOP) as profile:
        page, start = profile.new_page(), time.perf_counter()
        with started(bare=bare) as address:
            page.goto(address, wait_until="commit")
            page.wait_for_function(_FIRST_CHART, polling=20, timeout=PATIENCE)
            return time.perf_counter() - start


@contextmanager
def started(*, bare: bool) -> Iterator[str]:
    """The address of a new server, as soon as it listens. Both kinds have DOR's Streamlit settings."""
    port = free_port()
    ours = ["dor_core", "serve", f"--port={port}"]
    plain = ["streamlit", "run", str(BARE), "--server.address=127.0.0.1", f"--server.port={port}"]
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"DOR_DATABASE_URL": f"sqlite:///{folder}/links.db", "PYTHONDONTWRITEBYTECODE": ""}
        command = [sys.executable, "-m", *(plain if bare else ours)]
        server = subprocess.Popen(command, cwd=ROOT, env=environment, stdout=subprocess.DEVNULL)
        try:
            while not _listens(port):
                if server.poll() is not None:
                    raise SystemExit("The server did not start.")
                time.sleep(0.01)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()
            server.wait()


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
