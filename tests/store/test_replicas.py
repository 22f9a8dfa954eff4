"""Two real servers on one PostgreSQL database: a rush of answers, and how far each kind of link reaches."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import permutations
from threading import Barrier
from types import SimpleNamespace

import pytest

from dor_core import load_example
from dor_core.asking import collect
from dor_core.store import Store, keys
from dor_ui.steps import STEPS
from tests.browser.harness import serve
from tests.panels import ASKED, CARDS, OWNER, answer
from tests.store.inspection import assert_consistent
from tests.store.wire import PATIENCE, Caller

pytestmark = pytest.mark.postgres
# The first is the icon on Undo, whose name a style sheet may mention.
EDITING = [":material/undo:", "card_table"]
PAGES = ["", *(step.name for step in STEPS[1:])]


@pytest.fixture(scope="module")
def host(tmp_path_factory, cluster):
    with ExitStack() as stack:
        url = cluster.new_database()
        replicas = [stack.enter_context(serve(tmp_path_factory.mktemp("replica"), DOR_DATABASE_URL=url)) for _ in "ab"]
        yield SimpleNamespace(url=url, replicas=replicas, store=stack.enter_context(Store(url)))
        assert not any("Traceback" in replica.log.read_text() for replica in replicas)


@pytest.fixture
def call(host):
    with ExitStack() as stack:
        yield lambda query, replica=0: Caller(stack, host.replicas[replica], query)


@pytest.fixture
def asked(host):
    """A published study with one person in it, whose invitation has their answer and an unused personal link."""
    store, own_key = host.store, keys.new_key()
    study = load_example().replace(samples=200, note="A note for readers")
    first = store.save(study, owner=OWNER)
    open_key = store.invitations.create(first, OWNER, ASKED).open_key
    store.forms.send(open_key, answer(name="Zebedee", comment="Quixotic"), own_key)
    store.invitations.add_people(first, OWNER, ["Invited"])
    seats = store.invitations.of(first, OWNER).seats
    version = store.save(collect(study, seats).study, parent=first)
    view = store.views.publish(version, owner=OWNER)
    links = {"open": open_key, "own": own_key, "personal": seats[1].personal_key, "view": view}
    return SimpleNamespace(first=first, version=version, **links)


def leaked(caller, *secrets):
    return [secret for secret in secrets if secret.encode() in caller.received]


def test_fifty_people_who_send_at_once_through_two_replicas_lose_no_answer(host, call):
    version = host.store.save(load_example())
    key = host.store.invitations.create(version, OWNER, ASKED).open_key
    orders, together = list(permutations(CARDS)), Barrier(50, timeout=PATIENCE)
    sent = {f"Caller {number}": orders[number % len(orders)] for number in range(50)}

    def take_part(number, name):
        caller = call(f"invite={key}", number % 2)
        caller.ask()
        together.wait()
        return caller.lay_and_send(sent[name], name)

    with ThreadPoolExecutor(50) as pool:
        assert [page for page in pool.map(take_part, range(50), sent) if "Your answer has arrived" not in page] == []
    seats = host.store.invitations.of(version, OWNER).seats
    assert len(seats) == 50
    assert {seat.name: seat.answer.decks[0].units() for seat in seats} == sent
    assert_consistent(host.url)


@pytest.mark.parametrize("kind", ["open", "personal"])
def test_an_invitation_opens_only_the_form_whatever_the_page(call, asked, kind):
    caller = call(f"invite={getattr(asked, kind)}")
    for page in PAGES:
        assert "Send" in caller.ask(page)
    # Tuscany is not among the cards, so any ranking or table would give it away.
    others = ["Zebedee", "Quixotic", "Tuscany", "A note for readers", asked.own, asked.view, asked.first, asked.version]
    assert leaked(caller, *others, asked.personal if kind == "open" else asked.open) == []
    assert leaked(caller, *CARDS) == list(CARDS)


def test_a_view_link_has_results_and_no_key_name_or_way_to_edit(host, call, asked):
    caller, before = call(f"view={asked.view}"), host.store.usage()
    for page in PAGES:
        caller.ask(page)
    caller.query += "&people=each"
    caller.ask("people", by_history=True)
    secrets = ["Zebedee", "Quixotic", asked.first, asked.version, asked.open, asked.own, asked.personal]
    assert leaked(caller, *secrets, "study file", *EDITING) == []
    assert leaked(caller, "Tuscany", "Person 1") == ["Tuscany", "Person 1"]
    assert host.store.usage() == before
    host.store.views.withdraw(asked.view)
    assert "No results are published" in caller.ask()


def test_a_key_opens_no_door_of_another_kind(call, asked):
    for door, key in [("study", asked.view), ("study", asked.open), ("view", asked.own), ("invite", asked.view)]:
        caller = call(f"{door}={key}")
        assert "does not open" in caller.ask()
        assert leaked(caller, "Veneto") == []


def test_a_colleague_with_the_study_gets_none_of_the_owners_links(call, asked):
    links = asked.open, asked.personal, asked.view
    colleague, owner = call(f"study={asked.version}"), call(f"study={asked.version}&owner={OWNER}", 1)
    for page in ("panel", "share", "judgements"):
        colleague.ask(page), owner.ask(page)
    assert leaked(colleague, *links, OWNER, *EDITING) == EDITING
    assert leaked(owner, *links, asked.own) == list(links)
