"""One server and one browser for each test process. Every visitor is a browser profile of its own."""

from contextlib import ExitStack, closing

import pytest

from dor_core.store import Store
from tests.browser.harness import Visitor, chromium, serve


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("server")) as process:
        yield process


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def visitor(browser, server):
    with closing(Visitor(browser, server.url)) as visitor:
        yield visitor


@pytest.fixture
def visit(browser, server):
    """`visit(study, "judgements")` gives a visitor who has opened that page of the study, on the shared server."""
    with ExitStack() as visitors:

        def visit(study, page="", **options):
            with Store(server.store) as store:
                version = store.save(study)
            visitor = visitors.enter_context(closing(Visitor(browser, server.url, **options)))
            visitor.open(f"{page}?study={version}")
            return visitor

        yield visit
