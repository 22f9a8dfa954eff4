"""How quickly one server answers many visitors. Linux only, and on loopback only.

Each visitor speaks Streamlit's websocket protocol, as a browser does. A response time runs from the click to the last
message of the page, so it leaves out the network and the browser's drawing.
"""

import random
import re
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs

import numpy as np
from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.exceptions import WebSocketException
from websockets.sync.client import connect

from dor_core import DorError, Study, load_example
from dor_core.store import Store
from tests.browser.harness import serve

VISITORS, ROUNDS, HEAVY_STUDIES = 20, 3, 2
PAUSE_SECONDS, ALLOWED_SECONDS = 5, 400
READ, EDIT = "Read a page", "Edit, with a new analysis"
RETITLE = "Edit the title"


class Fault(Exception):
    pass


class Visitor:
    def __init__(self, url: str, deadline: float, stack: ExitStack, query: str = "") -> None:
        address = f"{url.replace('http', 'ws', 1)}/_stcore/stream"
        self._socket = stack.enter_context(connect(address, proxy=None, max_size=None, ping_interval=None))
        self._deadline = deadline
        self._widgets: dict[str, str] = {}
        self.query = query

    def ask(self, page: str, **typed: Any) -> None:
        """Ask for `page`, with new values for its widgets, by key."""
        request = BackMsg(rerun_script=ClientState(query_string=self.query, page_name=page))
        for key, value in typed.items():
            kind = "string_value" if isinstance(value, str) else "double_value"
            request.rerun_script.widget_states.widgets.add(id=self._widgets[key], **{kind: value})
        self._socket.send(request.SerializeToString())

    def read(self) -> None:
        while True:
            frame = self._socket.recv(timeout=max(0, self._deadline - time.monotonic()), decode=False)
            message = ForwardMsg.FromString(frame)
            kind = message.WhichOneof("type")
            if kind == "page_info_changed":
                self.query = message.page_info_changed.query_string
            elif kind == "page_not_found":
                raise Fault("A page was not found.")
            elif kind == "delta" and message.delta.HasField("new_element"):
                self._see(message.delta.new_element)
            elif kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                return

    def _see(self, element: Any) -> None:
        kind = element.WhichOneof("type")
        if kind == "exception":
            raise Fault(f"{element.exception.type}: {element.exception.message}")
        if kind == "alert" and (element.alert.format == Alert.ERROR or "not being saved" in element.alert.body):
            raise Fault(element.alert.body)
        if kind in ("text_input", "number_input"):
            widget = getattr(element, kind).id
            self._widgets[widget.split("-", 2)[2]] = widget


def work(visitor: Visitor, number: int, pause: float, store: Store, times: dict[str, list[float]]) -> None:
    """Read, edit, and check that the link holds this visitor's edits and nobody else's."""
    chance = random.Random(number)
    for turn in range(ROUNDS):
        # No two edits are alike, so none is answered from the cache.
        seed, title = 1 + number * ROUNDS + turn, f"Visitor {number}, round {turn}"
        clicks: list[tuple[str, str, dict[str, Any]]] = [
            (READ, "", {}),
            (READ, "ranking", {}),
            (READ, "model", {}),
            (EDIT, "model", {"seed": seed}),
            (READ, "profile", {}),
            (READ, "share", {}),
            (RETITLE, "share", {"share_title": title}),
        ]
        for kind, page, typed in clicks:
            time.sleep(chance.uniform(0, 2 * pause))
            began = time.perf_counter()
            visitor.ask(page, **typed)
            visitor.read()
            times[kind].append(time.perf_counter() - began)
        stored = store.load(parse_qs(visitor.query)["study"][0])
        if (stored.title, stored.seed) != (title, seed):
            raise Fault(f"The link of '{title}' holds '{stored.title}', with seed {stored.seed}.")


def measure(
    study: Study, visitors: int, *, pause: float = 0, heavy: int = 0
) -> tuple[dict[str, list[float]], list[str], float]:
    """On a fresh server: the response times by kind, the errors, and the peak memory in MB."""
    times: dict[str, list[float]] = {READ: [], EDIT: [], RETITLE: []}
    deadline = time.monotonic() + ALLOWED_SECONDS
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        study.save(path := Path(folder) / "study.json")
        server = stack.enter_context(serve(folder, DOR_START_STUDY=str(path)))
        store = stack.enter_context(Store(f"sqlite:///{folder}/links.db"))
        first = Visitor(server.url, deadline, stack)
        for page in ("", "ranking", "model", "profile"):  # The server's imports are not a visitor's wait.
            first.ask(page)
            first.read()
        for seed in range(heavy):
            slow = load_example().replace(model={"kind": "general_additive"}, samples=50_000, seed=seed)
            Visitor(server.url, deadline, stack, f"study={store.save(slow)}").ask("")

        def visit(number: int) -> str | None:
            try:
                with ExitStack() as own:
                    work(Visitor(server.url, deadline, own), number, pause, store, times)
            except (Fault, DorError, KeyError, OSError, WebSocketException) as error:
                return f"Visitor {number}: {error!r}"
            return None

        with ThreadPoolExecutor(visitors) as pool:
            errors = [error for error in pool.map(visit, range(visitors)) if error]
        [peak] = re.findall(r"VmHWM:\s*(\d+) kB", Path(f"/proc/{server.pid}/status").read_text())
        errors += ["The server logged a traceback."] * server.log.read_text().count("Traceback")
    return times, errors, int(peak) * 1024 / 1e6


def run() -> None:
    """On the example read as estimates, as every new study is."""
    study = load_example().replace(inference="fallible")
    # Alone, pauses change nothing, and beside heavy studies they would let those finish first.
    columns = {
        "1 visitor": measure(study, 1),
        f"{VISITORS} visitors": measure(study, VISITORS, pause=PAUSE_SECONDS),
        f"1 beside {HEAVY_STUDIES} heavy": measure(study, 1, heavy=HEAVY_STUDIES),
    }
    rows = [["Median / 95th percentile, ms", *columns], ["---"] * (1 + len(columns))]
    for kind in (READ, EDIT, RETITLE):
        rows.append([kind, *(percentiles(times[kind]) for times, _, _ in columns.values())])
    rows.append(
        ["All clicks", *(percentiles([t for kind in times.values() for t in kind]) for times, _, _ in columns.values())]
    )
    rows.append(["Clicks", *(str(sum(map(len, times.values()))) for times, _, _ in columns.values())])
    rows.append(["Errors", *(str(len(errors)) for _, errors, _ in columns.values())])
    rows.append(["Peak memory, MB", *(f"{peak:.0f}" for _, _, peak in columns.values())])
    print("\n".join(f"| {' | '.join(row)} |" for row in rows))
    if errors := [error for _, found, _ in columns.values() for error in found]:
        raise SystemExit("\n".join(errors))


def percentiles(seconds: list[float]) -> str:
    return " / ".join(f"{1000 * value:,.0f}" for value in np.percentile(seconds, [50, 95])) if seconds else "none"
