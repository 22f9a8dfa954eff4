"""A visitor who speaks Streamlit's websocket protocol, and so sees all that the server sends, drawn or not."""

import json

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

PATIENCE = 240


class Caller:
    def __init__(self, stack, server, query):
        address = f"{server.url.replace('http', 'ws', 1)}/_stcore/stream"
        options = {"proxy": None, "max_size": None, "ping_interval": None, "open_timeout": PATIENCE}
        self.socket = stack.enter_context(connect(address, **options))
        self.query, self.received, self.elements = query, b"", []

    def ask(self, page="", values=(), *, by_history=False):
        """Run a page with these widgets' values, by id. Returns what it shows, as text."""
        state = ClientState(query_string=self.query, page_name=page, is_history_navigation=by_history)
        for widget, value in dict(values).items():
            kind = {str: "string_value", bool: "trigger_value", dict: "json_value"}[type(value)]
            state.widget_states.widgets.add(id=widget, **{kind: json.dumps(value) if kind == "json_value" else value})
        self.socket.send(BackMsg(rerun_script=state).SerializeToString())
        while True:
            frame = self.socket.recv(timeout=PATIENCE, decode=False)
            self.received += frame
            message = ForwardMsg.FromString(frame)
            if message.HasField("new_session"):
                self.elements = []
            elif message.delta.HasField("new_element"):
                element = message.delta.new_element
                assert not element.HasField("exception"), element
                self.elements.append(getattr(element, element.WhichOneof("type")))
            elif message.HasField("script_finished") and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                return "\n".join(map(str, self.elements))

    def widget(self, name):
        """The id of the first widget that has `name` in its key or label."""
        found = (each for each in self.elements if hasattr(each, "id"))
        return next(each.id for each in found if name in each.id or name in getattr(each, "label", ""))

    def lay_and_send(self, order, name):
        levels = [{"units": [unit], "gap": [0, None], "dividers": 0} for unit in order]
        move = {"serial": 1, "deck": {"levels": levels, "hand": [], "zero": False}}
        table = {"moves": {"table": "test", "pending": [move]}}
        return self.ask("", {self.widget("cards_0"): table, self.widget("Your name"): name, self.widget("Send"): True})
