import asyncio
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

from streamlit import net_util
from streamlit.web.server.server_util import is_url_from_allowed_origins

from dor_ui.hosting import startup


def test_a_foreign_origin_is_refused_without_an_outside_look_up(monkeypatch):
    look_up = Mock(return_value=None)
    monkeypatch.setattr(net_util, "get_external_ip", look_up)
    monkeypatch.setattr(net_util, "get_internal_ip", look_up)
    monkeypatch.setattr(startup, "Thread", Mock())
    monkeypatch.setattr(startup, "sys", Mock())

    def refusal_looks_up():
        look_up.reset_mock()
        assert not is_url_from_allowed_origins("http://elsewhere.invalid")
        return look_up.called

    async def once_started():
        async with startup.lifespan(None):
            return refusal_looks_up()

    assert refusal_looks_up()
    with ThreadPoolExecutor(1) as pool:  # Playwright may hold this thread's event loop.
        assert not pool.submit(asyncio.run, once_started()).result()
