"""A real server and a real browser, both on loopback."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 90_000
LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 844}
expect.set_options(timeout=PATIENCE)


def free_port():
    """A port left in TIME_WAIT: a server can bind it, but for a minute the system gives it to no parallel test."""
    with socket.create_server(("127.0.0.1", 0)) as probe, socket.create_connection(probe.getsockname()):
        probe.accept()[0].close()
        return probe.getsockname()[1]


@contextmanager
def serve(folder, *, command=(sys.executable, "-m", "dor_core"), cwd=ROOT, base="", **environment):
    """Start `dor serve` with its store in `folder`. Yields the process, with its `.url` and its `.store`'s."""
    port, log = free_port(), Path(folder) / f"server-{time.monotonic_ns()}.log"
    environment = {**os.environ, "DOR_DATABASE_URL": f"sqlite:///{folder}/links.db", **environment}
    with log.open("w") as output:
        process = subprocess.Popen(
            [*command, "serve", "--port", str(port)], cwd=cwd, env=environment, stdout=output, stderr=output
        )
    process.url, process.store, process.log = f"http://127.0.0.1:{port}{base}", environment["DOR_DATABASE_URL"], log
    try:
        for _ in range(900):
            assert process.poll() is None, log.read_text()
            try:
                urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
                    f"{process.url}/_stcore/health"
                ).close()
                break
            except OSError:
                time.sleep(0.1)
        else:
            raise TimeoutError(f"The server does not answer. {log.read_text()}")
        yield process
    finally:
        process.kill()
        process.wait()


@contextmanager
def chromium():
    """The system's Chromium, or else the one that Playwright installs."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-browser")
        )
        yield browser
        browser.close()


class Visitor:
    """One browser profile. It blocks and records outside requests, and records script errors."""

    def __init__(self, browser, url, **options):
        self.url, self.faults = url, []
        self.context = browser.new_context(**{"viewport": LAPTOP, **options})
        self.context.route(lambda address: urlsplit(address).hostname != "127.0.0.1", self._block)
        self.page = self.context.new_page()
        self.page.set_default_timeout(PATIENCE)
        self.page.on("pageerror", lambda error: self.faults.append(f"script error: {error}"))

    def _block(self, route):
        self.faults.append(f"outside request: {route.request.url}")
        route.abort()

    def open(self, path=""):
        self.page.goto(path if "://" in path else f"{self.url}/{path}")
        self.page.locator("h1").first.wait_for()
        return self.settle()

    def go(self, title):
        """Follow the navigation, which keeps the session."""
        self.page.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
        return self.settle()

    def choose(self, label, option):
        """Pick from a select box."""
        self.page.get_by_role("combobox", name=label).click()
        self.take_option(label, option)
        return self.settle()

    def take_option(self, label, option):
        """Type `option` and click it."""
        self.page.get_by_role("combobox", name=label).fill(option)
        self.page.get_by_role("option", name=option, exact=True).click()

    def upload(self, name, content):
        """On the Data page, up to the preview."""
        self.page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "", "buffer": content})
        self.page.get_by_test_id("stMain").get_by_text(name).first.wait_for()
        self.page.get_by_role("button", name="Remove", exact=True).first.wait_for()
        return self.settle()

    def settle(self):
        """Wait until the script has stayed idle for a moment, and fail if it raised."""
        self.page.evaluate("window.busyAt = performance.now()")
        self.page.wait_for_function(
            """() => {
                const state = document.querySelector('[data-testid=stApp]')?.dataset.testScriptState;
                if (state !== 'notRunning' || document.querySelector('[data-testid=stSkeleton]'))
                    window.busyAt = performance.now();
                return performance.now() - window.busyAt > 500;
            }""",
            polling=20,
        )
        assert self.page.get_by_test_id("stException").all_inner_texts() == []
        return self.page

    def text(self):
        return self.page.get_by_test_id("stMain").inner_text().replace("\u2060", "")

    def screenshot(self, path):
        """The whole page, which Streamlit scrolls inside the window."""
        size = self.page.viewport_size
        height = self.page.get_by_test_id("stMain").evaluate("main => main.scrollHeight")
        self.page.set_viewport_size({**size, "height": min(height, 6000)})
        self.settle().screenshot(path=path)
        self.page.set_viewport_size(size)

    def close(self):
        self.context.close()
        assert self.faults == []
